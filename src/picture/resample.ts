import type { Resize } from '../video/resize.js';
import { convert } from './convert.js';
import {
  bandedPlane,
  bandRows,
  runOf,
  threeOf,
  type Image,
  type Plane,
  type Target,
} from './image.js';
import { resizeTables, type PlaneTables } from './resize-tables.js';
import type { Columns } from './unpack.js';
import type { Workspace } from './workspace.js';

/** The most bits that the kernels' signed samples hold. */
const finest = 15;

/**
 * Some columns of a whole picture, resized and in the target's coding. Chroma goes straight to its
 * new sampling, and where the coding stays the same, samples go straight to their new depth.
 */
export function resample(
  space: Workspace,
  whole: Image,
  resize: Resize,
  columns: Columns,
  target: Target,
): Image {
  const image =
    whole.range === 'limited' && whole.depth <= finest
      ? whole
      : convert(space, whole, { ...whole, range: 'limited', depth: finest });
  const recoded =
    image.colour !== target.colour ||
    target.range !== 'limited' ||
    (image.colour === 'ycbcr' && image.matrix !== target.matrix);
  const format = {
    ...image,
    width: columns.width,
    height: resize.height,
    chroma: image.colour === 'rgb' ? '444' : target.chroma,
    depth: recoded ? finest : Math.min(finest, target.depth),
  } as const;
  const all = resizeTables(image, resize, columns, format.chroma);
  const planes = threeOf((index) => {
    const wide = across(space, image.planes[index]!, all[index]!, image.depth);
    return down(space, wide, all[index]!, format.depth);
  });
  return convert(space, { ...format, planes }, target);
}

type Ring = ReturnType<typeof bandedPlane>;

/** The rows of a plane of some `depth`, at their new width. */
function across(space: Workspace, plane: Plane, tables: PlaneTables, depth: number): Ring {
  const { width, stride, storedHeight, across, down } = tables;
  const table = space.place(across.words);
  const kernel = across.near ? space.kernels.acrossNear : space.kernels.acrossFar;
  const bands = { height: storedHeight, stride, kept: down.kept };
  return bandedPlane(space, bands, (first, count, address) => {
    for (let y = first, run; y < first + count; y += run) {
      run = runOf(plane, y, first + count);
      const to = address + (y - first) * stride;
      kernel(plane(y), plane.stride ?? 0, to, stride, run, width, table, depth, across.taps);
    }
  });
}

function down(space: Workspace, wide: Ring, tables: PlaneTables, depth: number): Plane {
  const { width, height, stride } = tables;
  const { taps, tops, ends, words } = tables.down;
  const [table, sums] = [space.place(words), space.allocate(width * 4)];
  const kernel = taps === 6 && depth === 10 ? space.kernels.downSix : space.kernels.down;
  return bandedPlane(space, { height, stride }, (first, count, to) => {
    const band = first / bandRows;
    for (let y = tops[band]!; y < ends[band]!; y += bandRows) wide(y);
    kernel(wide.ring, table + first * taps * 6, to, stride, count, width, depth, taps, sums);
  });
}
