// The short ways for the commonest clips, when they fill the raster's width: a band is read, and one
// kernel takes it all the way. As v210, the result is bit for bit that of the general way.
import type { Clip } from '../media/clip.js';
import { planeSize } from '../media/format.js';
import type { Matrix } from '../video/picture-format.js';
import type { Resize } from '../video/resize.js';
import { bandRows, threeOf, type Target } from './image.js';
import type { Raster } from './raster.js';
import { resizeTables, type PlaneTables } from './resize-tables.js';
import { layOutMatrix, lineBytes, suitsRgbWords } from './rgb-words.js';
import { isPlanar, type Source } from './unpack.js';
import type { Workspace } from './workspace.js';
import { isXR30, layOutXR30 } from './xr30.js';

/** `height` rows of the clip, from row `top`, go to the raster from row `y`. */
interface Rows {
  top: number;
  y: number;
  height: number;
}

// With one clip to read, fewer and larger reads measure quickest.
const bandBytes = 512 * 1024;

type Painter = (source: Source, raster: Raster, rows: Rows) => void;

export function directPainter(
  space: Workspace,
  { clip, matrix, resize }: { clip: Clip; matrix: Matrix; resize?: Resize },
  target: Target,
): Painter | undefined {
  const { bottomUp, bigEndian, padding, components } = clip.layout;
  if (!resize && !bottomUp && suitsRgbWords(clip, target))
    return (...args) => paintRgbWords(space, target, ...args);
  const plain = !bottomUp && !bigEndian && !padding && isPlanar(clip) && components.length === 3;
  const sameCodes =
    [8, 10].includes(clip.depth) && clip.range === 'limited' && matrix === target.matrix;
  if (!plain || !sameCodes || clip.chroma === '444') return undefined;
  const toV210 = target.chroma === '422';
  if (!resize) {
    const packs = toV210 || (isXR30(target) && clip.width % 16 === 0);
    const suits = packs && clip.chroma === '420' && clip.scan === 'progressive';
    return suits ? (...args) => paint420(space, target, ...args) : undefined;
  }
  if (!toV210 || !space.kernels.bandEnlarged || resize.height < clip.height) return undefined;
  const tables = resizeTables(clip, resize, { x: 0, width: resize.width }, target.chroma);
  const suits = tables.every(({ across, down }) => across.near && down.taps === 6);
  return suits ? (...args) => paintEnlarged(space, tables, ...args) : undefined;
}

function readRows(
  space: Workspace,
  { clip, frame }: Source,
  index: number,
  to: number,
  first: number,
  end: number,
): void {
  const { offset, rowBytes } = clip.layout.components[index]!;
  frame.read(space.bytes(to, (end - first) * rowBytes), offset + first * rowBytes);
}

function paint420(
  space: Workspace,
  target: Target,
  source: Source,
  raster: Raster,
  rows: Rows,
): void {
  const { clip } = source;
  const { width, height, depth, layout } = clip;
  const chroma = planeSize(clip, 1);
  const lumaBytes = layout.components[0]!.rowBytes;
  const band = Math.floor(bandBytes / lumaBytes);
  const [y, cb, cr] = threeOf(() => space.allocate(bandBytes));
  const kernel = isXR30(target) ? space.kernels.bandToXR30 : space.kernels.bandFrom420;
  const [matrix, line] = isXR30(target)
    ? [layOutXR30(space, target), space.allocate(width * 3)]
    : [0, 0];
  for (let done = 0; done < rows.height; done += band) {
    const first = rows.top + done;
    const end = first + Math.min(band, rows.height - done);
    const above = Math.max(0, (first >> 1) - 1);
    const below = Math.min(chroma.height, (end >> 1) + 1);
    readRows(space, source, 0, y, first, end);
    readRows(space, source, 1, cb, above, below);
    readRows(space, source, 2, cr, above, below);
    const skip = ((first >> 1) - above) * (lumaBytes / 2);
    const to = raster.rowAddress(rows.y + done);
    kernel(
      y,
      cb + skip,
      cr + skip,
      width,
      depth,
      first,
      end,
      height,
      to,
      raster.rowBytes,
      matrix,
      line,
    );
  }
}

function paintRgbWords(
  space: Workspace,
  target: Target,
  source: Source,
  raster: Raster,
  rows: Rows,
): void {
  const { width, layout } = source.clip;
  const { rowBytes } = layout.components[0]!;
  const band = Math.floor(bandBytes / rowBytes);
  const [words, line] = [space.allocate(bandBytes), space.allocate(lineBytes(width))];
  const matrix = layOutMatrix(space, source.clip, target);
  for (let done = 0; done < rows.height; done += band) {
    const count = Math.min(band, rows.height - done);
    readRows(space, source, 0, words, rows.top + done, rows.top + done + count);
    const to = raster.rowAddress(rows.y + done);
    space.kernels.bandFromRgbWords(
      words,
      rowBytes,
      width,
      count,
      matrix,
      Number(layout.bigEndian),
      line,
      lineBytes(width),
      to,
      raster.rowBytes,
    );
  }
}

function paintEnlarged(
  space: Workspace,
  tables: PlaneTables[],
  source: Source,
  raster: Raster,
  rows: Rows,
): void {
  const { depth, layout } = source.clip;
  const planes = tables.map(({ across, down, stride, width, storedHeight }, index) => {
    const { rowBytes } = layout.components[index]!;
    const ringRows = down.kept * bandRows;
    // Cb's ring holds Cr too.
    const ring = space.allocate(ringRows * stride * [1, 2, 0][index]!);
    const stored = space.allocate(bandBytes + 2 * ringRows * rowBytes);
    const placed = [across.words, down.words, down.ends].map((words) => space.place(words));
    const next = down.tops[Math.floor(rows.top / bandRows)]!;
    // As `Plane` in native/enlarge.h.
    const fields = [stored, rowBytes, ring, ringRows, stride, width, ...placed, next];
    return { fields, stored, next, ends: down.ends, storedHeight };
  });
  const plan = space.place(Int32Array.from(planes.flatMap(({ fields }) => fields)));
  const band = Math.floor(bandBytes / layout.components[0]!.rowBytes / bandRows) * bandRows;
  for (let done = 0; done < rows.height; done += band) {
    const [first, end] = [rows.top + done, rows.top + Math.min(done + band, rows.height)];
    planes.forEach((plane, index) => {
      const needed = Math.min(plane.storedHeight, plane.ends[Math.floor((end - 1) / bandRows)]!);
      if (needed > plane.next) readRows(space, source, index, plane.stored, plane.next, needed);
      plane.next = Math.max(plane.next, needed);
    });
    space.kernels.bandEnlarged!(
      0,
      plan,
      depth,
      first,
      end,
      raster.rowAddress(rows.y + done),
      raster.rowBytes,
    );
  }
}
