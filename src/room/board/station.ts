import { randomUUID } from 'node:crypto';
import five from '../../common/bundled/johnny-five.js';
import type { Station as StationConfig } from '../../rig/keypads.js';
import { restingState, stuckMs, type Surroundings } from '../device.js';
import { Lamp } from '../lamp.js';
import type { PressQueue } from '../press-queue.js';
import type { RoomState } from '../room.js';
import { outOf255 } from '../../rig/scenes.js';
import type { Buttons } from './buttons.js';

/** One viewer's row of buttons, LED and pen on a StandardFirmata board. */
export class Station {
  private state = restingState;
  private led?: five.Led;
  private pen?: five.Led;
  private marks: number[] = [];
  private readonly lamp: Lamp;
  private readonly held = new Map<number, { stuck: boolean; cancel: () => void }>();

  constructor(
    readonly config: StationConfig,
    private readonly penLevel: number,
    private readonly queue: PressQueue,
    private readonly surroundings: Surroundings,
  ) {
    this.lamp = new Lamp(surroundings.clock, (on) => (on ? this.led?.on() : this.led?.off()));
  }

  isStuck(): boolean {
    return [...this.held.values()].some(({ stuck }) => stuck);
  }

  /** There is a button for each grade of the scale. */
  fitsScale(): boolean {
    const { scale } = this.state;
    return !scale || scale.max - scale.min < this.config.buttons.length;
  }

  apply(state: RoomState): void {
    if (state.voting !== this.state.voting && this.marks.splice(0).length > 0)
      this.lamp.show('outside');
    const pensChanged = state.pens !== this.state.pens;
    this.state = state;
    if (pensChanged) this.lightPen();
  }

  attach(board: five.Board, buttons: Buttons): void {
    this.detach();
    const led = (pin?: number): five.Led | undefined =>
      pin === undefined ? undefined : new five.Led({ pin, board });
    this.led = led(this.config.led);
    this.pen = led(this.config.pen);
    this.led?.off();
    this.lightPen();
    this.config.buttons.forEach((pin, index) => {
      buttons.watch(pin, {
        pressed: (at, others) => this.press(index, at, others),
        moved: (down) => this.hold(pin, down),
      });
    });
  }

  detach(): void {
    this.lamp.show('unstored');
    this.led = this.pen = undefined;
    for (const { cancel } of this.held.values()) cancel();
    this.held.clear();
  }

  private lightPen(): void {
    this.pen?.brightness(this.state.pens ? outOf255(this.penLevel) : 0);
  }

  private hold(pin: number, down: boolean): void {
    const { clock, events } = this.surroundings;
    const before = this.held.get(pin);
    before?.cancel();
    this.held.delete(pin);
    if (before?.stuck) events.changed();
    if (!down) return;
    const cancel = clock.after(stuckMs, () => {
      this.held.set(pin, { stuck: true, cancel });
      events.changed();
    });
    this.held.set(pin, { stuck: false, cancel });
  }

  private press(index: number, at: number, others: number[]): void {
    const { scale, rollCall } = this.state;
    const { seat } = this.config;
    const told = this.lamp.pressed();
    if (rollCall) {
      this.surroundings.events.answered(seat);
      return this.lamp.show('counted');
    }
    if (!scale) return;
    const isRival = (pin: number): boolean =>
      this.config.buttons.includes(pin) && !this.held.get(pin)?.stuck;
    if (!this.fitsScale() || others.some(isRival)) {
      this.marks = [];
      return this.lamp.show('invalid');
    }
    if (this.marks.push(scale.min + index) < scale.marks) return;
    const id = `button-${randomUUID()}`;
    this.queue.add({ seat, marks: this.marks.splice(0), at, id, device: 'button' }, told);
  }
}
