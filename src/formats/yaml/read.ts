import type { z } from 'zod';
import { decodeText, readLimited } from '../../common/files.js';
import { formatProblem, InputError, type Problem, problemsOf } from '../../common/problem.js';
import { validate } from './faults.js';
import { intendedKey, type Located, reinterpret, remove, setAside } from './mend.js';
import { type ParsedText, parseText } from './syntax.js';
import { entriesAlong, type Entry, type Path, plainValue, treeOf } from './tree.js';
import { explainFault } from './words.js';

const MAX_PROBLEMS = 100;
const MAX_ROUNDS = 12;

export const maxYamlBytes = 2 ** 20;

export const readYamlText = (file: string): string => decodeText(readLimited(file, maxYamlBytes));

export interface YamlReading<T> {
  /** If there are problems, this is what could be made of the rest, for further checks only. */
  value?: T;
  problems: Problem[];
  /** Such as "line 12". A key that is absent takes the place of the one that would hold it. */
  placeOf: (path: Path) => string | undefined;
}

/** Parses YAML against a schema, and throws an InputError with every problem and its line. */
export function parseYaml<T>(text: string, file: string, schema: z.ZodType<T>): T {
  const { value, problems } = inspectYaml(text, file, schema);
  if (problems.length > 0) throw new InputError(problems);
  return value!;
}

/** The same, for a caller that has more to check and wants to report it all at once. */
export function inspectYaml<T>(text: string, file: string, schema: z.ZodType<T>): YamlReading<T> {
  try {
    const { root, problems } = readTree(text, file);
    refuseAnotherKind(root, schema, file);
    const { value, untold } = settle(root, schema, (problem) =>
      problems.push({ ...problem, file }),
    );
    const placeOf = (path: Path): string | undefined => {
      const entries = entriesAlong(root, path);
      return entries.length > 1 ? `line ${entries.at(-1)!.line}` : undefined;
    };
    return { value, problems: abridge(problems, file, untold), placeOf };
  } catch (error) {
    return { problems: abridge(problemsOf(error), file), placeOf: () => undefined };
  }
}

/** Throws an InputError unless the text is YAML with keys. */
export function readTree(
  text: string,
  file: string,
): ReturnType<typeof treeOf> & { parsed: ParsedText } {
  const refuse = (message: string, remedy: string): InputError =>
    new InputError({ file, message, remedy });
  if (text.includes('\0') || text.startsWith('{\\rtf')) {
    throw refuse('This is not plain text.', 'Name a YAML file, saved as plain text.');
  }
  if (nestsDeeply(text)) throw refuse('The file is nested too deeply.', 'Check that it is YAML.');
  const parsed = parseText(text);
  if (parsed.problems.length > 0) {
    throw new InputError(parsed.problems.map((problem) => ({ ...problem, file })));
  }
  const tree = treeOf(parsed, file);
  if (tree.root.keys) return { ...tree, parsed };
  const message = tree.root.value === null ? 'The file is empty.' : 'The file has no keys.';
  throw refuse(message, 'Write lines of "key: value", such as "name: my-test".');
}

/** A rig given as a design, or the reverse, is one mistake, and not one for each of its keys. */
function refuseAnotherKind(root: Entry, schema: z.ZodType, file: string): void {
  const foreign = validate(schema, plainValue(root))
    .faults.slice(0, MAX_PROBLEMS)
    .filter((fault) => fault.kind === 'unknown-key' && fault.path.length === 1)
    .filter((fault) => intendedKey(fault, root) === undefined)
    .map(({ path }) => `"${String(path[0])}"`);
  // The two have only `name` in common.
  if (foreign.length < 3 || root.keys!.size - foreign.length > 1) return;
  throw new InputError({
    file,
    message: `This seems to be another kind of file: keys such as ${foreign[0]} and ${foreign[1]} do not belong here.`,
    remedy:
      'Name the design first, and the rig after --rig. If the file is right, check its indenting.',
  });
}

/** The parser recurses, and would spend seconds on such a file before it ran out of stack. */
function nestsDeeply(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth = Math.max(0, depth - 1);
    if (depth > 200) return true;
  }
  return /([-?] ){200}/.test(text);
}

/**
 * Validates in rounds. One fault can hide others, as a misspelt key hides all beneath it, so each
 * is set aside once it is reported. What is then missing from its parent is not reported again.
 */
function settle<T>(
  root: Entry,
  schema: z.ZodType<T>,
  report: (p: Problem) => void,
): { value?: T; untold?: number } {
  const incomplete = new Set<Entry | undefined>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { value, faults } = validate(schema, plainValue(root));
    if (faults.length === 0) return { value };
    const found = faults.map((fault) => locate(root, fault));
    const mayMend = round < MAX_ROUNDS / 2;
    if (mayMend && found.filter(reinterpret).length > 0) continue;
    // Explaining a fault means looking for what was meant, which is slow.
    const told = withoutEchoes(found.sort((a, b) => a.line - b.line).slice(0, 2 * MAX_PROBLEMS));
    const fresh = told.filter(({ entry, parent }) => !incomplete.has(entry ?? parent));
    for (const { fault, entry, parent, line } of fresh) {
      const place = (entry ?? parent) === root ? undefined : `line ${line}`;
      report({ severity: 'error', place, ...explainFault(fault, entry) });
    }
    if (faults.length > MAX_PROBLEMS)
      return { untold: Math.max(0, faults.length - 2 * MAX_PROBLEMS) };
    const changed = told.filter((one) => {
      if (one.fault.kind !== 'unknown-key') incomplete.add(one.parent);
      if (one.entry) return setAside(one);
      const holder = entriesAlong(root, one.fault.path).at(-2);
      return one.parent && remove(one.parent, holder);
    });
    if (changed.length === 0) break;
  }
  return {};
}

function locate(root: Entry, fault: Located['fault']): Located {
  const entries = entriesAlong(root, fault.path);
  const last = entries.at(-1)!;
  const exists = entries.length > fault.path.length;
  const [entry, parent] = exists ? [last, entries.at(-2)] : [undefined, last];
  return { fault, entry, parent, line: last.line };
}

/** A key that is missing because it is misspelt is one problem, not two. */
function withoutEchoes(found: Located[]): Located[] {
  const meant = new Set(
    found.map(({ fault, parent }) =>
      [...fault.path.slice(0, -1), intendedKey(fault, parent)].join(),
    ),
  );
  return found.filter(({ fault, entry }) => entry || !meant.has(fault.path.join()));
}

function abridge(all: Problem[], file: string, untold = 0): Problem[] {
  const lineOf = ({ place }: Problem): number => Number(place?.slice('line '.length) ?? 0);
  const problems = [...new Map(all.map((problem) => [formatProblem(problem), problem])).values()];
  problems.sort((a, b) => lineOf(a) - lineOf(b));
  if (problems.length + untold <= MAX_PROBLEMS) return problems;
  const message = `The file has ${Math.max(0, problems.length - MAX_PROBLEMS) + untold} more problems.`;
  return [...problems.slice(0, MAX_PROBLEMS), { severity: 'error', file, message }];
}
