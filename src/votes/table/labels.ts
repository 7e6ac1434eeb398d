import { distinct, groupBy } from '../../analysis/group.js';
import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import type { TableRow } from '../../formats/table/file.js';
import type { Layout } from './layout.js';
import type { Field } from './names.js';
import type { Reading } from './reading.js';

/** People often write a source or a viewer only on the first of its rows. */
export function fillDown(
  reading: Reading,
  { fields: found }: Layout,
  rows: TableRow[],
): TableRow[] {
  if (found.has('settings')) return rows;
  const grouping: Field[] = found.has('stimulus') ? ['viewer'] : ['viewer', 'source'];
  return grouping
    .flatMap((field) => found.get(field) ?? [])
    .reduce((all, column) => {
      if (all.every(({ cells }) => cells[column])) return all;
      const written = all.map(({ cells }) => cells[column]!).filter(Boolean);
      const sparse =
        written.length * 2 <= all.length && distinct(written).length === written.length;
      if (!sparse || !all[0]?.cells[column]) return all;
      reading.say(
        'note',
        `A blank in column ${reading.name(column)} is taken as the name above it.`,
      );
      let above = '';
      return all.map((row) => ({
        ...row,
        cells: row.cells.with(column, (above = row.cells[column] || above)),
      }));
    }, rows);
}

export function warnOfTwins(reading: Reading, names: string[]): boolean {
  const groups = [
    ...groupBy(names, (name) =>
      name
        .normalize('NFKC')
        .toLowerCase()
        .replace(/\s+|\.(?![\p{L}\p{N}])/gu, ''),
    ).values(),
  ];
  const twins = groups.find(({ length }) => length > 1);
  if (!twins) return false;
  const message = `${list(twins.map(quoted))} differ only in case, spaces or a full stop, and are kept apart.`;
  reading.say('warning', message, 'If they are the same, spell them alike.');
  return true;
}
