import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from '../shell.js';
import { commandSections } from './commands.js';
import { keySections } from './keys.js';
import { wordSections } from './words.js';

const schemaOf = (kind) =>
  JSON.parse(readFileSync(join(root, `dist/schemas/${kind}.schema.json`), 'utf8'));

const notation = 'In a heading, `[]` stands for each entry of a list.';

/** The text of each generated page, by its path. It describes the build in dist/. */
export async function referencePages() {
  const { allCommands } = await import('../../dist/cli/program.js');
  const pages = {
    'docs/reference/commands.md': [
      '# Commands',
      'Every command also takes `--help` and `--json`. With `--json`, standard output holds one JSON document and nothing else, and logs and progress go to standard error. The exit status is 0 for success, 1 for a failed check or run, and 2 for bad usage or input.',
      ...commandSections(await allCommands()),
    ],
    'docs/reference/design-keys.md': [
      '# The keys of a design',
      `This page lists every key. [Designs](designs.md) explains them, with examples. ${notation}`,
      ...keySections(schemaOf('design')),
    ],
    'docs/reference/words.md': [
      '# The words that viewers read',
      "This page lists every key that a design's `words` can have, with its English. `greyroom words de` lists them in another language. The translations are model-made. [Test in the viewers' language](../guides/languages.md) has examples.",
      ...(await wordSections()),
    ],
    'docs/reference/rig-keys.md': [
      '# The keys of a rig',
      `This page lists every key. [Rigs](rigs.md) and [the room](room.md) explain them, with examples. ${notation}`,
      ...keySections(schemaOf('rig')),
    ],
  };
  const warning = '<!-- Written by "npm run docs". Change the source, not this page. -->';
  for (const [name, paragraphs] of Object.entries(pages)) {
    const filepath = join(root, name);
    const text = [warning, ...paragraphs].join('\n\n');
    pages[name] = await format(text, { ...(await resolveConfig(filepath)), filepath });
  }
  return pages;
}
