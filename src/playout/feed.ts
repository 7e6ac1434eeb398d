import type { Clock } from '../common/clock.js';
import type { Health } from '../common/health.js';
import { messageOf } from '../common/problem.js';
import type { Frame, Geometry } from '../picture/frames.js';
import { outputDriverOf } from '../rig/output-drivers.js';
import type { OutputConfig } from '../rig/outputs.js';
import {
  type FrameResult,
  type Output,
  type OutputEvents,
  wasShown,
  type WireCheck,
} from './output.js';
import { doubtsOf } from '../video/frame-report.js';
import type { Standby } from './standby.js';
import type { Tally } from './tally.js';

export interface FeedEvents {
  /** The frame before `index` left the screen at `at`. */
  advanced(index: number, at: number): void;
  /** The loop-back has told of a cue's frame. */
  checked(): void;
  reference(locked: boolean): void;
  fault(reason: string): void;
}

interface OnCard {
  index: number;
  frame: Frame;
  settle?: (result: FrameResult, at: number) => void;
}

/** How long a lost frame keeps an output's health at a warning. */
const warningMs = 10_000;
/** How many frames may be past their time and still not reported. */
const mostOverdue = 16;

/** Keeps one output's queue, and holds each buffer until its frame has been reported. */
export class Feed {
  nextIndex = 0;
  private output?: Output;
  private readonly onCard: OnCard[] = [];
  private latest?: Frame;
  /** The index of the last frame that was shown, if it was a clip's. */
  private clipAt?: number;
  private locked?: boolean;
  private everLocked = false;
  private lostAt = -Infinity;
  private trouble = 'Opening.';
  private started = false;
  /** By index, the frames of cues that are still to come back on the loop-back. */
  private readonly underWay = new Map<number, (check: WireCheck) => void>();
  private lastCheck?: WireCheck;

  constructor(
    readonly config: OutputConfig,
    readonly geometry: Geometry,
    readonly standby: Standby,
    private readonly clock: Clock,
    private readonly events: FeedEvents,
  ) {}

  get isOpen(): boolean {
    return this.output !== undefined;
  }

  /** The frames on the card that are too near their turn to be added to. */
  get lead(): number {
    return this.output?.lead ?? 0;
  }

  get onScreen(): Frame | undefined {
    return this.onCard[0]?.frame ?? this.latest;
  }

  /** Opens the output. Its clock stands still until `start`. */
  async open(openOutput: (events: OutputEvents) => Promise<Output>): Promise<void> {
    this.nextIndex = 0;
    this.started = false;
    this.clipAt = undefined;
    try {
      this.output = await openOutput({
        report: (index, result, at) => this.reported(index, result, at),
        checked: (index, check) => this.checked(index, check),
        reference: (locked) => {
          this.locked = locked;
          this.everLocked ||= locked;
          this.events.reference(locked);
        },
        fault: (reason) => this.fail(reason),
      });
    } catch (error) {
      this.trouble = messageOf(error);
      throw error;
    }
  }

  prime(preroll: number): void {
    for (let i = 0; i < preroll + this.lead; i++) this.sendStandby();
  }

  start(): void {
    this.started = true;
    this.output?.start();
  }

  /** Frames in hand, beyond the card's lead. Below 1, the next one will be late. */
  depth(): number {
    return this.output ? this.nextIndex - this.output.position() - this.lead : Infinity;
  }

  /** One more frame could clog it, if the card showed all that it has before it reported any. */
  isFull(): boolean {
    return this.onCard.length - this.lead >= mostOverdue;
  }

  /** The card's clock runs on while it keeps its frames. It would refuse many more, and fail. */
  isClogged(): boolean {
    const length = this.onCard.length - this.lead;
    return length > mostOverdue && length - Math.max(0, this.depth()) > mostOverdue;
  }

  /** Nothing hangs on a frame between cues, so this is where the feed catches up with the card. */
  sendStandby(): void {
    if (!this.output) return;
    if (this.started && this.nextIndex > 0) this.nextIndex += Math.max(0, 1 - this.depth());
    if (this.isClogged()) this.nextIndex++;
    else this.schedule(this.standby.next());
  }

