import { InputError } from '../common/problem.js';
import { isClip, type Cell, type Plan } from '../design/plan.js';
import type { Boundary, CueEnd } from '../playout/playout.js';
import { outcomeOf, type Reason } from '../record/reasons.js';
import type { TestRecord } from '../record/record.js';
import { Chooser, type ChooserParts } from './adaptive/chooser.js';
import { secondsOf } from './cell-view.js';
import { ClipCheck } from './clip-check.js';
import type { ClipWatch } from './clip-watch.js';
import type { Judging } from './judging.js';
import type { Lights } from './lights.js';
import { Progress } from './progress.js';
import type { Turn } from './running-order.js';
import type { Runtime, Stop } from './runtime.js';
import { isVoting, type Take } from './take.js';
import { type TakeParts, Takes, withdrawn } from './takes.js';
import { beforeStabilisation, type Evidence } from './verdict.js';

export interface PanelRunParts extends TakeParts, ChooserParts {
  runtime: Runtime;
  judging: Judging;
  lights: Lights;
  clips: ClipWatch;
  /** The rig has no keypads but paper. */
  paperOnly: boolean;
  /** The show stops after training. */
  takesQuestions: boolean;
}

/** The time from a cell's first frame to its first clip. */
function leadMs({ segments }: Cell, plan: Plan): number {
  const lead = segments.slice(0, segments.findIndex(isClip));
  const frames = lead.reduce((sum, segment) => sum + segment.frames, 0);
  return 1000 * secondsOf(frames, plan);
}

const stopFor = ({ kind, words }: Reason): Stop =>
  kind === 'panic' ? { cause: 'panic', words } : { cause: 'fault', words, faults: [kind] };

/** Takes one panel through its plan: which cell is next, and when to stop. */
export class PanelRun {
  readonly takes: Takes;
  readonly progress: Progress;
  readonly clipCheck: ClipCheck;
  private readonly chooser: Chooser;
  /** The last showing of the training, once GO has been pressed after it. */
  private questionsTaken?: number;

  constructor(readonly parts: PanelRunParts) {
    this.takes = new Takes(parts);
    const isLive = (id: number): boolean =>
      this.takes.undecided.some(({ window }) => window.showing === id);
    this.progress = new Progress(parts.plan, parts.journal, isLive);
    this.chooser = new Chooser(parts, this.progress, this.takes);
    this.clipCheck = new ClipCheck(parts);
  }

  get onPaper(): boolean {
    return this.parts.paperOnly || this.progress.onPaper;
  }

  /** Training has ended or is about to, and nothing follows it until GO. */
  get stopsForQuestions(): boolean {
    const { endOfTraining = this.questionsTaken } = this.progress;
    return this.parts.takesQuestions && endOfTraining !== this.questionsTaken;
  }

  /** The panel is in the room, where the record left it. */
  begin(): void {
    const { progress } = this;
    const stop = progress.closeUnfinished('controller', 'The controller stopped.');
    const session = progress.past.at(-1)?.session ?? 1;
    this.parts.runtime.apply({ type: 'seat-panel', session, stop });
    if (progress.past.length > 0) this.stop();
  }

  /** Settles once the first cell's clips have been checked. */
  async go(): Promise<void> {
    const { runtime } = this.parts;
    if (!this.running) this.progress.closeUnfinished('record', 'The record could not be written.');
    if (!this.running) this.questionsTaken = this.progress.endOfTraining;
    const next = this.running ? undefined : this.progress.order[0];
    runtime.apply({ type: 'go', session: next?.session ?? 1 });
    this.clipCheck.forget();
    this.chooser.retry();
    this.steer();
    this.parts.changed();
    await this.clipCheck.done;
  }

  pause(stop?: Stop): void {
    this.parts.runtime.apply({ type: 'pause', stop });
    this.steer();
  }

