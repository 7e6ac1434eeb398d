import type { Command } from 'commander';
import { listWords, wordsAsYaml } from '../../app/list-words.js';
import { examples } from '../options.js';
import { printProblems, printResult } from '../print.js';

export function define(command: Command): void {
  command
    .description('list every word that viewers read, with its key, as YAML for a design')
    .argument('[language]', 'a language, such as de, or a design file', 'en')
    .addHelpText('after', examples('words ja', 'words design.yaml'))
    .action((given: string, options: { json?: boolean }) => {
      const list = listWords(given);
      printProblems(list.problems);
      printResult(options, list, () => wordsAsYaml(list.words));
    });
}
