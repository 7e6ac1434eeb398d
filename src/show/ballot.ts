import { fitsScale, type Scale } from '../design/scale.js';
import type { StoredWindow } from '../record/contents.js';
import type { NewPress, TestRecord } from '../record/record.js';
import type { Press, PressOutcome } from '../room/room.js';
import type { Journal } from './journal.js';
import type { Phones } from './phones.js';
import { Seating } from './seating.js';

/** When a showing was on screen and when its votes counted, in `monotonicMs`. */
export interface VoteWindow {
  showing?: number;
  panel: number;
  startsAt: number;
  opensAt: number;
  closesAt: number;
  firstFrame: number;
  frameMs: number;
  scale: Scale;
  /** The latest. */
  seating: Seating;
  /** Each that was replaced while the vote was open, and when. */
  earlier: { seating: Seating; until: number }[];
  /** The marks that count so far, by seat. */
  marks: Map<number, number[]>;
}

/** A browser also says which showing it was voting on, which phone it is, and whose clock `at` is by. */
export type AimedPress = Press & { showing?: number; phone?: string; clock?: string };

export interface BallotParts extends Pick<StoredWindow, 'clock' | 'boot'> {
  journal: Journal;
  phones: Pick<Phones, 'mayVote'>;
  rehearsal: boolean;
  scale: Scale;
  frameMs: number;
}

/** The frame of a showing that is on screen at a moment. */
export const frameAt = ({ firstFrame, startsAt, frameMs }: VoteWindow, at: number): number =>
  firstFrame + Math.floor((at - startsAt) / frameMs);

/** Places each press by the moment that it was made, however late it arrives, and stores it. */
export class Ballot {
  private readonly windows: VoteWindow[] = [];

  constructor(private readonly parts: BallotParts) {}

  watch(window: VoteWindow): void {
    this.windows.push(window);
  }

  /** Stores a window that has closed, for presses that arrive after a restart. */
  keep(window: VoteWindow, record: TestRecord): void {
    const { showing, startsAt, opensAt, closesAt, seating, earlier } = window;
    const { clock, boot } = this.parts;
    const times = { startsAt, opensAt: Math.min(opensAt, closesAt), closesAt };
    const before = earlier.flatMap(({ seating, until }) =>
      seating.viewers.map((it) => ({ ...it, until })),
    );
    const viewers = [...before, ...seating.viewers];
    record.addWindow({ showing: showing!, clock, boot, ...times, viewers });
  }

  /** Returns once the presses are on disk. `late` is set if one is for a showing that has ended. */
  cast(presses: AimedPress[], now: number): { outcomes: PressOutcome[]; late: boolean } {
    let windows: (VoteWindow | undefined)[] = [];
    const outcomes = this.parts.journal.write((record) => {
      windows = presses.map((press) => this.windowOf(press, record));
      return record.addPresses(presses.map((press, i) => this.rowFor(press, windows[i], record)));
    });
    for (const window of new Set(windows)) if (window) this.recount(window);
    const late = windows.some((window) => window && window.closesAt <= now);
    return { outcomes: outcomes ?? presses.map(() => 'unstored'), late };
  }

  /** Presses from now on are those of whoever has the seat now. */
  reseat(window: VoteWindow, seating: Seating, now: number): void {
    window.earlier.push({ seating: window.seating, until: now });
    window.seating = seating;
    this.recount(window);
  }

  private recount(window: VoteWindow): void {
    const { showing } = window;
    const counted = showing && this.parts.journal.glance((record) => record.lastPresses(showing));
    if (!counted) return;
    window.marks = new Map();
    for (const press of counted) {
      const { seat } = window.seating.viewers.find(({ id }) => id === press.viewer) ?? press;
      if (seat) window.marks.set(seat, press.marks);
    }
  }

  private windowOf(
    { at, clock = this.parts.clock }: AimedPress,
    record: TestRecord,
  ): VoteWindow | undefined {
    const { boot, scale, frameMs } = this.parts;
    const ofThisRun = clock === this.parts.clock;
    const live = this.windows.findLast(({ startsAt, closesAt }) => startsAt <= at && at < closesAt);
    if (ofThisRun && live) return live;
    const stored = record.windowAt(at, { clock, boot: ofThisRun ? boot : undefined });
    if (!stored) return undefined;
    const then = stored.viewers.find(({ until = Infinity }) => at < until)?.until;
    const seating = new Seating(
      stored.panel,
      stored.viewers.filter(({ until }) => until === then),
    );
    return { ...stored, scale, frameMs, seating, earlier: [], marks: new Map() };
  }

  private rowFor(press: AimedPress, window: VoteWindow | undefined, record: TestRecord): NewPress {
    const { id, seat, marks, device, at } = press;
    if (!window?.showing) return { id, seat, marks, device, outcome: 'outside' };
    const { showing } = window;
    const { seating } = window.earlier.find(({ until }) => at < until) ?? window;
    const row = { id, seat, marks, device, showing, frame: frameAt(window, at) };
    // Of someone who has declined or been erased, only that a key was pressed is kept.
    const unwanted: NewPress = { ...row, marks: [], outcome: 'invalid' };
    if (seating.lacksSomeone && !seating.has(seat)) return unwanted;
    if (at < window.opensAt || (press.showing ?? showing) !== showing) {
      return { ...row, outcome: 'outside' };
    }
    // With no time of response, no correction can make a vote of it.
    if (!this.parts.phones.mayVote(press, window)) return { ...row, outcome: 'invalid' };
    const viewer = fitsScale(window.scale, marks)
      ? seating.viewerAt(seat, record, this.parts.rehearsal && device !== 'browser')
      : undefined;
    const declined = viewer && record.profiles().get(viewer)?.consent?.given === false;
    if (declined) return unwanted;
    const responseMs = Math.round((at - window.opensAt) * 1000) / 1000;
    return { ...row, viewer, responseMs, outcome: viewer === undefined ? 'invalid' : 'counted' };
  }
}
