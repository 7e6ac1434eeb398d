import { messageOf } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import { type Cell, clipsIn } from '../design/plan.js';
import type { ShowParts } from './parts.js';

const patienceMs = 10_000;

/** Says if a cell's clips have changed on disk since they were checked. It never rejects. */
export type ClipWatch = (cell: Cell) => Promise<string | undefined>;

export function watchClips(
  { clips }: LoadedDesign,
  parts: Pick<ShowParts, 'stampOf' | 'log' | 'clock'>,
): ClipWatch {
  const stamps = new Map(clips.map(({ path, stamp }) => [path, stamp]));
  const told = new Set<string>();

  async function firstChanged(cell: Cell): Promise<string | undefined> {
    const paths = cell.segments
      .flatMap(({ content }) => clipsIn(content))
      .flatMap(({ path, mix }) => (mix ? [path, mix.reference.path] : [path]));
    for (const path of new Set(paths)) {
      if ((await parts.stampOf(path)) === stamps.get(path)) {
        told.delete(path);
        continue;
      }
      // Blind mode takes its name out of the message.
      if (!told.has(path)) parts.log.warn({ file: path }, 'a clip has changed or gone');
      told.add(path);
      return `${path} has changed or gone since it was checked. It is a clip of "${cell.source}". Move it back, or copy it back and load the design again.`;
    }
    return undefined;
  }

  return (cell) =>
    new Promise((resolve) => {
      const silent = `The clips' disk did not answer in ${patienceMs / 1000} s. Check it.`;
      const cancel = parts.clock.after(patienceMs, () => resolve(silent));
      void firstChanged(cell)
        .catch((error) => `The clips could not be checked (${messageOf(error)}).`)
        .then(resolve)
        .finally(cancel);
    });
}
