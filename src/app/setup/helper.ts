import { type ChildProcess, fork } from 'node:child_process';
import { packagePath } from '../../common/package-path.js';
import { InputError, RunError } from '../../common/problem.js';
import { takeTurns } from '../../common/turns.js';
import { HttpError } from '../../remote/http/errors.js';
import { setUpLimits as limits } from '../../remote/http/setup-routes.js';
import type { Surroundings } from '../../scaffold/setup/bounds.js';
import type { TaskInput, TaskName, TaskOutput } from '../../scaffold/setup/tasks.js';
import type { Order, Report } from './child.js';

/** Does set-up's tasks one at a time, in a process that stays for as long as it is in use. */
export class Helper {
  private readonly inTurn = takeTurns();
  private child?: ChildProcess;
  private fail?: (error: Error) => void;
  private timer?: NodeJS.Timeout;
  private waiting = 0;

  /** `around` is asked when a task's turn comes, and may throw. */
  constructor(private readonly around: () => Surroundings) {}

  /** A task that tells of its progress has no limit on its time. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    progress?: (part: number) => void,
  ): Promise<TaskOutput<Name>> {
    if (this.waiting >= limits.waiting)
      return Promise.reject(new HttpError('limited', 'Set-up is busy. Wait a moment.'));
    this.waiting++;
    const done = this.inTurn(() => this.ask({ name, input, around: this.around() }, progress));
    return done.finally(() => this.waiting--) as Promise<TaskOutput<Name>>;
  }

  /** Ends the process now. The task in hand fails with this error. */
  stop(error: Error): void {
    const { child, fail } = this;
    this.child = undefined;
    fail?.(error);
    clearTimeout(this.timer);
    if (!child) return;
    if (child.connected) child.disconnect();
    // One that is in the middle of a long sum would not notice that.
    child.kill();
    setTimeout(() => child.kill('SIGKILL'), 10_000).unref();
  }

  private ask(order: Order, progress?: (part: number) => void): Promise<unknown> {
    const child = (this.child ??= this.start());
    this.stopAfter(progress ? undefined : limits.taskSeconds);
    return new Promise((resolve, reject) => {
      const settle = (then: () => void): void => {
        child.off('message', hear);
        this.fail = undefined;
        this.stopAfter(limits.idleSeconds);
        then();
      };
      const hear = (report: Report): void => {
        if ('part' in report) progress?.(report.part);
        else settle(() => ('result' in report ? resolve(report.result) : reject(errorIn(report))));
      };
      this.fail = (error) => settle(() => reject(error));
      child.on('message', hear).send(order);
    });
  }

  private start(): ChildProcess {
    const child = fork(packagePath('dist/app/setup/child.js'), {
      execArgv: [`--max-old-space-size=${limits.heapMegabytes}`],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
    });
    const lost = (): void => {
      if (this.child === child) this.stop(new RunError('The work stopped before it was done.'));
    };
    return child.on('error', lost).on('exit', lost);
  }

  private stopAfter(seconds?: number): void {
    clearTimeout(this.timer);
    if (seconds === undefined) return;
    const message = `That took more than ${seconds} s. See that the disk answers, or choose a smaller folder.`;
    this.timer = setTimeout(() => this.stop(new RunError(message)), seconds * 1000).unref();
  }
}

const errorIn = ({ message, problems, notNow }: Extract<Report, { message: string }>): Error =>
  notNow
    ? new HttpError('refused', message)
    : problems
      ? new InputError(problems)
      : new RunError(message);
