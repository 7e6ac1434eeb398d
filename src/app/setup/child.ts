// The process behind a `Helper`.
import { InputError, messageOf, type Problem } from '../../common/problem.js';
import { NotNow, type Surroundings } from '../../scaffold/setup/bounds.js';
import { type TaskName, tasks } from '../../scaffold/setup/tasks.js';

export interface Order {
  name: TaskName;
  input: unknown;
  around: Surroundings;
}

export type Report =
  | { part: number }
  | { result: unknown }
  | { message: string; problems?: Problem[]; notNow: boolean };

const tell = (report: Report): void => void (process.connected && process.send!(report));

async function carryOut({ name, input, around }: Order): Promise<void> {
  let told = 0;
  const progress = (part: number): void => {
    if (part - told >= 0.01) tell({ part: (told = part) });
  };
  try {
    tell({ result: await tasks[name](input as never, around, progress) });
  } catch (error) {
    const problems = error instanceof InputError ? error.problems : undefined;
    tell({ message: messageOf(error), problems, notNow: error instanceof NotNow });
  }
}

process.on('message', (order: Order) => void carryOut(order));
// Also when the controller is killed. The signal ends ffmpeg, and the exit removes a partial file.
process.on('disconnect', () => {
  process.emit('SIGTERM', 'SIGTERM');
  process.exit();
});
