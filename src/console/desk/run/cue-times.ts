import type { ShowState } from '../../../remote/api.js';
import type { CueEntry, CueList } from '../../../show/cue-list.js';
import { timeOfDay } from '../format.js';

/** The entry that is on, or else the first to come. */
export function playheadOf(entries: CueEntry[]): number {
  const on = entries.findIndex(({ status }) => status === 'on');
  return on >= 0 ? on : entries.findIndex(({ status }) => status === 'to-come');
}

/**
 * Gives the time of day at which an entry began, or will. The list is fetched only when it changes,
 * so its times are held against the end of the test, which the state keeps up to date.
 */
export function timesOf(
  { entries }: CueList,
  { left }: ShowState,
  now: number,
): (entry: CueEntry) => string {
  const passed = (entries.at(-1)?.startsIn ?? 0) - left.end;
  return (entry) => {
    if (entry.startsIn !== undefined)
      return timeOfDay(now + 1000 * Math.max(0, entry.startsIn - passed));
    return entry.kind === 'cell' && entry.startedAt ? timeOfDay(entry.startedAt) : '';
  };
}
