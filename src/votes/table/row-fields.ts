import { parse } from 'node:path';
import { columnLetters, type TableRow } from '../../formats/table/file.js';
import { claimName } from '../../analysis/study.js';
import { quoted } from '../../common/quoted.js';
import { isDetail, parseDetails } from '../exported-details.js';
import type { Layout } from './layout.js';
import type { Field } from './names.js';
import type { Reading } from './reading.js';

/** A field of the vote in one cell; '' if the table does not give it. */
export type FieldReader = (row: TableRow, column: number) => string;

export const absent: FieldReader = () => '';

/** A spreadsheet may turn the id 12 into 12.0. */
const tidyId = (text: string): string =>
  text.endsWith('0') ? text.replace(/^(\d+)[.,]0+$/, '$1') : text;

/** Where a field comes from: a part of another field, columns, the headings, or the row's place. */
export function fieldReader(reading: Reading, layout: Layout, field: Field): FieldReader {
  const derivation = reading.options.derive?.findLast((it) => it.field === field);
  if (!derivation)
    return detailReader(reading, layout, field) ?? plainReader(reading, layout, field);
  const whole = plainReader(reading, layout, derivation.from);
  const partOf = remembered((text) => {
    const match = derivation.pattern.exec(text);
    return match?.[1] ?? match?.[0] ?? '';
  });
  const part: FieldReader = (row, column) => partOf(whole(row, column));
  if (layout.body.some((row) => layout.votes.some((column) => part(row, column)))) return part;
  const example = quoted(whole(layout.body[0]!, layout.votes[0]!));
  throw reading.error(
    `The pattern ${derivation.pattern.source} finds no ${field} in any ${derivation.from}, such as ${example}.`,
    'Correct --derive.',
  );
}

function remembered<T>(of: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => known.get(text) ?? known.set(text, of(text)).get(text)!;
}

/** From the settings of an export that has no column for the field. */
function detailReader(reading: Reading, layout: Layout, field: Field): FieldReader | undefined {
  const [settings] = layout.fields.get('settings') ?? [];
  if (settings === undefined || !isDetail(field)) return undefined;
  if (!layout.body.some(({ cells }) => cells[settings]!.includes('#'))) return undefined;
  const [viewer, plain] = [
    plainReader(reading, layout, 'viewer'),
    plainReader(reading, layout, field),
  ];
  const detailsIn = remembered(parseDetails);
  return (row, column) =>
    detailsIn(row.cells[settings]!)(field, viewer(row, column)) ?? plain(row, column);
}

function plainReader(reading: Reading, layout: Layout, field: Field): FieldReader {
  const { kind, fields, places } = layout;
  const above = reading.stack.find((row) => row.field === field);
  if (above) return (_, column) => above.cells[column]!;
  if (field === 'stimulus' && reading.stack.some((row) => row.field === 'condition')) return absent;
  if (field === (kind === 'transposed' ? 'stimulus' : kind !== 'long' && 'viewer')) {
    const names = columnNames(reading, layout, field === 'viewer');
    return (_, column) => names.get(column)!;
  }
  const columns = fields.get(field);
  if (columns) {
    const [only] = columns as [number];
    if (columns.length === 1 && field !== 'viewer') return ({ cells }) => cells[only]!;
    if (columns.length === 1) return ({ cells }) => tidyId(cells[only]!);
    return ({ cells }) =>
      columns
        .map((column) => cells[column])
        .filter(Boolean)
        .join('_');
  }
  if (field === 'viewer' && kind === 'long') {
    const name = reading.table.sheet?.replace(/^(Sheet|Tabelle|Feuil)\d*$/i, '') ?? '';
    const viewer = [parse(reading.table.file).name, name].filter(Boolean).join(' ');
    reading.say(
      'note',
      `There is no column of viewers, so all the votes are those of "${viewer}".`,
    );
    return () => viewer;
  }
  const named = (['source', 'condition', 'codec'] as const).some((it) => fields.has(it));
  if (field !== 'viewer' && (field !== 'stimulus' || named)) return absent;
  return places ? ({ number }) => places.get(number)! : absent;
}

/** Two columns under one viewer's name may be two people; under one stimulus, they are a repeat. */
function columnNames(reading: Reading, { votes }: Layout, unique: boolean): Map<number, string> {
  const taken = new Map<string, Map<string, number>>();
  return new Map(
    votes.map((column, i) => {
      const heading =
        tidyId(reading.heading(column)) || (reading.header ? columnLetters(column) : `${i + 1}`);
      // In a tall header, a viewer has a column for each display or session.
      const under = reading.stack.map(({ cells }) => cells[column]).join('\n');
      if (!taken.has(under)) taken.set(under, new Map());
      const name = unique ? claimName(taken.get(under)!, heading) : heading;
      if (name !== heading) {
        const message = `Column ${reading.name(column)} repeats a name, and is taken as another viewer.`;
        reading.say('warning', message, 'To leave it out, use --ignore-columns.');
      }
      return [column, name];
    }),
  );
}
