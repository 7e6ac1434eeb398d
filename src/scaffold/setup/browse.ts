import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { counted } from '../../common/counted.js';
import { formatNamed } from '../../media/formats/index.js';
import { isWithin, realPath } from '../design-files.js';
import { entriesOf, isFolder } from '../starter/find-clips.js';
import { schemaLine } from '../starter/save.js';
import { pathsOf, starterDesign } from '../starter/starter-design.js';
import { checkNotHidden, hiddenPaths, readable, type Surroundings } from './bounds.js';
import type { Answered, Sent } from './schemas.js';

const mostListed = 1000;

const linksNote = (links: number): string[] =>
  links > 0
    ? [
        `Passed over: ${counted(links, 'link')} leading out of the rig's design folders, or nowhere.`,
      ]
    : [];

export function listFolder(sent: Sent<'folder'>, around: Surroundings): Answered<'folder'> {
  if (sent.folder === undefined) {
    const [there, absent] = [true, false].map((wanted) =>
      around.folders.filter((path) => existsSync(path) === wanted),
    ) as [string[], string[]];
    const notes = absent.map((path) => `${path} is not there. Is its disk mounted?`);
    return { folders: there.map((path) => ({ name: path, path })), clips: 0, notes };
  }
  const folder = readable(around, sent.folder);
  const all = entriesOf(folder);
  const entries = all.filter(
    (entry) => !entry.isSymbolicLink() || isWithin(around.folders, join(folder, entry.name)),
  );
  // A folder is often named after a condition.
  const hidden = new Set([...hiddenPaths(around)].flatMap((path) => [path, dirname(path!)]));
  const order = new Intl.Collator('en', { numeric: true });
  const subfolders = entries
    .filter((entry) => isFolder(folder, entry))
    .map(({ name }) => ({ name, path: join(folder, name) }))
    .sort((a, b) => order.compare(a.name, b.name));
  const folders = subfolders.filter(({ path }) => !hidden.has(realPath(path)));
  const names = new Set(entries.map(({ name }) => name));
  const isCopy = (name: string): boolean =>
    names.has(parse(name).name) && !!formatNamed(parse(name).name);
  const above = dirname(folder);
  return {
    folder,
    parent: above !== folder && isWithin(around.folders, above) ? above : undefined,
    folders: folders.slice(0, mostListed),
    clips: [...names].filter((name) => formatNamed(name) && !isCopy(name)).length,
    notes: [
      ...linksNote(all.length - entries.length),
      ...(folders.length < subfolders.length
        ? ['Blind mode hides the folders of the test that is under way.']
        : []),
      ...(folders.length > mostListed ? [`Only the first ${mostListed} folders are listed.`] : []),
    ],
  };
}

export async function guessDesign(
  sent: Sent<'guess'>,
  around: Surroundings,
): Promise<Answered<'guess'>> {
  const folder = readable(around, sent.folder);
  const holding = around.folders.filter((root) => isWithin([root], folder));
  // Clips may be on a disk that is only to be read.
  const home = [...holding, ...around.folders].find(canWrite) ?? holding[0]!;
  let links = 0;
  const follows = (link: string): boolean => isWithin(around.folders, link) || !++links;
  const { name, text, sources, guesses, leftOut } = await starterDesign(folder, home, { follows });
  const paths = [...sources.flatMap(pathsOf), ...leftOut];
  checkNotHidden(
    around,
    paths.map((path) => join(folder, path)),
  );
  return {
    file: freeName(
      home,
      [...name.replace(/^\.+|[\p{Cc}\\]/gu, '')].slice(0, 40).join('') || 'design',
    ),
    text: schemaLine('design') + text,
    guesses: [...guesses, ...linksNote(links)],
    leftOut,
  };
}

function canWrite(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

function freeName(folder: string, stem: string): string {
  for (let n = 1; ; n++) {
    const file = join(folder, `${stem}${n > 1 ? `-${n}` : ''}.yaml`);
    if (!existsSync(file)) return file;
  }
}
