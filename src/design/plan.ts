import type { ClipSpec } from '../video/clip.js';
import type { ModeName } from '../video/modes.js';
import type { Problem } from '../common/problem.js';
import type { Font, Half, Ring, TwoClips } from '../video/picture.js';
import type { Rate } from '../video/rate.js';
import type { Scale } from './scale.js';
import type { Signal } from '../video/signal.js';

export type Role = 'training' | 'stabilisation' | 'test' | 'repeat' | 'catch' | 'control';

/** To an operator who is blind, every cell whose votes count is a test. */
export const blindRole = (role: Role): Role =>
  role === 'training' || role === 'stabilisation' ? role : 'test';

/** One side shows the other's picture for this many output frames, then its own, and so on. */
export interface Flicker {
  side: Half;
  frames: number;
}

/** What a segment shows. A `numbered` caption ends with the cell's column, as in "VOTE 7". */
export type Content =
  | { kind: 'flat'; level: 'grey' | 'black' }
  | { kind: 'caption'; text: string; numbered?: boolean; paragraphs?: string[]; fonts?: Font[] }
  | { kind: 'clip'; clip: ClipSpec; rate: Rate }
  | (TwoClips & { rate: Rate; flicker?: Flicker })
  | { kind: 'pattern'; name: string }
  | Ring;

export interface Segment {
  /** What viewers would call it, such as "A", "clip A" or "vote". It never tells a hidden order. */
  name: string;
  frames: number;
  content: Content;
  /** Votes count while this segment is on screen. It is the last of its cell. */
  vote?: boolean;
}

export const isClip = ({ content }: Segment): boolean =>
  content.kind === 'clip' || content.kind === 'split';

export interface Cell {
  /** From 1, running on through a panel's sessions. It is the cell's column on the paper sheet. */
  number: number;
  role: Role;
  source: string;
  /** "reference" in a catch trial and for a hidden reference. */
  condition: string;
  /** Where the reference is: shown first or second, or on one side of a split screen. */
  referenceAt?: 'A' | 'B' | Half;
  /** In place of `referenceAt`, where it is set against another condition than the reference. */
  against?: { condition: string; place: 'A' | 'B' | Half };
  /** The half of the picture that both sides of a split screen show. */
  half?: Half;
  /** In an adaptive test, its pair is still to be chosen. Its clips only hold the place. */
  open?: true;
  frames: number;
  segments: Segment[];
}

/** Every clip that some content shows, from left to right. */
export const clipsIn = (content: Content): ClipSpec[] =>
  content.kind === 'split'
    ? [content.left, content.right]
    : content.kind === 'clip'
      ? [content.clip]
      : [];

export const cellsIn = ({ sessions }: Pick<Plan, 'sessions'>): Cell[] =>
  sessions.flatMap(({ cells }) => cells);

export interface Session {
  frames: number;
  cells: Cell[];
}

/** What it takes to choose the pairs of open cells, and to fill them in. */
export interface Adaptive {
  /** How many cells are chosen at a time. */
  block: number;
  /** The test ends once every interval is narrower than this, in JOD. */
  width?: number;
  stimuli: { source: string; condition: string; clip: ClipSpec; rate: Rate }[];
  /** The width has been reached, so the cells that are still open are not needed. */
  ended?: true;
}

/** One panel's running order. It is plain JSON, and the record stores it whole. */
export interface Plan {
  panel: number;
  mode: ModeName;
  /** Absent if it is the ordinary one of the mode. */
  signal?: Signal;
  scale: Scale;
  instructions: string[];
  /** For words that the usual font cannot set. */
  fonts?: Font[];
  restSeconds: number;
  /** The most frames that a vote window may stretch to while seats are still to vote. */
  voteLimitFrames?: number;
  sessions: Session[];
  adaptive?: Adaptive;
  /** Order rules that the design made impossible. */
  warnings: Problem[];
}
