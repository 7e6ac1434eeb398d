import { byName } from '../../analysis/group.js';
import type { Stimulus, Vote } from '../../analysis/study.js';
import { list } from '../../analysis/words.js';
import { counted } from '../../common/counted.js';
import { REFERENCE } from '../../design/stimuli.js';
import type { TableRow } from '../../formats/table/file.js';
import { checkSize } from '../merge.js';
import { splitByGroup } from '../selection.js';
import { groupReader } from '../table/chosen.js';
import type { Layout } from '../table/layout.js';
import type { Reading } from '../table/reading.js';
import { TableStimuli } from '../table/stimuli.js';
import { readersOf, voteAt } from '../table/votes.js';
import type { ChoiceLayout } from './layout.js';

/** The scores of the second of a pair against the first, and those scores from the other side. */
export interface RowScores {
  of(row: TableRow): number[];
  mirrored(score: number): number;
}

/** A vote for each choice. Which of a pair came first makes no difference to it. */
export function choiceVotes(
  reading: Reading,
  { whole, sides }: ChoiceLayout,
  scores: RowScores,
): { stimuli: Stimulus[]; votes: Vote[]; missing: number } {
  const { body } = whole;
  const found = new TableStimuli(reading);
  const [firstIn, secondIn] = sides.map((side) => stimulusReader(reading, side, found));
  const pairs = body.map((row) => [firstIn!(row), secondIn!(row)] as const);
  const all = found.finish(reading.heading(sides[0].fields.get('bitrate')?.[0] ?? -1), []);
  const [read, groupAt, column] = [
    readersOf(reading, whole),
    groupReader(reading, sides[0]),
    whole.votes[0]!,
  ];
  const [votes, groups, alike] = [[] as Vote[], [] as string[], [] as string[]];
  let missing = 0;
  body.forEach((row, i) => {
    const [first, second] = pairs[i]!;
    const given = scores.of(row);
    if (given.length === 0) return void missing++;
    const viewer = read.viewer(row, column);
    if (!viewer)
      throw reading.error(
        'This choice has no viewer.',
        'Fill it in, or delete the row.',
        row,
        whole.fields.get('viewer')?.[0],
      );
    const turned =
      second.condition === REFERENCE ||
      (first.condition !== REFERENCE && byName(first.condition!, second.condition!) > 0);
    const [of, rival] = turned ? [first, second] : [second, first];
    for (const score of given) {
      const vote = voteAt(
        read,
        row,
        column,
        viewer,
        of,
        turned && of !== rival ? scores.mirrored(score) : score,
      );
      if (vote.role === 'catch') vote.of = { ...of, stimulus: `${of.source}_catch` };
      else if (of === rival) return void alike.push(`${row.number}`);
      checkSize(
        'votes',
        votes.push(Object.assign(vote, { against: rival.condition! })),
        reading.table.file,
      );
      if (groupAt) groups.push(groupAt(row, column));
    }
  });
  if (alike.length > 0) {
    const rows = `${alike.length > 1 ? 'rows' : 'row'} ${list(alike, 5)}`;
    reading.say(
      'note',
      `Left out ${counted(alike.length, 'row')} as a condition against itself: ${rows}.`,
    );
  }
  // As in a record, a reference that is in every pair has no score of its own.
  const scored = votes.every(({ against }) => against === REFERENCE)
    ? all.filter((it) => it.condition !== REFERENCE)
    : all;
  const stimuli = groupAt
    ? splitByGroup(votes, groups, scored, Boolean(reading.options.by?.length))
    : scored;
  return { votes, missing, stimuli: stimuli.sort((a, b) => byName(a.stimulus, b.stimulus)) };
}

function stimulusReader(
  reading: Reading,
  side: Layout,
  found: TableStimuli,
): (row: TableRow) => Stimulus {
  const [read, column] = [readersOf(reading, side), side.votes[0]!];
  const known = new Map<string, Stimulus>();
  const sourced = side.body.some((row) => read.source(row, column));
  return (row) => {
    const [source, condition] = [read.source(row, column), read.condition(row, column)];
    const blank = !condition ? 'condition' : sourced && !source ? 'source' : undefined;
    if (blank) {
      throw reading.error(
        `This choice lacks a ${blank}.`,
        'Fill it in, or delete the row.',
        row,
        side.fields.get(blank)?.[0],
      );
    }
    const key = `${source}\n${condition}`;
    if (!known.has(key)) {
      const [codec, bitrate, level] = [
        read.codec(row, column),
        read.bitrate(row, column),
        read.level(row, column),
      ];
      known.set(key, found.find({ stimulus: '', source, condition, codec, bitrate, level }, row));
    }
    return known.get(key)!;
  };
}
