import type { CaptionName, Words } from '../../language/words.js';
import { comesFirst, type Presented } from '../presented.js';
import type { Range } from '../scale.js';
import type { Quantity, ScaleName } from '../scales.js';

type Paragraph = keyof Words['method'];

/**
 * A caption, grey for as long as a caption, or pictures: `split` and `flicker` show two at once.
 * `name` is the segment's name. The vote follows the last step.
 */
export type Step = { name: string } & (
  { caption: CaptionName | null } | { show: 'A' | 'B' | 'test' | 'reference' | 'split' | 'flicker' }
);

export const layoutNames = ['sequential', 'side-by-side', 'split'] as const;
export const pairRules = ['reference', 'all', 'neighbours', 'adaptive'] as const;
export type PairRule = (typeof pairRules)[number];

/** What a viewer is asked to do. */
export type Asks =
  | 'mark-test' // the only clip, or B where A is known to be the reference
  | 'mark-processed' // the one of A and B that the viewer takes to be processed
  | 'mark-each' // two marks: A, then B
  | 'mark-difference' // the top of the scale is no difference
  | 'mark-b-against-a' // above zero, B is better
  | 'choose-better' // 1 is A or the left, 2 is B or the right
  | 'choose-flickering'; // 1 is the left, 2 is the right

/** A score, and the stimuli that it is about. */
export interface Judgement {
  of: Presented;
  /** What `of` was judged against, where the score means nothing without it. */
  against?: Presented;
  score: number;
}

export interface Scoring {
  /** What a mean score is called in a table, and on an axis. */
  name: string;
  label: string;
  /** What a score is, in words for a report. */
  meaning: string;
  /** Whether a better picture gets a higher score. */
  higherIsBetter: boolean;
  /** The scores that can occur on a scale of marks. */
  range(marks: Range): Range;
  /** The score of a viewer who sees no difference. */
  none(marks: Range): number;
  /** How far from `none` a score must be to report a difference, as a share of the scale. */
  slack: number;
  /** One for each stimulus that the vote gives a score. */
  of(marks: readonly number[], presented: Presented[]): Judgement[];
  /** Where a vote says which of two is better: 1 if that is `of`, 0 if `against`, 0.5 for a tie. */
  preference?: (score: number) => number;
}

/**
 * Those that suit only some methods. `catch` is the false alarms and the lossless verdict, and
 * `detection` the shares of right answers, with a verdict against guessing.
 */
export type Analysis = 'catch' | 'thresholds' | 'detection';

export interface Method {
  /** Given what the scale in use is called, where that is known. */
  title(scale?: string): string;
  steps: Step[];
  /** Where the reference is. The last three are drawn by the planner, in balance. */
  order: 'single' | 'reference-first' | 'hidden' | 'split' | 'side-by-side';
  /** What changes in each other `layout` that a design may ask for. */
  layouts?: Partial<Record<(typeof layoutNames)[number], Partial<Method>>>;
  /** What a design's `pairs` may be, beside a list. `once` puts each stimulus in one cell. */
  pairs?: { usual: 'reference' | 'once'; rules: readonly PairRule[] };
  /** A vote says so little that a design may ask for `rounds` of every cell. */
  takesRounds?: boolean;
  /** The method relies on control cells, whose answer is easy. */
  expectsControls?: boolean;
  /** In place of the usual defaults: times as a design gives them, and the least size of a test. */
  usual?: { caption?: string; session?: string; viewers?: number };
  /** With no `length`, a still is shown for this long, and a clip for no longer. */
  clipSeconds?: number;
  /** Each source's reference is also a test cell, and results are differences from it. */
  hiddenReference?: boolean;
  /** The method relies on trials of reference against reference. */
  expectsCatch?: boolean;
  asks: Asks;
  /** A choice has no scale of its own: its words are the captions of A and B, or of the sides. */
  scale: ScaleName | 'choice';
  /** What else than its own scale's quantity the question and the instructions can ask for. */
  alsoAsksFor?: Quantity[];
  /** Marks in a vote, if more than one. */
  marks?: 2;
  /** What the method asks of a design's scale, beyond the schema. */
  refuseScale?(marks: Range): { reason: string; remedy: string } | undefined;
  /** These are keys in src/language/. */
  question: keyof Words['question'];
  instructions: Paragraph[];
  score: Scoring;
  analyses: Analysis[];
}

export const aThenB: Step[] = [
  { name: 'A', caption: 'a' },
  { name: 'clip A', show: 'A' },
  { name: 'B', caption: 'b' },
  { name: 'clip B', show: 'B' },
];

export const aThenBTwice: Step[] = [
  ...aThenB,
  { name: 'A*', caption: 'aAgain' },
  { name: 'clip A*', show: 'A' },
  { name: 'B*', caption: 'bAgain' },
  { name: 'clip B*', show: 'B' },
];

/** The layouts that show both of a pair at once, where the left stands for A and the right for B. */
export const atOnce = (question: Method['question'], task: Paragraph): Method['layouts'] => {
  const steps: Step[] = [
    { name: 'trial', caption: 'trial' },
    { name: 'both', show: 'split' },
  ];
  return {
    'side-by-side': { steps, question, instructions: ['sideBySide', task], order: 'side-by-side' },
    split: { steps, question, instructions: ['split', task], order: 'split' },
  };
};

/** The score is the mark as it was given. */
export const theMark = (meaning: string): Scoring => ({
  name: 'MOS',
  label: 'MOS',
  meaning,
  higherIsBetter: true,
  range: (marks) => marks,
  none: ({ max }) => max,
  // Where the question is not about a difference, one grade in five is too little to be one.
  slack: 0.25,
  of: ([mark], [of]) => [{ of: of!, score: mark! }],
});

/** A score of one stimulus against the other, from the marks and whether it came first. */
export const ofPair =
  (score: (marks: readonly number[], first: boolean) => number): Scoring['of'] =>
  (marks, [of, against]) => [{ of: of!, against, score: score(marks, comesFirst(of!)) }];
