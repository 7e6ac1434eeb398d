import { InputError, messageOf, type Problem } from '../../common/problem.js';
import { sumUp } from '../../preflight/checks/tidy.js';
import { HttpError } from '../../remote/http/errors.js';
import type { Draft, Preparation } from '../../scaffold/setup/schemas.js';
import type { Helper } from './helper.js';

const idle: Preparation = { state: 'idle', done: 0, of: 0, part: 0, problems: [] };

/** Decodes a draft's clips one by one. A clip that the show interrupts is begun again at its next pause. */
export class Preparer {
  private job = idle;
  private paths: string[] = [];

  constructor(private readonly helper: Helper) {}

  get status(): Preparation {
    return { ...this.job, problems: sumUp(this.job.problems) };
  }

  start({ file }: Draft, paths: string[]): void {
    if (this.isBusy())
      throw new HttpError('refused', 'Clips are being decoded. Wait, or cancel that.');
    this.paths = paths;
    this.job = { state: 'waiting', file, done: 0, of: paths.length, part: 0, problems: [] };
    this.resume();
  }

  resume(): void {
    if (this.job.state !== 'waiting') return;
    this.job = { ...this.job, state: 'decoding' };
    void this.work(this.job);
  }

  stop(state: 'waiting' | 'cancelled'): void {
    if (!this.isBusy()) return;
    this.job = { ...this.job, state, clip: undefined, part: 0 };
    this.helper.stop(new Error(state));
  }

  forgetIfOver(): void {
    if (!this.isBusy()) this.job = idle;
  }

  private isBusy(): boolean {
    return this.job.state === 'decoding' || this.job.state === 'waiting';
  }

  /** It ends as soon as `job` is no longer the one in hand. One bad file does not hold up the rest. */
  private async work(job: Preparation): Promise<void> {
    for (const clip of this.paths.slice(job.done)) {
      Object.assign(job, { clip, part: 0 });
      const found = await this.helper
        .run('decode', clip, (part) => (job.part = part))
        .catch((error: unknown): Problem[] =>
          error instanceof InputError
            ? error.problems
            : [{ severity: 'error', file: clip, message: messageOf(error) }],
        );
      if (job !== this.job) return;
      job.problems.push(...found);
      job.done++;
    }
    Object.assign(job, { state: 'done', clip: undefined, part: 0 });
  }
}
