import type { Scale } from '../design/scale.js';
import type { Viewer } from '../design/viewer.js';
import type { Plan, Session } from '../design/plan.js';
import type { Design } from '../design/schema.js';
import { wordsOf } from '../design/wording.js';
import type { Rig } from '../rig/schema.js';
import type { PaperSize } from './pdf/pages.js';

/** What one panel's papers are made from. */
export interface Printing {
  design: Design;
  plan: Plan;
  rig: Rig;
  /** Empty if the panel is not known yet. */
  viewers: readonly Viewer[];
  size: PaperSize;
  /** The running order names conditions, roles and hidden orders. */
  reveal: boolean;
}

export const titleOf = ({ design, plan }: Printing): string =>
  `${design.name} · panel ${plan.panel}`;

/** The title at the foot of the pages that viewers get. */
export const footerOf = (printing: Printing): string =>
  `${printing.design.name} · ${wordsOf(printing.design).sheet.panel} ${printing.plan.panel}`;

/** A scale, with what the screen calls A and B, or else letters for left and right. */
export type Marking = Scale & { sides: string[] };

export function markingOf({ plan: { scale }, design }: Printing): Marking {
  const { side, caption } = wordsOf(design);
  const sides = scale.leftOrRight ? [side.leftLetter, side.rightLetter] : [caption.a, caption.b];
  return { ...scale, sides };
}

/** The fewest spare columns for cells that are shown again. */
export const spareColumns = (session: Session): number =>
  Math.max(3, Math.ceil(session.cells.length / 20));

export const inGroups = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );

/** In the order in which sheets are handed out and collected. */
export const bySeat = (viewers: readonly Viewer[]): Viewer[] =>
  viewers.toSorted((a, b) => (a.seat ?? 1000) - (b.seat ?? 1000));
