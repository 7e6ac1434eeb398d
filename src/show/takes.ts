import type { Clock } from '../common/clock.js';
import { modeNamed } from '../video/modes.js';
import { frameMs } from '../video/rate.js';
import type { Plan } from '../design/plan.js';
import type { Words } from '../language/words.js';
import type { Boundary, CueCommands, CueEnd } from '../playout/playout.js';
import type { Reason } from '../record/reasons.js';
import type { Ballot } from './ballot.js';
import type { Journal } from './journal.js';
import type { Turn } from './running-order.js';
import { Seating } from './seating.js';
import { isOnScreen, isVoting, isWaiting, type Take } from './take.js';
import { playedSegments } from './training.js';
import type { Verdict } from './verdict.js';

export interface TakeParts {
  plan: Plan;
  words: Words;
  playout: CueCommands;
  journal: Journal;
  ballot: Ballot;
  clock: Clock;
  /** The outputs run free of the clock. */
  fast: boolean;
}

/** Unique within the process, since playout outlives a panel. */
let cues = 0;

export const withdrawn: Reason = {
  kind: 'withdrawn',
  words: 'It was withdrawn, but its first frames were on the card already.',
};

/** The cells that playout has in hand. It writes what happens to each into the record. */
export class Takes {
  private readonly live = new Map<number, Take>();
  private onEmpty?: () => void;
  private nextIsBlind = true;

  constructor(private readonly parts: TakeParts) {}

  get onScreen(): Take | undefined {
    return [...this.live.values()].findLast(isOnScreen);
  }

  get waiting(): Take | undefined {
    return [...this.live.values()].find(isWaiting);
  }

  /** Those that may yet come to a good end, in the order of their showing. */
  get undecided(): Take[] {
    return [...this.live.values()].filter((take) => !take.cutFor);
  }

  /** Some frames of a take that was cut may still be on their way to the screen. */
  get clearing(): boolean {
    return this.undecided.length < this.live.size;
  }

  get empty(): boolean {
    return this.live.size === 0;
  }

  /** Settles once every take has ended. Playout ends each one, even if its process dies. */
  async drained(): Promise<void> {
    if (!this.empty) await new Promise<void>((resolve) => (this.onEmpty = resolve));
  }

  cue(turn: Turn, column: string): void {
    const { plan, playout, fast, words } = this.parts;
    const segments = playedSegments(turn.cell, words, plan);
    const take: Take = {
      ...turn,
      cue: ++cues,
      column,
      segment: -1,
      boundaries: [],
      blind: this.nextIsBlind,
      window: {
        panel: plan.panel,
        startsAt: Infinity,
        opensAt: Infinity,
        closesAt: Infinity,
        firstFrame: 0,
        frameMs: fast ? Infinity : frameMs(modeNamed(plan.mode).rate),
        scale: plan.scale,
        seating: this.seating(),
        earlier: [],
        marks: new Map(),
      },
    };
    const stretch = Math.max(0, (plan.voteLimitFrames ?? 0) - segments.at(-1)!.frames);
    playout.enqueue({ id: take.cue, segments, column, stretch });
    this.live.set(take.cue, take);
  }

  /** Blind mode is off, so the technician can see the cells in hand, and the next. */
  revealed(): void {
    this.nextIsBlind = false;
    for (const take of this.undecided) if (!take.end) take.blind = false;
  }

  /** The seat map has changed. A vote that is still to open will find that by itself. */
  reseat(): void {
    const { ballot, clock } = this.parts;
    const take = this.onScreen;
    if (take && isVoting(take)) ballot.reseat(take.window, this.seating(), clock.now());
  }

  withdraw(take: Take): void {
    this.parts.playout.cancel(take.cue);
    this.setAside(take, withdrawn);
  }

  /** Moves the take's vote window to a boundary, forecast or real. */
  expected({ cue, segment, at, frame }: Boundary): Take | undefined {
    const take = this.live.get(cue);
    if (!take) return undefined;
    const { window, cell } = take;
    if (segment === 0) Object.assign(window, { startsAt: at, firstFrame: frame });
    if (take.cutFor) return take;
    if (cell.segments[segment]?.vote)
      Object.assign(window, { opensAt: at, seating: this.seating() });
    if (segment === cell.segments.length) window.closesAt = at;
    return take;
  }

  reached(boundary: Boundary): Take | undefined {
    const take = this.expected(boundary);
    if (!take) return undefined;
    const { journal, ballot, plan } = this.parts;
    const { window, cell, session, column, cutFor } = take;
    const segment = cell.segments[boundary.segment];
    take.segment = boundary.segment;
    take.boundaries[boundary.segment] = boundary.at;
    if (boundary.segment === 0) {
      ballot.watch(window);
      if (!cutFor) this.nextIsBlind = true;
      window.showing = journal.write((record) => {
        const row = { panel: plan.panel, session, cell: cell.number, column };
        const showing = record.addShowing({ ...row, scheduledFirstFrame: boundary.frame });
        // Cut before it began, but its first frames were on the card already.
        if (cutFor) record.addOutcome(showing, [cutFor]);
        return showing;
      });
    }
    const { showing } = window;
    if (segment && showing) {
      journal.write((record) => record.addSegment(showing, take.segment, segment, boundary.frame));
    }
    return take;
  }

  /** Playout has done with a take. One that was not cut then waits to be judged. */
  ended(end: CueEnd): Take | undefined {
    const take = this.live.get(end.cue);
    if (!take) return undefined;
    take.end = { ...end, at: this.parts.clock.now() };
    this.closeWindow(take);
    if (take.cutFor || !take.window.showing) this.finish(take);
    return take;
  }

  /** Stores all that is known of a take in one commit, and lets go of it. */
  finish(take: Take, verdict?: Verdict): void {
    const { journal, ballot } = this.parts;
    const { window, blind, end } = take;
    const { showing } = window;
    this.live.delete(take.cue);
    if (this.empty) this.onEmpty?.();
    if (!showing) return;
    journal.write((record) => {
      record.addFrameReports(showing, end!.outputs);
      record.addCircumstances(showing, { blind, unverified: verdict?.unverified });
      ballot.keep(window, record);
      if (verdict) record.addOutcome(showing, verdict.reasons);
    });
  }

  /** Clears the screen first. A cell whose last frame has been seen is left to be judged. */
  cut(reason: Reason, level: 'grey' | 'black'): Take | undefined {
    this.parts.playout.stop(level);
    const { onScreen, waiting } = this;
    if (waiting) this.setAside(waiting, withdrawn);
    if (onScreen) this.setAside(onScreen, reason);
    return onScreen;
  }

  setAside(take: Take, reason: Reason): void {
    take.cutFor = reason;
    this.closeWindow(take);
    const { showing } = take.window;
    if (showing) this.parts.journal.write((record) => record.addOutcome(showing, [reason]));
    if (take.end) this.finish(take);
  }

  private closeWindow({ window }: Take): void {
    window.closesAt = Math.min(window.closesAt, this.parts.clock.now());
  }

  private seating(): Seating {
    const { journal, plan } = this.parts;
    return Seating.of(journal.record, plan.panel);
  }
}
