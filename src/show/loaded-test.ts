import type { LoadedDesign } from '../design/loaded.js';
import type { Plan } from '../design/plan.js';
import { scaleOf } from '../design/voting.js';
import { wordsOf } from '../design/wording.js';
import type { Boundary, Playout } from '../playout/playout.js';
import type { TestRecord } from '../record/record.js';
import { keypadDriverOf } from '../rig/keypads.js';
import { outputDriverOf } from '../rig/output-drivers.js';
import type { PressOutcome, Room } from '../room/room.js';
import { modeNamed } from '../video/modes.js';
import { frameMs } from '../video/rate.js';
import { type AimedPress, Ballot, frameAt } from './ballot.js';
import { type ClipWatch, watchClips } from './clip-watch.js';
import { Journal } from './journal.js';
import { Judging } from './judging.js';
import type { Keypads } from './keypads.js';
import { PanelRun } from './panel-run.js';
import type { ShowParts } from './parts.js';
import type { Runtime } from './runtime.js';
import { Seating } from './seating.js';
import { ShowingViews } from './showing-views.js';
import type { Simulation } from './simulation.js';
import type { Stage } from './stage.js';
import { isVoting, type Take } from './take.js';
import { type Notice, stopsAfterTraining } from './training.js';

export interface TestParts extends ShowParts {
  loaded: LoadedDesign;
  record: TestRecord;
  rehearsal: boolean;
  runtime: Runtime;
  stage: Stage;
  playout: Playout;
  room: Room;
  keypads: Keypads;
  /** Names this run of the controller. */
  clockName: string;
  changed(): void;
  recordFailed(cause: string): void;
}

function outputDoubts({ rig, fast }: ShowParts): string[] {
  const virtual = rig.outputs.filter((output) => output.watched && !outputDriverOf(output).real);
  return [
    ...virtual.map(({ name }) => `The output "${name}" is virtual: no picture left the computer.`),
    ...(fast ? ['The outputs ran free of the clock, so no frame could be late.'] : []),
  ];
}

/** A loaded design with its record: the panel that is in the room, and the taking of its votes. */
export class LoadedTest {
  readonly journal: Journal;
  readonly simulated?: Simulation;
  readonly showings: ShowingViews;
  readonly judging: Judging;
  run: PanelRun;
  private readonly ballot: Ballot;
  private readonly clips: ClipWatch;
  private statuses = new Map<number, string>();
  /** Seats that could not be reached at some time in the vote that is open. */
  private cutOff?: { take: Take; seats: Set<number> };

  constructor(readonly parts: TestParts) {
    const { record, rehearsal, log, loaded, clock, stage, fast = false } = parts;
    const journal = (this.journal = new Journal(record, log, (cause) => parts.recordFailed(cause)));
    this.ballot = new Ballot({
      ...{ journal, rehearsal, clock: parts.clockName, boot: parts.boot },
      phones: parts.keypads.phones,
      scale: scaleOf(loaded.design),
      frameMs: fast ? Infinity : frameMs(modeNamed(loaded.design.mode).rate),
    });
    this.clips = watchClips(loaded, parts);
    this.judging = new Judging({
      ...{ clock, clips: this.clips, outputDoubts: outputDoubts(parts) },
      observations: () => stage.observations(),
      changed: () => parts.changed(),
    });
    this.showings = new ShowingViews(record, loaded.design);
    if (rehearsal) {
      this.simulated = parts.simulate({ ...parts, fast, cast: (press) => this.cast([press]) });
    }
    const panel = record.events('panel').at(-1)?.detail.panel as number | undefined;
    this.run = this.runFor(panel ?? 1);
    this.begin();
  }

  get plan(): Plan {
    return this.run.parts.plan;
  }

  /** The take whose vote is open. */
  get voting(): Take | undefined {
    const take = this.run.takes.onScreen;
    return take && isVoting(take) ? take : undefined;
  }

  private get notice(): Notice | undefined {
    const { takes, progress, stopsForQuestions } = this.run;
    if (takes.onScreen) return undefined;
    if (this.parts.runtime.state.phase === 'paused' && stopsForQuestions) return 'questions';
    return progress.order[0]?.cell.role === 'training' ? 'training' : undefined;
  }

  /** Only while playout has no cell in hand. */
  changePanel(panel: number): void {
    if (panel === this.plan.panel) return;
    const incoming = this.runFor(panel);
    // A restart comes back to the panel that the record names.
    if (!this.journal.event('panel', { panel })) return;
    this.run = incoming;
    this.parts.runtime.apply({ type: 'set', blind: true });
    this.begin();
  }

