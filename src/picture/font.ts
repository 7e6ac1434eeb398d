import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type * as Fontkit from 'fontkit';
import { fontFile } from '../common/font-file.js';
import { writtenForm } from '../language/tags.js';
import type { Font } from '../video/picture.js';

export const captionFont = 'DejaVuSans';

interface Face {
  familyName: string;
  postscriptName: string;
  /** The family's names, by the tags of their languages. */
  name?: { records: { fontFamily?: Record<string, string> } };
  hasGlyphForCodePoint(code: number): boolean;
}

/** There are none in a file that is not a font. */
function facesIn(file: string): Face[] {
  const fontkit = createRequire(import.meta.url)('fontkit') as typeof Fontkit;
  try {
    if (!statSync(file).isFile()) return [];
    const opened = fontkit.openSync(file) as unknown as Face & { fonts?: Face[] };
    // The tables are read only when they are asked for, so this is what finds a damaged one.
    return (opened.fonts ?? [opened]).filter(
      (face) => face.hasGlyphForCodePoint(32) || face.familyName,
    );
  } catch {
    return [];
  }
}

const faces = new Map<string, Face[]>();

function faceOf({ file, index }: Font): Face | undefined {
  if (!faces.has(file)) faces.set(file, facesIn(file));
  return faces.get(file)![index];
}

const usualFont = (): Font => ({ file: fontFile(captionFont), index: 0 });

const has = (face: Face | undefined, character: string): boolean =>
  face?.hasGlyphForCodePoint(character.codePointAt(0)!) ?? false;

/** The characters of a text that a caption would show as empty boxes, each once. */
export function missingCharacters(text: string, fonts: Font[] = []): string[] {
  const all = [usualFont(), ...fonts];
  const unusual = new Set(text.normalize().replace(/[\s!-~]/g, ''));
  return [...unusual].filter((character) => !all.some((font) => has(faceOf(font), character)));
}

/**
 * For paper, where a line is set in one font: the one that has most of its characters, with its name
 * if it is a `member` of a collection. There is none if the usual font will do.
 */
export function fontFor(
  text: string,
  fonts: Font[],
): { file: string; member?: string } | undefined {
  if (fonts.length === 0) return undefined;
  const lacking = (font: Font): number =>
    [...text].filter((character) => !has(faceOf(font), character)).length;
  const usual = usualFont();
  const best = [...fonts.filter(({ first }) => first), usual, ...fonts].reduce((a, b) =>
    lacking(b) < lacking(a) ? b : a,
  );
  if (best === usual) return undefined;
  return {
    file: best.file,
    member: /\.ttc$/i.test(best.file) ? faceOf(best)!.postscriptName : undefined,
  };
}

/** Plain sans-serif faces come first, so far as the names of their files tell. */
function* systemFaces(): Generator<[Font, Face]> {
  const { XDG_DATA_HOME, XDG_DATA_DIRS } = process.env;
  const roots = [
    XDG_DATA_HOME || join(homedir(), '.local/share'),
    ...(XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':'),
  ];
  const folders = [
    ...roots.map((root) => join(root, 'fonts')),
    join(homedir(), '.fonts'),
    '/System/Library/Fonts',
    '/Library/Fonts',
  ];
  const oddness = (file: string): number =>
    2 * Number(/bold|black|light|thin|medium|italic|oblique|condensed|mono|emoji/i.test(file)) +
    Number(/serif|ming|song|kai|unifont/i.test(file));
  const files = folders.flatMap(filesUnder).filter((file) => /\.(ttf|otf|ttc)$/i.test(file));
  for (const file of files.sort().sort((a, b) => oddness(a) - oddness(b))) {
    for (const [index, face] of facesIn(file).entries()) yield [{ file, index }, face];
  }
}

function filesUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) =>
      join(folder, name),
    );
  } catch {
    return [];
  }
}

/** A file, from `folder`, or else a family that the system has. */
export function fontNamed(name: string, folder: string): Font | undefined {
  const file = resolve(folder, name.replaceAll('\\', '/'));
  if (facesIn(file).length > 0) return { file, index: 0 };
  if (/\.(ttf|otf|ttc)$/i.test(name)) return undefined;
  for (const [font, { familyName }] of systemFaces()) {
    if (familyName?.toLowerCase() === name.toLowerCase()) return font;
  }
  return undefined;
}

/** Languages that draw the same characters differently, and how a font for each ends its name. */
const regions: Record<string, RegExp> = {
  'ja-Jpan': / JP?$/,
  'zh-Hans': / (SC|CN|GB)$/,
  'zh-Hant': / (TC|TW|HK)$/,
  'ko-Kore': / KR?$/,
};

/** A font for one of those regions says so in its name, or has a name in that language. */
function suits({ familyName, name }: Face, language: string): boolean {
  const form = writtenForm(language);
  const tags = Object.keys(name?.records.fontFamily ?? {});
  const own = tags.filter((tag) => /^(ja|zh|ko)(-[A-Z]{2})?$/.test(tag)).map(writtenForm);
  return (regions[form]?.test(familyName) ?? true) || own.includes(form);
}

/** The family of any font that would draw a language's characters as another region does. */
export const foreignFamily = (fonts: Font[], language: string): string | undefined =>
  fonts.map(faceOf).find((face) => face && has(face, '直') && !suits(face, language))?.familyName;

/**
 * One font that has all of some characters or, failing that, few that have as many as can be. Those
 * that are made for the language come first.
 */
function systemFontsFor(characters: string[], language = 'en'): Font[] {
  if (characters.length === 0) return [];
  let best: { font: Font; rest: string[]; suited: boolean } | undefined;
  for (const [font, face] of systemFaces()) {
    const rest = characters.filter((character) => !has(face, character));
    if (rest.length === characters.length) continue;
    const suited = suits(face, language);
    if (!best || (suited === best.suited ? rest.length < best.rest.length : suited)) {
      best = { font, rest, suited };
    }
    if (suited && rest.length === 0) break;
  }
  return best ? [best.font, ...systemFontsFor(best.rest, language)] : [];
}

/** Some fonts, and after them those of the system that a text still needs. */
export const fontsToSet = (text: string, fonts: Font[] = [], language?: string): Font[] => [
  ...fonts,
  ...systemFontsFor(missingCharacters(text, fonts), language),
];
