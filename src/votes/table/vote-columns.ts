import { distinct, groupBy } from '../../analysis/group.js';
import { varies } from '../../analysis/stats/moments.js';
import { least } from '../../common/numbers.js';
import { list } from '../../analysis/words.js';
import { isCounter, sampleOf } from './header.js';
import type { Draft } from './layout.js';
import {
  isNamesake,
  labelsSummary,
  looksLikeViewer,
  mayBeInitials,
  namesDescription,
  namesSitting,
  namesSummary,
} from './names.js';
import { judgeNamesake } from './namesakes.js';
import { type Column, oddOnesOut, stemOf } from './odd-columns.js';
import { surveyQuestions } from './questions.js';
import { roundingOf, scoreReader } from './score-cell.js';
import type { Reading } from './reading.js';

/** Tells the votes of a wide or transposed table from its summaries and descriptions. */
export function voteColumns(reading: Reading, draft: Draft, kind: string): number[] {
  const all = candidatesOf(reading, draft);
  const sure = all.filter((it) => !isNamedOtherwise(it, kind));
  // Only among other names can "ID" or "Mos" be one.
  const amongNames = sure.filter(({ heading }) => /^\D+$/.test(heading)).length * 2 > sure.length;
  const doubtful = all.filter((it) => kind === 'wide' && amongNames && mayBeInitials(it.heading));
  const initials = judge(doubtful, beforeMean(sure));
  const people = initials.get('votes') ?? [];
  const plain = [...sure, ...people].sort((a, b) => a.column - b.column);
  // Once the summaries have begun, only a number in its heading marks a column of votes.
  const summary = all.findLast(
    (it) => labelsSummary(it.heading) && !isNamesake(it.heading) && !people.includes(it),
  );
  const end =
    summary && summary.column > (plain[1]?.column ?? Infinity) ? summary.column : Infinity;
  const alike = (columns: Column[]): Column[] => {
    if (kind !== 'wide') {
      const questions = surveyQuestions(columns.map(({ heading }) => heading));
      return columns.filter(({ heading }) => !questions.includes(heading));
    }
    const inPlace = columns.filter(({ column, heading }) => column < end || /\d/.test(heading));
    const odd = new Set(oddOnesOut(inPlace));
    return inPlace.filter((it) => !odd.has(it));
  };
  const namesakes = all.filter((it) => it.column < end && isNamesake(it.heading));
  const verdicts = judge(namesakes, alike(beforeMean(plain)));
  const admitted = new Set([...plain, ...(verdicts.get('votes') ?? [])]);
  const named = beforeMean(all.filter((it) => admitted.has(it)));
  const kept = new Set(alike(named));
  const odd = named.filter((it) => !kept.has(it));
  warn(reading, 'as unlike the other columns of votes', odd);
  const unsure = [initials, verdicts].flatMap((it) => it.get('unsure') ?? []);
  warn(reading, 'by their headings, though they could be votes', unsure);
  const counted = people.filter((it) => kept.has(it)).map((it) => reading.name(it.column));
  if (counted.length > 0) {
    const message = `Counted as viewers, since they hold votes like the others': ${list(counted)}.`;
    reading.say('warning', message, 'If one is an id or a mean, add --ignore-columns.');
  }
  if (kind === 'wide') warnOfConstants(reading, [...kept]);
  return [...kept].map(({ column }) => column);
}

function warn(reading: Reading, why: string, columns: Column[] = []): void {
  if (columns.length === 0) return;
  reading.say(
    'warning',
    `Left out ${why}: ${list(columns.map((it) => reading.name(it.column)))}.`,
    'To count them, name all the columns of votes with --vote-columns.',
  );
}

/** One number all the way down is a careless viewer, or a setting under a heading unknown to us. */
function warnOfConstants(reading: Reading, kept: Column[]): void {
  const constant = kept.filter(
    ({ heading, values }) => !/\d/.test(heading) && values.length > 5 && !varies(values),
  );
  if (constant.length === 0 || constant.length === kept.length) return;
  reading.say(
    'warning',
    `Counted as a viewer, though its number never changes: ${list(constant.map((it) => reading.name(it.column)))}.`,
    'If it is not one, add --ignore-columns.',
  );
}

function candidatesOf(reading: Reading, { body, open, numeric }: Draft): Column[] {
  const read = scoreReader(reading);
  const sample = sampleOf(body).filter(({ cells }) => !cells.slice(0, 4).some(labelsSummary));
  const stem = (column: number): string => stemOf(reading.heading(column));
  const stems = new Set(
    open
      .filter((it) => numeric.has(it))
      .map(stem)
      .filter((it) => /#/.test(it)),
  );
  // A viewer who left early has a few votes, and then one word, such as "absent".
  const firstNumeric = least(open.filter((it) => numeric.has(it)));
  const leftEarly = (column: number): boolean => {
    const cells = distinct(sample.map((row) => row.cells[column]!)).map(read);
    const texts = cells.filter((cell) => cell === 'text').length;
    return column > firstNumeric && texts === 1 && cells.some((cell) => typeof cell === 'number');
  };
  return open
    .filter((column) => numeric.has(column) || stems.has(stem(column)) || leftEarly(column))
    .filter((column) => !isCounter(body, column))
    .map((column): Column => {
      const scores = sample.map((row) => read(row.cells[column]!));
      const cells = scores.map((cell) => (typeof cell === 'number' ? cell : undefined));
      const values = cells.filter((cell) => cell !== undefined);
      return { column, heading: reading.heading(column), cells, values };
    });
}

/** Where votes are headed by names, "Sem" or "Max" may be one too. */
function judge(namesakes: Column[], sure: Column[]): Map<string, Column[]> {
  if (sure.every(({ heading }) => looksLikeViewer(heading))) return new Map();
  const lines = sure.slice(0, 400).map(({ cells }) => cells);
  return groupBy(namesakes, ({ heading, cells }) => judgeNamesake(heading, cells, lines));
}

function isNamedOtherwise({ heading }: Column, kind: string): boolean {
  // The names of stimuli often hold such words as "qp", "SD" or "time".
  if (kind === 'transposed') {
    return labelsSummary(heading) || (namesSitting(heading) && !/[\d_]/.test(heading));
  }
  if (looksLikeViewer(heading) || /^(id|no|nr|n)\W*\d+$/i.test(heading)) return false;
  return namesSummary(heading) || namesDescription(heading) || /^(score|rating)$/i.test(heading);
}

/** A column that is the mean of those before it is a summary, as are all but viewers after it. */
function beforeMean(columns: Column[]): Column[] {
  const totals = (columns[0]?.cells ?? []).map(() => ({ sum: 0, n: 0 }));
  const at = columns.findIndex(({ cells, values }, i) => {
    const slack = roundingOf(values);
    const matches = cells.every((cell, row) => {
      const { sum, n } = totals[row]!;
      return cell === undefined || Math.abs(cell - sum / n) < slack;
    });
    cells.forEach((cell, row) => {
      totals[row]!.sum += cell ?? 0;
      totals[row]!.n += cell === undefined ? 0 : 1;
    });
    return i >= 2 && matches && values.length >= 3 && !values.every(Number.isInteger);
  });
  if (at < 0) return columns;
  const stems = new Set(columns.slice(0, at).map(({ heading }) => stemOf(heading)));
  return columns.filter(
    ({ heading }, i) => i < at || (i > at && /\d/.test(heading) && stems.has(stemOf(heading))),
  );
}
