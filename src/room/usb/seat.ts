import { randomUUID } from 'node:crypto';
import type { Pad } from '../../rig/keypads.js';
import { restingState, stuckMs, type Surroundings } from '../device.js';
import { Lamp } from '../lamp.js';
import type { PressQueue } from '../press-queue.js';
import type { RoomState } from '../room.js';
import { Entry } from './entry.js';
import { Faders } from './faders.js';

/** One viewer's keys on a USB device. */
export class PadSeat {
  private state = restingState;
  private readonly entry: Entry | Faders;
  private readonly lamp: Lamp;
  private readonly downSince = new Map<number, number>();

  constructor(
    readonly pad: Pad,
    light: (on: boolean) => void,
    private readonly queue: PressQueue,
    private readonly surroundings: Surroundings,
  ) {
    this.entry = pad.midi ? new Faders(pad.midi.faders) : new Entry(pad.buttons);
    this.lamp = new Lamp(surroundings.clock, light);
  }

  isStuck(): boolean {
    const now = this.surroundings.clock.now();
    return [...this.downSince.values()].some((since) => now - since >= stuckMs);
  }

  hasUnheardFader(): boolean {
    return this.entry instanceof Faders && !this.entry.areHeard;
  }

  apply(state: RoomState): void {
    if (state.voting !== this.state.voting && this.entry.clear()) this.lamp.show('outside');
    this.state = state;
  }

  /** Its device has overrun, or gone. */
  lostKeys(): void {
    this.downSince.clear();
    if (this.entry.clear() || this.state.voting || this.pad.midi) this.entry.doubt();
  }

  control(code: number, share: number, at: number): void {
    if (code === this.pad.midi?.send) this.key(code, share > 0, at);
    else if (this.entry instanceof Faders) this.entry.moved(code, share);
  }

  key(code: number, down: boolean, at: number): void {
    if (this.pad.buttons?.includes(code) === false) return;
    if (!down) return void this.downSince.delete(code);
    this.downSince.set(code, at);
    const { scale, rollCall } = this.state;
    const { seat } = this.pad;
    if (rollCall) {
      this.surroundings.events.answered(seat);
      return this.lamp.show('counted');
    }
    const marks = scale && this.entry.type(code, scale);
    if (!marks) return;
    const told = this.lamp.pressed();
    if (marks === 'refused') return told('invalid');
    this.queue.add({ seat, marks, at, id: `usb-${randomUUID()}`, device: 'keypad' }, told);
  }

  close(): void {
    this.lamp.show('unstored');
  }
}