  /** Sends a cue's next frame. If it is not ready, the one before stays on screen in its place. */
  sendCue(frame: Frame | undefined, tally: Tally, ofClip: boolean): void {
    if (this.depth() < 0 || this.isClogged()) {
      this.skip(tally);
      this.nextIndex++;
      return;
    }
    const [number, index] = [tally.add(this.locked, this.output?.setup), this.nextIndex];
    if (frame && this.output?.looped) this.underWay.set(index, tally.expectBack(number));
    if (!frame) this.lostAt = this.clock.now();
    this.schedule(frame ?? this.latest ?? this.standby.next(), (result, at) => {
      if (frame && wasShown(result)) {
        tally.thawed(number, index - 1 - (this.clipAt ?? index));
        this.clipAt = ofClip ? index : undefined;
      }
      tally.settle(number, frame ? result : 'repeated', index, at);
    });
  }

  /** Counts a cue's frame as dropped, without a frame time of its own. */
  skip(tally: Tally): void {
    this.lostAt = this.clock.now();
    tally.settle(tally.add(this.locked), 'dropped', this.nextIndex, this.lostAt);
  }

  async close(): Promise<void> {
    const { output } = this;
    this.output = undefined;
    try {
      await output?.close();
    } finally {
      while (this.onCard.length > 0) this.retire('flushed', this.clock.now());
      for (const index of this.underWay.keys()) this.checked(index, { result: 'unchecked' });
      this.lastCheck = undefined;
      this.latest?.release();
      this.latest = undefined;
    }
  }

  health(): Health {
    const about = { name: this.config.name, kind: 'output' } as const;
    if (!this.output) return { ...about, grade: 'bad', reason: this.trouble };
    const { result, why = '' } = this.lastCheck ?? {};
    if (result && result !== 'verified') {
      const reason = `Frames are ${result} on the loop-back. ${why}`.trim();
      return { ...about, grade: 'warning', reason };
    }
    if (this.clock.now() - this.lostAt < warningMs) {
      return { ...about, grade: 'warning', reason: 'Frames were lost in the last 10 s.' };
    }
    if (this.everLocked && !this.locked) {
      return { ...about, grade: 'warning', reason: 'The reference signal is lost.' };
    }
    const signal = [
      this.geometry.mode.name,
      this.locked && 'locked to reference',
      result && 'verified on the wire',
    ]
      .filter(Boolean)
      .join(', ');
    const doubts = doubtsOf(this.output.setup).join(' ');
    if (doubts)
      return { ...about, grade: 'warning', reason: `${signal}. ${doubts}`, unverified: true };
    if (outputDriverOf(this.config).real) return { ...about, grade: 'good', reason: `${signal}.` };
    const reason = `${signal} (virtual). No picture leaves the computer.`;
    return this.config.watched
      ? { ...about, grade: 'warning', reason, unverified: true }
      : { ...about, grade: 'good', reason };
  }

  private schedule(frame: Frame, settle?: OnCard['settle']): void {
    const index = this.nextIndex++;
    frame.retain();
    frame.retain();
    this.latest?.release();
    this.latest = frame;
    this.onCard.push({ index, frame, settle });
    try {
      this.output?.schedule(index, frame.data, settle !== undefined);
    } catch (error) {
      this.fail(messageOf(error));
    }
  }

  private reported(index: number, result: FrameResult, at: number): void {
    // A frame whose report never came cannot be vouched for.
    while (this.onCard[0] && this.onCard[0].index < index) this.retire('dropped', at);
    if (this.onCard[0]?.index !== index) return;
    this.retire(result, at);
    if (this.output && result !== 'flushed') this.events.advanced(index + 1, at);
  }

  private checked(index: number, check: WireCheck): void {
    if (check.result !== 'unchecked') this.lastCheck = check;
    const tell = this.underWay.get(index);
    if (!tell) return;
    this.underWay.delete(index);
    tell(check);
    if (this.output) this.events.checked();
  }

  private retire(result: FrameResult, at: number): void {
    const { frame, settle } = this.onCard.shift()!;
    if (settle && result !== 'completed') this.lostAt = at;
    if (!settle && wasShown(result)) this.clipAt = undefined;
    settle?.(result, at);
    frame.release();
  }

  private fail(reason: string): void {
    if (!this.output) return;
    this.trouble = reason;
    const report = (): void => this.events.fault(reason);
    this.close().then(report, report);
  }
}
