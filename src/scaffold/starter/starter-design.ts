import { availableParallelism } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { methodNamed, showsReference } from '../../design/methods/index.js';
import type { Design } from '../../design/schema.js';
import { toYaml } from '../../formats/yaml/write.js';
import { wantsDecoding } from '../../media/prepared.js';
import { contentFields } from './design-fields.js';
import { findClips } from './find-clips.js';
import { isRaw, type RawFormat, rawFormatIn, shapeOf, tested } from './guess-format.js';
import { type GuessedSource, guessLayout } from './guess-layout.js';
import { bitRateIn, codecIn, isReferenceWord, wordsOf } from './name-words.js';
import { areOriginals, codedClips, withConditions } from './originals.js';
import { guessPicture, leadingShape, type Shapes } from './guess-picture.js';

interface StarterOptions {
  method?: Design['method'];
  /** Whether to follow a symbolic link. By default, all are followed. */
  follows?: (link: string) => boolean;
}

export interface StarterDesign {
  name: string;
  text: string;
  mode: Design['mode'];
  sources: GuessedSource[];
  /** What was guessed, a sentence each. */
  guesses: string[];
  leftOut: string[];
  /** What `prepare` has to do. */
  toEncode: boolean;
  toDecode: boolean;
}

const suggestions = `
# Other keys that most tests want:
# repeats: 2 # cells shown a second time, to test each viewer's consistency
# catch: 2 # cells of reference against reference
# length: 10s # play only the start of each clip
# matrix: bt601 # for clips that were made in standard definition
# timing: { caption: 2s, vote: 5s }
`;

export const pathsOf = ({ reference, clips }: GuessedSource): string[] => [
  ...(reference ? [reference] : []),
  ...clips.values(),
];

/** A design for the clips in `folder`, to be saved in `destination`. */
export async function starterDesign(
  folder: string,
  destination: string,
  { method: chosenMethod, follows }: StarterOptions = {},
): Promise<StarterDesign> {
  const name = basename(resolve(folder)) || 'test';
  const { sources: found, leftOut } = guessLayout(findClips(folder, follows), name);
  const guesses: string[] = [];
  const formats = rawFormats(found, folder, guesses);
  const all = await shapesOf(found, folder, formats);
  const shapes = found.flatMap((source) => leadingShape(source, all) ?? []);
  const inReferenceFolder = found
    .flatMap(pathsOf)
    .every((path) => wordsOf(join(name, dirname(path))).some(isReferenceWord));
  const toEncode =
    (!chosenMethod || showsReference(methodNamed(chosenMethod))) &&
    areOriginals(found, chosenMethod !== undefined || inReferenceFolder);
  const sources = toEncode ? withConditions(found, shapes) : found;
  const method = chosenMethod ?? guessMethod(sources, guesses);
  const { sizes, ...picture } = guessPicture(found, all, guesses);
  const conditions = sources.flatMap(({ clips }) => [...clips.keys()]);
  if (toEncode) {
    guesses.push(
      'These are references, so there is nothing to compare yet. The conditions are examples: put in your own, and "prepare --encode" makes their clips.',
    );
  } else if (conditions.some((condition) => codecIn(condition) ?? bitRateIn(condition))) {
    guesses.push(
      "Codecs and bit rates are read from the conditions' names. A bare number is taken as kb/s.",
    );
  }
  const prefix = relative(resolve(destination), resolve(folder)).replace(/(?<=.)$/, '/');
  const content = {
    ...contentFields(sources, prefix, formats, sizes),
    ...(toEncode && { clip: codedClips }),
  };
  const text = toYaml({ name, method, ...picture, seed: 1, ...content }) + suggestions;
  const toDecode = found.flatMap(pathsOf).some((path) => wantsDecoding(join(folder, path)));
  return { name, text, mode: picture.mode, sources, guesses, leftOut, toEncode, toDecode };
}

function guessMethod(sources: GuessedSource[], guesses: string[]): Design['method'] {
  if (sources.every(({ reference }) => reference)) {
    guesses.push('The method is dsis-1, which shows the reference before each clip.');
    return 'dsis-1';
  }
  guesses.push('The method is acr, since no clip is named as a reference, such as park_ref.y4m.');
  if (areOriginals(sources, true)) {
    guesses.push(
      'Each source has one clip. If these are references, there is nothing to compare yet: start again with --method dsis-1, for conditions that "prepare --encode" can make.',
    );
  }
  return 'acr';
}

/** What a raw file's name leaves out comes from its source's other names, or is assumed. */
function rawFormats(
  sources: GuessedSource[],
  folder: string,
  guesses: string[],
): Map<string, RawFormat> {
  const assumed = { size: '1920x1080', pixelFormat: 'yuv420p' };
  const unnamed = new Set<string>();
  const corrected: string[] = [];
  const formats = new Map<string, RawFormat>();
  for (const source of sources) {
    const named = pathsOf(source).map(rawFormatIn);
    const any = <Key extends keyof RawFormat>(key: Key): RawFormat[Key] =>
      named.find((format) => format[key])?.[key];
    for (const path of pathsOf(source).filter(isRaw)) {
      const {
        size = any('size'),
        pixelFormat = any('pixelFormat'),
        rate = any('rate'),
        scan = any('scan'),
        range = any('range'),
      } = rawFormatIn(path);
      const guess = {
        size: size ?? assumed.size,
        pixelFormat: pixelFormat ?? assumed.pixelFormat,
        rate,
        scan,
        range,
      };
      const format = tested(resolve(folder, path), guess);
      formats.set(path, format);
      if (!rate) unnamed.add("the mode's rate");
      if (!isDeepStrictEqual(format, guess)) {
        corrected.push(`By its samples, ${path} is ${format.size} ${format.pixelFormat}.`);
        continue;
      }
      if (!size) unnamed.add(`a size of ${assumed.size}`);
      if (!pixelFormat) unnamed.add(assumed.pixelFormat);
    }
  }
  if (formats.size > 0)
    guesses.push(
      'The formats of raw YUV files are read from their names, and tested against their samples.',
    );
  if (unnamed.size > 0)
    guesses.push(`Where no name says, ${[...unnamed].join(' and ')} is assumed.`);
  const more =
    corrected.length > 3 ? [`The same goes for ${corrected.length - 3} more files.`] : [];
  guesses.push(...corrected.slice(0, 3), ...more);
  return formats;
}

async function shapesOf(
  sources: GuessedSource[],
  folder: string,
  formats: Map<string, RawFormat>,
): Promise<Shapes> {
  const shapes: Shapes = new Map();
  const waiting = sources.flatMap(pathsOf);
  // ffprobe is slow to start, so several run at once.
  const work = async (): Promise<void> => {
    for (let path; (path = waiting.pop());) {
      shapes.set(path, await shapeOf(resolve(folder, path), formats.get(path) ?? {}));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return shapes;
}
