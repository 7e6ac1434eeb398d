import { analyse } from '../../src/analysis/analyse.js';
import { loadStudy } from '../../src/votes/load.js';
import { written } from '../analysis/support.js';

export const resultsOf = async (files, options = {}, choices = {}) =>
  analyse(await loadStudy(files, options, choices));

export const resultsOfText = (text, options, choices, name = 'votes.csv') =>
  resultsOf([written(name, text)], options, choices);

/** Each stimulus's number of votes and its mean, to six places. */
export const meansOf = ({ stimuli }) =>
  Object.fromEntries(stimuli.map(({ stimulus, n, mos }) => [stimulus, [n, +mos?.toFixed(6)]]));

export const said = ({ notes }) =>
  notes.map(({ severity, message, remedy }) => `${severity}: ${message} ${remedy}`).join('\n');

const ofRecords = { proof: 0, wording: 0, consent: 0, questionnaire: 0, vision: 0, profiles: 0 };

/** Results with every list in one order, numbers to nine digits, and nothing about the files. */
export function canonical(results) {
  const plain = (value) => {
    if (typeof value === 'number') return Math.abs(value) < 1e-9 ? 0 : +value.toPrecision(9);
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value))
      return value
        .map((it) => JSON.stringify(plain(it)))
        .sort()
        .map((it) => JSON.parse(it));
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((key) => [key, plain(value[key])]),
    );
  };
  // A pair is named in the order of the file.
  const comparisons = results.comparisons.map(({ a, b, difference, ...rest }) =>
    a < b ? { a, b, difference, ...rest } : { a: b, b: a, difference: -difference, ...rest },
  );
  return plain({ ...results, comparisons, name: undefined, notes: undefined, ...ofRecords });
}

/** A table of choices from `[a, b, times that a won, times that b did]`. Viewer 1 has each first choice. */
export const choiceTable = (counts) =>
  [
    'observer,scene,condition_A,condition_B,is_A_selected',
    ...counts.flatMap(([a, b, won, lost]) =>
      Array.from({ length: won + lost }, (_, v) => `v${v + 1},park,${a},${b},${Number(v < won)}`),
    ),
  ].join('\n');

/** Each scale value by its source and condition, such as "park low" or "null low". */
export const jodsOf = ({ scales }) =>
  Object.fromEntries(scales.map(({ source, condition, jod }) => [`${source} ${condition}`, jod]));
