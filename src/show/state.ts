import type { Health } from '../common/health.js';
import type { ModeName } from '../video/modes.js';
import type { Problem } from '../common/problem.js';
import type { Stage } from '../design/questionnaire.js';
import type { Scale } from '../design/scale.js';
import type { Viewer } from '../design/viewer.js';
import type { Cell, Role } from '../design/plan.js';
import type { Showing } from '../record/contents.js';
import type { Reason } from '../record/reasons.js';
import type { Seat } from '../rig/seats.js';
import type { SeatStatus } from '../room/room.js';
import type { VisionView } from '../vision/view.js';
import type { VisionResult } from '../vision/result.js';
import type { CommandName } from './commands.js';
import type { ConsentStatus } from './forms.js';
import type { Phase } from './runtime.js';

export { type Phase, phases } from './runtime.js';

/** A cell as the technician may see it. */
export interface CellView {
  number: number;
  /** The N of "VOTE N". */
  column: string;
  /** In blind mode, repeats, catch trials and controls read as `test`. */
  role: Role;
  /** Empty in an open cell. */
  source: string;
  /** In an adaptive test, its pair is still to be chosen. */
  open?: true;
  seconds: number;
  segments: { name: string; seconds: number; kind: 'caption' | 'clip' | 'vote' }[];
  /** Absent in blind mode. */
  condition?: string;
  referenceAt?: Cell['referenceAt'];
  against?: Cell['against'];
}

export interface ViewerView extends Viewer {
  /** How many showings they have voted on. */
  votes: number;
  /** These are absent if the design does not ask, or they have not been screened. */
  consent?: ConsentStatus;
  questions?: Record<Stage, { answered: number; of: number }>;
  vision?: VisionResult;
}

export interface SeatView extends Seat {
  viewer?: ViewerView & { failedVision: boolean };
  /** `none`: no keypad, and no browser has called in. */
  status: SeatStatus['status'] | 'none';
  /** Pressed a key in the latest roll call. */
  answered: boolean;
  /** Its presses are votes: it has a viewer or a stand-in, who has not declined. */
  admitted: boolean;
  /** A vote would wait for this seat. */
  awaited: boolean;
  /** Has a counted vote on the cell on screen. */
  voted: boolean;
  /** Absent in blind mode. */
  marks?: number[];
}

/**
 * `interrupted`: the panel was found part of the way through, as after a restart. `mended`: the
 * fault that stopped the show is seen to have gone.
 */
export const pauseCauses = [
  'asked',
  'training',
  'panic',
  'interrupted',
  'fault',
  'mended',
] as const;
export type PauseCause = (typeof pauseCauses)[number];

export interface ShowState {
  phase: Phase;
  /** The number of the cell on screen, or else of the one that GO would show. */
  cell: number | null;
  /** Why the show is paused or cannot go on, in words. */
  reason: string | null;
  /** Set while it is paused or pausing. */
  pause: { cause: PauseCause } | null;
  /** What a panic put on the outputs, until something else is. */
  panic: 'grey' | 'black' | null;
  /** It is at work on a command that others must wait for. `reason` says which. */
  busy: boolean;
  /** It will pause after this cell. */
  pausing: boolean;
  blind: boolean;
  /** What would waste the panel if GO were pressed now. */
  warnings: string[];
  /** This panel's votes are on paper, so a cell counts with no press. */
  onPaper: boolean;
  /** The commands that fit this phase. */
  allowed: CommandName[];
  rig: string;
  design: {
    name: string;
    file: string;
    method: string;
    mode: ModeName;
    scale: Scale;
    rehearsal: boolean;
    /** The viewers', as a BCP 47 tag. */
    language: string;
  } | null;
  /** What the latest `load` found. In blind mode, warnings do not name clips or conditions. */
  problems: Problem[];
  panel: number;
  /** This panel has been shown something. */
  begun: boolean;
  /** How many of its cells are left out. */
  skipped: number;
  session: { number: number; of: number; cellsDone: number; cells: number } | null;
  /** Seconds of cells still to show, in this session and in all; and to the `end`, with rests. */
  left: { session: number; test: number; end: number };
  current: (CellView & { showing: number; segment: number; segmentSecondsLeft: number }) | null;
  next: CellView | null;
  /** The open vote window. */
  vote: { showing: number; column: string; secondsLeft: number } | null;
  rest: { seconds: number; secondsLeft: number } | null;
  seats: SeatView[];
  /** The panel, seated or not. */
  viewers: ViewerView[];
  rollCall: boolean;
  vision: VisionView | null;
  /** What stands on the outputs between cells: a pattern's name, "instructions", "training", "questions", "vision" or null. */
  onScreen: string | null;
  /** Such as "PQ BT.2020", if the outputs carry more than SDR BT.709. The preview is then tone-mapped. */
  signal: string | null;
  patterns: string[];
  scene: string;
  scenes: string[];
  health: Health[];
  /** Rises whenever `history()` has changed. */
  historyRevision: number;
  /** Differs whenever `cues()` does, but for its times. */
  cuesRevision: string;
  /** Names this run of the controller. */
  clock: string;
}

export interface ShowingView extends Omit<Showing, 'cell' | 'reasons'> {
  cell: CellView;
  reasons: (Reason & { title: string })[];
  /** Who has a counted vote on it. Marks are absent in blind mode. */
  votes: { viewer: string; device: string; marks?: number[] }[];
}

export interface History {
  panel: number;
  /** Every panel of the record, rising. */
  panels: number[];
  /** The ids of this panel's viewers. */
  viewers: string[];
  /** One that has not changed is the same object each time. */
  showings: ShowingView[];
  /** The technician's notes, skips, and faults, of every panel. */
  log: { at: string; kind: string; text: string }[];
}
