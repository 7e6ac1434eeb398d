import { existsSync } from 'node:fs';
import { isError } from '../../common/problem.js';
import type { Condition, Source } from '../../design/schema.js';
import { allSources, clipSpec, conditionsOf, REFERENCE } from '../../design/stimuli.js';
import { referenceSpec } from '../../design/stimuli.js';
import { readTree } from '../../formats/yaml/read.js';
import { entriesAlong } from '../../formats/yaml/tree.js';
import { clipStamp } from '../../media/identity.js';
import { playablePath } from '../../media/prepared.js';
import type { measure } from '../../preflight/load-design.js';
import type { DesignFile } from '../../preflight/read-design.js';
import type { ClipSpec } from '../../video/clip.js';
import type { ClipView, Grid, GridClip } from './schemas.js';

/** A row for each source and a column for each condition, with the state of each clip. */
export async function gridOf(
  { design, folder, text, file }: DesignFile,
  { clips, faulty, problems }: Awaited<ReturnType<typeof measure>>,
  compressed: Set<string | undefined>,
): Promise<Grid> {
  const sound = new Set(clips.flatMap(({ clip, sound }) => (sound ? clip.path : [])));
  const blamed = new Set([...(faulty ?? []), ...problems.filter(isError).map(({ file }) => file)]);

  async function stateOf(path: string): Promise<GridClip['state']> {
    if (!existsSync(path)) return 'missing';
    if (compressed.has(path)) return 'compressed';
    const played = await playablePath(path);
    return sound.has(played) && !blamed.has(played) ? 'ready' : 'faulty';
  }

  async function view(spec?: ClipSpec, condition?: Condition): Promise<GridClip | null> {
    if (!spec) return null;
    const { path, size, pixelFormat, scan, range, matrix, primaries, transfer } = spec;
    const declared = { size, pixelFormat, scan, range, matrix, primaries, transfer };
    const clip = { path, ...declared, stamp: clipStamp(path) } as ClipView;
    return { state: await stateOf(path), clip, mix: Boolean(condition?.mix) };
  }

  const sources = allSources(design);
  const shown = sources.map((source) => conditionsOf(design, source));
  const hasReference = sources.some((source) => referenceSpec(design, folder, source));
  const names = shown.flat().map(({ name }) => name);
  const conditions = [...new Set([...(hasReference ? [REFERENCE] : []), ...names])];
  const { root } = readTree(text, file);

  /** By its name, since a source with an error is in the file but not in the design. */
  function placeOf({ name }: Source, list: string[]): (string | number)[] {
    const { items = [] } = entriesAlong(root, list).at(-1)!;
    const index = items.findIndex(
      (item) => (item.keys?.get('name') ?? item).typed?.trim() === name,
    );
    return [...list, index < 0 ? items.length : index];
  }

  const rows: Grid['sources'] = [];
  for (const [i, source] of sources.entries()) {
    const training = i >= design.sources.length;
    const own = new Map(shown[i]!.map((condition) => [condition.name, condition]));
    const row: (GridClip | null)[] = [];
    for (const name of conditions) {
      const condition = own.get(name);
      const spec = condition
        ? clipSpec(design, folder, { source, condition })
        : name === REFERENCE
          ? referenceSpec(design, folder, source)
          : undefined;
      row.push(spec ? await view(spec, condition) : null);
    }
    const path = placeOf(source, training ? ['training', 'sources'] : ['sources']);
    rows.push({ name: source.name, path, training, clips: row });
  }
  return { conditions, sources: rows };
}