  cast(presses: AimedPress[]): PressOutcome[] {
    const { keypads, runtime, clock } = this.parts;
    // A phone can vote with no stream of events open.
    if (runtime.state.phase === 'running') keypads.phones.settle(presses);
    const { outcomes, late } = this.ballot.cast(presses, clock.now());
    if (late) this.journal.glance(() => this.run.reconsider());
    this.parts.changed();
    return outcomes;
  }

  reached(boundary: Boundary): Take | undefined {
    const take = this.run.reached(boundary);
    if (!take || take.cutFor) return undefined;
    if (take.segment === 0) this.simulated?.watch(take);
    if (isVoting(take)) void this.simulateVotes(take);
    return take;
  }

  /** Adds an event, with the showing and the frame that are on screen. False if it was not stored. */
  note(kind: string, detail: object): boolean {
    const window = this.run.takes.onScreen?.window;
    const frame = window && frameAt(window, this.parts.clock.now());
    return this.journal.event(kind, { frame, ...detail }, window?.showing);
  }

  /** Takes in the state of the room, and stores what has changed. */
  observe(): void {
    for (const { device, state, words, doubt, agoMs } of this.judging.observe()) {
      const sinceMs = state !== 'right' && agoMs ? Math.round(agoMs) : undefined;
      this.note('room', { device, state, words, doubt, sinceMs });
    }
  }

  /** Called after every change, to act on who is there and who has voted. */
  attend(): void {
    const { keypads, playout, fast, runtime, stage, loaded } = this.parts;
    const { voting } = this;
    stage.notify(this.notice, wordsOf(loaded.design), this.plan);
    if (!runtime.state.blind) this.run.takes.revealed();
    if (runtime.state.phase === 'running') keypads.phones.settle();
    const before = this.statuses;
    this.statuses = keypads.statuses();
    const changes = [...this.statuses].filter(([seat, status]) =>
      before.has(seat) ? before.get(seat) !== status : status !== 'present' && status !== 'none',
    );
    if (changes.length > 0) {
      const showing = this.run.takes.onScreen?.window.showing;
      this.journal.write((record) => {
        for (const [seat, status] of changes) record.addEvent('seat', { seat, status }, showing);
      });
    }
    this.noteCutOff(voting);
    if (!voting || fast || this.plan.voteLimitFrames === undefined) return;
    const { seating, marks } = voting.window;
    if (keypads.voters(seating).every((seat) => marks.has(seat))) playout.release(voting.cue);
  }

  private begin(): void {
    this.parts.keypads.phones.begin(this.journal, this.plan.panel);
    this.run.begin();
  }

  private noteCutOff(voting: Take | undefined): void {
    if (this.cutOff && this.cutOff.take !== voting) {
      const { take, seats } = this.cutOff;
      this.cutOff = undefined;
      const detail = { seats: [...seats].sort((a, b) => a - b) };
      if (seats.size > 0) this.journal.event('cut-off', detail, take.window.showing);
    }
    if (!voting) return;
    this.cutOff ??= { take: voting, seats: new Set() };
    for (const [seat, status] of this.statuses) {
      if (status === 'missing' && voting.window.seating.counts(seat)) this.cutOff.seats.add(seat);
    }
  }

  private async simulateVotes(take: Take): Promise<void> {
    await this.simulated?.vote(take, this.plan.panel);
    if (this.parts.fast) this.parts.playout.release(take.cue);
  }

  private runFor(panel: number): PanelRun {
    const { loaded, stage, rig, keypads, fast = false } = this.parts;
    const { journal, ballot, judging, clips } = this;
    const planned = loaded.planFor(panel);
    // Unlike other writes this one may throw: no showing can be stored without its plan.
    journal.record.addPlan(planned);
    // The record's has the pairs that were chosen before a restart.
    const plan = planned.adaptive ? journal.record.plans(panel)[0]! : planned;
    const voters = (): number => keypads.voters(Seating.of(journal.record, panel)).length;
    const { paper = false } = keypadDriverOf(rig.keypads);
    const own = {
      plan,
      journal,
      ballot,
      judging,
      clips,
      fast,
      voters,
      words: wordsOf(loaded.design),
    };
    const ways = { paperOnly: paper, takesQuestions: stopsAfterTraining(loaded.design) };
    return new PanelRun({ ...this.parts, ...own, ...ways, lights: stage.lights });
  }
}
