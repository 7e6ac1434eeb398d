import type { TableRow } from '../../formats/table/file.js';
import { groupBy } from '../../analysis/group.js';
import type { Range } from '../../analysis/settings.js';
import { least, most, sum } from '../../common/numbers.js';
import { studyLimits } from '../../analysis/study.js';
import { list } from '../../analysis/words.js';
import { counted } from '../../common/counted.js';
import type { Reading } from './reading.js';

/** Each different score: how often it is given, and where first. */
export type ScoresSeen = Map<number, { times: number; row: TableRow; column: number }>;

/** Codes for a missing vote, each with the range of other scores that gives it away. */
const codes: [code: number, low: number, high: number][] = [
  [-1, 0, 100],
  [-9, -3, 100],
  [9, -3, 5],
  [-99, -80, 100],
  [99, -10, 11],
  ...[999, 9999, -999, -9999].map((code): [number, number, number] => [code, -100, 100]),
];

/** Stops at a score that is off the scale, or that is more likely a code than a vote. A forced choice
 * comes with the `meaning` of its score. */
export function checkScores(
  reading: Reading,
  seen: ScoresSeen,
  range?: Range,
  meaning?: string,
): void {
  const { min, max } = range ?? { min: -studyLimits.score, max: studyLimits.score };
  const refuse = (score: number, why: string, or: string): Error => {
    const { row, column } = seen.get(score)!;
    const remedy = `If it stands for a missing vote, add --missing=${score}; ${or}.`;
    return reading.error(`The score ${score} ${why}.`, remedy, row, column);
  };
  const scores = [...seen.keys()];
  refuseMixedShares(reading, seen);
  const off = scores.find((score) => score < min || score > max);
  if (off === 2 && meaning) {
    const { row, column } = seen.get(off)!;
    const remedy = `Give scores, not the sides that were chosen. A score is ${meaning}`;
    throw reading.error(`The score 2 is outside ${min} to ${max}.`, remedy, row, column);
  }
  if (off !== undefined) throw refuse(off, `is outside ${min} to ${max}`, 'otherwise correct it');
  if (range) return;
  for (const [code, low, high] of codes.filter(([it]) => seen.has(it))) {
    const others = scores.filter((score) => score !== code);
    // Beside 0 and 1, −1 is as likely a vote of "worse".
    const credible = code === -1 && most(others) <= 3;
    if (others.length === 0 || least(others) < low || most(others) > high || credible) continue;
    const rest = `lies apart from the others, which run from ${least(others)} to ${most(others)}`;
    throw refuse(code, rest, 'if it is a vote, state the scale with --scale=MIN:MAX');
  }
  warnOfStrays(reading, seen);
}

/** Beside 80%, 0.7 could be 70% or next to nothing. */
function refuseMixedShares(reading: Reading, seen: ScoresSeen): void {
  const bare = [...seen].filter(([, { row, column }]) => !row.cells[column]!.endsWith('%'));
  const share = bare.find(([score]) => score > 0 && score < 1);
  if (!share || bare.length === seen.size || bare.some(([score]) => score > 1)) return;
  const [score, { row, column }] = share;
  const message = `Among percentages, ${score} could be a share of 1 or of 100.`;
  throw reading.error(message, 'Write every score with %, or none.', row, column);
}

/** A few scores beyond the scale that nearly all keep to are more likely slips than votes. */
function warnOfStrays(reading: Reading, seen: ScoresSeen): void {
  const total = (entries: [number, { times: number }][] = []): number =>
    sum(entries.map(([, { times }]) => times));
  const scales = [
    [1, 5],
    [0, 10],
    [-98, 100],
  ] as const;
  for (const [min, max] of scales) {
    const strays = groupBy(seen, ([score]) => score < min || score > max).get(true);
    if (!strays) return;
    // Beside five grades, 0 is often a code, however common it is.
    const onlyZero = max === 5 && strays.every(([score]) => score === 0) && seen.has(5);
    if (!onlyZero && total(strays) > 0.05 * total([...seen])) continue;
    const places = strays.map(([score, { row }]) => `${score} in row ${row.number}`);
    return reading.say(
      'warning',
      `Counted ${counted(total(strays), 'score')} outside ${min} to ${max}, where the others lie: ${list(places, 4)}.`,
      'Correct any slip, name a code with --missing, or state the scale with --scale.',
    );
  }
}
