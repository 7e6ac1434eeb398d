import { InputError, type Problem } from '../common/problem.js';
import { findColumn, isMissing, parseTables, readTables } from '../formats/table/file.js';
import type { TableRow } from '../formats/table/file.js';
import { failedVisionTest, type Viewer } from '../design/viewer.js';
import { type Detail, detailColumns, type PanelRow } from './panel-columns.js';
import { Findings, type Headed, underHeader, viewerNames } from './rows.js';
import { quoted } from '../common/quoted.js';

const mostRows = 5000;
const longestId = 64;

/**
 * The viewers of one panel, from a CSV or xlsx file or, given its bytes, from an upload. If the
 * file has a "panel" column, `panel` chooses the rows. The problems returned are warnings.
 */
export async function readPanel(
  file: string,
  bytes?: Uint8Array,
  panel?: number,
): Promise<{ viewers: Viewer[]; problems: Problem[] }> {
  const { rows, problems } = await readPanels(file, bytes);
  const panels = [...new Set(rows.map((row) => row.panel))];
  const viewers = rows.flatMap(({ panel: its, ...viewer }) =>
    its === undefined || its === (panel ?? panels[0]) ? [viewer] : [],
  );
  if (viewers.length > 0 && (panel !== undefined || panels.length === 1)) {
    return { viewers, problems };
  }
  throw new InputError({
    file,
    message: `The file is for panel${panels.length > 1 ? 's' : ''} ${panels.join(', ')}.`,
    remedy: 'Choose a panel that it has, or delete its "panel" column.',
  });
}

/** Every viewer in the file, with their panel if the file says. */
export async function readPanels(
  file: string,
  bytes?: Uint8Array,
): Promise<{ rows: PanelRow[]; problems: Problem[] }> {
  const findings = new Findings();
  const headed = await findPanelTable(file, bytes, findings);
  const idColumn = findColumn(headed.header.cells, viewerNames)!;
  const details = detailColumns(headed.header.cells);
  checkColumns(headed, [idColumn, ...details.keys()], findings);
  const read = headed.rows.flatMap((row) => {
    const viewer = readViewer(headed, row, idColumn, details, findings);
    return viewer ? [{ row, viewer }] : [];
  });
  refuseClashes(headed, read, findings);
  findings.throwIfBad();
  if (read.length === 0) {
    throw new InputError({ file, message: 'It lists no viewers.', remedy: 'Add a row for each.' });
  }
  for (const { row, viewer } of read.filter(({ viewer }) => failedVisionTest(viewer))) {
    const message = `${viewer.id} failed the vision screening (${visionFaults(viewer)}).`;
    findings.warn(headed.table, [row], message, 'They can still vote, and are flagged.');
  }
  return { rows: read.map(({ viewer }) => viewer), problems: findings.problems };
}

const visionFaults = ({ acuity = 1, colourVision }: Viewer): string =>
  [acuity < 1 && `acuity ${acuity}`, colourVision === 'deficient' && 'deficient colour vision']
    .filter(Boolean)
    .join(', ');

async function findPanelTable(
  file: string,
  bytes: Uint8Array | undefined,
  findings: Findings,
): Promise<Headed> {
  const tables = await (bytes ? parseTables(bytes, file) : readTables(file));
  const hasIds = (cells: string[]): boolean => findColumn(cells, viewerNames) !== undefined;
  const hasDetails = (cells: string[]): boolean => hasIds(cells) && detailColumns(cells).size > 0;
  const [first, ...others] = tables.flatMap(
    (table) => underHeader(table, hasDetails) ?? underHeader(table, hasIds) ?? [],
  );
  if (!first) {
    throw new InputError({
      file,
      message: 'No column is named "viewer" or "id".',
      remedy: 'Head the columns: viewer, seat, acuity, colour vision, dominant eye, expert.',
    });
  }
  if (first.rows.length > mostRows) {
    const message = `It has ${first.rows.length} rows, and the limit is ${mostRows}.`;
    throw new InputError({ file, message, remedy: 'Check that this is the file you meant.' });
  }
  for (const { table } of others) {
    const remedy = 'For several panels, use one sheet with a "panel" column.';
    findings.warn(
      table,
      [],
      'Only the first sheet of viewers is read, and this one is not.',
      remedy,
    );
  }
  return first;
}

function checkColumns(headed: Headed, used: number[], findings: Findings): void {
  for (const column of used) findings.refuseTwin(headed, column);
  const unused = headed.header.cells.filter((name, column) => name && !used.includes(column));
  if (unused.length === 0) return;
  const message = `These columns are not read: ${unused.slice(0, 20).map(quoted).join(', ')}.`;
  findings.warn(headed.table, [headed.header], message);
}

function readViewer(
  { table }: Headed,
  row: TableRow,
  idColumn: number,
  details: Map<number, Detail>,
  findings: Findings,
): PanelRow | undefined {
  const id = row.cells[idColumn]!.replace(/\s+/g, ' ');
  const viewer: PanelRow = { id };
  for (const [column, detail] of details) {
    const cell = row.cells[column]!;
    const value = isMissing(cell) ? null : detail.read(cell);
    if (value === undefined) {
      findings.error(
        table,
        [row, column],
        `${quoted(cell)} is not understood.`,
        `Give ${detail.wanted}.`,
      );
    } else if (value !== null) {
      Object.assign(viewer, { [detail.key]: value });
    } else if (detail.key === 'panel' && id) {
      findings.error(table, [row, column], 'The panel is missing.', `Give ${detail.wanted}.`);
    }
  }
  if (id && id.length <= longestId && !/\p{Cc}/u.test(id)) return viewer;
  // A list that was laid out by seat has rows for the empty seats too.
  const emptySeat = !id && Object.keys(viewer).every((key) => /^(id|seat|panel)$/.test(key));
  const message = id
    ? `An id is plain text of up to ${longestId} characters.`
    : 'The id is missing.';
  if (!emptySeat) findings.error(table, [row, idColumn], message, 'Give a pseudonym, such as V07.');
  return undefined;
}

function refuseClashes(
  { table }: Headed,
  read: { row: TableRow; viewer: PanelRow }[],
  findings: Findings,
): void {
  const firstRows = new Map<string, number>();
  const claim = (key: string, row: TableRow, what: string, remedy: string): void => {
    const first = firstRows.get(key);
    if (first === undefined) firstRows.set(key, row.number);
    else findings.error(table, [row], `${what} is in row ${first} too.`, remedy);
  };
  for (const { row, viewer } of read) {
    const { id, seat, panel } = viewer;
    claim(`id ${id.toLowerCase()}`, row, `Viewer ${quoted(id)}`, 'Give each viewer one row.');
    if (seat) claim(`seat ${panel} ${seat}`, row, `Seat ${seat}`, 'Give each viewer their own.');
  }
}
