// What the HTTP API sends. The browser pages take their types from here.
import type { Question } from '../design/questionnaire.js';
import type { Scale } from '../design/scale.js';
import type { Words } from '../language/words.js';
import type { SeatForms } from '../show/forms.js';
import type { PhoneStanding } from '../show/phones.js';
import type { Phase } from '../show/state.js';

export type { CommandArgs, CommandName } from '../show/commands.js';
export type { CellView, History, Phase, SeatView, ShowingView, ShowState } from '../show/state.js';

/** All that a seat may know of the show. */
export interface KeypadState {
  seat: number;
  viewer: string | null;
  phase: Phase;
  scale: Scale | null;
  rollCall: boolean;
  answered: boolean;
  /** Only a phone that `holds` its seat can vote. Any other may ask to join. */
  standing: PhoneStanding;
  /** The open vote window, with the marks that count for this seat so far. */
  vote: { showing: number; column: string; marks: number[] | null } | null;
  /** Names the controller's clock, which starts afresh with the controller. */
  clock: string;
  /** False if the seat's presses would be nobody's votes: it is empty, or its viewer has declined. */
  admitted: boolean;
  /** A training cell is on screen, or the show has stopped for questions after the last. */
  training: 'cell' | 'questions' | null;
  /** Only for the phone that holds the seat, and not while cells play. It never holds an answer. */
  forms: SeatForms | null;
  /** A vision screening is under way. Its `ring` is 0 before the first. */
  vision: { included: boolean; ring: number; rings: number; key: number | null } | null;
}

/** All that the keypad page shows of a design, but for its scale. */
export interface KeypadTexts {
  words: Pick<Words, 'language' | 'caption' | 'side' | 'keypad' | 'consent' | 'form' | 'vision'>;
  consent: string | null;
  questions: Question[];
}

/** A moment on the controller's clock. */
export interface Moment {
  clock: string;
  ms: number;
}

export interface KeypadCards {
  /** False if the server listens on loopback, where no phone can reach it. */
  reachable: boolean;
  cards: { seat: number; row: number; place: number; url: string; qr: string }[];
}

export const downloadNames = [
  'report.html',
  'votes.csv',
  'votes.xlsx',
  'score-sheets.pdf',
  'record.sqlite',
] as const;
export type DownloadName = (typeof downloadNames)[number];

/** The part of `greyroom analyse --json` that the console shows. */
export interface Results {
  settings: { higherIsBetter: boolean; anyPairs?: true };
  precision: { target: number; moreForAll: number | null };
  stimuli: {
    source: string;
    condition: string;
    n: number;
    mos: number | null;
    ci95: number | null;
  }[];
  viewers: { viewer: string; rejected: boolean }[];
  scales: (Ranged & { jod: number | null; unanimous: boolean })[];
  detection: { shares: (Ranged & { share: number })[] } | null;
}

/** A result with the ends of its 95% interval. A `source` of null is all sources together. */
export interface Ranged {
  source: string | null;
  condition: string;
  n: number;
  low: number | null;
  high: number | null;
}
