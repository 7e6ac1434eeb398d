import { breakLine } from '../common/line-breaks.js';
import type { Size } from '../video/modes.js';
import { type Direction, directions, type Ring } from '../video/picture.js';
import { levelOf, lightOf } from '../video/transfer.js';
import { familiesOf } from './canvas.js';
import { levelsOf, neutralChroma, scaleOf } from './colour.js';
import type { Geometry } from './frames.js';
import { computedPlane, flatPlane, threeOf } from './image.js';
import { areaOf, centred } from './placement.js';
import { targetOf, type Tile } from './raster.js';
import { blockMask, blockSize, type Mask, textMask, textWidth } from './text.js';
import type { Workspace } from './workspace.js';

// Shares of the card's height.
const [keySize, keysAt, textSize, textRoom] = [1 / 14, 0.24, 1 / 26, 0.2];
/** ITU-R BT.1886. */
const sdrGamma = 2.4;
/** A pixel's row is cut into this many strips, and the ring's width in each is exact. */
const strips = 32;

const steps: Record<Direction, [x: number, y: number]> = {
  up: [0, -1],
  right: [1, 0],
  down: [0, 1],
  left: [-1, 0],
};

/** Black on white, as ISO 8596 has it. */
export function ringTile(space: Workspace, ring: Ring, geometry: Geometry): Tile {
  const window = areaOf(geometry.window, geometry.mode);
  const even = (length: number): number => 2 * Math.floor(length / 2);
  const width = even(0.9 * Math.min(window.width, 1.3 * window.height));
  const card = { width, height: even(0.9 * Math.min(window.height, window.width)) };
  const ink = inkOf(ring, card, window.height);
  const codes = codesOf(geometry);
  const format = { ...targetOf(geometry), ...card, scan: 'progressive' } as const;
  const light = computedPlane(space, format, 0, (y, to) => {
    const row = space.samples(to, width);
    for (let x = 0; x < width; x++) row[x] = codes[ink[y * width + x]!]!;
  });
  const chroma = format.colour === 'rgb' ? light : flatPlane(space, width, neutralChroma);
  const image = { ...format, planes: threeOf((index) => (index === 0 ? light : chroma)) };
  return { image, from: { x: 0, y: 0 }, rect: centred(card, geometry.mode) };
}

/**
 * The code for each amount of ink. A pixel that is half covered gives half the light, not half the
 * code, or a gap of a pixel or two would let too little through.
 */
function codesOf(geometry: Geometry): number[] {
  const { mode } = geometry;
  const { zero, span } = scaleOf(targetOf(geometry), 0);
  const white = (levelsOf(geometry).white - zero) / span;
  const levelFor = (share: number): number =>
    mode.transfer === 'sdr'
      ? white * share ** (1 / sdrGamma)
      : levelOf(share * lightOf(white, mode), mode);
  return Array.from({ length: 256 }, (_, ink) => Math.round(zero + span * levelFor(1 - ink / 255)));
}

function inkOf({ gap, above, below, fonts }: Ring, card: Size, lines: number): Uint8Array {
  const { width, height } = card;
  const ink = new Uint8Array(width * height);
  /** Puts a mask's middle at an offset from the card's. */
  const stamp = (mask: Mask, dx: number, dy: number): void => {
    const left = Math.round(width / 2 + dx - mask.width / 2);
    const top = Math.round(height / 2 + dy - mask.height / 2);
    for (let y = Math.max(0, top); y < Math.min(height, top + mask.height); y++) {
      for (let x = Math.max(0, left); x < Math.min(width, left + mask.width); x++) {
        ink[y * width + x] = mask.coverage[(y - top) * mask.width + x - left]!;
      }
    }
  };
  const font = familiesOf(fonts);
  const middle = height * (0.49 - textRoom / 2);
  stamp(paragraphsMask(above, font, card), 0, -middle);
  stamp(paragraphsMask(below, font, card), 0, middle);
  directions.forEach((direction, i) => {
    const [x, y] = steps[direction];
    const key = textMask(String(i + 1), Math.round(height * keySize));
    stamp(key, x * height * keysAt, y * height * keysAt);
  });
  if (gap) stamp(ringMask(gap.width * lines, gap.direction), 0, 0);
  return ink;
}

function paragraphsMask(paragraphs: string[], font: string, card: Size): Mask {
  const room = { width: card.width * 0.94, height: card.height * textRoom };
  for (let size = Math.ceil(card.height * textSize); ; size--) {
    const fits = (line: string): boolean => textWidth(line, size, font) <= room.width - size;
    const lines = paragraphs
      .flatMap((paragraph) => breakLine(paragraph, fits))
      .map((text) => ({ text, size, gap: 0 }));
    const { width, height } = blockSize(lines, font);
    if (size === 1 || (width <= room.width && height <= room.height)) return blockMask(lines, font);
  }
}

/**
 * The stroke and the gap are each a fifth of the diameter. The centre is a pixel's centre, so the
 * four directions are turns of one picture, and none can be told by anything but its gap.
 */
function ringMask(gap: number, direction: Direction): Mask {
  const reach = Math.ceil(2.5 * gap);
  const side = 2 * reach + 1;
  const coverage = new Uint8Array(side * side);
  const [stepX, stepY] = steps[direction];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const covered = coverageAt(gap, x * stepX + y * stepY, Math.abs(x * stepY + y * stepX));
      coverage[(y + reach) * side + x + reach] = Math.round(255 * covered);
    }
  }
  return { width: side, height: side, coverage };
}

/** Of the pixel that lies `along` towards the gap from the centre, and `across` to one side. */
function coverageAt(gap: number, along: number, across: number): number {
  let sum = 0;
  for (let strip = 0; strip < strips; strip++) {
    const at = along - 0.5 + (strip + 0.5) / strips;
    const halfChord = (radius: number): number => Math.sqrt(Math.max(0, radius ** 2 - at ** 2));
    const from = Math.max(halfChord(1.5 * gap), at > 0 ? gap / 2 : 0);
    const to = halfChord(2.5 * gap);
    const overlap = (middle: number): number =>
      Math.max(0, Math.min(to, middle + 0.5) - Math.max(from, middle - 0.5));
    sum += overlap(across) + overlap(-across);
  }
  return sum / strips;
}
