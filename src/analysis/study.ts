import type { Problem } from '../common/problem.js';
import type { Question } from '../design/questionnaire.js';
import type { RecordContents } from '../record/contents.js';
import type { Profile } from '../record/entries.js';
import type { Choices } from './settings.js';

/** What is not known of a stimulus is null. */
export interface Stimulus {
  stimulus: string;
  source: string | null;
  condition: string | null;
  codec?: string;
  /** In bits per second. */
  bitrate?: number;
  /** The amount of impairment, in the unit of a JND. */
  level?: number;
  /** What `--by` kept it apart by, such as a device. */
  group?: string;
}

export const factors = ['lab', 'display', 'panel'] as const;
export type Factor = (typeof factors)[number];
export type Side = 'left' | 'right';

/** A vote that counts: never from training, stabilisation or a spoiled cell. */
export interface Vote extends Partial<Record<Factor, string>> {
  viewer: string;
  /** That of a catch trial is not among the study's stimuli. */
  of: Stimulus;
  /** In a vote on a pair, the condition of the same source that `of` was judged against. */
  against?: string;
  score: number;
  /** Among merged tests, each with its own panel: which one, and the score before it was aligned. */
  test?: string;
  raw?: number;
  role: 'test' | 'repeat' | 'catch' | 'control';
  /** In picture heights. */
  distance?: number;
  dominantEye?: Side;
  /** Where the test clip was, on a split screen. */
  testSide?: Side;
  /** From a record, for export. */
  cast?: Cast;
  /** From a record: its viewer's consent, answers and vision result. */
  profile?: Profile;
}

export interface Cast {
  session: number;
  cell: number;
  seat?: number;
  marks: number[];
  /** Of a pair, whether the vote's own stimulus was A, or on the left. */
  first?: boolean;
  device: string;
  responseMs?: number;
}

/** One record, or one table of votes. */
export interface Input {
  file: string;
  sheet?: string;
  record?: RecordContents;
  rehearsal: boolean;
  /** A rehearsal whose viewers were real, but saw no picture. */
  unseen?: boolean;
  choices: Choices;
  /** With those that nobody rated. */
  stimuli: Stimulus[];
  votes: Vote[];
  /** Those of every record in the study, with the bands that group their answers. */
  questions?: Question[];
  /** How it was read, and what was left out. */
  notes: Problem[];
}

/** An objective measure of quality, by the names of the stimuli. */
export interface Metric {
  name: string;
  scores: Map<string, number>;
}

/** P.910's spatial and temporal information of a source: the highest of any frame, and the mean. */
export interface SourceInformation extends Record<'si' | 'ti' | 'meanSi' | 'meanTi', number> {
  source: string;
}

/** All the inputs as one body of votes. */
export interface Study extends Omit<Input, 'file' | 'sheet' | 'record'> {
  name: string;
  inputs: Input[];
  /** The columns or questions whose groups are kept apart. */
  by?: string[];
  metrics?: Metric[];
  siti?: SourceInformation[];
}

export const studyLimits = { votes: 5_000_000, stimuli: 100_000, viewers: 100_000, score: 1e6 };

export const isCatch = (vote: Vote): boolean => vote.role === 'catch';

export const isControl = (vote: Vote): boolean => vote.role === 'control';

/** Where a file names no conditions, each stimulus is one of its own. */
export const conditionName = ({ condition, stimulus }: Stimulus): string => condition ?? stimulus;

/** A stimulus under the names that it had before `--by` added its group to them. */
export function ungrouped<T extends Stimulus>(it: T): T {
  const end = ` (${it.group})`;
  const bare = (name: string): string => (name.endsWith(end) ? name.slice(0, -end.length) : name);
  return it.group
    ? { ...it, stimulus: bare(it.stimulus), source: it.source && bare(it.source) }
    : it;
}

/** `name`, or else with a number after it that makes it new to `taken`, which then has it. */
export function claimName(taken: Map<string, number>, name: string): string {
  const earlier = taken.get(name) ?? 0;
  taken.set(name, earlier + 1);
  return earlier === 0 ? name : claimName(taken, `${name} (${earlier + 1})`);
}
