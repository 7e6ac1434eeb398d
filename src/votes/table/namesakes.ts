import { present } from '../../analysis/group.js';
import { mean, pearson, sampleSd, varies } from '../../analysis/stats/moments.js';
import { least, most } from '../../common/numbers.js';
import { mayBeInitials } from './names.js';

/** A column or a row, with a place for each of its cells. */
export type Line = (number | undefined)[];

/** The most steps that a scale of grades has. */
const mostSteps = 10;
/** With fewer cells, agreement with the other viewers says nothing. */
const fewestToJudge = 8;

/**
 * Whether a line with a name such as "Min", "Sem" or "N" holds votes, judged by the lines that
 * surely do. On a fine scale almost any figure could be a vote, so it must agree with them, or be written like a name.
 */
export function judgeNamesake(
  name: string,
  line: Line,
  sure: Line[],
): 'votes' | 'other' | 'unsure' {
  const own = line.filter(present);
  const places = line.flatMap((cell, i) =>
    cell === undefined ? [] : [{ cell, votes: sure.map((it) => it[i]).filter(present) }],
  );
  const holds = (test: (cell: number, votes: number[]) => boolean): boolean =>
    places.every(({ cell, votes }) => test(cell, votes));
  if (/max/i.test(name) && holds((cell, votes) => cell >= most(votes))) return 'other';
  if (/min/i.test(name) && holds((cell, votes) => cell <= least(votes))) return 'other';
  if (/\b(n|count)\b/i.test(name) && holds((cell, votes) => cell >= votes.length)) return 'other';

  const all = sure.flat().filter(present);
  const [low, high, whole] = [least(all), most(all), all.every(Number.isInteger)];
  const slack = Math.max(1, (high - low) / 2);
  const fits = (cell: number): boolean =>
    cell >= low - slack && cell <= high + slack && (!whole || Number.isInteger(cell));
  if (!varies(own) || !own.every(fits)) return 'other';
  const rated = places.filter(({ votes }) => votes.length > 0);
  const cells = rated.map(({ cell }) => cell);
  const means = rated.map(({ votes }) => mean(votes));
  const agreement = rated.length < fewestToJudge ? undefined : (pearson(cells, means) ?? 0);
  const graded = whole && high - low <= mostSteps;
  if (mayBeInitials(name)) {
    const isMean = /^mos$/i.test(name);
    const counter = own.toSorted((a, b) => a - b).every((cell, i) => cell === least(own) + i);
    if (!isMean && counter && own.every((cell, i) => i === 0 || cell > own[i - 1]!)) return 'other';
    // A viewer strays from the mean about as far as the others do; a mean hardly at all.
    const stray = mean(cells.map((cell, i) => Math.abs(cell - means[i]!)));
    const usual = mean(
      rated.flatMap(({ votes }, i) => votes.map((it) => Math.abs(it - means[i]!))),
    );
    if (isMean && (stray < 0.35 * usual || (!graded && (agreement ?? 0) > 0.995))) return 'other';
    if (isMean && graded && cells.every((cell, i) => Math.abs(cell - means[i]!) <= 0.5))
      return 'unsure';
    if (agreement === undefined) return graded ? 'votes' : 'unsure';
    return agreement > 0.3 && stray < 3 * usual ? 'votes' : 'unsure';
  }
  if (graded) return 'votes';
  const spreads = places.map(({ votes }) => sampleSd(votes) || 0);
  if ((pearson(own, spreads) ?? 0) > 0.9) return 'other';
  if ((agreement ?? 0) > 0.8 && !/min|max/i.test(name)) return 'votes';
  return /^\p{Lu}\p{Ll}/u.test(name) ? 'votes' : 'unsure';
}
