import { sum } from '../common/numbers.js';
import { suggest } from '../common/suggest.js';
import { error, type Finding, warning } from './finding.js';
import { limits } from './limits.js';
import { flickers, type Method, methodIn, methodNamed, methodNames } from './methods/index.js';
import { budgetOf, comparedIn, inOrder, linkCount, listed } from './pairs.js';
import { REFERENCE } from './presented.js';
import type { Design } from './schema.js';
import { allSources, conditionsOf, isScaled, pairRuleOf, stimuliOf } from './stimuli.js';

type Pair = [string, string];

/** What is wrong with a design's pairs, its layout and its controls. */
export function pairFindings(design: Design): Finding[] {
  const misplaced = [...keyFindings(design)];
  if (misplaced.length > 0) return misplaced;
  return [listFindings, sourceFindings, adaptiveFindings, sizeFindings, controlFindings].flatMap(
    (find) => [...find(design)],
  );
}

const quoted = (names: string[]): string =>
  names
    .slice(0, 6)
    .map((name) => `"${name}"`)
    .join(', ') + (names.length > 6 ? ` and ${names.length - 6} more` : '');

function* keyFindings(design: Design): Iterable<Finding> {
  const method = methodIn(design);
  const { pairs, layout } = design;
  const control = stimuliOf(design).some(({ condition }) => condition.control);
  const keys: [Finding['path'], given: unknown, takes: (method: Method) => unknown][] = [
    [['pairs'], pairs, (it) => it.pairs],
    [['layout'], layout, (it) => it.layouts],
    [['rounds'], design.rounds, (it) => it.takesRounds],
    [['timing', 'flicker'], design.timing.flicker, flickers],
    [['conditions', 'control'], control, (it) => it.expectsControls],
  ];
  for (const [path, given, takes] of keys) {
    if (!given || takes(method)) continue;
    const others = methodNames.filter((name) => takes(methodNamed(name))).join(', ');
    const message = `"${path.at(-1)}" has no meaning in ${design.method}.`;
    yield error(path, message, `Remove it, or use a method that takes it: ${others}.`);
  }
  if (method.pairs && typeof pairs === 'string' && !method.pairs.rules.includes(pairs)) {
    const remedy = `Remove it, or give a list or one of: ${method.pairs.rules.join(', ')}.`;
    yield error(['pairs'], `${design.method} cannot have "pairs: ${pairs}".`, remedy);
  }
  const cropped = allSources(design).findIndex(({ crop }) => crop);
  if (cropped >= 0 && method.order !== 'side-by-side') {
    const tests = design.sources.length;
    const path = cropped < tests ? ['sources', cropped] : ['training', 'sources', cropped - tests];
    const remedy = 'Remove it. It is for flicker, and for "layout: side-by-side".';
    yield error([...path, 'crop'], 'Only pictures that stand side by side are cropped.', remedy);
  }
}

function* listFindings(design: Design): Iterable<Finding> {
  if (!Array.isArray(design.pairs)) return;
  const ofSources = allSources(design).map((source) => new Set(comparedIn(design, source)));
  const names = [...new Set(ofSources.flatMap((names) => [...names]))];
  const seen = new Set<string>();
  for (const [i, pair] of (design.pairs as Pair[]).entries()) {
    const unknown = pair.find((name) => !names.includes(name));
    const key = inOrder(pair).join('\n');
    const at = ['pairs', i];
    if (unknown === REFERENCE) {
      const remedy = design.reference
        ? 'Add it to "conditions".'
        : 'Give its path, with "reference".';
      yield error(at, 'The reference is not among the clips that can be paired.', remedy);
    } else if (unknown !== undefined) {
      yield error(at, `There is no condition "${unknown}" that is shown.`, suggest(unknown, names));
    } else if (pair[0] === pair[1]) {
      yield error(
        at,
        `"${pair[0]}" is paired with itself.`,
        'Name two conditions. "catch" sets the reference against itself.',
      );
    } else if (seen.has(key)) {
      yield error(
        at,
        `The pair of ${quoted(pair)} is listed twice.`,
        'Remove one. The next panel sees it in the other order; in pair and ccr, "rounds: 2" shows every panel both.',
      );
    } else if (!ofSources.some((own) => pair.every((name) => own.has(name)))) {
      yield error(at, `No source has both of ${quoted(pair)}.`, 'Remove the pair.');
    }
    seen.add(key);
  }
}

