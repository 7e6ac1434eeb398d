import type { Command } from 'commander';
import { InputError, RunError } from '../../common/problem.js';
import { describeErasure, eraseViewer } from '../../record/erase/erase.js';
import { findRecord } from '../../record/find.js';
import { examples } from '../options.js';
import { printable, printProblems, printResult } from '../print.js';
import { openTerminal } from '../terminal.js';

interface Options {
  data: string;
  yes?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description('erase a viewer who has withdrawn, from a record and its backups')
    .argument('<viewer>', 'the id of that viewer')
    .requiredOption('--data <dir>', "the test's data folder, or the record itself")
    .option('--yes', 'do not ask first')
    .addHelpText('after', examples('erase v07 --data results'))
    .action(async (viewer: string, options: Options) => {
      const record = findRecord(options.data);
      if (!options.yes) await confirm(describeErasure(record, viewer));
      const { lines, files, problems } = eraseViewer(record, viewer);
      const message = lines.join(' ');
      printResult(options, { record, files, message, problems }, () => lines.join('\n'));
      printProblems(problems);
    });
}

async function confirm(what: string): Promise<void> {
  if (!process.stdin.isTTY) {
    throw new InputError({ message: `${what} Nothing is erased yet.`, remedy: 'Add --yes.' });
  }
  const terminal = openTerminal();
  const question = `${printable(what)}\nType "yes" to go on: `;
  const answer = await terminal.ask(question, new AbortController().signal).finally(terminal.close);
  if (answer?.trim().toLowerCase() !== 'yes') throw new RunError('Nothing was erased.');
}
