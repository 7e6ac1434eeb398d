import { readArguments } from '../common/arguments.js';
import { InputError, messageOf, RunError } from '../common/problem.js';
import { actions } from './actions.js';
import { concealer, problemsView } from './blind.js';
import {
  type CommandName,
  commandSchemas,
  isCommandName,
  notOverOsc,
  unrecorded,
} from './commands.js';
import type { CommandResult, Origin } from './controller.js';
import { refusalOf } from './refusals.js';
import type { Show } from './show.js';

/** The one way in for every command, from wherever it comes. */
export async function dispatch(
  show: Show,
  name: string,
  given: unknown,
  origin: Origin,
): Promise<CommandResult> {
  if (!isCommandName(name)) {
    const names = Object.keys(commandSchemas).join(', ');
    return {
      ok: false,
      error: 'unknown',
      message: `There is no such command. Choose from ${names}.`,
    };
  }
  if (origin.via === 'osc' && notOverOsc.includes(name)) {
    return { ok: false, error: 'unknown', message: `"${name}" is not offered over OSC.` };
  }
  const { data, fault } = readArguments<unknown>(commandSchemas[name], given ?? {});
  const refusal = refusalOf(show, name);
  const note = (): void => {
    const args = unrecorded.includes(name) ? undefined : data;
    show.note('command', { name, args, ...origin, refusal: fault ? 'invalid' : refusal });
  };
  show.parts.log.info({ command: name, ...origin, refusal }, 'command');
  // A panic does not wait for the disk. For the rest, this write shows whether the disk is sound.
  if (name !== 'panic') note();

  let result: CommandResult | Promise<CommandResult>;
  if (fault) {
    result = { ok: false, error: 'invalid', message: fault };
  } else if (refusal) {
    result = { ok: false, error: 'refused', message: `"${name}" is refused. ${refusal}` };
  } else {
    result = run(show, name, data, origin);
  }
  if (name === 'panic') note();
  return result;
}

async function run(
  show: Show,
  name: CommandName,
  args: unknown,
  origin: Origin,
): Promise<CommandResult> {
  try {
    const answer = actions[name](show, args as never, origin);
    const done = answer instanceof Promise ? await answer : answer;
    return { ok: true, ...(typeof done === 'string' ? { message: done } : done) };
  } catch (error) {
    if (error instanceof InputError) {
      const { message, problems } = new InputError(problemsView(show, error.problems));
      return { ok: false, error: 'invalid', message, problems };
    }
    if (!(error instanceof RunError)) show.parts.log.error({ err: error, name }, 'command failed');
    return { ok: false, error: 'failed', message: concealer(show)(messageOf(error)) };
  } finally {
    show.changed();
  }
}
