import type { CommandName } from './commands.js';
import type { Show } from './show.js';
import { type Phase, phases } from './state.js';

const loaded = phases.filter((phase) => phase !== 'idle');
const atRest = phases.filter((phase) => phase !== 'running');
const loadedAtRest = atRest.filter((phase) => phase !== 'idle');
const unfinished = loaded.filter((phase) => phase !== 'finished');

const fits: Record<CommandName, readonly Phase[]> = {
  go: unfinished,
  pause: ['running'],
  panic: phases,
  replay: loaded,
  skip: unfinished,
  note: loaded,
  load: atRest,
  panel: loadedAtRest,
  seat: loaded,
  'seat-all': loaded,
  unseat: loaded,
  correct: loaded,
  consent: loaded,
  answers: loaded,
  erase: loadedAtRest,
  'roll-call': atRest,
  instructions: loadedAtRest,
  vision: loadedAtRest,
  pattern: atRest,
  scene: phases,
  projector: phases,
  blind: phases,
  'on-paper': loaded,
  paper: loaded,
  backup: loaded,
};

const situations: Record<Phase, string> = {
  idle: 'No design is loaded. Load one first.',
  ready: 'The show has not started.',
  running: 'The show is running. Pause it first.',
  paused: 'The show is paused.',
  rest: 'The panel is resting.',
  finished: 'This panel has finished. Change to the next panel, or load another design.',
};

/** These never touch the design, the record or the mode of the outputs. */
const whileBusy: CommandName[] = ['panic', 'scene', 'projector', 'blind'];

/** Why a command does not fit now, if it does not. */
export function refusalOf(show: Show, name: CommandName): string | undefined {
  const { closed, busy, phase, pausing } = show.state;
  if (closed) return 'The controller is stopping.';
  if (busy && !whileBusy.includes(name)) return `${busy} Try again when that is done.`;
  if (!fits[name].includes(phase)) return situations[phase];
  if (name !== 'go') return undefined;
  // This is what makes a double GO harmless.
  if (phase === 'running' && !pausing) return 'It is running already.';
  return show.stage.playout?.trouble();
}
