// Changes values in a YAML text, and leaves every other character as it was typed.
import { isDeepStrictEqual } from 'node:util';
import { isCollection, isMap, isPair, isScalar, isSeq, type Node, type Pair } from 'yaml';
import type { YAMLMap, YAMLSeq } from 'yaml';
import { InputError, problemsOf } from '../../common/problem.js';
import { readTree } from './read.js';
import { TypedText } from './splice.js';
import { entriesAlong, plainValue } from './tree.js';
import { type Key, valueAt, withValue } from './values.js';
import { type Spelling, spellings } from './write.js';

export interface Change {
  path: Key[];
  /** With none, the key or the item is removed. */
  value?: unknown;
  /** In place of a value: this item moves to the end of the list at `path`. */
  from?: Key[];
}

/** One step down a path, as the file has it written: an alias or a merge leads no further. */
interface Step {
  holder: YAMLMap | YAMLSeq;
  item?: Pair | Node;
  node?: Node;
}

/** An alias follows a change to its anchor. Throws an InputError if anything else would change. */
export const editYaml = (text: string, file: string, changes: Change[]): string =>
  changes.reduce(
    (draft, { path, value, from }) =>
      from ? draft.move(from, path) : draft.set(path, asData(value)),
    new Draft(text, file),
  ).text;

/** Without keys that are undefined, which YAML cannot hold. */
const asData = (value: unknown): unknown => value && JSON.parse(JSON.stringify(value));

class Draft {
  private readonly tree: ReturnType<typeof readTree>;
  private readonly typed: TypedText;
  private readonly values: unknown;

  constructor(
    readonly text: string,
    private readonly file: string,
  ) {
    this.tree = readTree(text, file);
    if (this.tree.problems.length > 0) throw new InputError(this.tree.problems);
    this.typed = new TypedText(text, this.tree.parsed);
    this.values = plainValue(this.tree.root);
  }

  /** An item that is removed from a list takes the comments within it along, unless it only `moves`. */
  set(path: Key[], value: unknown, moves = false): Draft {
    const old = valueAt(this.values, path);
    if (isDeepStrictEqual(old, value)) return this;
    const steps = this.along(path);
    const { holder, item, node } = steps.at(-1)!;
    const reached = steps.length === path.length;
    const parts = reached && isCollection(node) && node.items.length > 0 && partsOf(old, value);
    if (parts) {
      return parts.reduce<Draft>((it, key) => it.set([...path, key], valueAt(value, [key])), this);
    }
    const wanted = withValue(this.values, path, value);
    const anchored = steps.some(({ node }) => node?.anchor);
    const here = valueAt(wanted, path.slice(0, steps.length));
    const removes = reached && value === undefined;
    const attempts = spellings.map((spell) => (): string => {
      if (removes && holder.items.length > 1 && item) return this.without(steps.at(-1)!, moves);
      if (removes && steps.length > 1)
        return this.replaced(steps.slice(0, -1), valueAt(wanted, path.slice(0, -1)), spell);
      if (removes) return this.text;
      return item
        ? this.replaced(steps, here, spell)
        : this.added(steps, path[steps.length - 1]!, here, spell);
    });
    return this.firstThatReads(
      attempts,
      wanted,
      path,
      anchored ? path.slice(0, removes ? -1 : undefined) : [],
    );
  }

  move(from: Key[], to: Key[]): Draft {
    const value = valueAt(this.values, from);
    if (value === undefined) throw this.refusal(from);
    const list = valueAt(this.values, to);
    const last = [...to, Array.isArray(list) ? list.length : 0];
    // Too long to share a line, so a new list is a block, into which lines can move with their comments.
    const held = this.set(last, 'x'.repeat(100));
    const [source, target] = [from, last].map((path) => held.blockItem(path));
    if (!source || !target) return this.set(last, value).set(from, undefined, true);
    const { typed } = held;
    const start = typed.withCommentsAbove(source.dash);
    const indent = typed.indent(source.dash);
    const put = typed.reindented(start, source.end, typed.indent(target.dash));
    const splices = [
      { from: typed.lineStart(target.dash), to: target.end, put },
      { from: start - 1, to: source.end, put: source.alone ? `\n${indent} []` : '' },
    ].sort((a, b) => a.from - b.from);
    const wanted = withValue(withValue(this.values, last, value), from, undefined);
    return this.firstThatReads([() => typed.with(...splices)], wanted, from, []);
  }

  private blockItem(path: Key[]): { dash: number; end: number; alone: boolean } | undefined {
    const { holder, item } = this.along(path)[path.length - 1] ?? {};
    if (!item || !isSeq(holder) || holder.flow) return undefined;
    const { typed } = this;
    const alone = holder.items.length === 1;
    return { dash: typed.dash(holder, item), end: typed.lineEnd(typed.end(item)), alone };
  }

