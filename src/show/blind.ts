import { isError, type Problem } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import { REFERENCE, stimuliOf } from '../design/stimuli.js';
import type { Show } from './show.js';

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const anyOf = (texts: string[]): string =>
  [...new Set(texts)]
    .sort((a, b) => b.length - a.length)
    .map(escaped)
    .join('|') || '(?!)';

function concealerOf({ clips, design }: LoadedDesign): (text: string) => string {
  const paths = new RegExp(`(?:${anyOf(clips.map(({ path }) => path))})(?:/[^\\s,:]*)?`, 'g');
  const names = stimuliOf(design)
    .map(({ condition }) => condition.name)
    .filter((name) => name !== REFERENCE);
  // A name that is also a word or a figure, such as "low" or "10", is hidden only where it is quoted
  // or part of a path.
  const plain = (name: string): boolean => /^(\p{L}+|[\d.]+)$/u.test(name);
  const conditions = new RegExp(
    `(?<=["/])(?:${anyOf(names)})(?=["/.])|(?<![\\w-])(?:${anyOf(names.filter((name) => !plain(name)))})(?![\\w-])`,
    'g',
  );
  return (text) => text.replace(paths, '[a clip]').replace(conditions, '[a condition]');
}

const concealers = new WeakMap<LoadedDesign, (text: string) => string>();

/** In blind mode, takes the names of clips and conditions out of a message. The log keeps them. */
export function concealer({ state, test }: Show): (text: string) => string {
  if (!state.blind || !test) return (text) => text;
  const { loaded } = test.parts;
  if (!concealers.has(loaded)) concealers.set(loaded, concealerOf(loaded));
  return concealers.get(loaded)!;
}

/**
 * An error keeps its names, since it stops a design from loading and must be mended. But while the
 * show waits for a clip, they would tell what the next cell holds.
 */
export function problemsView(show: Show, problems: Problem[]): Problem[] {
  const conceal = concealer(show);
  const awaitsClip = show.state.stop?.faults?.includes('clip');
  return problems.map((problem) => {
    if (isError(problem) && !awaitsClip) return problem;
    const { file, message, remedy } = problem;
    return {
      ...problem,
      file: file && conceal(file),
      message: conceal(message),
      remedy: remedy && conceal(remedy),
    };
  });
}
