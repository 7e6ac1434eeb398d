import { byName, distinct, groupBy } from '../analysis/group.js';
import { isReference } from '../analysis/settings.js';
import type { Metric, Study } from '../analysis/study.js';
import { list, stimulusCount } from '../analysis/words.js';
import { quoted } from '../common/quoted.js';
import { counted } from '../common/counted.js';
import { InputError, type Problem } from '../common/problem.js';
import { REFERENCE } from '../design/stimuli.js';
import { metricLimits, type Scored } from './scores.js';

const loosely = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(
      /\.(y4m|yuv|mp4|mkv|mov|avi|webm|mxf|ts|ivf|obu|[hx]?26[456]|hevc|png|jpe?g|bmp|tiff?)$/,
      '',
    )
    .replace(/[\s_/\\-]+/g, '_');

/** From the strictest way of comparing names to the loosest, which keep only the end of a path. */
const spellings = [
  (name: string): string => name,
  loosely,
  ...[-2, -1].map((from) => (name: string) => loosely(name.split(/[/\\]/).slice(from).join('/'))),
];

/** Finds the one stimulus that a clip's names stand for. */
function finder({ stimuli }: Study): (clip: Scored) => string | undefined {
  const aliases = stimuli.flatMap(({ stimulus, source, condition }) =>
    [stimulus, ...(source && condition ? [`${source}_${condition}`] : [])].map((alias) => ({
      alias,
      stimulus,
    })),
  );
  const indexes = spellings.map((spell) => ({
    spell,
    known: groupBy(aliases, ({ alias }) => spell(alias)),
  }));
  return ({ names }) =>
    indexes
      .flatMap(({ spell, known }) =>
        names.map((name) => distinct(known.get(spell(name))?.map((it) => it.stimulus) ?? [])),
      )
      .find(({ length }) => length === 1)?.[0];
}

/** Each metric's scores for the study's stimuli, and what could not be matched. */
export function matchScores(
  clips: Scored[],
  study: Study,
): { metrics: Metric[]; notes: Problem[] } {
  const matched = groupBy(clips, finder(study));
  const strays = distinct(matched.get(undefined)?.map(({ names }) => quoted(names[0]!)) ?? []);
  const all = new Map<string, Map<string, number>>();
  for (const [stimulus, own] of matched) {
    if (stimulus === undefined) continue;
    for (const { scores, file, place } of own) {
      for (const [name, value] of scores) {
        const known = all.get(name) ?? all.set(name, new Map()).get(name)!;
        if (!Object.is(known.get(stimulus) ?? value, value)) {
          const message = `${stimulus} has a second score for ${name}, which differs from its first.`;
          throw new InputError({
            file,
            place,
            message,
            remedy: 'Give one score for each stimulus and metric.',
          });
        }
        known.set(stimulus, value);
      }
    }
  }
  refuseUnusable(all.size, clips, strays, study);
  const metrics = [...all].map(([name, scores]) => ({
    name,
    scores: new Map([...scores].filter(([, value]) => Number.isFinite(value))),
  }));
  const warnings = [
    ...(strays.length > 0
      ? [
          `No stimulus matches ${counted(strays.length, 'name')} among the metrics: ${list(strays.sort(byName), 5)}.`,
        ]
      : []),
    ...gaps(metrics, study),
  ];
  return { metrics, notes: warnings.map((message) => ({ severity: 'warning', message })) };
}

function refuseUnusable(
  metrics: number,
  clips: Scored[],
  strays: string[],
  { stimuli }: Study,
): void {
  const file = clips[0]?.file;
  if (metrics > metricLimits.metrics) {
    const message = `There are more than the limit of ${metricLimits.metrics} metrics.`;
    throw new InputError({ file, message, remedy: 'Give a part of them at a time.' });
  }
  if (metrics > 0) return;
  throw new InputError(
    clips.some(({ scores }) => scores.size > 0)
      ? {
          file,
          message: `None of its names, such as ${strays[0]}, is that of a stimulus.`,
          remedy: `Name them as the votes do, such as ${quoted(stimuli[0]?.stimulus ?? '')}.`,
        }
      : {
          file,
          message: 'There are no scores of any metric.',
          remedy: 'Give a column of numbers for each metric, headed with its name.',
        },
  );
}

/** A reference is not expected to have a score. */
function gaps(metrics: Metric[], { stimuli, choices }: Study): string[] {
  const expected = stimuli
    .filter((it) => !isReference(it, { reference: REFERENCE, ...choices }))
    .map((it) => it.stimulus)
    .sort(byName);
  const lacking = metrics
    .map(({ name, scores }) => ({ name, without: expected.filter((it) => !scores.has(it)) }))
    .filter(({ without }) => without.length > 0);
  return [...groupBy(lacking, ({ without }) => without.join('\n')).values()].map((alike) => {
    const { without } = alike[0]!;
    return `There is no finite score of ${list(alike.map(({ name }) => name).sort(byName))} for ${stimulusCount(without.length)}, left out of that comparison: ${list(without, 5)}.`;
  });
}
