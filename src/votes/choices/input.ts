import { distinct, groupBy } from '../../analysis/group.js';
import { comparesPairs, type Choices, isForcedChoice, methodOf } from '../../analysis/settings.js';
import type { Input, Vote } from '../../analysis/study.js';
import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { counted } from '../../common/counted.js';
import { scales } from '../../design/scales.js';
import type { TableRow } from '../../formats/table/file.js';
import { viewersOf } from '../merge.js';
import { chosen } from '../table/chosen.js';
import { warnOfTwins } from '../table/labels.js';
import type { Layout } from '../table/layout.js';
import { fieldOf } from '../table/names.js';
import { refuseSilentPooling } from '../table/pooling.js';
import type { Reading } from '../table/reading.js';
import { fieldReader } from '../table/row-fields.js';
import { scoreReader } from '../table/score-cell.js';
import { exportedSettings } from '../table/settings-column.js';
import type { Coding, Pairs } from './codes.js';
import { findCoding } from './coding.js';
import { choiceLayout, type ChoiceLayout } from './layout.js';
import { findSides } from './sides.js';
import { choiceVotes, type RowScores } from './votes.js';

type Scores = RowScores & Pick<Coding, 'columns' | 'meaning'>;

/** The votes of a table with a row for each choice between two conditions; undefined for any other. */
export function choicesInput(reading: Reading, given: Choices): Input | undefined {
  const { table, options } = reading;
  const asMarks = [
    options.layout,
    options.voteColumns,
    options.columns?.score,
    options.columns?.condition,
  ];
  if (asMarks.some((it) => it !== undefined) && options.firstColumn === undefined) return undefined;
  const found = findSides(reading);
  if (!found) {
    if (options.choiceColumn === undefined && !options.choiceCodes) return undefined;
    throw reading.error(
      'No headings say which columns hold the two conditions.',
      'Name them with --first-column and --second-column.',
    );
  }
  const layout = choiceLayout(reading, found);
  const exported = exportedSettings(reading, layout.whole);
  const choices = {
    ...exported.choices,
    method: given.method ?? exported.choices.method ?? 'pair',
  };
  const pairs = { ...pairsOf(reading, layout), markers: found.markers };
  const coding = (): Coding | undefined => findCoding(reading, found, pairs, layout.whole.others);
  const scores = scoresOf(
    reading,
    layout.whole,
    pairs,
    { ...choices, scale: given.scale ?? choices.scale },
    coding,
  );
  if (!scores) return undefined;

  const source = { file: table.file, sheet: table.sheet, ...exported, choices };
  // A pair is chosen only if both of its sides are.
  const body = layout.sides.reduce(
    (rows, side) => (rows.length > 0 ? chosen(reading, { ...side, body: rows }).body : rows),
    layout.whole.body,
  );
  if (body.length === 0 && layout.whole.body.length > 0) {
    return { ...source, stimuli: [], votes: [], notes: reading.notes.slice(-1) };
  }
  const others = layout.whole.others.filter((column) => !scores.columns.includes(column));
  const whole = { ...layout.whole, body, others };
  refuseSilentPooling(reading, whole, true);
  const { stimuli, votes, missing } = choiceVotes(reading, { ...layout, whole }, scores);
  const shape = describe(reading, whole, pairs);
  if (votes.length === 0) throw reading.error(`${shape} It holds no choices.`, 'Check the file.');
  const viewers = viewersOf(votes);
  const conditions = distinct(votes.flatMap(({ of, against }) => [of.condition!, against!]));
  for (const names of [viewers, conditions, distinct(stimuli.flatMap((it) => it.source ?? []))]) {
    warnOfTwins(reading, names);
  }
  warnOfRareNames(reading, votes);
  const total = `${counted(votes.length, 'choice')} by ${counted(viewers.length, 'viewer')} among ${counted(conditions.length, 'condition')}`;
  const blanks = missing > 0 ? `; ${counted(missing, 'row')} had no choice` : '';
  reading.say('note', `${shape} ${scores.meaning} Found ${total}${blanks}.`);
  return {
    ...source,
    stimuli,
    votes,
    notes: [reading.notes.at(-1)!, ...reading.notes.slice(0, -1)],
  };
}

/** A slip in one cell makes a condition of its own, which takes that choice from the right one. */
function warnOfRareNames(reading: Reading, votes: Vote[]): void {
  const names = groupBy(
    votes.flatMap(({ of, against }) => [of.condition!, against!]),
    String,
  );
  const rare = [...names].filter(([, { length }]) => length === 1).map(([name]) => quoted(name));
  if (rare.length === 0 || 2 * votes.length < 3 * names.size) return;
  const message = `These conditions are each in only one choice: ${list(rare.sort(), 4)}.`;
  reading.say('warning', message, 'If one is a slip, correct it.');
}

function pairsOf(reading: Reading, { whole, sides }: ChoiceLayout): Pairs {
  const [first, second] = sides.map((side) => fieldReader(reading, side, 'condition'));
  const title = ({ fields }: Layout): string =>
    fields
      .get('condition')!
      .map((column) => reading.name(column))
      .join(' + ');
  return {
    body: whole.body,
    titles: [title(sides[0]), title(sides[1])],
    namesIn: (row) => [first!(row, 0), second!(row, 0)],
  };
}

/** A forced choice scores 1 against the one that lost. Any other method of pairs has a grade. */
function scoresOf(
  reading: Reading,
  whole: Layout,
  pairs: Pairs,
  choices: Choices,
  coding: () => Coding | undefined,
): Scores | undefined {
  if (!comparesPairs(choices)) return undefined;
  if (isForcedChoice(choices)) {
    const found = coding();
    return found && { ...found, of: (row) => found.sharesIn(row), mirrored: (score) => 1 - score };
  }
  const column = whole.others.find((it) => fieldOf(reading.heading(it)) === 'score');
  const own = methodOf(choices)!.scale;
  if (column === undefined || own === 'choice') {
    throw reading.error(
      `A table of ${choices.method} needs a column headed "grade".`,
      'Add one, or for plain choices leave out --method.',
    );
  }
  const [read, { min, max }] = [scoreReader(reading), choices.scale ?? scales[own]];
  const gradeIn = (row: TableRow): number[] => {
    const grade = read(row.cells[column]!);
    if (grade === 'missing') return [];
    if (grade !== 'text' && grade >= min && grade <= max) return [grade];
    const message = `${quoted(row.cells[column]!)} is not a grade from ${min} to ${max}.`;
    throw reading.error(message, 'Correct it, or give --missing or --scale.', row, column);
  };
  return {
    columns: [column],
    meaning: `In column ${reading.name(column)}, a grade above 0 means that ${pairs.titles[1]} is the better.`,
    of: gradeIn,
    mirrored: (score) => 0 - score,
  };
}

function describe(reading: Reading, { fields, others }: Layout, { titles }: Pairs): string {
  const names = (columns: number[]): string[] => columns.map((column) => reading.name(column));
  const header = reading.header ? `headings in row ${reading.header.number}` : 'no headings';
  const roles = [...fields].map(([field, columns]) =>
    field === 'condition'
      ? `conditions ${titles.join(' and ')}`
      : `${field} ${names(columns).join(' + ')}`,
  );
  const rest = others.length > 0 ? ` Not used: ${list(names(others), 12)}.` : '';
  return `Read as ${reading.table.format}, with ${header} and a choice a row. Columns: ${roles.join(', ')}.${rest}`;
}
