import { type Command, Option } from 'commander';
import { defaultFormats, exportFormatOf, exportFormats, writeExport } from '../../votes/export.js';
import { isSimulated } from '../../analysis/proof.js';
import { loadStudy } from '../../votes/load.js';
import { counted } from '../../common/counted.js';
import {
  addInputOptions,
  inputChoicesOf,
  type InputFlags,
  loadOptionsOf,
} from '../analysis-options.js';
import { examples } from '../options.js';
import { printProblems, printResult } from '../print.js';

type Flags = InputFlags & { output: string; format?: string; json?: boolean };

export function define(command: Command): void {
  command
    .description('write the votes that count, for a spreadsheet or another program')
    .argument('<input...>', 'data folders, records, or tables of votes')
    .requiredOption('-o, --output <file>', 'the file to write')
    .addOption(
      new Option('--format <format>', `by default ${defaultFormats}`).choices(exportFormats),
    )
    .option('--pseudonyms', "replace viewers' ids, and leave out seats and free text");
  addInputOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'export greyroom-data -o votes.csv',
        'export greyroom-data --pseudonyms -o for-others.csv',
        'export greyroom-data --format wide -o by-viewer.csv',
        'export greyroom-data --format pwcmp -o choices.csv',
      ),
    )
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const file = flags.output;
  const format = exportFormatOf(file, flags.format);
  const study = await loadStudy(paths, loadOptionsOf(flags), inputChoicesOf(flags));
  await writeExport(study, file, format);
  printProblems(study.notes);
  const { rehearsal, votes } = study;
  const simulated = isSimulated(study);
  const from = rehearsal && !simulated ? ' of a rehearsal' : '';
  const text = `Wrote ${counted(votes.length, simulated ? 'simulated vote' : 'vote')}${from} to ${file}.`;
  printResult(flags, { file, format, votes: votes.length, rehearsal }, () => text);
}
