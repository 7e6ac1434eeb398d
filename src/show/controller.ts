import type { Problem } from '../common/problem.js';
import type { Design } from '../design/schema.js';
import type { PressOutcome } from '../room/room.js';
import type { CueList } from './cue-list.js';
import type { SeatForms, Submission, Submitted } from './forms.js';
import type { PhoneStanding } from './phones.js';
import type { History, ShowState } from './state.js';
import type { Forms } from './viewer-views.js';

/** Where a command came from, for the record. */
export interface Origin {
  via: 'console' | 'http' | 'osc' | 'button' | 'cli';
  address?: string;
}

export type CommandResult =
  | { ok: true; message: string; problems?: Problem[] }
  | {
      ok: false;
      /** `refused`: it does not fit the phase. `failed`: a device or the disk let it down. */
      error: 'unknown' | 'invalid' | 'refused' | 'failed';
      message: string;
      problems?: Problem[];
    };

/** Sent as a cell, a clip or a vote comes on screen. */
export interface Announcement {
  kind: 'cell' | 'clip' | 'vote';
  cell: number;
  segment: string;
}

export interface BrowserVote {
  seat: number;
  /** The showing that the page was voting on. On any other, the vote is stored as `outside`. */
  showing: number;
  /** The page's own id for this press. A retry has the same one, and gets the same outcome. */
  id: string;
  marks: number[];
  /** The latest moment at which it can have been made, on the show's clock. Else its arrival. */
  madeBy?: number;
  /** The clock that `madeBy` is on, if it is that of an earlier run. */
  clock?: string;
  phone?: string;
}

export type Unsubscribe = () => void;

/** All that HTTP, OSC and the command line can do with a show. Blind mode is already applied. */
export interface Controller {
  /** The one dispatcher. It checks the arguments, records the command, and never rejects. */
  dispatch(name: string, args: unknown, origin: Origin): Promise<CommandResult>;
  state(): ShowState;
  /** Of the panel in the room, unless another is named. */
  history(panel?: number): History;
  cues(): CueList;
  forms(panel?: number): Forms;
  /** For the words that viewers see. */
  design(): Design | undefined;
  /** Called on every change, and a few times a second while a countdown runs. */
  onChange(listener: () => void): Unsubscribe;
  onAnnounce(listener: (announcement: Announcement) => void): Unsubscribe;
  /** A few JPEGs a second of the first output, made only while someone listens. */
  onPreview(listener: (jpeg: Buffer) => void): Unsubscribe;
  /** Marks a seat as having a browser keypad. A simulated viewer there stands down meanwhile. */
  connectKeypad(seat: number, phone?: string): Unsubscribe;
  standingOf(seat: number, phone?: string): PhoneStanding;
  /** Someone says that this phone is in the seat. Gives the reason if it is refused. */
  join(seat: number, phone: string): string | undefined;
  /** Names the show's clock, which is known to browsers only for one run of the controller. */
  readonly clockName: string;
  /** A browser keypad's answer to the roll call. */
  answer(seat: number): void;
  /** Returns once the vote is on disk. */
  vote(vote: BrowserVote): PressOutcome;
  /** Null if no design is loaded, or nobody can be in the seat. */
  formsAt(seat: number): SeatForms | null;
  /** Takes consent or answers from a phone, and returns once they are on disk. */
  submit(submission: Submission): Submitted;
  /** A phone's answer to a ring of the vision screening. False if it was not taken. */
  answerRing(seat: number, ring: number, key: number): boolean;
  /** A seat's key for the latest ring. */
  ringAnswerOf(seat: number): number | undefined;
  /** The marks that count for a seat in the open vote window, for a page that has reloaded. */
  marksOf(seat: number): number[] | undefined;
  /** The record's file, once a design is loaded. */
  recordFile(): string | undefined;
  /** Leaves grey on screen and the house lights up. */
  close(): Promise<void>;
}
