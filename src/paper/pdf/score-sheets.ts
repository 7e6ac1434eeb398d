import type { Viewer } from '../../design/viewer.js';
import type { Session } from '../../design/plan.js';
import { wordsOf } from '../../design/wording.js';
import {
  bySeat,
  footerOf,
  inGroups,
  markingOf,
  type Printing,
  spareColumns,
  titleOf,
} from '../printing.js';
import { type Band, bandFor, type Column } from './bands.js';
import { drawOwner } from './owner.js';
import { Pages } from './pages.js';

const headerHeight = 20;

/** A set of pages for each viewer, or one blank set to copy. Each session starts a new page. */
export function scoreSheets(printing: Printing): Promise<Buffer> {
  const { design, plan, viewers, size } = printing;
  const pages = new Pages(`Score sheets: ${titleOf(printing)}`, size, printing.plan.fonts);
  const band = bandFor(markingOf(printing));
  const leastGap = plan.scale.kind === 'continuous' ? 3 : 6;
  const room = pages.area.height - headerHeight + leastGap;
  const perPage = Math.floor(room / (band.height + leastGap));
  const pitch = Math.min(room / perPage, band.height + 10);
  const set = plan.sessions.flatMap((session, i) =>
    inGroups(bandsOf(session, band), perPage).map((bands) => ({ session: i + 1, bands })),
  );
  const length = design.labels && !design.language ? '↕ 100 mm' : wordsOf(design).sheet.lineLength;
  const check = plan.scale.kind === 'continuous' ? `${length} · ` : '';
  for (const viewer of viewers.length > 0 ? bySeat(viewers) : [undefined]) {
    set.forEach(({ session, bands }, page) => {
      pages.newPage(footerOf(printing), `${check}${page + 1}/${set.length}`);
      drawHeader(pages, printing, session, viewer);
      bands.forEach((columns, i) =>
        band.draw(
          pages,
          pages.area.y + headerHeight + i * pitch,
          columns,
          trainingNote(printing, columns),
        ),
      );
    });
  }
  return pages.finish();
}

/** The session's columns, then spare ones up to the end of a band. */
function bandsOf(session: Session, band: Band): Column[][] {
  const least = session.cells.length + spareColumns(session);
  const columns = Array.from(
    { length: Math.ceil(least / band.columns) * band.columns },
    (_, i): Column => session.cells[i]?.number ?? 'spare',
  );
  return inGroups(columns, band.columns);
}

function drawHeader(pages: Pages, printing: Printing, session: number, viewer?: Viewer): void {
  const { x, y, width } = pages.area;
  const { sheet } = wordsOf(printing.design);
  drawOwner(pages, sheet, viewer);
  const heading = { size: 14, bold: true };
  pages.text(`${sheet.session} ${session}`, pages.right, y + 3.5, {
    ...heading,
    align: 'right',
    width: width - 150,
  });
  pages.block(printing.plan.scale.question, { x, y: y + 8, width, height: 11 }, heading);
}

/** Such as "Training 1–3", if any of the columns are training. */
function trainingNote({ design, plan }: Printing, columns: Column[]): string {
  const numbers = plan.sessions[0]!.cells.flatMap(({ number, role }) =>
    role === 'training' && columns.includes(number) ? number : [],
  );
  const span = [...new Set([numbers[0], numbers.at(-1)])].join('–');
  return span && `${wordsOf(design).sheet.training} ${span}`;
}
