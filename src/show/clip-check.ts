import type { Clock } from '../common/clock.js';
import type { Cell } from '../design/plan.js';
import type { ClipWatch } from './clip-watch.js';
import type { Turn } from './running-order.js';
import type { Runtime, Stop } from './runtime.js';

const lookAgainMs = 2000;

interface Check {
  cell: Cell;
  done: Promise<void>;
  result?: { changed?: string };
}

/** Checks the clips of the next cell before it is cued, and again while the show waits for them. */
export class ClipCheck {
  /** The clips for which the show has stopped are as they were again. */
  mended = false;
  private check?: Check;
  private watched?: Stop;

  constructor(
    private readonly parts: { clips: ClipWatch; clock: Clock; runtime: Runtime; changed(): void },
  ) {}

  get done(): Promise<void> | undefined {
    return this.check?.done;
  }

  /** What was wrong with a cell's clips, if they have been checked. */
  faultOf(cell: Cell | undefined): string | undefined {
    return this.check?.cell === cell ? this.check?.result?.changed : undefined;
  }

  /** Starts the check if need be, and says whether it has been passed. */
  hasPassed(cell: Cell): boolean {
    if (this.check?.cell === cell) return Boolean(this.check.result && !this.faultOf(cell));
    const done = this.parts.clips(cell).then((changed) => {
      if (this.check?.done !== done) return;
      this.check.result = { changed };
      this.parts.changed();
    });
    this.check = { cell, done };
    return false;
  }

  forget(): void {
    this.check = undefined;
  }

  /** If the show has stopped for a cell's clips, looks at them now and then for as long as it is. */
  watch(order: Turn[]): void {
    const { clips, clock, runtime } = this.parts;
    const { stop } = runtime.state;
    if (stop === this.watched || !stop?.faults?.includes('clip')) return;
    const cell = order.find((turn) => turn.cell.number === stop.cell)?.cell;
    if (!cell) return;
    this.watched = stop;
    const lasts = (): boolean => runtime.state.stop === stop && !runtime.state.closed;
    const look = async (): Promise<void> => {
      const mended = lasts() && (await clips(cell)) === undefined;
      if (!lasts()) return;
      clock.after(lookAgainMs, () => void look());
      if (mended === this.mended) return;
      this.mended = mended;
      this.parts.changed();
    };
    this.mended = false;
    clock.after(lookAgainMs, () => void look());
  }
}
