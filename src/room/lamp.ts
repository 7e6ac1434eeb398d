import type { Clock } from '../common/clock.js';
import type { PressOutcome } from './room.js';

const litMs = 1024;
const flickerMs = 64;

/** A seat's LED, as on the hub's keypads: steady if the vote counts, flickering if not, dark until it is stored. */
export class Lamp {
  private cancel?: () => void;
  private presses = 0;

  constructor(
    private readonly clock: Clock,
    private readonly light: (on: boolean) => void,
  ) {}

  /** Goes dark for a new press. What it gives shows the outcome, unless a later press has come. */
  pressed(): (outcome: PressOutcome) => void {
    const press = ++this.presses;
    this.show('unstored');
    return (outcome) => {
      if (press === this.presses) this.show(outcome);
    };
  }

  show(outcome: PressOutcome, leftMs = litMs): void {
    this.cancel?.();
    if (outcome === 'unstored' || leftMs === 0) return this.light(false);
    const stepMs = outcome === 'counted' ? leftMs : flickerMs;
    this.light(outcome === 'counted' || leftMs % (2 * flickerMs) === 0);
    this.cancel = this.clock.after(stepMs, () => this.show(outcome, leftMs - stepMs));
  }
}
