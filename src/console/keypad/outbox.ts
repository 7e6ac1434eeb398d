import type { Moment } from '../../remote/api.js';
import { ask } from './ask.js';
import { openQueue } from './queue.js';

export interface Press {
  id: string;
  showing: number;
  column: string;
  marks: number[];
  /** By this device's calendar. */
  madeAt: number;
  /** Absent if the controller's clock was not yet known. The press is then timed as it arrives. */
  madeBy?: Moment;
}

export type Outcome = 'counted' | 'outside' | 'invalid';

export interface Outbox {
  add(press: Omit<Press, 'id' | 'madeAt'>): void;
  /** The latest press that the server has not yet confirmed. */
  waiting(): Press | undefined;
}

// By now another test may be running, whose showings are numbered from 1 again.
const untimedLifeMs = 10 * 60_000;

/** A press keeps its showing through retries and reloads, so it can count only for its own cell. */
export function openOutbox(
  token: string,
  settled: (press: Press, outcome: Outcome) => void,
): Outbox {
  const queue = openQueue<Press, Outcome>(`outbox ${token}`, (it) => send(token, it), settled);
  return {
    add: (press) =>
      queue.add({ ...press, madeBy: inOrder(press, queue.waiting()), madeAt: Date.now() }),
    waiting: () => queue.waiting(),
  };
}

/** The later press counts, so a change of mind must never be timed before the press that it undoes. */
function inOrder(
  { showing, madeBy }: Pick<Press, 'showing' | 'madeBy'>,
  before?: Press,
): Moment | undefined {
  if (before?.showing !== showing) return madeBy;
  if (!madeBy || !before.madeBy) return undefined;
  return madeBy.clock === before.madeBy.clock && madeBy.ms < before.madeBy.ms
    ? before.madeBy
    : madeBy;
}

/** Undefined if the press must be sent again. */
async function send(token: string, press: Press): Promise<Outcome | undefined> {
  const { id, showing, marks, madeBy, madeAt } = press;
  if (!madeBy && Date.now() - madeAt > untimedLifeMs) return 'outside';
  const answer = await ask<{ outcome: Outcome }>(token, 'vote', { id, showing, marks, madeBy });
  return answer === 'refused' ? 'invalid' : answer?.outcome;
}