  private along(path: Key[]): Step[] {
    const steps: Step[] = [];
    let holder: unknown = this.tree.parsed.document.contents;
    for (const key of path) {
      if (!(typeof key === 'number' ? isSeq(holder) : isMap(holder))) break;
      const { items } = holder as { items: (Pair | Node)[] };
      const named = (it: unknown): boolean =>
        isPair(it) && isScalar(it.key) && it.key.source === key;
      const item = typeof key === 'number' ? items[key] : items.find(named);
      const node = (isPair(item) ? item.value : item) as Node | undefined;
      steps.push({ holder: holder as YAMLMap, item, node });
      holder = node;
    }
    if (steps.length === 0) throw this.refusal([]);
    return steps;
  }

  /** What follows a colon or a dash, and the further lines, each with its line break before it. */
  private spelt(steps: Step[], value: unknown, spell: Spelling): [head: string, rest: string] {
    const { holder } = steps.at(-1)!;
    const place = holder.flow ? 'flow' : isMap(holder) ? 'key' : 'item';
    const [head = '', ...rest] = spell(value, place);
    const indent = this.typed.indent(holder.range![0]);
    return [head, rest.map((line) => `\n${line && indent + line}`).join('')];
  }

  private replaced(steps: Step[], value: unknown, spell: Spelling): string {
    const { typed } = this;
    const { item, node } = steps.at(-1)!;
    const [head, rest] = this.spelt(steps, value, spell);
    const anchor = node?.anchor ? ` &${node.anchor}` : '';
    const from = isPair(item) ? typed.afterColon(item) : node!.range![0];
    const to = Math.max(from, typed.end(item));
    const put = isPair(item) ? `${anchor}${head && ` ${head}`}` : head;
    return typed.with(
      typed.keepComments(from, to),
      { from, to, put },
      { from: typed.lineEnd(to), put: rest },
    );
  }

  private added(steps: Step[], key: Key, value: unknown, spell: Spelling): string {
    const { typed } = this;
    const { holder } = steps.at(-1)!;
    if (holder.items.length === 0 && steps.length > 1)
      return this.replaced(steps.slice(0, -1), withValue(undefined, [key], value), spell);
    const [head, rest] = this.spelt(steps, value, spell);
    const label = isMap(holder) ? `${spell(key, 'flow')[0]}:` : holder.flow ? '' : '-';
    const entry = `${label} ${head}`.trim();
    const end = typed.end(holder.items.at(-1) ?? holder);
    if (holder.flow) return typed.with({ from: end, put: `, ${entry}` });
    const put = `\n${typed.indent(holder.range![0])}${entry}${rest}`;
    return typed.with({ from: typed.lineEnd(end), put });
  }

  private without({ holder, item }: Step, moves: boolean): string {
    const { typed } = this;
    const items: unknown[] = holder.items;
    const [previous, next] = [-1, 1].map((by) => items[items.indexOf(item) + by]);
    const inBlockList = isSeq(holder) && !holder.flow;
    const start = inBlockList ? typed.dash(holder, item) : typed.start(item);
    const [from, to] =
      !holder.flow && typed.opensLine(start)
        ? [typed.lineStart(start), typed.lineEnd(typed.end(item)) + 1]
        : next
          ? [start, typed.start(next)]
          : [typed.end(previous), typed.end(item)];
    const comments = inBlockList && !moves ? [] : [typed.keepComments(from, to)];
    const left = typed.with(...comments, { from, to });
    return this.text.endsWith('\n') ? left : left.replace(/\n$/, '');
  }

  /** The proof of a change is to read it back, as any command would. */
  private firstThatReads(
    attempts: (() => string)[],
    wanted: unknown,
    path: Key[],
    compared: Key[],
  ): Draft {
    for (const attempt of attempts) {
      try {
        const draft = new Draft(attempt(), this.file);
        const [got, asked] = [draft.values, wanted].map((values) => valueAt(values, compared));
        if (isDeepStrictEqual(got, asked)) return draft;
      } catch (error) {
        problemsOf(error);
      }
    }
    throw this.refusal(path);
  }

  private refusal(path: Key[]): InputError {
    return new InputError({
      file: this.file,
      place: `line ${entriesAlong(this.tree.root, path).at(-1)!.line}`,
      message: 'This cannot be changed without changing the rest of the file.',
      remedy: 'Change it in the text. An anchor or a merge may stand in the way.',
    });
  }
}

/** Of two lists or two maps, the keys to go through: first those to set, then those to remove. */
function partsOf(old: unknown, value: unknown): Key[] | undefined {
  if (!value || typeof value !== 'object' || Array.isArray(old) !== Array.isArray(value)) return;
  const keysOf = (it: object): Key[] => (Array.isArray(it) ? [...it.keys()] : Object.keys(it));
  return [...new Set([...keysOf(value), ...keysOf(old as object).reverse()])];
}
