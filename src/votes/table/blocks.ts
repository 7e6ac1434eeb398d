import { least, most } from '../../common/numbers.js';
import { list } from '../../analysis/words.js';
import { parseNumber, type TableRow } from '../../formats/table/file.js';
import type { Layout } from './layout.js';
import { stimulusFields } from './names.js';
import type { Reading } from './reading.js';

/**
 * Numbers the rows of a table that does not name them. BT.500's sample program keeps each repeat of
 * a test as a block below the last, after an empty row or one of −1; others keep more stimuli so.
 */
export function numberRows(reading: Reading, layout: Layout): Layout {
  const { kind, fields } = layout;
  const names = kind === 'transposed' ? (['viewer'] as const) : stimulusFields.slice(0, 4);
  if (names.some((field) => fields.has(field))) return layout;
  const body = withoutDividers(layout);
  const blocks = blocksOf(body);
  const sizes = blocks.map(({ length }) => length);
  const choice = reading.options.blocks;
  const alike = sizes.length > 1 && least(sizes) > 1 && most(sizes) <= 1.25 * least(sizes);
  const found = `${sizes.length} blocks, of ${list(sizes.map(String))} rows`;
  if (alike && !choice) {
    throw reading.error(
      `There are ${found}, and nothing names the rows. This block could repeat the first, or go on from it.`,
      'Say which, with --blocks repeats or --blocks continued.',
      blocks[1]![0],
    );
  }
  if (choice === 'repeats' && least(sizes) !== most(sizes)) {
    const remedy = 'Give each block every row, with nan for a missing vote.';
    throw reading.error(`There are ${found}, so they cannot be repeats.`, remedy);
  }
  const runs = choice === 'repeats' ? blocks : [body];
  const places = runs.flatMap((run) => run.map(({ number }, i) => [number, `${i + 1}`] as const));
  return { ...layout, body, places: new Map(places) };
}

function withoutDividers({ body, votes }: Layout): TableRow[] {
  const scoresOf = ({ cells }: TableRow): number[] =>
    votes.map((it) => parseNumber(cells[it]!) ?? 0);
  const rest = body.filter((row) => scoresOf(row).some((score) => score !== -1));
  const signed = rest.length < body.length && rest.some((row) => least(scoresOf(row)) < 0);
  return signed || votes.length < 3 ? body : rest;
}

/** Some programs leave an empty row after every row, so a break is a gap wider than the least. */
function blocksOf(rows: TableRow[]): TableRow[][] {
  const gaps = rows.slice(1).map((row, i) => row.number - rows[i]!.number);
  const usual = least(gaps);
  const breaks = new Set(gaps.flatMap((gap, i) => (gap > usual ? i + 1 : [])));
  // A stray empty row does not hide blocks of one size.
  const size = [...breaks].find(
    (it) =>
      it > 1 &&
      rows.length % it === 0 &&
      rows.every((_, i) => i === 0 || i % it !== 0 || breaks.has(i)),
  );
  const starts = [0, ...[...breaks].filter((it) => !size || it % size === 0)];
  return starts.map((start, i) => rows.slice(start, starts[i + 1]));
}
