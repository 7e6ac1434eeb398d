import { existsSync, readFileSync } from 'node:fs';
import { systemClock as clock } from '../common/clock.js';
import type { Logger } from '../common/log.js';
import type { LoadedDesign } from '../design/loaded.js';
import { latestCharacterisations } from '../material/display/store.js';
import { patternNames } from '../picture/patterns/names.js';
import { Supervisor } from '../playout/supervisor.js';
import { SimulatedPanel } from '../rehearsal/simulated-panel.js';
import type { LoadedRig } from '../rig/load.js';
import { openRoom } from '../room/open-room.js';
import type { Origin } from '../show/controller.js';
import { type OpenShow, openShow } from '../show/open-show.js';
import type { ShowParts } from '../show/parts.js';
import { loadDesign } from '../preflight/load-design.js';
import { choreThread } from './chores.js';

const [stampOf, backUp] = [choreThread('clipStamp'), choreThread('backUp')];
const decide: ShowParts['decide'] = choreThread('decide');

const bootFile = '/proc/sys/kernel/random/boot_id';
const bootName = (): string | undefined =>
  existsSync(bootFile) ? readFileSync(bootFile, 'utf8').trim() : undefined;

export interface ControllerOptions {
  rig: LoadedRig;
  dataFolder: string;
  log: Logger;
  /** Turns the argument of the `load` command into a file, or throws an InputError. */
  resolveDesign?: (name: string, origin: Origin) => string;
  /** A rehearsal of this design, which is checked already, with simulated viewers in any room. */
  rehearsal?: { loaded: LoadedDesign; fast?: boolean; capture?: string };
}

/** The real room, playout and clock. */
export function showParts(options: ControllerOptions): ShowParts {
  const { rig, dataFolder, log, rehearsal, resolveDesign = (name): string => name } = options;
  const { outputs, preroll, readAhead } = rig.rig;
  const { fast, capture } = rehearsal ?? {};
  return {
    rig: rig.rig,
    dataFolder,
    clock,
    boot: bootName(),
    log,
    rehearse: rehearsal && true,
    fast,
    patterns: patternNames,
    openRoom: (events) => openRoom(rig, events, { clock, log }),
    openPlayout: (mode, events, signal) =>
      new Supervisor(
        { mode, signal, outputs, preroll, readAhead, fast, capture },
        events,
        clock,
        log,
      ),
    simulate: (parts) => new SimulatedPanel(parts),
    loadDesign: async (name, origin) =>
      rehearsal && origin.via === 'cli'
        ? rehearsal.loaded
        : await loadDesign(resolveDesign(name, origin), rig),
    stampOf,
    backUp,
    decide,
    characterisations: (signal) => latestCharacterisations(rig, signal),
  };
}

export const openController = (options: ControllerOptions): Promise<OpenShow> =>
  openShow(showParts(options));
