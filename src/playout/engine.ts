import type { Clock } from '../common/clock.js';
import { frameMs } from '../video/rate.js';
import { type Content, isClip } from '../design/plan.js';
import type { FrameSource } from '../picture/frames.js';
import type { Feed } from './feed.js';
import type { Cue, CueCommands, CueEnd, CueEvents, PlayoutSetup } from './playout.js';
import { ReadAhead, type Slot } from './read-ahead.js';
import { ScreenClock } from './screen-clock.js';
import { Tally } from './tally.js';
import { Prefetch } from './prefetch.js';

/** The disk stall that the frames converted ahead ride out by themselves. */
const stallMs = 500;
/** Time to get going again after one. The preroll gives it, unless that is short. */
const recoveryMs = 100;
/** With only this many frames left on the card, a frame that is not ready is given up. */
const lowWater = 2;
/** How long grey may stand in for a cue whose first frames do not come. */
const warmUpLimitMs = 10_000;

interface Run {
  cue: Cue;
  state: 'queued' | 'playing' | 'sent';
  tallies: Tally[];
  stretch: number;
  released: boolean;
  /** Running free, its vote has been sent, and its end waits for `release`. */
  held?: boolean;
  /** When its turn came. */
  dueAt?: number;
  fault?: string;
}

/**
 * Feeds cues to the outputs. The frame reports of the watched outputs set the pace. Within a cue,
 * time never slips: a frame that misses its turn is counted as lost, and the next keeps its own.
 */
export class Engine implements CueCommands {
  /** The frames of a cue that a watched output holds at once. */
  readonly framesHeld: number;
  private readonly runs = new Map<number, Run>();
  private readonly watched: Feed[];
  private readonly lead: Feed;
  private readonly period: number;
  private readonly readAhead: ReadAhead;
  private readonly screen: ScreenClock;

  constructor(
    private readonly setup: PlayoutSetup,
    readonly feeds: Feed[],
    source: FrameSource,
    private readonly clock: Clock,
    private readonly events: CueEvents,
  ) {
    const { fast = false } = setup;
    this.watched = feeds.filter((feed) => feed.config.watched);
    this.lead = this.watched[0]!;
    const { rate } = this.lead.geometry.mode;
    this.period = frameMs(rate);
    const targets = feeds.map(({ geometry, config }) => ({
      geometry,
      burnIn: config.burnIn,
      needed: config.watched || fast,
    }));
    const framesIn = (ms: number): number => Math.ceil((ms * rate.num) / (1000 * rate.den));
    const spare = setup.preroll - lowWater;
    const depth = Math.max(framesIn(stallMs), framesIn(stallMs + recoveryMs) - spare);
    this.framesHeld = depth + setup.preroll + this.lead.lead + 1;
    const prefetch =
      setup.readAhead && !fast
        ? new Prefetch(source, rate, setup.readAhead, () => this.diskAnswered())
        : undefined;
    this.readAhead = new ReadAhead(source, targets, rate, depth, () => this.pump(), prefetch);
    this.screen = fast
      ? new ScreenClock(0, 0, { expected: () => undefined, reached: (at) => events.reached(at) })
      : new ScreenClock(this.period, this.lead.config.latency, events);
    this.screen.advance(0, clock.now());
  }

  enqueue(cue: Cue): void {
    const tallies = this.feeds.map(({ config }) => new Tally(config, this.period));
    this.runs.set(cue.id, { cue, state: 'queued', tallies, stretch: cue.stretch, released: false });
    this.readAhead.add(cue);
    this.pump();
  }

  cancel(cue: number): void {
    const run = this.runs.get(cue);
    if (run) this.finish(run);
    this.pump();
  }

  release(cue: number): void {
    const run = this.runs.get(cue);
    if (run) run.released = true;
    this.pump();
  }

  stop(level: 'grey' | 'black'): void {
    this.standBy({ kind: 'flat', level });
    for (const run of this.runs.values()) this.finish(run);
    this.pump();
  }

  standBy(content: Content, output?: string): void {
    for (const feed of this.feeds) {
      if (output === undefined || feed.config.name === output) feed.standby.set(content);
    }
  }

  /** A feed has had a frame report. */
  advanced(feed: Feed, index: number, at: number): void {
    if (feed === this.lead) this.screen.advance(index, at);
    this.pump();
  }

  /** The frame reports so far, which are all that is left of a cue if this process dies. */
  progress(): CueEnd[] {
    return [...this.runs.values()].map((run) => this.endOf(run));
  }

