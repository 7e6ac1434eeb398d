import { isMissing, parseNumber, type TableRow } from '../../formats/table/file.js';
import { byName } from '../../analysis/group.js';
import { settingsHeading } from '../exported-settings.js';
import { columnsNamed, variety } from '../table/columns.js';
import { findBody, sampleOf } from '../table/header.js';
import { fieldOf, isStimulusField, namesTurn } from '../table/names.js';
import type { Reading } from '../table/reading.js';
import { gradeIn } from '../table/score-cell.js';
import {
  type Markers,
  namesAnswer,
  namesChoice,
  namesCount,
  outcomeMarkers,
  sideMarkers,
  twinFinder,
  type Twins,
} from './headings.js';

/** The columns that a table has for each of a pair. */
export interface Sides {
  body: TableRow[];
  markers?: Markers;
  /** What may be part of a condition's name, and the sources if each side has its own. */
  parts: Twins[];
  sources?: Twins;
  /** How often each side was chosen. */
  counts?: Twins;
  /** Whether it is so plainly a table of choices that a fault in it is an error. */
  sure: boolean;
}

/** How far down a header may be. */
const reach = 50;

const isTreatment = (stem: string): boolean =>
  /^(cond|method|algo|model|codec|dist|version|variant)/.test(stem) ||
  fieldOf(stem) === 'condition';

const isClip = (stem: string): boolean =>
  fieldOf(stem) === 'stimulus' || /^(stim|img|path|url)/.test(stem);

function holdsText(rows: TableRow[], { columns }: Twins): boolean {
  const cells = sampleOf(rows).flatMap((row) => columns.map((it) => row.cells[it]!));
  const isText = (cell: string): boolean =>
    !isMissing(cell) &&
    parseNumber(cell) === undefined &&
    !/^(true|false|yes|no)$/i.test(cell) &&
    gradeIn(cell) === undefined;
  return cells.filter(isText).length * 4 > cells.length;
}

/** Finds the row of headings too. Undefined if no columns come in twos. */
export function findSides(reading: Reading): Sides | undefined {
  const { firstColumn, secondColumn, headerRow } = reading.options;
  if (firstColumn !== undefined || secondColumn !== undefined) return givenSides(reading);
  const { rows } = reading.table;
  const headers =
    headerRow === undefined ? rows.slice(0, reach) : rows.filter((it) => it.number === headerRow);
  const asked = reading.options.choiceColumn !== undefined;
  // A row with a number in it is data, though it has such twins as "clip1" and "clip2".
  for (const header of headers.filter(({ cells }) =>
    cells.every((it) => parseNumber(it) === undefined),
  )) {
    const twinsBy = twinFinder(header.cells);
    // In an export, any other twins are the answers to two questions.
    const exported = header.cells.includes(settingsHeading);
    const ofPair = ({ stem }: Twins): boolean => !exported || isStimulusField(fieldOf(stem));
    const found = [...sideMarkers, ...outcomeMarkers].flatMap(
      (markers) => sidesOf(rows, header, markers, twinsBy(markers).filter(ofPair), asked) ?? [],
    );
    if (found.length === 0) continue;
    reading.header = header;
    return found.find(({ sure }) => sure) ?? found[0];
  }
  return undefined;
}

function sidesOf(
  rows: TableRow[],
  header: TableRow,
  markers: Markers,
  twins: Twins[],
  asked: boolean,
): Sides | undefined {
  if (twins.length === 0) return undefined;
  const body = rows.slice(rows.indexOf(header) + 1);
  const sources = twins.find(({ stem }) => fieldOf(stem) === 'source');
  const counts = twins.find((it) => namesCount(it.stem) && !holdsText(body, it));
  const parts = twins.filter(
    (it) =>
      it !== sources &&
      it !== counts &&
      !namesTurn(it.stem) &&
      fieldOf(it.stem) !== 'score' &&
      !/^(pos(ition)?|side)$/.test(it.stem),
  );
  if (parts.length === 0 || body.length === 0) return undefined;
  const rest = header.cells.filter((_, it) => !twins.some(({ columns }) => columns.includes(it)));
  const plain =
    counts !== undefined || asked || outcomeMarkers.includes(markers) || rest.some(namesChoice);
  // A score beside a stimulus of its own is a mark, whatever else comes in twos.
  const fields = rest.map(fieldOf);
  if (
    !plain &&
    fields.includes('score') &&
    (fields.includes('stimulus') || fields.includes('condition'))
  ) {
    return undefined;
  }
  const named = parts.some((it) => isTreatment(it.stem) || isClip(it.stem));
  const signs = [plain, named, parts.some((it) => holdsText(body, it))].filter(Boolean).length;
  const likely = signs > 1 || (signs > 0 && (plain || rest.some(namesAnswer)));
  return likely ? { body, markers, parts, sources, counts, sure: signs > 1 } : undefined;
}

function givenSides(reading: Reading): Sides {
  const { firstColumn, secondColumn, headerRow } = reading.options;
  if (firstColumn === undefined || secondColumn === undefined) {
    throw reading.error(
      'A pair has two conditions.',
      'Give both --first-column and --second-column.',
    );
  }
  const { rows } = reading.table;
  const [name] = firstColumn.split(',');
  const at = rows
    .slice(0, reach)
    .findIndex(({ cells }) => name!.length > 1 && cells.includes(name!));
  if (at >= 0 && headerRow === undefined) reading.header = rows[at];
  const body = reading.header ? rows.slice(at + 1) : findBody(reading);
  const first = columnsNamed(reading, firstColumn, '--first-column');
  const second = columnsNamed(reading, secondColumn, '--second-column');
  if (first.length !== second.length || first.some((column) => second.includes(column))) {
    throw reading.error(
      'The two conditions of a pair need columns of their own, and equally many.',
      'Correct --first-column and --second-column.',
    );
  }
  const parts = first.map((column, i): Twins => ({ stem: '', columns: [column, second[i]!] }));
  return { body, parts, sure: true };
}

/**
 * The parts that name a condition, in an order that is not that of the columns: a treatment before a
 * clip's name, and words before numbers. A file's name, or a detail of a named condition, is
 * left out if it tells nothing more apart within a source.
 */
export function namingParts(
  body: TableRow[],
  { parts, markers }: Sides,
  source: number[][],
): Twins[] {
  if (!markers) return parts;
  const rankOf = (it: Twins): number =>
    (fieldOf(it.stem) === 'condition' || it.stem === 'cond' ? 0 : isClip(it.stem) ? 4 : 2) +
    Number(!holdsText(body, it));
  const ranked = parts
    .map((part) => ({ part, rank: rankOf(part) }))
    .sort((a, b) => a.rank - b.rank || byName(a.part.stem, b.part.stem));
  const differing = (used: Twins[]): number => {
    const rows = [0, 1].flatMap((side) => {
      const columns = [...source[side]!, ...used.map((it) => it.columns[side]!)];
      return body.map(({ cells }) => ({ cells: [columns.map((it) => cells[it]).join('\n')] }));
    });
    return variety(rows, [0]);
  };
  const isSpare = ({ stem }: Twins): boolean =>
    ranked[0]!.rank < 2 || isClip(stem) || /psnr|ssim|vmaf|size/.test(stem);
  const used: Twins[] = [];
  for (const { part } of ranked) {
    const needed = used.length === 0 || !isSpare(part);
    if (needed || differing([...used, part]) > differing(used)) used.push(part);
  }
  return used;
}
