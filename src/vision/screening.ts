import { InputError } from '../common/problem.js';
import type { Rig } from '../rig/schema.js';
import { type Seat, seatRuns } from '../rig/seats.js';
import type { ModeName } from '../video/modes.js';
import { type Trial, trialsFor } from './sequence.js';
import { finestGapOn, seatsWithoutKeys } from './setting.js';
import { gapsFor, normalGap } from './sizes.js';

export interface Screening {
  seats: (Seat & { distance: number })[];
  trials: Trial[];
  /** The narrowest gap that the display can show. */
  finest: number;
  warnings: string[];
}

export interface Wanted {
  rig: Rig;
  mode: ModeName;
  /** Those that have a viewer and a keypad, and of those, the ones that have a phone. */
  seats: number[];
  phones: number[];
  /** Everyone is at this distance, straight ahead of the screen, and not where the rig has them. */
  distance?: number;
  seed: (string | number)[];
}

const named = (seats: readonly Seat[]): string =>
  `${seats.length > 1 ? 'seats' : 'seat'} ${seatRuns(seats.map(({ seat }) => seat))}`;

/** Which seats can be screened, and the rings to show them. It throws if none can be. */
export function planScreening({ rig, mode, distance, seed, ...wanted }: Wanted): Screening {
  const finest = finestGapOn(rig.outputs, mode);
  const all = rig.seats
    .filter(({ seat }) => wanted.seats.includes(seat))
    .map((seat) => (distance ? { ...seat, distance, angle: 0 } : seat));
  const noKeys = seatsWithoutKeys(rig.keypads).filter((seat) => !wanted.phones.includes(seat));
  const keyless = all.filter(({ seat }) => noKeys.includes(seat));
  const unplaced = all.filter((seat) => seat.distance === undefined);
  const seats = all.filter(
    (seat): seat is Screening['seats'][number] => ![...keyless, ...unplaced].includes(seat),
  );
  const leftOut = [
    unplaced.length > 0 &&
      `The rig gives no distance for ${named(unplaced)}, so no ring can be sized there. Add "distance" under "seats" in the rig, or give the screening one.`,
    keyless.length > 0 &&
      `There are not four keys at ${named(keyless)}. Screen on a phone, or with a chart.`,
  ].filter((text) => text !== false);
  if (seats.length === 0) {
    const nobody = 'No seat to be screened has both a viewer and a keypad. Take the roll call.';
    throw new InputError({ message: leftOut.join(' ') || nobody });
  }

  const near = seats.filter((seat) => normalGap(seat.distance) < finest);
  const farEnough = Math.ceil((10 * finest) / normalGap(1)) / 10;
  const tooNear = `The display's pixels are too large to show an acuity of 1.0 at ${named(near)}, so nobody can pass there. That needs a distance of ${farEnough} picture heights.`;
  const gaps = gapsFor(
    seats.map((seat) => seat.distance),
    finest,
  );
  const warnings = [...leftOut, ...(near.length > 0 ? [tooNear] : [])];
  return { seats, finest, trials: trialsFor(gaps, ...seed), warnings };
}
