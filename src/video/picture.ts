import type { ClipSpec } from './clip.js';
import type { Size } from './modes.js';

export type Half = 'left' | 'right';

/** A font for what the usual one lacks or, if it is `first`, in its place. */
export interface Font {
  file: string;
  /** Which one, in a collection. */
  index: number;
  first?: boolean;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

/** The same half of two clips or, with no `half`, both side by side: whole, or their `crop`. */
export interface TwoClips {
  kind: 'split';
  left: ClipSpec;
  right: ClipSpec;
  half?: Half;
  crop?: Rect;
}

/** Clockwise from the top. On a keypad they are the keys 1 to 4. */
export const directions = ['up', 'right', 'down', 'left'] as const;
export type Direction = (typeof directions)[number];

/** A Landolt ring on a white card, with each direction's key on its side. */
export interface Ring {
  kind: 'ring';
  /** The gap's width is a share of the window's height. With no gap, the card has no ring. */
  gap?: { width: number; direction: Direction };
  above: string[];
  below: string[];
  fonts?: Font[];
}

/** What one output frame shows. `frame` counts a clip's own frames from 0. */
export type Picture =
  | { kind: 'flat'; level: 'grey' | 'black' }
  | { kind: 'caption'; text: string; paragraphs?: string[]; fonts?: Font[] }
  | { kind: 'clip'; clip: ClipSpec; frame: number }
  | (TwoClips & { frame: number })
  | { kind: 'pattern'; name: string; frame: number }
  | Ring;