  /** A cue may wait for as long as its clips keep coming. */
  private diskAnswered(): void {
    for (const run of this.runs.values()) run.dueAt = undefined;
    this.pump();
  }

  /** Fills the outputs' queues, and ends the cues of which all is known. */
  pump(): void {
    if (!this.watched.every((feed) => feed.isOpen)) return;
    while (this.hasRoom() && this.step());
    this.readAhead.fill();
    // A free-running output has no report to come while it waits.
    if (this.setup.fast)
      this.screen.advance(this.lead.nextIndex - this.lead.depth(), this.clock.now());
    for (const run of this.runs.values()) {
      if (run.state !== 'sent' || this.screen.awaits(run.cue.id)) continue;
      if (!run.tallies.every((tally) => tally.settled)) continue;
      this.runs.delete(run.cue.id);
      this.events.ended(this.endOf(run));
    }
  }

  private depth(): number {
    return Math.min(...this.watched.map((feed) => feed.depth()));
  }

  private hasRoom(): boolean {
    const { fast, preroll } = this.setup;
    if (!fast) return this.depth() < preroll && !this.watched.some((feed) => feed.isClogged());
    // Running free, a card can show frames faster than their reports are read.
    const takesMore = (feed: Feed): boolean => feed.depth() < preroll && !feed.isFull();
    return this.lead.isOpen && this.feeds.every((feed) => !feed.isOpen || takesMore(feed));
  }

  /** Schedules one frame time, or gives false if it is better to wait. */
  private step(): boolean {
    const slot = this.readAhead.peek();
    if (!slot) return this.sendStandby();
    const run = this.runs.get(slot.cue.id)!;
    if (run.held) {
      if (run.released) this.finish(run);
      return run.released;
    }
    const ready = this.readAhead.isReady(slot);
    const fault = slot.error ?? this.overdue(run);
    if (fault) {
      for (const later of this.runs.values()) this.finish(later, fault);
      return true;
    }
    if (this.setup.fast) {
      const voting = run.cue.segments[slot.segment]!.vote && slot.offset > 0;
      if (!ready || (voting && !run.released)) return false;
    } else if (run.state === 'queued') {
      if (this.depth() < lowWater || !this.readAhead.isWarm()) return this.sendStandby();
    } else if (!ready && this.depth() > lowWater) {
      return false;
    }
    this.send(slot, run);
    return true;
  }

  private overdue(run: Run): string | undefined {
    if (run.state !== 'queued' || this.setup.fast) return undefined;
    run.dueAt ??= this.clock.now();
    if (this.clock.now() - run.dueAt < warmUpLimitMs) return undefined;
    return `The cell's first frames were not read in ${warmUpLimitMs / 1000} s. Check the clips' disk.`;
  }

  /** Here a slow card skips a frame and a fast one gets more, so that drift does not build up. */
  private sendStandby(): boolean {
    const { fast, preroll } = this.setup;
    if (fast) return false;
    for (const feed of this.feeds) {
      if (feed.depth() <= preroll) feed.sendStandby();
      while (!feed.config.watched && feed.depth() < preroll - 1) feed.sendStandby();
    }
    return true;
  }

  private send(slot: Slot, run: Run): void {
    run.state = 'playing';
    if (slot.offset === 0 && run.stretch === run.cue.stretch) this.mark(run, slot.segment);
    const ofClip = isClip(run.cue.segments[slot.segment]!);
    this.feeds.forEach((feed, i) => {
      const stuck = !feed.config.watched && feed.depth() > 2 * this.setup.preroll;
      if (stuck) feed.skip(run.tallies[i]!);
      else feed.sendCue(slot.frames[i], run.tallies[i]!, ofClip);
    });
    if (!slot.last) this.readAhead.shift();
    else if (this.setup.fast && run.cue.segments[slot.segment]!.vote) run.held = true;
    else if (run.released || run.stretch-- === 0) this.finish(run);
  }

  private finish(run: Run, fault?: string): void {
    if (run.state === 'sent') return;
    if (run.state === 'playing') this.mark(run, run.cue.segments.length);
    run.state = 'sent';
    run.fault = fault;
    this.readAhead.remove(run.cue.id);
  }

  private mark({ cue }: Run, segment: number): void {
    this.screen.expect({ cue: cue.id, segment, frame: this.lead.nextIndex });
  }

  private endOf({ cue, fault, tallies }: Run): CueEnd {
    const lead = tallies[this.feeds.indexOf(this.lead)]!;
    const outputs = tallies.map((tally) => tally.report(lead));
    return { cue: cue.id, fault, outputs: outputs[0]!.scheduled > 0 ? outputs : [] };
  }
}