  /** Clears the screen at once, and waits for GO. */
  halt(reason: Reason, level: 'grey' | 'black' = 'grey'): void {
    const { runtime } = this.parts;
    const wasRunning = this.running;
    if (wasRunning) runtime.apply({ type: 'halt', stop: stopFor(reason) });
    const cut = this.takes.cut(reason, level);
    if (!wasRunning) return;
    this.progress.refresh();
    const diagnosis = cut && outcomeOf([reason]) === 'spoiled' && this.progress.diagnosis(cut.cell);
    if (diagnosis) runtime.apply({ type: 'halt', stop: diagnosis });
  }

  /** Leaves out a cell: by default the one on screen, or else the next. */
  skip(reason: string, number?: number): Cell {
    const { journal, plan } = this.parts;
    const shown = this.takes.onScreen;
    const turns = [...(shown ? [shown] : []), ...this.progress.order];
    const cell = turns.find(({ cell }) => cell.number === (number ?? cell.number))?.cell;
    if (!cell) {
      if (number === undefined) throw new InputError({ message: 'There is no cell left to skip.' });
      const remedy = 'If it has been shown, Replay sets its votes aside.';
      throw new InputError({
        message: `Cell ${number} is not on screen or still to come.`,
        remedy,
      });
    }
    const why: Reason = { kind: 'skip', words: `Skipped: ${reason}` };
    const stored = journal.write((record) => {
      record.addEvent(
        'skip',
        { panel: plan.panel, cell: cell.number, reason },
        shown?.window.showing,
      );
      this.setAsideIfCounting(record, cell.number, why);
      return true;
    });
    if (stored && cell === shown?.cell) this.takes.cut(why, 'grey');
    this.reconsider();
    return cell;
  }

  /** Sets aside the votes on a cell, and brings it back next. False if it was never reached. */
  replay(cell: number, reason?: string): boolean {
    const { journal, plan } = this.parts;
    // Paper marks from another program may have made it count.
    this.progress.refresh();
    const latest = this.progress.past.findLast((showing) => showing.cell === cell);
    if (!latest && !this.progress.skipped.has(cell)) return false;
    const why: Reason = { kind: 'replay', words: `Replayed${reason ? `: ${reason}` : '.'}` };
    const take = this.takes.undecided.find((it) => it.cell.number === cell && it.segment >= 0);
    const stored = journal.write((record) => {
      record.addEvent('replay', { panel: plan.panel, cell, reason }, latest?.id);
      this.setAsideIfCounting(record, cell, why);
      return true;
    });
    if (stored && take) {
      if (take === this.takes.onScreen) this.takes.cut(why, 'grey');
      else this.takes.setAside(take, why);
    }
    this.reconsider();
    return true;
  }

  reached(boundary: Boundary): Take | undefined {
    const take = this.takes.reached(boundary);
    if (take && isVoting(take)) this.parts.judging.checkClips(take);
    if (take && (take.segment === 0 || isVoting(take))) this.reconsider();
    return take;
  }

  ended(end: CueEnd): void {
    const cell = this.takes.ended(end)?.cell.number;
    const stop: Stop = { cause: 'fault', words: end.fault, cell };
    if (end.fault && this.running) this.parts.runtime.apply({ type: 'pause', stop });
    this.reconsider();
  }

  /** Acts on the evidence that is complete. Takes are judged in the order of their showing. */
  judge(): void {
    this.heedCheck();
    for (const take of this.takes.undecided) {
      const verdict = this.parts.judging.verdictOn(take, () => this.knownOf(take));
      if (!verdict) return;
      this.takes.finish(take, verdict);
      this.progress.refresh();
      const spoiled = outcomeOf(verdict.reasons) === 'spoiled' && this.running;
      const stop = spoiled && this.progress.diagnosis(take.cell);
      if (stop) this.pause(stop);
      else this.steer();
    }
  }

  /** Keeps one cell waiting behind the one on screen, so that cells follow with no gap. */
  cueNext(): void {
    const { lights, journal, plan } = this.parts;
    this.clipCheck.watch(this.progress.order);
    this.choosePairs();
    const turn = this.wanted();
    // A panel is not started while it may turn out that the test has ended.
    if (turn?.cell.open || (this.chooser.busy && this.progress.past.length === 0)) return;
    if (!turn || this.takes.waiting || this.takes.clearing || journal.failure) return;
    const { cell } = turn;
    if (!this.clipCheck.hasPassed(cell) || this.isWary()) return;
    if (!lights.downIn(leadMs(cell, plan), this.takes.onScreen !== undefined)) return;
    this.clipCheck.forget();
    this.takes.cue(turn, this.progress.columnOf(cell));
  }

