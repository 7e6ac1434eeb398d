import { distinct } from '../../analysis/group.js';
import { list, shellWord } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { columnLetters, headerKey, isMissing } from '../../formats/table/file.js';
import { lookUp } from './chosen.js';
import { variety } from './columns.js';
import { sampleOf } from './header.js';
import type { Layout } from './layout.js';
import { namesCoding, namesSummary, namesTurn, stimulusFields } from './names.js';
import type { Reading } from './reading.js';

/** A column with more values than this is a measurement, not a setting. */
const mostSettings = 30;

const isDevice = (cell: string): boolean =>
  /^(pc|desktop|laptop|mobile|(smart|i)?phone|tablet|ipad|u?h?d?tv|hmd|projector)$/i.test(cell);

const isClip = (cell: string): boolean =>
  /\.(mp4|mkv|mov|avi|webm|ts|mxf|yuv|y4m|png|jpe?g|bmp|tiff?)$/i.test(cell);

/** Some labs number their keypads under "device". */
const namesKeypads = (heading: string, values: string[]): boolean =>
  /device/i.test(heading) && values.length > 3 && !values.some(isDevice);

/** Votes given in different settings are of different things, whoever gave them. */
function isSetting(heading: string, values: string[]): boolean {
  const named = /^(viewing|test)?(context|device|platform|environment|screen)(type|name)?$/;
  const key = headerKey(heading);
  if (/^(qp|crf|preset|resolution|fps|framerate)$/.test(key)) return true;
  return values.length <= 6 && (named.test(key) || values.every(isDevice));
}

/** Stops where votes that differ in something that is not read would go into one mean. */
export function refuseSilentPooling(reading: Reading, layout: Layout, ofPairs = false): void {
  const { by = [], pool = [] } = reading.options;
  const settled = [
    ...by.map((name) => lookUp(reading, layout, name, '--by')),
    ...pool.map((name) => lookUp(reading, layout, name, '--pool')),
  ];
  if (layout.fields.has('settings')) return;
  const [columns, rows] = [settled.flatMap((it) => it.columns ?? []), settled.map((it) => it.row)];
  checkColumns(reading, layout, columns, ofPairs);
  checkHeadingRows(reading, layout, rows);
}

function checkColumns(reading: Reading, layout: Layout, settled: number[], ofPairs: boolean): void {
  const { kind, body, fields, others } = layout;
  const sample = sampleOf(body);
  const valuesOf = (column: number, rows = sample): string[] =>
    distinct(rows.map(({ cells }) => cells[column]!)).filter(Boolean);
  const stimulus = [...stimulusFields.flatMap((field) => fields.get(field) ?? []), ...settled];
  const keys = [...fields].flatMap(([field, columns]) => (field === 'score' ? [] : columns));
  if (keys.length === 0) return;
  keys.push(...settled);
  const mixes = (column: number): boolean =>
    variety(body, [...stimulus, column]) > variety(body, stimulus);
  let different: number | undefined;
  // What is left of a viewer's repeats, once this column has parted them.
  const partsRepeats = (column: number): boolean => {
    different ??= variety(body, keys);
    const parted = different < body.length ? variety(body, [...keys, column]) - different : 0;
    return parted * 2 >= different || parted >= Math.max(4, 0.9 * (body.length - different));
  };
  // Even one repeat that is of another file or another height is no repeat. A blank says nothing.
  const partsAny = (column: number, by: number[]): boolean => {
    const filled = body.filter(({ cells }) => !isMissing(cells[column]!));
    return variety(filled, [...by, column]) > variety(filled, by);
  };
  for (const column of others.filter((it) => !settled.includes(it))) {
    const heading = reading.heading(column);
    if (namesTurn(heading) || namesSummary(heading)) continue;
    const sampled = valuesOf(column);
    const clips = kind !== 'transposed' && sampled.filter(isClip).length * 2 > sampled.length;
    const coding = (clips || namesCoding(heading)) && partsAny(column, clips ? stimulus : keys);
    if (!coding && sampled.length > mostSettings) continue;
    const values = valuesOf(column, body);
    if (values.length < 2 || namesKeypads(heading, values)) continue;
    const repeats = values.length * 2 <= body.length && partsRepeats(column);
    if (!coding && !repeats && !(isSetting(heading, values) && mixes(column))) continue;
    const conditions = [...(fields.get('condition') ?? []), column].map(columnLetters);
    const or =
      kind === 'transposed' || values.some(isDevice)
        ? ''
        : ofPairs
          ? ` If it names the sources, add --source-column ${columnLetters(column)}.`
          : clips || /name|path|url/i.test(heading)
            ? ` If it names the stimuli, add --stimulus-column ${columnLetters(column)}.`
            : ` If it is a treatment, such as a QP, add --condition-column ${conditions.join(',')}.`;
    const what = `column ${reading.name(column)}`;
    const { message, remedy } = doubt(what, heading || columnLetters(column), values);
    throw reading.error(message, remedy + or);
  }
  const [display] = fields.get('display') ?? [];
  if (display !== undefined && !settled.includes(display) && mixes(display)) {
    warnOfDisplays(reading, 'display', valuesOf(display, body));
  }
}

function checkHeadingRows(reading: Reading, { votes }: Layout, settled: unknown[]): void {
  const known = reading.stack.filter(
    (row) => settled.includes(row) || (row.field && row.field !== 'display'),
  );
  const different = (rows: { cells: string[] }[]): number =>
    distinct(votes.map((it) => [reading.header!, ...rows].map(({ cells }) => cells[it]).join('\n')))
      .length;
  for (const row of reading.stack.filter((it) => !known.includes(it))) {
    const values = distinct(votes.map((column) => row.cells[column]!));
    if (values.length < 2 || (!/^row \d/.test(row.name) && namesTurn(row.name))) continue;
    if (different([...known, row]) > different(known) || isSetting(row.name, values)) {
      const { message, remedy } = doubt(`the headings of row ${row.number}`, row.name, values);
      const or = row.field ? '' : ` If they are labs, add --lab-column ${shellWord(row.name)}.`;
      throw reading.error(message, remedy + or);
    }
    if (row.field) warnOfDisplays(reading, row.name, values);
  }
}

function doubt(what: string, name: string, values: string[]): { message: string; remedy: string } {
  return {
    message: `Votes on one stimulus differ in ${what}: ${list(values.map(quoted), 4)}. One mean of them all may not be what you want.`,
    remedy: `Keep them apart with --by ${shellWord(name)}, choose one with --where ${shellWord(`${name}=${values[0]}`)}, or count them together with --pool ${shellWord(name)}.`,
  };
}

function warnOfDisplays(reading: Reading, name: string, displays: string[]): void {
  reading.say(
    'warning',
    `Each mean pools the votes from the displays ${list(displays.map(quoted), 4)}.`,
    `Keep them apart with --by ${shellWord(name)}, or confirm this with --pool ${shellWord(name)}.`,
  );
}
