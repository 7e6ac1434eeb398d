import { modeNamed } from '../video/modes.js';
import { perSecond } from '../video/rate.js';
import { blindRole, isClip, type Cell, type Plan, type Segment } from '../design/plan.js';
import type { CellView } from './state.js';

export const secondsOf = (frames: number, { mode }: Pick<Plan, 'mode'>): number =>
  frames / perSecond(modeNamed(mode).rate);

export function kindOf(segment: Segment): CellView['segments'][number]['kind'] {
  return segment.vote ? 'vote' : isClip(segment) ? 'clip' : 'caption';
}

export function cellView(
  cell: Cell,
  column: string,
  plan: Pick<Plan, 'mode'>,
  blind: boolean,
): CellView {
  const { number, role, source, condition, referenceAt, against, open } = cell;
  return {
    number,
    column,
    role: blind ? blindRole(role) : role,
    // The clips of an open cell only hold its place.
    source: open ? '' : source,
    ...(open && { open }),
    seconds: secondsOf(cell.frames, plan),
    segments: cell.segments.map((segment) => ({
      name: segment.name,
      seconds: secondsOf(segment.frames, plan),
      kind: kindOf(segment),
    })),
    ...(!blind && !open && { condition, referenceAt, against }),
  };
}
