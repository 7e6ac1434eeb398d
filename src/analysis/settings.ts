import { InputError } from '../common/problem.js';
import {
  type Analysis,
  type Method,
  type MethodName,
  methodNamed,
  type Scoring,
} from '../design/methods/index.js';
import { theMark } from '../design/methods/method.js';
import type { Range } from '../design/scale.js';
import { scales } from '../design/scales.js';
import type { Design } from '../design/schema.js';
import { REFERENCE } from '../design/stimuli.js';
import { titleOf } from '../design/voting.js';
import type { Prior } from '../scaling/scale.js';
import { distinct } from './group.js';
import { givenScore } from './scores.js';
import { least, most } from '../common/numbers.js';
import type { IntervalKind } from './stats/summary.js';
import { conditionName, isCatch, type Stimulus, type Study, type Vote } from './study.js';

export type { Range };

export const levelKinds = ['level', 'mix weight', 'PSNR'] as const;
export const alignments = ['linear', 'offset', 'none'] as const;

/** What a design, an exported file or the command line asks for. */
export type Choices = Omit<Design['analysis'], 'by'> & {
  method?: MethodName;
  /** Of the marks. */
  scale?: Range;
  interval?: IntervalKind;
  /** The condition that is a hidden reference. */
  reference?: string;
  /** One id is one person, in every input and lab. */
  sameViewers?: boolean;
  /** How merged tests are put on one scale. */
  align?: (typeof alignments)[number];
  /** Nobody knows who gave which vote, so the viewers' names are made up. */
  anonymous?: boolean;
  /** What the levels of the stimuli are. */
  levels?: (typeof levelKinds)[number];
  /** On the distances of a scale of pairs; weak unless stated. */
  prior?: Prior;
};

type Defaulted = 'screening' | 'correlationCeiling' | 'losslessMargin' | 'interval' | 'scale';

export interface Settings extends Omit<Choices, Defaulted>, Required<Pick<Choices, Defaulted>> {
  higherIsBetter: boolean;
  /** Not every pair had the reference in it, so there are no mean scores, only scales. */
  anyPairs?: true;
}

export const methodOf = ({ method }: Choices): Method | undefined => method && methodNamed(method);
export const fewestViewers = (choices: Choices): number => methodOf(choices)?.usual?.viewers ?? 15;
export const isForcedChoice = (choices: Choices): boolean => methodOf(choices)?.scale === 'choice';

/** Only a record tells the words of its scale. */
export function methodTitle({ inputs, choices }: Study): string | undefined {
  const [title, other] = distinct(inputs.map(({ record }) => record && titleOf(record.design)));
  return title && !other ? title : methodOf(choices)?.title();
}

/** Scores of no known method are taken as marks. */
export function scoringOf(choices: Choices & Pick<Settings, 'anyPairs'>): Scoring {
  const scoring = methodOf(choices)?.score ?? theMark('The mark.');
  return choices.anyPairs ? { ...scoring, ...inJods } : scoring;
}

const inJods = {
  name: 'JOD',
  label: 'Quality (JOD)',
  meaning: "The place on Thurstone's scale, in just-objectionable differences.",
  higherIsBetter: true,
  range: () => ({ min: -100, max: 100 }),
};

export const comparesPairs = (choices: Choices): boolean => 'preference' in scoringOf(choices);

/** Whether the results are mean scores, and not only scales or shares of right answers. */
export const hasMeans = (settings: Settings): boolean =>
  !settings.anyPairs && !applies('detection', settings);

export const hasAnyPairs = (votes: readonly Vote[], choices: Choices): boolean =>
  comparesPairs(choices) &&
  votes.some((vote) => !isCatch(vote) && (vote.against ?? REFERENCE) !== REFERENCE);

export const applies = (analysis: Analysis, choices: Choices): boolean =>
  (methodOf(choices)?.analyses ?? ['catch']).includes(analysis);

export const isReference = (stimulus: Stimulus, { reference }: Choices): boolean =>
  conditionName(stimulus) === reference;

export const scoreRange = (choices: Choices & { scale: Range }): Range =>
  scoringOf(choices).range(choices.scale);

export function settle(study: Study): Settings {
  const { choices } = study;
  const method = methodOf(choices);
  const scale = choices.scale ?? likelyScale(study);
  const anyPairs = hasAnyPairs(study.votes, choices) || undefined;
  const scaled = comparesPairs(choices);
  const rivals = scaled ? study.votes.map(({ against }) => against ?? REFERENCE) : [];
  const conditions = distinct([...study.stimuli.map(conditionName), ...rivals]);
  const alone = anyPairs || (method?.order ?? 'single') === 'single';
  // A reference that is in every pair has no score of its own to take differences from.
  const unscored = scaled && !anyPairs && choices.reference === REFERENCE;
  const reference =
    (unscored ? undefined : choices.reference) ??
    (alone && conditions.includes(REFERENCE) ? REFERENCE : undefined);
  checkCondition('anchor', choices.anchor, conditions);
  checkCondition('reference', reference, conditions);
  return {
    ...choices,
    scale,
    reference,
    anyPairs,
    higherIsBetter: scoringOf({ ...choices, anyPairs }).higherIsBetter,
    screening: choices.screening ?? 'none',
    correlationCeiling: choices.correlationCeiling ?? 0.7,
    // From guessing to one just-noticeable difference, or half a grade on a scale of five.
    losslessMargin:
      choices.losslessMargin ??
      (applies('detection', choices) ? 0.25 : (scale.max - scale.min) / 8),
    interval: choices.interval ?? 't',
  };
}

const usualScales: Range[] = [
  { min: 1, max: 5 },
  { min: 0, max: 1 },
  { min: -3, max: 3 },
  { min: 0, max: 5 },
  { min: 0, max: 10 },
  { min: 0, max: 100 },
  { min: -100, max: 100 },
];

/** The method's scale or the narrowest usual one, if it holds every score. */
function likelyScale({ votes, choices }: Study): Range {
  const scores = votes.map(givenScore);
  const [low, high] = [least(scores), most(scores)];
  const own = methodOf(choices)?.scale;
  const candidates = own && own !== 'choice' ? [scales[own], ...usualScales] : usualScales;
  const found = candidates.find((scale) => {
    const { min, max } = scoreRange({ ...choices, scale });
    return low >= min && high <= max;
  });
  return found
    ? { min: found.min, max: found.max }
    : { min: Math.floor(low), max: Math.floor(high) + 1 };
}

function checkCondition(what: string, name: string | undefined, conditions: string[]): void {
  if (name === undefined || conditions.includes(name)) return;
  throw new InputError({
    message: `The ${what} "${name}" is not among the conditions.`,
    remedy: `Give --${what} one of: ${conditions.slice(0, 30).join(', ')}.`,
  });
}

/** Reads "1:5", "1..5", "-3 to 3" or "0-100". */
export function parseRange(text: string): Range | undefined {
  const number = String.raw`([-+]?\d{1,6}(?:\.\d{1,6})?)`;
  const [, min, max] = new RegExp(`^${number} *(?::|\\.\\.|to|-) *${number}$`).exec(text) ?? [];
  return Number(min) < Number(max) ? { min: Number(min), max: Number(max) } : undefined;
}
