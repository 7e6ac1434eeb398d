import { wait } from '../events.js';
import { recall, remember } from '../storage.js';
import { newId } from './phone.js';

export interface Queue<Item> {
  add(item: Omit<Item, 'id'>): void;
  /** The latest item that the server has not yet confirmed. */
  waiting(): Item | undefined;
}

const retryMs = 400;

/**
 * Sends items one at a time, in order, each until `send` gives an outcome. An item keeps its id
 * through retries and reloads, so it is stored only once.
 */
export function openQueue<Item extends { id: string }, Outcome>(
  key: string,
  send: (item: Item) => Promise<Outcome | undefined>,
  settled: (item: Item, outcome: Outcome) => void,
): Queue<Item> {
  const items = recall<Item[]>('sessionStorage', key, []);

  async function drain(): Promise<void> {
    for (let item = items[0]; item; item = items[0]) {
      const outcome = await send(item);
      if (outcome) {
        items.shift();
        remember('sessionStorage', key, items);
        settled(item, outcome);
      } else await wait(retryMs);
    }
  }

  void drain();
  return {
    add(item) {
      items.push({ ...item, id: newId() } as Item);
      remember('sessionStorage', key, items);
      if (items.length === 1) void drain();
    },
    waiting: () => items.at(-1),
  };
}
