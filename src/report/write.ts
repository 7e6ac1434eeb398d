import { readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '../common/files.js';
import { textOf } from '../formats/chart/markup.js';
import { fontFor, fontsToSet } from '../picture/font.js';
import { formatCsv } from '../formats/table/write.js';
import type { Results } from '../analysis/analyse.js';
import { refuseToOverwrite } from '../analysis/overwrite.js';
import type { Study } from '../analysis/study.js';
import { renderReport } from './page.js';
import { resultTables } from './tables.js';

const figureNames =
  '(rate-quality|stimuli)(-dmos|-jod)?|scales?|shares|ranking|lossless|thresholds|distribution|viewers|labs|displays|panels|metrics|siti';
const tableNames =
  'scales|scale-differences|shares|stimuli|ranking|anchor|bd-rate|efficiency|metrics|metric-pairs|siti|thresholds|questionnaire|groups';
const ours = new RegExp(
  String.raw`^(figure-\d+-(${figureNames})(-\d+)?\.(svg|pdf)|table-\d+-(${tableNames})\.tex)$`,
);

/** Writes the page, with its figures and tables beside it, and gives the page's path. */
export async function writeReport(
  folder: string,
  study: Study,
  results: Results,
  groups?: Map<string, Results>,
): Promise<string> {
  const { html, charts, tables: latex } = renderReport(study, results, groups);
  const tables = new Map(
    resultTables(results).map(([name, rows]) => [`results-${name}.csv`, rows]),
  );
  const files = new Map<string, string | Buffer>([
    ['report.html', html],
    ['results.json', `${JSON.stringify(results, null, 2)}\n`],
  ]);
  for (const [name, rows] of tables) if (rows.length > 0) files.set(name, formatCsv(rows));
  for (const [name, text] of latex) files.set(name, text());
  // The PDF library is slow to load, and an analysis without a report has no use for it.
  const { chartAsPdf } = await import('../formats/chart/pdf.js');
  const fonts = fontsToSet(textOf([...charts.values()]), [], results.wording[0]?.language);
  for (const [name, chart] of charts) {
    const pdf = await chartAsPdf(chart, (label) => fontFor(label, fonts));
    files.set(name, `${chart.text}\n`).set(name.replace(/svg$/, 'pdf'), pdf);
  }
  for (const name of [...files.keys(), ...tables.keys()])
    refuseToOverwrite(study, join(folder, name));
  for (const [name, text] of files)
    await writeWhole(join(folder, name), (path) => writeFile(path, text));
  // What an earlier report left there would pass for a part of this one.
  for (const name of await readdir(folder)) {
    if (!files.has(name) && (tables.has(name) || ours.test(name))) await rm(join(folder, name));
  }
  return join(folder, 'report.html');
}