  /** The record may have changed. */
  reconsider(): void {
    this.progress.refresh();
    this.steer();
  }

  private get running(): boolean {
    return this.parts.runtime.state.phase === 'running';
  }

  private choosePairs(): void {
    const { chooser, progress } = this;
    // A panel that is only looked at has nothing chosen for it.
    if (!this.running && progress.past.length === 0) return;
    if (chooser.attend()) {
      this.reconsider();
      this.parts.changed();
    }
    if (chooser.failure && this.wanted()) this.pause({ cause: 'fault', words: chooser.failure });
  }

  private wanted(): Turn | undefined {
    const { pausing, session } = this.parts.runtime.state;
    const [head] = this.progress.order;
    const goesOn = this.running && !pausing && !this.stopsForQuestions;
    return goesOn && head && head.session <= session ? head : undefined;
  }

  /** After a spoiled showing, the next is judged before another begins: it may stop the show. */
  private isWary(): boolean {
    const begun = this.takes.undecided.some(({ segment }) => segment >= 0);
    return begun && this.progress.spoiledRunning().length > 0;
  }

  /** Takes back what should not be shown, and stops once nothing is left to play. */
  private steer(): void {
    const { takes, progress } = this;
    if (!this.running) {
      if (this.parts.runtime.state.phase !== 'ready' || progress.order.length === 0) this.stop();
      return;
    }
    const pointless = takes.onScreen && this.whyPointless(takes.onScreen);
    if (pointless) {
      takes.cut(pointless, 'grey');
      progress.refresh();
    }
    const { waiting } = takes;
    if (waiting && (waiting.cell !== this.wanted()?.cell || this.isWary())) takes.withdraw(waiting);
    if (!this.wanted() && takes.undecided.length === 0) this.stop();
  }

  /** Why the votes on a take that is playing could not count, if that is known already. */
  private whyPointless(take: Take): Reason | undefined {
    // A late vote has made an earlier showing count.
    if (this.progress.goodShowingOf(take.cell.number)) return withdrawn;
    const isNextJudged = this.takes.undecided[0] === take && take.window.showing;
    return isNextJudged && !this.progress.isStabilised(take) ? beforeStabilisation : undefined;
  }

  private stop(): void {
    const { runtime, clock } = this.parts;
    // After a panic, a cell that has left the screen may still turn out to be spoiled.
    if (this.takes.undecided.length > 0) return;
    const at = clock.now() - this.progress.restedMs;
    runtime.apply({ type: 'stop', next: this.progress.order[0]?.session, at });
    if (runtime.state.phase === 'rest') this.progress.restBegins();
  }

  /** Pauses before a cell whose clips are not as they were. */
  private heedCheck(): void {
    const cell = this.wanted()?.cell;
    const words = this.clipCheck.faultOf(cell);
    if (words) this.pause({ cause: 'fault', words, faults: ['clip'], cell: cell!.number });
  }

  private knownOf(take: Take): Pick<Evidence, 'stabilised' | 'votes'> {
    const { record } = this.parts.journal;
    const votes = this.onPaper ? 'on paper' : record.lastPresses(take.window.showing!).length;
    return { stabilised: this.progress.isStabilised(take), votes };
  }

  /** The showing of a cell that counts, or that a late vote would make count. */
  private setAsideIfCounting(record: TestRecord, cell: number, why: Reason): void {
    const { progress } = this;
    const showing =
      progress.goodShowingOf(cell) ?? progress.past.findLast((it) => it.cell === cell);
    if (!showing) return;
    if (showing.outcome === 'good' || record.lacksOnlyVotes(showing.id)) {
      record.addOutcome(showing.id, [why]);
    }
  }
}
