import type { OutputReport } from '../video/frame-report.js';
import type { Viewer } from '../design/viewer.js';
import type { Question } from '../design/questionnaire.js';
import type { Design } from '../design/schema.js';
import type { Cell, Plan } from '../design/plan.js';
import type { Rig } from '../rig/schema.js';
import type { Profile } from './entries.js';
import type { Reason } from './reasons.js';

/**
 * Only the votes on a `good` showing count. `spoiled` was not seen or not voted on as it should be; `interrupted` is a
 * panic, a skip or a stop of the controller; `replayed` was set aside by the technician. A showing
 * is `unfinished` while it is on screen, and after a crash until the controller is back.
 */
export type Outcome = 'good' | 'spoiled' | 'interrupted' | 'replayed' | 'unfinished';

/** One time that a cell was put on screen. A spoiled cell has more than one. */
export interface Showing {
  id: number;
  panel: number;
  session: number;
  cell: Cell;
  /** The N of "VOTE N": the cell's number, or a spare column such as "R1". */
  column: string;
  startedAt: string;
  /** The rig that it was shown on, as an index of `rigs`. */
  rig: number;
  outcome: Outcome;
  cause?: string;
  /** Why it does not count. Records of format 1 have only the cause. */
  reasons: Reason[];
  /** What could not be observed while its clips played. Absent if it was never judged by the room. */
  unverified?: string[];
  /** The technician could not see its condition. Absent if that was not recorded. */
  blind?: boolean;
  /** Output frame numbers, which start from 0 each time that playout starts. */
  scheduledFirstFrame: number;
  actualFirstFrame?: number;
  segments: { name: string; firstFrame: number; frames: number }[];
  outputs: OutputReport[];
}

/** A viewer's last word on one good showing. */
export interface RecordedVote {
  showing: Showing;
  viewer: string;
  seat?: number;
  marks: number[];
  device: 'keypad' | 'button' | 'browser' | 'simulated' | 'paper';
  responseMs?: number;
}

export interface RecordedEvent {
  at: string;
  /** Such as command, note, skip, cue, seat, fault, reference or display. */
  kind: string;
  showing?: number;
  detail: Record<string, unknown>;
}

/** Says whose some votes really are: those from one seat, or those stored under another id. */
export interface Correction {
  at: string;
  panel: number;
  viewer: string;
  seat?: number;
  was?: string;
  /** The ids of the first and the last showing that it covers. */
  firstShowing: number;
  lastShowing: number;
  /** Their columns. It has none if it was made before the panel's first cell. */
  from?: string;
  until?: string;
  reason?: string;
}

/** When a showing was on screen and took votes, kept so that a press can arrive after a restart. */
export interface StoredWindow {
  showing: number;
  panel: number;
  /** Names the run of the controller whose clock the times are on. */
  clock: string;
  /** Names the start of the computer. Until the next, every run has the same clock. */
  boot?: string;
  startsAt: number;
  opensAt: number;
  closesAt: number;
  firstFrame: number;
  /** Those with an `until` are of a seating that was replaced at that time, earliest first. */
  viewers: (Viewer & { until?: number })[];
}

/** All that a record holds, ready for analysis. */
export interface RecordContents {
  file: string;
  /** Unique to the record, and the same in its backups. */
  id: string;
  /** Keys its pseudonyms, and is never printed. */
  secret: string;
  rehearsal: boolean;
  createdAt: string;
  greyroomVersion: string;
  design: Design;
  /** Where it was, which its clips' paths start from. */
  designFile: string;
  /** Every rig that the record was opened with, in order. */
  rigs: Rig[];
  plans: Plan[];
  clips: { path: string; hash: string }[];
  /** Each viewer's latest details, with the panel that they last sat in. */
  viewers: (Viewer & { panel: number })[];
  questions: Question[];
  /** Consent, answers and vision results, by viewer. */
  profiles: Map<string, Profile>;
  showings: Showing[];
  /** From cells of every role; a viewer who missed a vote has no entry. */
  votes: RecordedVote[];
  /** How many more were cast by viewers who have declined to take part. */
  withheld: number;
  events: RecordedEvent[];
  corrections: Correction[];
  /** Why the file may lack rows, though it can be read. */
  doubts: string[];
}
