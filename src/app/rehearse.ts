import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { writeWhole } from '../common/files.js';
import { createLogger } from '../common/log.js';
import { InputError, type Problem } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import { checkApart, checkRawName } from '../media/check-apart.js';
import { loadDesign } from '../preflight/load-design.js';
import { setAside } from '../record/backup.js';
import { recordPath } from '../record/find.js';
import { type LoadedRig, loadRig } from '../rig/load.js';
import { outputDriverOf } from '../rig/output-drivers.js';
import type { Controller } from '../show/controller.js';
import { mustRun } from '../show/run-through.js';
import { openController } from './open-controller.js';
import { playThrough, rehearsalNotes, type RehearsalResult } from './rehearsal.js';

export interface RehearseOptions {
  rig?: string;
  data: string;
  panel: number;
  fast?: boolean;
  capture?: string;
}

interface Listener {
  problems(problems: Problem[]): void;
  /** The design is loaded, and the first cell is about to play. */
  opened(controller: Controller): void;
}

function checkOutputs({ rig, file }: LoadedRig, { fast, capture }: RehearseOptions): void {
  const refuse = (flag: string, why: string): never => {
    const remedy = `Leave out ${flag}, or use a rig with virtual outputs.`;
    throw new InputError({ file, message: `A real card ${why}.`, remedy });
  };
  if (fast && rig.outputs.some((output) => outputDriverOf(output).real)) {
    refuse('--fast', 'keeps its own time');
  }
  if (capture && outputDriverOf(rig.outputs[0]!).real) refuse('--capture', 'cannot be read back');
}

function checkCapture(capture: string, { file, clips }: LoadedDesign, rig: LoadedRig): void {
  for (const input of [file, rig.file, ...clips.map(({ path }) => path)]) {
    if (input !== undefined) checkApart(input, capture);
  }
  checkRawName(capture);
  if (capture !== '-') return;
  const message = 'A capture cannot go to standard output.';
  throw new InputError({ message, remedy: 'Name a file, or a named pipe.' });
}

/** Plays a whole test to simulated viewers, into a new record. */
export async function rehearse(
  design: string,
  options: RehearseOptions,
  tell: Listener,
): Promise<RehearsalResult> {
  const { data: dataFolder, fast, panel } = options;
  const rig = loadRig(options.rig);
  checkOutputs(rig, options);
  const loaded = await loadDesign(design, rig);
  tell.problems([...loaded.problems, ...rehearsalNotes(loaded)]);

  const play = async (capture?: string): Promise<RehearsalResult> => {
    const file = await setAside(recordPath(dataFolder, loaded.design.name, true));
    if (file)
      tell.problems([{ severity: 'note', file, message: 'The last rehearsal was moved here.' }]);
    const log = createLogger('warn');
    const show = await openController({
      rig,
      dataFolder,
      log,
      rehearsal: { loaded, fast, capture },
    });
    try {
      await mustRun(show, 'load', { design });
      if (panel > 1) await mustRun(show, 'panel', { number: panel });
      await mustRun(show, 'blind', { on: false });
      tell.opened(show);
      return await playThrough(show);
    } finally {
      await show.close();
    }
  };
  if (options.capture === undefined) return play();
  checkCapture(options.capture, loaded, rig);
  return writeWhole(options.capture, async (path) => {
    // Held open throughout, so that a pipe's reader sees no end before the last frame.
    const capture = await open(path, 'w');
    return play(resolve(path)).finally(() => capture.close());
  });
}
