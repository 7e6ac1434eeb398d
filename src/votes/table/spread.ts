import { most } from '../../common/numbers.js';
import { seededRandom } from '../../common/random.js';
import { tableLimits } from '../../formats/table/limits.js';
import { countedVotes } from './counts.js';
import type { Layout } from './layout.js';
import { listedVotes } from './lists.js';
import { stimulusFields } from './names.js';
import type { Reading } from './reading.js';

/**
 * Gives counted or listed votes a column each, after the table's own, so that they are read as a
 * wide table is. They are `anonymous` unless a place in each list can stand for one viewer.
 */
export function spread(reading: Reading, layout: Layout): Layout & { anonymous?: true } {
  const { kind, body, fields, counts } = layout;
  if (kind !== 'counts' && kind !== 'lists') return layout;
  const [from] = layout.votes as [number];
  const lists = counts ? countedVotes(reading, body, counts) : listedVotes(reading, body, from);
  const [start, width] = [
    reading.columns.length,
    Math.max(0, most(lists.map(({ length }) => length))),
  ];
  tableLimits.check(reading.table.file, body.length, 1, body.length * width);
  const anonymous = counts || lists.some(({ length }) => length > 0 && length < width);
  const labels = stimulusFields.flatMap((field) => fields.get(field) ?? []);
  const rows = body.map((row, i) => {
    // Shuffled, no column is kinder than another, and statistics that pair votes stay unbiased.
    const own = anonymous
      ? seededRandom(...labels.map((it) => row.cells[it]!)).shuffled(lists[i]!.toSorted())
      : lists[i]!;
    return { ...row, cells: row.cells.concat(own, Array<string>(width - own.length).fill('')) };
  });
  const places = Array.from({ length: width }, (_, i) => i);
  const headings = reading.columns.map((column) => reading.heading(column));
  const cells = [...headings, ...places.map((i) => `${i + 1}`)];
  reading.header = { number: reading.header?.number ?? 0, cells };
  reading.spreadFrom = from;
  if (!anonymous) {
    reading.say('note', 'The lists are all as long, so each place in them is taken as one viewer.');
  }
  const votes = places.map((i) => start + i);
  return { ...layout, kind: 'wide', body: rows, votes, anonymous: anonymous ? true : undefined };
}
