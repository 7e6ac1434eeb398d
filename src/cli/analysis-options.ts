import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LoadOptions } from '../votes/formats/format.js';
import { type Filter, withFilter } from '../votes/selection.js';
import { type Field, fields, mainFields } from '../votes/table/names.js';
import { bitrateUnits, blockKinds, type Derivation, layouts } from '../votes/table/reading.js';
import { alignments, type Choices, parseRange, type Range } from '../analysis/settings.js';
import { methodNames } from '../design/methods/index.js';
import { wholeNumber } from './options.js';

const columnFields = [
  ...mainFields,
  'codec',
  'bitrate',
  'level',
  'lab',
  'display',
  'panel',
  'test',
] as const;

export type InputFlags = Omit<LoadOptions, 'columns' | 'sheets'> &
  Pick<Choices, 'method' | 'scale' | 'reference' | 'sameViewers' | 'align'> &
  Partial<Record<`${(typeof columnFields)[number]}Column`, string>> & { sheet?: string[] };

const each =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];

/** The options that say how to read votes, which `analyse` and `export` share. */
export function addInputOptions(command: Command): void {
  command
    .optionsGroup('Reading votes:')
    .option('--same-viewers', 'an id that is in several files or labs is one person')
    .option('--no-same-viewers', 'it is several people, even if the files share no stimulus')
    .addOption(
      new Option('--align <kind>', 'of tests that share some stimuli; otherwise linear').choices(
        alignments,
      ),
    )
    .option('--where <column=value>', 'only these votes; repeat for several', filter)
    .option(
      '--by <column>',
      "keep its groups apart, such as devices, or the answers to a record's question",
      each(String),
    )
    .option('--pool <column>', 'count its groups together', each(String))
    .option('--reference <condition>', 'a hidden reference, for difference scores')
    .option('--sheet <name>', 'the sheet of a workbook; repeat for several', each(String))
    .option('--missing <value>', 'a code for a missing vote; repeat for several', each(String))
    .addOption(new Option('--method <name>', "a table's method").choices(methodNames))
    .option('--scale <min:max>', "a table's scale; a score off it is refused", range)
    .addOption(
      new Option(
        '--layout <kind>',
        'a vote a row, or a column a viewer, a stimulus or a grade',
      ).choices(layouts),
    )
    .option('--header-row <n>', 'the row of headings, or 0 for none', wholeNumber(0, 2 ** 20))
    .addOption(new Option('--blocks <kind>', 'what blocks of unnamed rows are').choices(blockKinds))
    .option('--keep-training', "count a table's rows that look like training")
    .addOption(
      new Option('--bitrate-unit <unit>', 'of bare numbers').choices(Object.keys(bitrateUnits)),
    )
    .option(
      '--derive <field=from:pattern>',
      'take a field from a part of another',
      each(derivation),
    )
    .optionsGroup('Naming columns, by heading, letter or number:');
  for (const field of columnFields)
    command.option(`--${field}-column <column>`, `holds the ${field}`);
  command
    .option('--vote-columns <columns>', 'the votes of a wide table, such as D:AA')
    .option('--first-column <columns>', 'the first condition of a pair, or its parts')
    .option('--second-column <columns>', 'the second')
    .option('--choice-column <column>', 'holds which of them was chosen')
    .option(
      '--choice-codes <first,second>',
      'what it holds when each is the better, such as 1,0; a third is a tie; or "names" of winners, or "losers"',
      choiceCodes,
    )
    .option('--ignore-columns <columns>', 'columns to pass over, such as B,age')
    .optionsGroup('Options:');
}

export const loadOptionsOf = (flags: InputFlags): LoadOptions => ({
  ...flags,
  sheets: flags.sheet,
  columns: Object.fromEntries(columnFields.map((field) => [field, flags[`${field}Column`]])),
});

export function inputChoicesOf(flags: InputFlags): Choices {
  const { method, scale, reference, sameViewers, align } = flags;
  return { method, scale, reference, sameViewers, align };
}

function filter(text: string, earlier: Filter[] = []): Filter[] {
  const filters = withFilter(earlier, text);
  if (filters) return filters;
  throw new InvalidArgumentError(
    'Write it like lab=North or lab!=North, or for a number in a questionnaire like age=30..44.',
  );
}

function choiceCodes(text: string): string[] {
  const codes = text.split(',').map((code) => code.trim());
  const different = new Set(codes.filter(Boolean)).size === codes.length;
  if (['names', 'losers'].includes(text) || (different && [2, 3].includes(codes.length)))
    return codes;
  throw new InvalidArgumentError('Give two or three different codes, such as 1,0 or A,B,same.');
}

function range(text: string): Range {
  const found = parseRange(text);
  if (found) return found;
  throw new InvalidArgumentError('Give the lowest mark and the highest, such as 1:5.');
}

function derivation(text: string): Derivation {
  const [, field, from, pattern] = /^(\w+)=(\w+):(.+)$/.exec(text) ?? [];
  const allowed = fields.filter((it) => !['score', 'settings', 'group'].includes(it));
  const isField = (name?: string): name is Field => allowed.some((it) => it === name);
  if (!isField(field) || !isField(from)) {
    throw new InvalidArgumentError(
      `Write it like 'source=stimulus:^[^_]+', with two of: ${allowed.join(', ')}.`,
    );
  }
  try {
    return { field, from, pattern: new RegExp(pattern!) };
  } catch {
    throw new InvalidArgumentError('What follows the colon is not a regular expression.');
  }
}
