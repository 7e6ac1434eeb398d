import type { Scale } from '../design/scale.js';
import { isStandIn } from '../design/viewer.js';
import { wordsOf } from '../design/wording.js';
import type { TestRecord } from '../record/record.js';
import type { Press, PressOutcome } from '../room/room.js';
import { directions, type Ring } from '../video/picture.js';
import { AnswerSheet } from '../vision/answer-sheet.js';
import { resultOf, screeningAid, visionText } from '../vision/result.js';
import type { Screening } from '../vision/screening.js';
import { ringScale } from '../vision/sequence.js';
import { seatsWithoutKeys } from '../vision/setting.js';
import type { VisionView } from '../vision/view.js';
import type { LoadedTest } from './loaded-test.js';
import type { PanelRun } from './panel-run.js';
import { Seating } from './seating.js';

/** What `onScreen` is called meanwhile. */
const name = 'vision';
/** To read the card; to answer a ring; and with no ring, so that two alike are seen to be two. */
const [readingMs, ringMs, blankMs] = [8000, 8000, 1200];

/** One vision screening of the panel in the room: ring after ring, and then each viewer's result. */
export class VisionRun {
  private readonly panel: PanelRun;
  private readonly seats: number[];
  private readonly sheet = new AnswerSheet();
  private readonly startedAt: number;
  private readonly seating: Seating;
  private readonly devices = new Map<number, Press['device']>();
  private stage: 'blank' | 'coming' | 'ring' | 'over' = 'blank';
  private cancel?: () => void;
  private stopped?: string;
  private results: VisionView['results'] = [];

  constructor(
    private readonly test: LoadedTest,
    private readonly screening: Screening,
  ) {
    this.panel = test.run;
    this.seats = screening.seats.map(({ seat }) => seat);
    this.startedAt = test.parts.clock.now();
    this.seating = Seating.of(test.journal.record, test.plan.panel);
    this.show();
    this.after(readingMs, () => this.next());
  }

  get running(): boolean {
    return this.stage !== 'over';
  }

  /** How keypads are to read their keys, if not as the test's votes. */
  get scale(): Scale | undefined {
    return this.running ? ringScale : undefined;
  }

  /** Nothing, once another panel is in the room. */
  view(): VisionView | undefined {
    if (this.test.run !== this.panel) return undefined;
    const { running, sheet, seats, results, stopped = null } = this;
    const answered = running ? seats.filter((seat) => sheet.keyOf(seat)) : [];
    const rings = this.screening.trials.length;
    return { running, ring: sheet.ring, rings, seats, answered, stopped, results };
  }

  keyOf(seat: number): number | undefined {
    return this.sheet.keyOf(seat);
  }

  /** A keypad's press is placed by its time. A phone names its ring. Undefined if it is no answer, but a vote. */
  take(press: Omit<Press, 'id'>, ring = this.sheet.ringAt(press.at)): PressOutcome | undefined {
    const { seat, marks, at, device } = press;
    if (!this.running || at < this.startedAt) return undefined;
    const keyless = device === 'browser' ? [] : seatsWithoutKeys(this.test.parts.rig.keypads);
    if (!this.seats.includes(seat) || keyless.includes(seat)) return 'outside';
    if (!this.sheet.add(seat, ring, { key: marks[0]!, at })) return 'invalid';
    this.devices.set(seat, device);
    this.test.parts.changed();
    return 'counted';
  }

  /** Called after every change. A ring that may not have been seen ends it, with no results. */
  attend(): void {
    if (!this.running) return;
    const { runtime, stage, playout } = this.test.parts;
    const { standing, rollCall } = runtime.state;
    const fault = stage
      .observations()
      .find(({ state }) => !['right', 'unverified'].includes(state));
    const why =
      (this.test.run !== this.panel && 'The panel was changed.') ||
      (standing !== name && 'Something else was put on screen.') ||
      (rollCall && 'A roll call began.') ||
      playout.trouble() ||
      ((this.sheet.ring > 0 || this.stage === 'coming') && fault?.words);
    if (why) return this.stop(why);
    if (this.stage === 'ring' && this.seats.every((seat) => this.keyOf(seat))) this.blank();
  }

  stop(why?: string): void {
    const { runtime, stage } = this.test.parts;
    this.cancel?.();
    this.stage = 'over';
    this.stopped = why;
    if (runtime.state.standing === name) stage.clear();
  }

  private after(ms: number, step: () => void): void {
    const { parts } = this.test;
    this.cancel?.();
    this.cancel = parts.clock.after(ms, () => {
      step();
      parts.changed();
    });
  }

  private show(gap?: Ring['gap']): void {
    const { parts, plan } = this.test;
    const { title, how, glasses, aid } = wordsOf(parts.loaded.design).vision;
    const texts = { above: [title, how], below: [glasses, aid], fonts: plan.fonts };
    parts.stage.show(name, { kind: 'ring', gap, ...texts });
  }

  private next(): void {
    const { stage, clock } = this.test.parts;
    const trial = this.screening.trials[this.sheet.ring];
    if (!trial) return this.finish();
    if (stage.lights.msLeft() > 0 || stage.lights.awaited()) {
      return this.after(blankMs, () => this.next());
    }
    this.show(trial);
    this.stage = 'coming';
    this.after(stage.delayMs, () => {
      this.sheet.shown(clock.now());
      this.stage = 'ring';
      this.after(ringMs, () => this.blank());
      this.simulate(directions.indexOf(trial.direction) + 1);
    });
  }

  private blank(): void {
    this.show();
    this.stage = 'blank';
    this.after(blankMs, () => this.next());
  }

  /** Simulated viewers see every gap. */
  private simulate(key: number): void {
    const { rehearsal, keypads, room, clock } = this.test.parts;
    for (const { seat } of rehearsal ? this.screening.seats : []) {
      if (keypads.hasBrowser(seat)) continue;
      if (room.press) void room.press(seat, [key]);
      else this.take({ seat, marks: [key], at: clock.now(), device: 'simulated' });
    }
  }

  private finish(): void {
    const { journal } = this.test;
    this.results = journal.write((record) => this.store(record)) ?? [];
    this.stop(journal.failure);
  }

  private store(record: TestRecord): VisionView['results'] {
    const { trials, finest, seats } = this.screening;
    const { plan, parts } = this.test;
    const now = Seating.of(record, plan.panel);
    return seats.flatMap(({ seat, distance, angle }) => {
      const [first, device] = [this.seating.idAt(seat), this.devices.get(seat)];
      // Two people's answers would make one result.
      if (!now.counts(seat) || (first && !isStandIn(first) && first !== now.idAt(seat))) return [];
      const answers = this.sheet.answersOf(seat);
      const result = resultOf(trials, { distance, angle, answers }, finest);
      const vision = { ...result, note: screeningAid };
      const phone = device === 'browser';
      const viewer = device ? now.viewerAt(seat, record, parts.rehearsal && !phone) : first;
      if (!viewer) return [];
      // With no answer at all, an earlier result stands.
      if (device)
        record.addEntry({ panel: plan.panel, viewer, by: phone ? 'phone' : 'keypad', vision });
      const chart = record.viewers(plan.panel).find(({ id }) => id === viewer)?.acuity;
      const kept = chart === undefined ? '' : `; the chart's ${chart} is kept`;
      return { seat, viewer, outcome: vision.outcome, text: visionText(vision) + kept };
    });
  }
}
