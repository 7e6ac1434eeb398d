import type { Size } from '../video/modes.js';
import { familiesOf, fixedFont } from './canvas.js';
import { type Levels, levelsOf, neutralChroma } from './colour.js';
import type { Geometry } from './frames.js';
import { computedPlane, flatPlane, threeOf, type Image } from './image.js';
import { areaOf, centred, intersect, type Rect } from './placement.js';
import { groupPixels, targetOf, type Tile } from './raster.js';
import { blockMask, blockSize, textWidth, type Line, type Mask } from './text.js';
import type { Workspace } from './workspace.js';
import { breakLine } from '../common/line-breaks.js';
import type { Font } from '../video/picture.js';

interface Caption {
  text: string;
  paragraphs?: string[];
  fonts?: Font[];
}

// Shares of the safe area's height.
const sizes = { alone: 1 / 6, heading: 1 / 14, paragraph: 1 / 26 };
const titleSafe = 0.9;
const smallestScale = 0.1;
const maxLineEms = 34;

/** White on grey, as large as its usual size or as will fit in the safe area. */
export function captionTile(space: Workspace, caption: Caption, geometry: Geometry): Tile {
  const safe = areaOf(geometry.safe, geometry.mode);
  const font = familiesOf(caption.fonts);
  const lines = linesWithin(caption, font, safe);
  const { width, height } = blockSize(lines, font);
  const size = { width: Math.min(width, safe.width), height: Math.min(height, safe.height) };
  const mask = blockMask(lines, font, size);
  const placed = centred(mask, geometry.mode);
  const rect = intersect(placed, areaOf(geometry.window, geometry.mode));
  const from = { x: rect.x - placed.x, y: rect.y - placed.y };
  return { image: letters(space, mask, 'grey', geometry), from, rect };
}

/** White on a black bar at the foot of the window. It is whole groups wide, so it needs no surround. */
export function burnInTile(space: Workspace, text: string, geometry: Geometry): Tile {
  const window = areaOf(geometry.window, geometry.mode);
  const plain = text.replace(/\s/g, ' ');
  const usual = window.height / 27;
  const largest = (usual * window.width * titleSafe) / textWidth(`${plain} `, usual, fixedFont);
  const lines = [{ text: plain, size: Math.max(1, Math.floor(Math.min(usual, largest))), gap: 0 }];
  const { width, height } = blockSize(lines, fixedFont);
  const groups = (pixels: number): number => Math.floor(pixels / groupPixels) * groupPixels;
  const barWidth = Math.min(groups(width + groupPixels), groups(geometry.mode.width));
  const rect: Rect = {
    x: groups((geometry.mode.width - barWidth) / 2),
    y: window.y + Math.floor(window.height * 0.95) - height,
    width: barWidth,
    height,
  };
  const image = letters(space, blockMask(lines, fixedFont, rect), 'black', geometry);
  return { image, from: { x: 0, y: 0 }, rect };
}

function linesWithin(caption: Caption, font: string, safe: Size): Line[] {
  const room = { width: safe.width * titleSafe, height: safe.height * titleSafe };
  for (let scale = 1; ; scale *= 0.92) {
    const lines = setLines(caption, font, safe.height * scale, room.width);
    const { width, height } = blockSize(lines, font);
    if ((width <= room.width && height <= room.height) || scale < smallestScale) return lines;
  }
}

function setLines(
  { text, paragraphs = [] }: Caption,
  font: string,
  height: number,
  width: number,
): Line[] {
  const heading = { text, share: paragraphs.length > 0 ? sizes.heading : sizes.alone };
  const body = paragraphs.map((paragraph) => ({ text: paragraph, share: sizes.paragraph }));
  const blocks = text.trim() || body.length === 0 ? [heading, ...body] : body;
  return blocks.flatMap((block, i) => {
    const size = Math.max(1, Math.round(height * block.share));
    const lines = wrap(block.text, font, size, Math.min(width - size, size * maxLineEms));
    return lines.map((line, j) => ({ text: line, size, gap: i > 0 && j === 0 ? size * 0.7 : 0 }));
  });
}

/** Breaks between words and at line ends. A word that is too long makes the whole caption smaller. */
const wrap = (text: string, font: string, size: number, width: number): string[] =>
  text
    .normalize()
    .trim()
    .split(/\r?\n/)
    .flatMap((line) => breakLine(line, (longer) => textWidth(longer, size, font) <= width));

function letters(space: Workspace, mask: Mask, ground: keyof Levels, geometry: Geometry): Image {
  const { white, [ground]: background } = levelsOf(geometry);
  const { width, height, coverage } = mask;
  const format = { ...targetOf(geometry), width, height, scan: 'progressive' } as const;
  const bytes = space.allocate(width);
  const gain = (white - background) / 255;
  const light = computedPlane(space, format, 0, (y, to) => {
    space.bytes(bytes, width).set(coverage.subarray(y * width, (y + 1) * width));
    space.kernels.widen(bytes, to, width, 0);
    space.kernels.weigh(to, width, white, background, to, gain, 0, 0, 0, 0);
  });
  const chroma = format.colour === 'rgb' ? light : flatPlane(space, width, neutralChroma);
  return { ...format, planes: threeOf((index) => (index === 0 ? light : chroma)) };
}
