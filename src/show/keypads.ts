import type { Seat } from '../rig/seats.js';
import type { Room } from '../room/room.js';
import { Phones } from './phones.js';
import type { Seating } from './seating.js';
import type { SeatView } from './state.js';

/** Which seats can vote now, by a keypad of the room or by a browser. */
export class Keypads {
  /** Seats that pressed a key in the latest roll call. */
  readonly answered = new Set<number>();
  readonly phones = new Phones();

  constructor(
    private readonly seats: Seat[],
    private readonly room: Room,
    /** In a rehearsal, a simulated viewer needs no keypad. */
    private readonly everySeat: boolean,
  ) {}

  hasBrowser(seat: number): boolean {
    return (this.phones.status(seat) ?? 'missing') !== 'missing';
  }

  statuses(): Map<number, SeatView['status']> {
    const wired = new Map(this.room.seats().map(({ seat, status }) => [seat, status]));
    return new Map(
      this.seats.map(({ seat }) => {
        const phone = this.phones.status(seat);
        if (phone && phone !== 'missing') return [seat, phone];
        return [seat, this.everySeat ? 'present' : (wired.get(seat) ?? phone ?? 'none')];
      }),
    );
  }

  /** The seats that a vote waits for. Someone who is known to be there is waited for, even if cut off. */
  voters(seating: Seating): number[] {
    const isTaken = (seat: number): boolean => seating.has(seat) || !!this.phones.status(seat);
    return [...this.statuses()]
      .filter(([seat, status]) => status !== 'none' && seating.counts(seat))
      .filter(([seat, status]) => status !== 'missing' || isTaken(seat))
      .map(([seat]) => seat);
  }
}
