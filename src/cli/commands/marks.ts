import type { Command } from 'commander';
import { maxPanels } from '../../design/viewer.js';
import { counted } from '../../common/counted.js';
import { importMarks, type MarksOptions } from '../../paper/marks.js';
import { findRecord } from '../../record/find.js';
import { TestRecord } from '../../record/record.js';
import { examples, wholeNumber } from '../options.js';
import { printProblems, printResult } from '../print.js';

export function define(command: Command): void {
  command
    .description('add the marks from paper score sheets to a record: all of them, or none')
    .argument('<file>', 'CSV or xlsx, such as the template that "sheets" writes')
    .requiredOption('--data <dir>', "the test's data folder, or the record itself")
    .option('--panel <n>', 'the panel, for rows that do not say', wholeNumber(1, maxPanels))
    .option('--sheet <name>', 'one sheet of a workbook (default: all)')
    .addHelpText('after', examples('marks sheets/panel-1-marks.xlsx --data results'))
    .action(run);
}

async function run(
  file: string,
  options: MarksOptions & { data: string; json?: boolean },
): Promise<void> {
  const record = TestRecord.open(findRecord(options.data));
  const result = await importMarks(record, file, options).finally(() => record.close());
  const { added, viewers, unchanged, corrected, setAside } = result;
  const lines = [
    `Read ${counted(added + unchanged, 'mark')} by ${counted(viewers, 'viewer')}, and added ${unchanged === 0 ? 'them' : added || 'none'} to ${record.file}.`,
    unchanged > 0 && `Already in the record: ${unchanged}.`,
    corrected > 0 && `In place of a different earlier vote: ${corrected}.`,
    setAside > 0 &&
      `Stored, but left out of the results as their showing was set aside: ${setAside}.`,
  ];
  printProblems(result.problems);
  printResult(options, { record: record.file, ...result }, () => lines.filter(Boolean).join('\n'));
}
