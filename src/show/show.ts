import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { messageOf, type Problem, problemsOf, RunError } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import type { Boundary, PlayoutEvents } from '../playout/playout.js';
import { adopt, claimRecord } from '../record/claim.js';
import { recordPath } from '../record/find.js';
import type { Reason } from '../record/reasons.js';
import type { TestRecord } from '../record/record.js';
import type { Room } from '../room/room.js';
import { kindOf } from './cell-view.js';
import type { Announcement, Origin } from './controller.js';
import { Keypads } from './keypads.js';
import { LoadedTest } from './loaded-test.js';
import type { ShowParts } from './parts.js';
import { Runtime, type RuntimeState } from './runtime.js';
import { Stage } from './stage.js';
import type { VisionRun } from './vision-run.js';

/** Events from before a design was loaded wait for its record, up to this many. */
const backlogLimit = 500;

/** Holds the parts of a show together: each change in one is followed through to the others. */
export class Show extends EventEmitter<{
  change: [];
  announce: [Announcement];
  preview: [Buffer];
}> {
  test?: LoadedTest;
  /** The latest vision screening of this test. */
  vision?: VisionRun;
  readonly runtime = new Runtime();
  /** Names this run of the controller, and so its clock. */
  readonly clockName = randomUUID();
  readonly stage: Stage;
  readonly keypads: Keypads;
  /** Simulated viewers vote, so the record is a rehearsal's. */
  readonly rehearsal: boolean;
  private readonly backlog: [kind: string, detail: object][] = [];

  constructor(
    readonly parts: ShowParts,
    room: Room,
  ) {
    super();
    this.setMaxListeners(0);
    this.rehearsal = Boolean(parts.rehearse ?? room.press);
    this.stage = new Stage(parts, room, this.runtime, this.playoutEvents());
    this.keypads = new Keypads(parts.rig.seats, room, this.rehearsal && !room.press);
    this.changed();
  }

  get state(): Readonly<RuntimeState> {
    return this.runtime.state;
  }

  /** Adds an event to the record. False if it could not be stored. */
  note(kind: string, detail: object): boolean {
    if (this.test) return this.test.note(kind, detail);
    if (this.backlog.length < backlogLimit) this.backlog.push([kind, detail]);
    return true;
  }

  /** If it fails its checks, the design that was loaded before stays. */
  async load(name: string, origin: Origin): Promise<void> {
    try {
      const loaded = await this.parts.loadDesign(name, origin);
      // Frame reports that are still to come belong to the test that is going.
      await this.test?.run.takes.drained();
      if (this.state.closed) return;
      await this.install(loaded);
      const changes = this.test!.journal.record.events('change');
      const warnings = changes.map(({ detail }): Problem => {
        return { severity: 'warning', file: loaded.file, message: detail.text as string };
      });
      this.runtime.apply({ type: 'set', problems: [...loaded.problems, ...warnings] });
      for (const [kind, detail] of this.backlog.splice(0)) this.note(kind, detail);
      // A restart comes back to the record with the latest event.
      this.note('load', { file: resolve(loaded.file) });
      for (const detail of this.parts.characterisations(loaded.signal))
        this.note('display', detail);
    } catch (error) {
      this.runtime.apply({ type: 'set', problems: problemsOf(error) });
      throw error;
    }
  }

  /** Nothing that was read from the record before outlives this. The show stays where it was. */
  async withRecordClosed<T>(work: () => T): Promise<T> {
    const { parts, run } = this.test!;
    await run.takes.drained();
    if (this.state.closed) throw new RunError('The controller is stopping.');
    const { phase, stop } = this.state;
    this.unload()!.close();
    try {
      return work();
    } finally {
      await this.install(parts.loaded);
      if (phase === 'paused' && this.state.phase === phase)
        this.runtime.apply({ type: 'halt', stop: stop && { ...stop } });
    }
  }

  /** Follows a change through to the record, the room and the listeners. `frame` is the frame that caused it. */
  changed(frame?: number): void {
    if (!this.state.closed) this.guarded(() => this.follow(frame))();
  }

  /** Presses that are still on their way are stored until the room has closed. */
  async close(): Promise<void> {
    if (this.state.closed) return;
    const words = 'The controller was stopped.';
    this.guarded(() => this.test?.run.halt({ kind: 'controller', words }))();
    this.runtime.apply({ type: 'close' });
    await this.stage.close();
    // The last cell may have ended just now.
    this.guarded(() => this.judge())();
    this.unload()?.close();
  }

  private follow(frame?: number): void {
    const { test } = this;
    this.light(frame);
    this.vision?.attend();
    this.judge();
    // A verdict may have stopped the show.
    this.light(frame);
    test?.attend();
    test?.run.cueNext();
    this.emit('change');
  }

  private judge(): void {
    this.test?.observe();
    this.test?.run.judge();
  }

  private light(frame?: number): void {
    const { stage, test } = this;
    const scale = this.vision?.scale ?? test?.plan.scale;
    if (!stage.light(Boolean(test?.voting), scale) || !test) return;
    const { scene, pens } = stage.roomState;
    this.note('cue', { scene, pens, ...(frame !== undefined && { frame }) });
  }

  private unload(): TestRecord | undefined {
    const { test } = this;
    this.vision?.stop();
    this.test = this.vision = undefined;
    test?.judging.close();
    this.runtime.apply({ type: 'unload' });
    return test?.parts.record;
  }

  private async install(loaded: LoadedDesign): Promise<void> {
    const { parts, rehearsal, keypads, stage, runtime, clockName } = this;
    const record = this.recordFor(loaded);
    const earlier = this.unload();
    if (earlier && earlier !== record) {
      earlier.close();
      runtime.apply({ type: 'set', blind: true });
    }
    try {
      const playout = await stage.openOutputs(loaded.design.mode, loaded.signal);
      const around = { loaded, record, rehearsal, playout, keypads, stage, runtime, clockName };
      const changed = (): void => this.changed();
      const recordFailed = this.guarded((words: string) => {
        this.haltIfRunning({ kind: 'record', words });
        changed();
      });
      this.test = new LoadedTest({ ...parts, ...around, room: stage.room, changed, recordFailed });
    } catch (error) {
      runtime.apply({ type: 'unload' });
      // Or its lock would keep this very controller out.
      record.close();
      throw error;
    }
  }

  private recordFor(loaded: LoadedDesign): TestRecord {
    const claim = { loaded, rig: this.parts.rig, rehearsal: this.rehearsal };
    const file = recordPath(this.parts.dataFolder, loaded.design.name, this.rehearsal);
    const open = this.test?.parts.record;
    if (open?.file !== file) return claimRecord(file, claim);
    open.together(() => adopt(open, claim));
    return open;
  }

  private reached(boundary: Boundary): void {
    const take = this.test?.reached(boundary);
    const segment = take?.cell.segments[take.segment];
    this.changed(boundary.frame);
    if (!take || !segment) return;
    const place = { cell: take.cell.number, segment: segment.name };
    if (take.segment === 0) this.emit('announce', { kind: 'cell', ...place });
    const kind = kindOf(segment);
    if (kind !== 'caption') this.emit('announce', { kind, ...place });
  }

  private haltIfRunning(reason: Reason): void {
    if (this.state.phase === 'running') this.test?.run.halt(reason);
  }

  /** An error in following an event, such as a disk that cannot be read, only pauses the show. */
  private guarded<Args extends unknown[]>(handle: (...args: Args) => void) {
    return (...args: Args): void => {
      try {
        handle(...args);
      } catch (error) {
        this.parts.log.error({ err: error }, 'the show failed');
        const words = `The controller met an error (${messageOf(error)}). GO tries again.`;
        try {
          this.test?.run.halt({ kind: 'controller', words });
          if (!this.state.closed) this.follow();
        } catch {
          // The screen is clear and the show is paused: a halt reads the record only after that.
        }
      }
    };
  }

  private playoutEvents(): PlayoutEvents {
    return {
      expected: this.guarded((boundary) => this.test?.run.takes.expected(boundary)),
      reached: this.guarded((boundary) => this.reached(boundary)),
      ended: this.guarded((end) => {
        this.test?.run.ended(end);
        this.changed();
      }),
      reference: (output, locked) => this.note('reference', { output, locked }),
      fault: this.guarded((cause) => {
        this.note('fault', { reason: cause });
        this.haltIfRunning({ kind: 'output', words: cause });
      }),
      changed: () => this.changed(),
      preview: (jpeg) => this.emit('preview', jpeg),
    };
  }
}
