import { type Document, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import type { Problem } from '../../common/problem.js';

export interface ParsedText {
  /** As it was repaired. The document's offsets count in this. */
  text: string;
  document: Document;
  lineAt: (offset: number) => number;
  problems: Problem[];
}

// YAML would read the {source} of a path as a map, so its braces travel as private-use characters.
const hideBraces = (text: string): string => text.replace(/\{(\w+)\}/g, '\ue000$1\ue001');
export const restoreBraces = (text: string): string => text.replace(/\ue000(\w+)\ue001/g, '{$1}');

/** Parses YAML as people type it and paste it. No repair moves anything to another line. */
export function parseText(text: string): ParsedText {
  const tidy = hideBraces(withoutFences(plainSpaces(text)));
  const first = parse(tidy);
  const straight = straightQuotes(tidy, first.document);
  const parsed = straight === tidy ? first : parse(straight);
  const hasTabs = parsed.problems.length > 0 && /^ *\t/m.test(straight);
  return (hasTabs && withoutTabs(straight)) || parsed;
}

/** An example that was copied from Markdown may have brought its fence along. */
const withoutFences = (text: string): string => text.replace(/^```\w* *$/gm, '');

/** Non-breaking spaces become plain where they are layout, and stay where they are prose. */
const plainSpaces = (text: string): string =>
  text
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[ \t\u00a0\u2007\u202f\u3000]+/g, (run, at: number, all: string) => {
      const [before = '\n', after = '\n'] = [all[at - 1], all[at + run.length]];
      const isLayout = '\n:-,[{'.includes(before) || '\n#]}'.includes(after);
      return isLayout ? run.replace(/[^\t]/g, ' ') : run;
    });

/** Curly quotes round a whole value were meant as YAML's. Those within a value are its text. */
function straightQuotes(text: string, document: Document): string {
  if (!/[“”„‘’]/.test(text)) return text;
  const characters = text.split('');
  const quoted = /(?:[“”„][^“”"\n]{0,2000}[“”]|[‘’][^‘’"\n]{0,2000}’)(?=[ \t]*(?:$|[,:#\]}]))/my;
  visit(document, {
    Scalar(_, { type, range }) {
      quoted.lastIndex = range?.[0] ?? 0;
      const match = type === 'PLAIN' && quoted.exec(text);
      if (match) characters[match.index] = characters[quoted.lastIndex - 1] = '"';
    },
  });
  return characters.join('');
}

/** Tabs will do for indenting, as long as their width makes no difference to the meaning. */
function withoutTabs(text: string): ParsedText | undefined {
  const readings = [2, 4, 8]
    .map((width) => text.replace(/^[ \t]+/gm, (run) => run.replaceAll('\t', ' '.repeat(width))))
    .map(parse)
    .filter(({ problems }) => problems.length === 0);
  const meanings = new Set(readings.map(({ document }) => outline(document)));
  return meanings.size === 1 ? readings[0] : undefined;
}

function outline(document: Document): string {
  const depths: number[] = [];
  visit(document, (_, __, ancestors) => void depths.push(ancestors.length));
  return depths.join();
}

function parse(text: string): ParsedText {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    lineCounter,
    schema: 'core',
    resolveKnownTags: false,
    prettyErrors: false,
    // The library's own test for repeated keys takes quadratic time.
    uniqueKeys: false,
  });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const harmless = ({ code, pos }: YAMLError): boolean =>
    code === 'BAD_DQ_ESCAPE' || (code === 'MULTIPLE_DOCS' && text.slice(pos[0]).trim() === '---');
  keepBackslashes(document, text);
  const byLine = new Map<number, Problem>();
  for (const error of document.errors.filter((error) => !harmless(error))) {
    const line = lineAt(Math.min(error.pos[0], text.trimEnd().length));
    if (byLine.has(line)) continue;
    byLine.set(line, { severity: 'error', place: `line ${line}`, ...explain(error) });
  }
  return { text, document, lineAt, problems: [...byLine.values()] };
}

/** In "clips\new\a.y4m" the backslashes part folders: they are not escapes. */
function keepBackslashes(document: Document, text: string): void {
  const bad = new Set(document.errors.flatMap((e) => (e.code === 'BAD_DQ_ESCAPE' ? e.pos[0] : [])));
  if (!text.includes('\\')) return;
  visit(document, {
    Scalar(_, scalar) {
      if (scalar.type !== 'QUOTE_DOUBLE' || !scalar.range) return;
      const start = scalar.range[0] + 1;
      const typed = text.slice(start, scalar.range[1] - 1);
      const isFileName = /^[^\\]*\\[^\\"ux]/.test(typed) && /\.\w{2,4}$/.test(typed);
      if (isFileName || typed.split('').some((_, i) => bad.has(start + i))) scalar.value = typed;
    },
  });
}

const indentation = 'Start the keys or the dashes of one block in the same column.';
const explanations: [pattern: RegExp, message: string, remedy: string][] = [
  [/^TAB_AS_INDENT/, 'This line is indented with a tab.', 'Indent with spaces only.'],
  [/^MULTIPLE_DOCS/, 'A second document starts here.', 'Remove the "---", or split the file.'],
  [/^RESOURCE_EXHAUSTION/, 'This is nested too deeply.', 'Check that this is the right file.'],
  [/Missing closing/, 'A quote is never closed.', 'Add the closing quote, here or above.'],
  [/end with a [\]}]/, 'A bracket is never closed.', 'Add the "]" or "}", here or above.'],
  [/Missing ,|not allowed within flow/, 'Two entries run together.', 'Put a comma between them.'],
  [
    /^BLOCK_AS_IMPLICIT_KEY/,
    'There is a second colon in this value, or the next line is indented too far.',
    'Put a value that holds a colon in quotes, and line up the keys of a block.',
  ],
  [
    /Implicit (map )?keys/,
    'This line is not a key with a value.',
    'Write "key: value", with a space after the colon, and check the indentation.',
  ],
  [/^BAD_INDENT|without - indicator/, 'The indentation is uneven.', indentation],
  [/^BAD_SCALAR_START/, 'This value starts with a reserved character.', 'Put it in quotes.'],
];

function explain({ code, message }: YAMLError): Pick<Problem, 'message' | 'remedy'> {
  const known = explanations.find(([pattern]) => pattern.test(`${code} ${message}`));
  if (known) return { message: known[1], remedy: known[2] };
  return {
    message: `This is not valid YAML (${restoreBraces(message.slice(0, 80))}).`,
    remedy: 'Check the indentation, brackets and quotes, here and on the line above.',
  };
}
