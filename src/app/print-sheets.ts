import { InputError, type Problem } from '../common/problem.js';
import { readPanel } from '../paper/panel.js';
import { formFonts, formText } from '../paper/pdf/forms.js';
import type { PaperSize } from '../paper/pdf/pages.js';
import type { Printing } from '../paper/printing.js';
import { checkSeated } from '../paper/seating.js';
import { writeSheets } from '../paper/sheets.js';
import { missingCharacters } from '../picture/font.js';
import { adaptiveOnPaper } from '../preflight/checks/room.js';
import { loadRunningOrder } from '../preflight/load-design.js';
import { loadRig } from '../rig/load.js';

export interface SheetsRequest {
  output: string;
  rig?: string;
  panel: number;
  viewers?: string;
  paper: PaperSize;
  reveal?: boolean;
}

/** Writes a panel's papers. `measured` says that their marks will be read with a ruler. */
export async function printSheets(
  designFile: string,
  options: SheetsRequest,
): Promise<{ files: string[]; problems: Problem[]; measured: boolean }> {
  const room = loadRig(options.rig);
  const { rig } = room;
  const panel = options.viewers && (await readPanel(options.viewers, undefined, options.panel));
  const { viewers, problems: flags } = panel || { viewers: [], problems: [] };
  if (options.viewers) checkSeated(viewers, rig.seats, options.viewers);
  const loaded = await loadRunningOrder(designFile);
  const refusals = adaptiveOnPaper(loaded.design, room);
  if (refusals.length > 0) throw new InputError(refusals);
  const plan = loaded.planFor(options.panel);
  const { paper: size, reveal = false } = options;
  const printing = { design: loaded.design, plan, rig, viewers, size, reveal };
  const { files, problems } = await writeSheets(printing, options.output);
  return {
    files,
    problems: [...flags, ...unprintable(printing), ...problems],
    measured: plan.scale.kind === 'continuous',
  };
}

function unprintable(printing: Printing): Problem[] {
  const { design, plan, viewers } = printing;
  const cells = plan.sessions.flatMap((session) => session.cells);
  const names = [design.name, ...viewers.map(({ id }) => id), ...cells.map(({ source }) => source)];
  const missing = [
    ...new Set([
      ...missingCharacters(names.join(' '), plan.fonts),
      ...missingCharacters(formText(design), formFonts(printing)),
    ]),
  ]
    .slice(0, 10)
    .join(' ');
  if (!missing) return [];
  const message = `The font lacks ${missing}, so some text prints as empty boxes.`;
  return [
    { severity: 'warning', message, remedy: 'Use other characters, or give the design a "font".' },
  ];
}
