import { asListed, groupByName, mapValues, pairsOf, present } from './group.js';
import { byStimulus, byViewer, givenScore } from './scores.js';
import type { Settings } from './settings.js';
import { fitLine, type Line } from './stats/correlation.js';
import { meanOrNull } from './stats/moments.js';
import { most } from '../common/numbers.js';
import { halfWidth, overlap, type Summary, summarise } from './stats/summary.js';
import { type Factor, factors, type Stimulus, type Study, type Vote } from './study.js';

/** The precision of one lab, display or panel, over its stimuli. */
export interface GroupSpread {
  name: string;
  viewers: number;
  meanInterval: number | null;
  maxInterval: number | null;
  meanSd: number | null;
  maxSd: number | null;
}

/** The line is b's MOS on a's. */
export interface GroupPair extends Line {
  a: string;
  b: string;
  shareOverlapping: number;
  points: { stimulus: string; a: number; b: number }[];
}

export interface Agreement {
  factor: Factor;
  groups: GroupSpread[];
  pairs: GroupPair[];
}

type Summaries = Map<Stimulus, Summary>;

/** With more groups than the first, each is set against the rest; beyond the second, none is. */
const [maxPaired, maxGroups] = [6, 50];

export function compareGroups(
  votes: readonly Vote[],
  settings: Settings,
  study: Study,
): Agreement[] {
  const seen: Factor[] = [];
  return factors.flatMap((factor) => {
    // The study's own order is the quicker to look through.
    if (study.votes.every((vote) => vote[factor] === undefined)) return [];
    const known = votes.filter((vote) => vote[factor] !== undefined);
    const groups = groupByName(known, (vote) => vote[factor]!);
    if (groups.length < 2 || groups.length > maxGroups) return [];
    if (seen.some((other) => splitAlike(votes, factor, other))) return [];
    seen.push(factor);
    const named = groups.map(([name, own]) => ({ name, own, summaries: summariesOf(own) }));
    const restOf = (name: string): Named => ({
      name: 'all the others',
      summaries: summariesOf(known.filter((vote) => vote[factor] !== name)),
    });
    const pairs: [Named, Named][] =
      named.length <= maxPaired ? pairsOf(named) : named.map((it) => [restOf(it.name), it]);
    return {
      factor,
      groups: named.map(({ name, own, summaries }) => ({
        name,
        viewers: byViewer(own).size,
        ...spreadOf([...summaries.values()], settings),
      })),
      pairs: pairs
        .flatMap(([a, b]) => comparePair(a, b, settings))
        .map((pair) => ({
          ...pair,
          points: asListed(
            pair.points,
            study.stimuli.map(({ stimulus }) => stimulus),
            (it) => it.stimulus,
          ),
        })),
    };
  });
}

/** Two labs that each have one display need not be compared twice. */
function splitAlike(votes: readonly Vote[], a: Factor, b: Factor): boolean {
  const count = (keyOf: (vote: Vote) => unknown): number => new Set(votes.map(keyOf)).size;
  const together = count((vote) => `${vote[a]}\n${vote[b]}`);
  return count((vote) => vote[a]) === together && count((vote) => vote[b]) === together;
}

const summariesOf = (votes: Vote[]): Summaries =>
  mapValues(byStimulus(votes), (own) => summarise(own.map(givenScore)));

function spreadOf(all: Summary[], { interval }: Settings): Omit<GroupSpread, 'name' | 'viewers'> {
  const intervals = all.map((summary) => halfWidth(summary, interval)).filter(present);
  const sds = all.map(({ sd }) => sd).filter(present);
  return {
    meanInterval: meanOrNull(intervals),
    maxInterval: intervals.length > 0 ? most(intervals) : null,
    meanSd: meanOrNull(sds),
    maxSd: sds.length > 0 ? most(sds) : null,
  };
}

interface Named {
  name: string;
  summaries: Summaries;
}

function comparePair(a: Named, b: Named, { interval }: Settings): GroupPair[] {
  const shared = [...a.summaries].flatMap(([stimulus, first]) => {
    const second = b.summaries.get(stimulus);
    return second ? [{ stimulus: stimulus.stimulus, first, second }] : [];
  });
  if (shared.length === 0) return [];
  const points = shared.map((it) => ({
    stimulus: it.stimulus,
    a: it.first.mos!,
    b: it.second.mos!,
  }));
  const overlapping = shared.filter(({ first, second }) => overlap(first, second, interval));
  const line = fitLine(
    points.map((point) => point.a),
    points.map((point) => point.b),
  );
  return [
    { a: a.name, b: b.name, ...line, shareOverlapping: overlapping.length / shared.length, points },
  ];
}
