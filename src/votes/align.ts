import { distinct, groupBy, mapValues, present } from '../analysis/group.js';
import { byStimulus, scoresOf } from '../analysis/scores.js';
import { type Choices, hasAnyPairs, isForcedChoice } from '../analysis/settings.js';
import { centralMoment, mean, pearson } from '../analysis/stats/moments.js';
import { sum } from '../common/numbers.js';
import { isCatch, type Stimulus, type Vote } from '../analysis/study.js';
import { fixed, list, signed, stimulusCount } from '../analysis/words.js';
import type { Problem } from '../common/problem.js';

/** One panel's test. Its scores become gain × score + offset. */
interface Test {
  name: string;
  votes: Vote[];
  /** Its mean score and number of votes on each stimulus that another test has too. */
  common: Map<Stimulus, { mos: number; n: number }>;
  gain: number;
  offset: number;
}

/** Fewer common stimuli fix no offset; a gain needs more, on which the panels agree well. */
const [fewestForOffset, fewestForGain, leastCorrelation] = [2, 8, 0.9];

/**
 * Panels use a scale differently. Where tests share only some stimuli, each test's scores are mapped
 * so that their means on those stimuli agree, and the mark as it was given is kept as `raw`.
 */
export function alignTests(votes: Vote[], choices: Choices): Problem[] {
  const named = groupBy(
    votes.filter(({ test }) => present(test)),
    ({ test }) => test!,
  );
  if (named.size < 2) return [];
  const rated = mapValues(named, (own) => byStimulus(own.filter((vote) => !isCatch(vote))));
  const sightings = groupBy(
    [...rated.values()].flatMap((it) => [...it.keys()]),
    (it) => it,
  );
  const tests = [...named.keys()].sort().map((name): Test => {
    const shared = [...rated.get(name)!].filter(([it]) => sightings.get(it)!.length > 1);
    const common = mapValues(new Map(shared), (own) => ({
      mos: mean(scoresOf(own)),
      n: own.length,
    }));
    return { name, votes: named.get(name)!, common, gain: 1, offset: 0 };
  });
  const differ = `The panels differ between the tests ${list(tests.map(({ name }) => name))}`;
  const everywhere = [...sightings.values()].filter(({ length }) => length === tests.length).length;
  if (everywhere >= 0.9 * sightings.size) {
    return [
      {
        severity: 'note',
        message: `${differ}. They rated the same stimuli, so their votes are pooled as they are.`,
      },
    ];
  }
  const linked = tests.filter(({ common }) => common.size >= fewestForOffset);
  const apart = 'so a difference between their stimuli may be one between their panels';
  const warning = (message: string, remedy?: string): Problem => ({
    severity: 'warning',
    message,
    remedy,
  });
  if (choices.align === 'none' || isForcedChoice(choices) || hasAnyPairs(votes, choices)) {
    return [warning(`${differ}. They are not aligned, ${apart}.`)];
  }
  if (linked.length < 2) {
    return [warning(`${differ}. They have too few common stimuli to be aligned, ${apart}.`)];
  }

  if (choices.align !== 'offset' && linked.every((it) => fixesGain(it, linked))) fit(linked, true);
  else fit(linked, false);
  for (const { votes: own, gain, offset } of linked) {
    for (const vote of own) [vote.raw, vote.score] = [vote.score, gain * vote.score + offset];
  }
  const changes = linked.map(({ name, gain, offset }) =>
    [name, gain !== 1 && `× ${fixed(gain, 3)}`, signed(offset, 3)].filter(Boolean).join(' '),
  );
  const common = distinct(linked.flatMap((it) => [...it.common.keys()])).length;
  const islands = islandsOf(tests);
  return [
    warning(
      `${differ}. Their scores are aligned on ${stimulusCount(common)} in common: ${list(changes)}. The intervals leave out the error of that alignment.`,
      'For the votes as they were given, add --align none.',
    ),
    ...(islands.length > 1
      ? [warning(`Too few common stimuli link ${list(islands)}, ${apart}.`)]
      : []),
  ];
}

/** What the tests together make of each common stimulus. */
function consensusOf(tests: Test[]): Map<Stimulus, number> {
  const all = tests.flatMap(({ common, gain, offset }) =>
    [...common].map(([of, { mos, n }]) => ({ of, n, total: n * (gain * mos + offset) })),
  );
  return mapValues(
    groupBy(all, ({ of }) => of),
    (own) => sum(own.map(({ total }) => total)) / sum(own.map(({ n }) => n)),
  );
}

const meansOf = ({ common }: Test): number[] => [...common.values()].map(({ mos }) => mos);

function fixesGain(test: Test, tests: Test[]): boolean {
  const others = consensusOf(tests.filter((it) => it !== test));
  const theirs = [...test.common.keys()].map((it) => others.get(it) ?? NaN);
  return (
    theirs.length >= fewestForGain && (pearson(meansOf(test), theirs) ?? 0) >= leastCorrelation
  );
}

/** Moves each test to the consensus, until that stands still. On average, nothing is changed. */
function fit(tests: Test[], withGain: boolean): void {
  const centres = tests.map((test) => mean(meansOf(test)));
  const sd = (values: number[]): number => Math.sqrt(centralMoment(values, 2));
  for (let [round, moved] = [0, 1]; round < 2000 && moved > 1e-13; round++) {
    const consensus = consensusOf(tests);
    const targets = tests.map(({ common }) => [...common.keys()].map((it) => consensus.get(it)!));
    // The ratio of spreads, since a regression on noisy means would shrink the scale.
    const gains = tests.map((test, i) => (withGain ? sd(targets[i]!) / sd(meansOf(test)) : 1));
    const [scale, middle] = [mean(gains), mean(targets.map(mean))];
    moved = 0;
    tests.forEach((test, i) => {
      const gain = gains[i]! / scale;
      const centre = mean(centres) + (mean(targets[i]!) - middle) / scale;
      const offset = centre - gain * centres[i]!;
      moved += Math.abs(offset - test.offset) + Math.abs(gain - test.gain);
      Object.assign(test, { gain, offset });
    });
  }
}

/** The names of the tests, joined where a chain of common stimuli links them. */
function islandsOf(tests: Test[]): string[] {
  const share = (a: Test, b: Test): boolean =>
    Math.min(a.common.size, b.common.size) >= fewestForOffset &&
    [...a.common.keys()].some((it) => b.common.has(it));
  let islands: Test[][] = [];
  for (const test of tests) {
    const near = islands.filter((island) => island.some((other) => share(test, other)));
    islands = [...islands.filter((it) => !near.includes(it)), [...near.flat(), test]];
  }
  return islands.map((island) => island.map(({ name }) => name).join(' + '));
}
