import { InputError, type Problem } from '../../common/problem.js';
import { eitherWay } from '../../formats/table/cells.js';
import { parseNumber, type TableRow } from '../../formats/table/file.js';
import type { Side, Stimulus, Vote } from '../../analysis/study.js';
import { quoted } from '../../common/quoted.js';
import { isDetail } from '../exported-details.js';
import { splitByGroup } from '../selection.js';
import { groupReader } from './chosen.js';
import { offerDerivations } from './derive-offer.js';
import { itemsOf } from './lists.js';
import type { ScoresSeen } from './doubtful-scores.js';
import type { Layout } from './layout.js';
import { checkSize } from '../merge.js';
import { type Field, fields, stimulusFields } from './names.js';
import { absent, type FieldReader, fieldReader } from './row-fields.js';
import { type ScoreCell, scoreReader } from './score-cell.js';
import type { Reading } from './reading.js';
import { type Labels, TableStimuli } from './stimuli.js';

type Readers = Record<Field, FieldReader>;

export const readersOf = (reading: Reading, layout: Layout): Readers =>
  Object.fromEntries(fields.map((it) => [it, fieldReader(reading, layout, it)])) as Readers;

/** Reads every cell of votes, and stops with the first ten that are faulty. */
export function readVotes(
  reading: Reading,
  layout: Layout,
): { stimuli: Stimulus[]; votes: Vote[]; seen: ScoresSeen; missing: number } {
  const readScore = scoreReader(reading);
  const read = readersOf(reading, layout);
  const stimuli = new TableStimuli(reading);
  const stimulusAt = stimulusFinder(read, stimuli);
  const detailed = fields.some((it) => isDetail(it) && read[it] !== absent);
  const groupAt = groupReader(reading, layout);
  const [votes, groups, seen] = [[] as Vote[], [] as string[], new Map() as ScoresSeen];
  const problems: Problem[] = [];
  let missing = 0;
  const add = (row: TableRow, column: number, of: Stimulus | undefined, value: ScoreCell): void => {
    if (value === 'missing') return void missing++;
    // No scale runs to thousands, whatever the marks in other columns suggest.
    const text =
      value === 'text' || (Math.abs(value) >= 1000 && eitherWay.test(row.cells[column]!));
    const viewer = read.viewer(row, column);
    if (text || !of || !viewer) {
      problems.push(...faultAt(reading, row, column, text, !viewer).problems);
      if (problems.length >= 10) throw new InputError(problems);
      return;
    }
    checkSize(
      'votes',
      votes.push(
        detailed
          ? voteAt(read, row, column, viewer, of, value)
          : { viewer, of, score: value, role: 'test' },
      ),
      reading.table.file,
    );
    if (groupAt) groups.push(groupAt(row, column));
    const earlier = seen.get(value);
    if (earlier) earlier.times++;
    else seen.set(value, { times: 1, row, column });
  };
  for (const row of layout.body) {
    let of: Stimulus | undefined;
    for (const column of layout.votes) {
      if (layout.kind === 'transposed' || !of) of = stimulusAt(row, column);
      const cell = row.cells[column]!;
      const value = readScore(cell);
      if (value !== 'text' || !/^\[.*]$/.test(cell)) add(row, column, of, value);
      else for (const repeat of itemsOf(cell)) add(row, column, of, readScore(repeat));
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  const rates = reading.heading(layout.fields.get('bitrate')?.[0] ?? -1);
  const all = stimuli.finish(rates, votes);
  offerDerivations(reading, all);
  const rename = Boolean(reading.options.by?.length);
  return {
    votes,
    seen,
    missing,
    stimuli: groupAt ? splitByGroup(votes, groups, all, rename) : all,
  };
}

const roles = ['catch', 'repeat', 'control'] as const;
const roleOf = (text: string): Vote['role'] =>
  (text && roles.find((role) => text.toLowerCase().startsWith(role))) || 'test';

const sideOf = (text: string): Side | undefined =>
  !text
    ? undefined
    : /^l(eft)?$/i.test(text)
      ? 'left'
      : /^r(ight)?$/i.test(text)
        ? 'right'
        : undefined;

/** Most rows name a stimulus just as an earlier row did. */
function stimulusFinder(
  read: Readers,
  stimuli: TableStimuli,
): (row: TableRow, column: number) => Stimulus | undefined {
  const labels = [...stimulusFields, 'role' as const]
    .map((field) => read[field])
    .filter((it) => it !== absent);
  interface Branch {
    stimulus?: Stimulus;
    next?: Map<string, Branch>;
  }
  const root: Branch = {};
  const step = (from: Branch, label: string): Branch =>
    (from.next ??= new Map<string, Branch>()).get(label) ?? from.next.set(label, {}).get(label)!;
  return (row, column) => {
    let branch = root;
    for (const label of labels) branch = step(branch, label(row, column));
    return (branch.stimulus ??= stimulusAt(read, stimuli, row, column));
  };
}

function stimulusAt(
  read: Readers,
  stimuli: TableStimuli,
  row: TableRow,
  column: number,
): Stimulus | undefined {
  const labels: Labels = {
    stimulus: read.stimulus(row, column),
    source: read.source(row, column),
    condition: read.condition(row, column),
    codec: read.codec(row, column),
    bitrate: read.bitrate(row, column),
    level: read.level(row, column),
  };
  const { stimulus, source, condition, codec } = labels;
  if (roleOf(read.role(row, column)) === 'catch') {
    return {
      stimulus: stimulus || `${source}_catch`,
      source: source || null,
      condition: condition || null,
    };
  }
  return stimulus || source || condition || codec ? stimuli.find(labels, row) : undefined;
}

export function voteAt(
  read: Readers,
  row: TableRow,
  column: number,
  viewer: string,
  of: Stimulus,
  score: number,
): Vote {
  const distance = read.distance(row, column);
  return {
    viewer,
    of,
    score,
    role: roleOf(read.role(row, column)),
    lab: read.lab(row, column) || undefined,
    display: read.display(row, column) || undefined,
    panel: read.panel(row, column) || undefined,
    test: read.test(row, column) || undefined,
    distance: distance ? parseNumber(distance.replace(/ ?H$/i, '')) : undefined,
    dominantEye: sideOf(read.eye(row, column)),
    testSide: sideOf(read.side(row, column)),
  };
}

function faultAt(
  reading: Reading,
  row: TableRow,
  column: number,
  text: boolean,
  noViewer: boolean,
): InputError {
  const cell = row.cells[column]!;
  if (!text) {
    const message = `This vote has no ${noViewer ? 'viewer' : 'stimulus'}.`;
    return reading.error(
      message,
      'Fill it in, or delete the row if it is not a vote.',
      row,
      column,
    );
  }
  const [message, remedy] = eitherWay.test(cell)
    ? [
        `The mark in ${cell} could stand for decimals or thousands.`,
        'Write every number in the file with a decimal point.',
      ]
    : cell.startsWith('=')
      ? [
          `The formula ${quoted(cell)} has no result.`,
          'Open the file in a spreadsheet, and save it.',
        ]
      : [
          `${quoted(cell)} is neither a number nor a grade.`,
          `Correct it; or if it means no vote, add --missing ${quoted(cell)}.`,
        ];
  return reading.error(message, remedy, row, column);
}
