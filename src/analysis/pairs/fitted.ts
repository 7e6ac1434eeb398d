import { InputError } from '../../common/problem.js';
import { REFERENCE } from '../../design/stimuli.js';
import { conditionsIn, mostConditions, type Scale, scaleOf } from '../../scaling/scale.js';
import type { Choice } from '../../scaling/tally.js';
import { byName, distinct, groupBy } from '../group.js';
import type { Settings } from '../settings.js';
import { counted } from '../../common/counted.js';

export interface Fitted {
  source: string | null;
  choices: Choice[];
  scale: Scale;
}

/** The reference, or else the anchor, is 0. */
export const originFor = (judged: string[], { reference, anchor }: Settings): string | undefined =>
  [reference ?? REFERENCE, anchor].find((name) => name !== undefined && judged.includes(name));

function fitted(source: string | null, choices: Choice[], settings: Settings): Fitted {
  const judged = conditionsIn(choices);
  if (judged.length > mostConditions) {
    throw new InputError({
      message: `${source ?? 'The test'} has ${counted(judged.length, 'condition')}, and the limit for one scale is ${mostConditions}.`,
      remedy: 'If they are of several sources, name those with --source-column or --by.',
    });
  }
  const scale = scaleOf(choices, { origin: originFor(judged, settings), prior: settings.prior });
  return { source, choices, scale };
}

/** In the order of the sources' names. */
export const fitEachSource = (choices: Choice[], settings: Settings): Fitted[] =>
  [...groupBy(choices, ({ source }) => source)]
    .sort(([a], [b]) => byName(a ?? '', b ?? ''))
    .map(([source, own]) => fitted(source, own, settings));

/** One scale of all the choices. Sources that each have conditions of their own have none. */
export function fitTogether(sources: Fitted[], settings: Settings): Fitted | undefined {
  if (sources.length < 2) return sources[0] && { ...sources[0], source: null };
  const choices = sources.flatMap((it) => it.choices);
  const names = sources.flatMap((it) => conditionsIn(it.choices));
  const others = names.filter((name) => name !== originFor([name], settings));
  const shared = distinct(others).length < others.length;
  return shared && distinct(names).length <= mostConditions
    ? fitted(null, choices, settings)
    : undefined;
}
