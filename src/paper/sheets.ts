import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '../common/files.js';
import type { Problem } from '../common/problem.js';
import { writeTable } from '../formats/table/write.js';
import { forms, hasForms } from './pdf/forms.js';
import { instructions } from './pdf/instructions.js';
import { runningOrder } from './pdf/running-order.js';
import { scoreSheets } from './pdf/score-sheets.js';
import { seatPlan } from './pdf/seat-plan.js';
import type { Printing } from './printing.js';
import { isFilledIn, marksTemplate } from './template.js';

const documents = {
  'score-sheets': scoreSheets,
  instructions,
  'running-order': runningOrder,
  'seat-plan': seatPlan,
};

/** Writes all of a panel's papers. A template that has been typed in is kept. */
export async function writeSheets(
  printing: Printing,
  folder: string,
): Promise<{ files: string[]; problems: Problem[] }> {
  const pathOf = (name: string): string => join(folder, `panel-${printing.plan.panel}-${name}`);
  const files: string[] = [];
  const problems: Problem[] = [];
  for (const [name, draw] of Object.entries({
    ...documents,
    ...(hasForms(printing.design) && { forms }),
  })) {
    const [file, content] = [pathOf(`${name}.pdf`), await draw(printing)];
    await writeWhole(file, (path) => writeFile(path, content));
    files.push(file);
  }
  const template = marksTemplate(printing);
  for (const file of [pathOf('marks.csv'), pathOf('marks.xlsx')]) {
    if (await isFilledIn(file, template)) {
      const message = 'This file holds entries that a new template would lose, so it is kept.';
      problems.push({ severity: 'warning', file, message, remedy: 'Move it to get a blank one.' });
    } else {
      await writeTable(file, template, 'Marks');
      files.push(file);
    }
  }
  return { files, problems };
}