/** A scale says how far apart two conditions are only if a chain of pairs links them. */
function* sourceFindings(design: Design): Iterable<Finding> {
  const rule = pairRuleOf(design);
  if (rule === 'reference') return;
  const scaled = isScaled(design);
  const told = new Set<string>();
  for (const source of allSources(design)) {
    const names = comparedIn(design, source);
    if (names.length < 2) {
      const message = `"${source.name}" has no two conditions to pair.`;
      yield error(['conditions'], message, 'Give it at least two.');
    }
    if (names.length < 2 || typeof rule === 'string' || !design.sources.includes(source)) continue;
    const pairs = listed(rule as Pair[], names);
    const linked = scaled ? linkedTo(pairs[0]?.[0], pairs) : new Set(pairs.flat());
    const due = new Set([...conditionsOf(design, source).map(({ name }) => name), ...pairs.flat()]);
    const apart = [...due].filter((name) => !linked.has(name));
    if (apart.length === 0 || told.has(apart.join('\n'))) continue;
    told.add(apart.join('\n'));
    const [other = names.find((name) => name !== apart[0])] = linked;
    const message = scaled
      ? `In "${source.name}", the pairs leave ${quoted(apart)} unconnected to "${other}", so no scale can hold them all.`
      : `In "${source.name}", no pair shows ${quoted(apart)}.`;
    yield error(['pairs'], message, `Add a pair such as [${apart[0]}, ${other}].`);
  }
}

function linkedTo(name: string | undefined, pairs: Pair[]): Set<string> {
  const linked = new Set(name === undefined ? [] : [name]);
  for (const one of linked) {
    for (const [a, b] of pairs) if (a === one || b === one) linked.add(a).add(b);
  }
  return linked;
}

function* adaptiveFindings(design: Design): Iterable<Finding> {
  const { adaptive, pairs, sources } = design;
  if (pairs !== 'adaptive') {
    if (adaptive)
      yield error(
        ['adaptive'],
        'The pairs of this design are not adaptive.',
        'Add "pairs: adaptive", or remove this.',
      );
    return;
  }
  const counts = sources.map((source) => comparedIn(design, source).length);
  const [budget, least] = [budgetOf(design), linkCount(design)];
  if (budget < least) {
    const message = `A budget of ${budget} leaves conditions unconnected: it takes ${least} pairs to link those of every source.`;
    yield error(['adaptive', 'budget'], message, `Give at least ${least}.`);
  }
  if (Math.max(...counts) > limits.adaptiveConditions) {
    const message = `A source has ${Math.max(...counts)} conditions, and the limit in an adaptive test is ${limits.adaptiveConditions}.`;
    yield error(['pairs'], message, 'Split the design.');
  }
  for (const key of ['rounds', 'repeats'] as const) {
    if (!design[key]) continue;
    const message = 'An adaptive test decides for itself which pairs to show again.';
    yield error([key], message, `Remove "${key}", and raise the budget.`);
  }
}

/** How many different cells the test has, counted without listing them. */
export function testCellCount(design: Design): number {
  const rule = pairRuleOf(design);
  if (rule === 'adaptive') return budgetOf(design);
  const counts = design.sources.map((source) => {
    if (rule === 'reference')
      return conditionsOf(design, source).filter(({ control }) => !control).length;
    const names = comparedIn(design, source);
    const n = names.length;
    if (typeof rule !== 'string') return listed(rule as Pair[], names).length;
    return { all: (n * (n - 1)) / 2, neighbours: n - 1, once: Math.ceil(n / 2) }[rule];
  });
  return sum(counts);
}

function* sizeFindings(design: Design): Iterable<Finding> {
  const cells = testCellCount(design) * (design.rounds ?? 1);
  if (cells <= limits.cells) return;
  yield error(
    [design.rounds ? 'rounds' : 'pairs'],
    `The design has ${cells} test cells, and the limit is ${limits.cells}.`,
    'Ask for fewer pairs or rounds, or split it into several designs.',
  );
}

function* controlFindings(design: Design): Iterable<Finding> {
  if (!methodIn(design).expectsControls) return;
  const tested = stimuliOf(design).filter(({ training }) => !training);
  const controls = tested.filter(({ condition }) => condition.control);
  if (controls.length === 0) {
    yield warning(
      ['conditions'],
      'With no control cells, a viewer who does not look cannot be told from one who sees no difference.',
      'Add a condition that is plainly impaired, with "control: true".',
    );
  } else if (controls.length === tested.length) {
    yield error(['conditions'], 'Every condition is a control.', 'Add one to test.');
  }
}
