import { type Problem, RunError } from '../common/problem.js';
import type { CommandArgs, CommandName } from './commands.js';
import type { Origin } from './controller.js';
import type { LoadedTest } from './loaded-test.js';
import type { Show } from './show.js';

type Answer = string | { message: string; problems: Problem[] };

/** Each gives its answer in words, or throws an InputError or a RunError. */
export type Actions = {
  [Name in CommandName]: (
    show: Show,
    args: CommandArgs<Name>,
    origin: Origin,
  ) => Answer | Promise<Answer>;
};

/** The phases in which a command fits (see refusals.ts) make sure of this. */
export const testOf = (show: Show): LoadedTest => show.test!;

export function mustBeStored({ journal }: LoadedTest): void {
  if (journal.failure) throw new RunError(journal.failure);
}

export async function whileBusy<T>(show: Show, doing: string, work: () => Promise<T>): Promise<T> {
  show.runtime.apply({ type: 'set', busy: doing });
  show.changed();
  return work().finally(() => show.runtime.apply({ type: 'set', busy: undefined }));
}
