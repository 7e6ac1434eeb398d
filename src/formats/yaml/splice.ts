// Places in a YAML text, and changes to it that touch nothing else.
import { CST, isCollection, isPair, Lexer, type Node, type Pair } from 'yaml';
import type { ParsedText } from './syntax.js';

/** Its offsets count in the text as it was repaired for reading. */
export interface Splice {
  from: number;
  to?: number;
  put?: string;
}

const isVisible = (character = ' '): boolean => !/[\s\u200b]/.test(character);

export class TypedText {
  private readonly read: string;

  constructor(
    private readonly typed: string,
    private readonly parsed: ParsedText,
  ) {
    this.read = parsed.text;
  }

  lineStart = (at: number): number => (at === 0 ? 0 : this.read.lastIndexOf('\n', at - 1) + 1);

  lineEnd = (at: number): number => `${this.read}\n`.indexOf('\n', at);

  /** Where a node starts, with its anchor. */
  start(item: unknown): number {
    const { range, anchor } = (isPair(item) ? item.key : item) as Node;
    return anchor ? this.read.lastIndexOf(`&${anchor}`, range![0]) : range![0];
  }

  /** Just after its last character, before any comment. */
  end(item: unknown): number {
    if (isPair(item)) return this.end(item.value ?? item.key);
    if (isCollection(item) && !item.flow) return this.end(item.items.at(-1));
    return this.read.slice(0, (item as Node).range![1]).trimEnd().length;
  }

  afterColon = ({ key }: Pair): number => this.read.indexOf(':', this.end(key)) + 1;

  /** Of an item in a block list. */
  dash(list: Node, item: unknown): number {
    const column = list.range![0] - this.lineStart(list.range![0]);
    let line = this.lineStart(this.start(item));
    while (line > 0 && this.read.slice(line, line + column + 1).trim() !== '-') {
      line = this.lineStart(line - 1);
    }
    return line + column;
  }

  /** The start of the comment lines that stand right above a place, and in line with it. */
  withCommentsAbove(at: number): number {
    let line = this.lineStart(at);
    const comment = `${this.read.slice(line, at)}#`;
    while (line > 0 && this.read.startsWith(comment, this.lineStart(line - 1))) {
      line = this.lineStart(line - 1);
    }
    return line;
  }

  opensLine = (at: number): boolean => this.read.slice(this.lineStart(at), at).trim() === '';

  /** What would bring a new line to the column of a place. */
  indent = (at: number): string => this.slice(this.lineStart(at), at).replace(/[^\t]/g, ' ');

  slice = (from: number, to: number): string =>
    this.typed.slice(this.asTyped(from), this.asTyped(to));

  /** Whole lines, with another indent for the first. The others keep their distance from it. */
  reindented(from: number, to: number, indent: string): string {
    const depths = this.read
      .slice(from, to)
      .split('\n')
      .map((line) => line.search(/\S|$/));
    return this.slice(from, to)
      .split('\n')
      .map(
        (line, i) =>
          line && indent + ' '.repeat(Math.max(0, depths[i]! - depths[0]!)) + line.trimStart(),
      )
      .join('\n');
  }

  /** The comments between two places, put on lines of their own above the first. */
  keepComments(from: number, to: number): Splice {
    const line = this.lineStart(from);
    const [indent] = /^[ \t]*/.exec(this.slice(line, to))!;
    const marks: string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
    let [at, before, put] = [0, '', ''];
    for (const token of new Lexer().lex(this.read)) {
      if (at >= to) break;
      const isComment = token.startsWith('#') && before !== CST.SCALAR;
      if (isComment && at >= from) put += `${indent}${this.slice(at, at + token.length)}\n`;
      if (!marks.includes(token)) at += token.length;
      before = token;
    }
    return { from: line, put };
  }

  /** They are in the order of the text, and do not overlap. */
  with(...splices: Splice[]): string {
    return splices.reduceRight(
      (text, { from, to = from, put = '' }) =>
        text.slice(0, this.asTyped(from)) + put + text.slice(this.asTyped(to)),
      this.typed,
    );
  }

  /** Repairs keep each visible character on its line, but may change the spaces between them. */
  private asTyped(at: number): number {
    if (at >= this.read.length) return this.typed.length;
    const lines = this.typed.split('\n', this.parsed.lineAt(at));
    const typed = lines.pop()!;
    const start = lines.reduce((sum, { length }) => sum + length + 1, 0);
    const read = this.read.slice(this.lineStart(at), this.lineEnd(at));
    const column = at - this.lineStart(at);
    if (column === 0 || read === typed) return start + column;
    if (column === read.length) return start + typed.length;
    const visible = typed.split('').flatMap((character, i) => (isVisible(character) ? i : []));
    const before = read.slice(0, column).split('').filter(isVisible).length;
    return start + (isVisible(read[column]) ? visible[before]! : (visible[before - 1] ?? -1) + 1);
  }
}
