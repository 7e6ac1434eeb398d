import type { Clock } from '../common/clock.js';
import type { Health } from '../common/health.js';
import type { Logger } from '../common/log.js';
import type { KeypadsConfig } from '../rig/keypads.js';
import type { LightConfig } from '../rig/lighting.js';
import type { Emulator } from './emulator/emulator.js';
import type { Observation, Room, RoomEvents, RoomState } from './room.js';
import type { Scene } from '../rig/scenes.js';

/** What every driver is given. */
export interface Surroundings {
  events: RoomEvents;
  clock: Clock;
  log: Logger;
}

/** One driver. The room hands each the whole state, and it takes what concerns it. */
export interface Device {
  apply(state: RoomState, scene: Scene): void;
  health(): Health[];
  observations?(): Observation[];
  close(): Promise<void>;
}

export interface Keypads extends Device, Pick<Room, 'seats' | 'press'> {
  emulator?: Emulator;
}

/** What the rig says of keypads of any kind. */
export interface KeypadSetting {
  /** Those with a keypad. */
  seats: number[];
  /** In per cent. */
  penLevel: number;
  lights: LightConfig[];
  /** What a device falls back on when the host is silent. */
  house: Scene;
}

/** What each module in keypads/ exports as `open`. */
export type OpenKeypads<Name extends KeypadsConfig['driver']> = (
  config: Omit<Extract<KeypadsConfig, { driver: Name }>, 'seats'> & KeypadSetting,
  surroundings: Surroundings,
) => Keypads | Promise<Keypads>;

export const restingState: RoomState = {
  scene: 'house',
  pens: false,
  voting: false,
  rollCall: false,
};

/** A key that is down for this long is stuck. */
export const stuckMs = 3000;
