import { InputError } from '../common/problem.js';
import type { Correction } from './contents.js';
import { storedEntries } from './entries.js';
import type { ShowingSummary } from './queries.js';
import { rigs } from './read.js';
import type { TestRecord } from './record.js';

/** Give `seat`, for whoever really sat there, or `was`, for an id that stood for the same person. */
export interface CorrectionRequest {
  viewer: string;
  seat?: number;
  was?: string;
  /** Each is the N of "VOTE N". By default, from the panel's first cell to its latest. */
  from?: string;
  until?: string;
  reason?: string;
}

function refuse(message: string, remedy: string): never {
  throw new InputError({ message, remedy });
}

function spanOf(showings: ShowingSummary[], { from, until }: CorrectionRequest): [number, number] {
  const idsOf = (column: string): number[] => {
    const ids = showings.filter((it) => it.column === column.toUpperCase()).map(({ id }) => id);
    if (ids.length > 0) return ids;
    return refuse(`This panel was never shown "VOTE ${column}".`, 'Correct it, or leave it out.');
  };
  const last = until === undefined ? (showings.at(-1)?.id ?? 0) : idsOf(until).at(-1)!;
  // 0 stands for the whole test, in which an id that is replaced has no votes left.
  const first = from !== undefined ? idsOf(from)[0]! : until === undefined ? 0 : showings[0]!.id;
  if (first > last) refuse(`"VOTE ${from}" came after "VOTE ${until}".`, 'Swap the two.');
  return [first, last];
}

/** How many of these showings each viewer has a vote on. */
export function votesByViewer(record: TestRecord, showings: { id: number }[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { viewer } of showings.flatMap(({ id }) => record.lastPresses(id))) {
    counts.set(viewer, (counts.get(viewer) ?? 0) + 1);
  }
  return counts;
}

function mustBeOnePerson(record: TestRecord, showings: ShowingSummary[], ids: string[]): void {
  const both = showings.find(({ id }) => {
    const voters = record.lastPresses(id).map(({ viewer }) => viewer);
    return ids.every((viewer) => voters.includes(viewer));
  });
  if (!both) return;
  refuse(
    `"${ids.join('" and "')}" both voted on "VOTE ${both.column}", so they are not one person.`,
    'Give "from" and "until", or correct the seat instead.',
  );
}

/** Gives votes to the viewer who cast them, by a new row. Says in words what has changed. */
export function addCorrection(
  record: TestRecord,
  panel: number,
  request: CorrectionRequest,
): string {
  const { viewer, seat, was, until, reason } = request;
  if ((seat === undefined) === (was === undefined)) {
    refuse(
      'A correction needs either a seat or another id.',
      'Give "seat" or "was", but not both.',
    );
  }
  if (was === viewer) refuse(`"${viewer}" is given twice.`, 'Give the other id as "was".');
  if (viewer.trim() !== viewer || viewer === '' || viewer.length > 64) {
    refuse('An id is 1 to 64 characters, with no space at either end.', 'Correct it.');
  }
  return record.together(() => {
    const [all, allRigs] = [record.summaries(panel), rigs(record.db)];
    if (all.length === 0 && !storedEntries(record.db).some((entry) => entry.panel === panel)) {
      refuse(`Panel ${panel} has seen no cell.`, 'Just seat the viewer.');
    }
    const used = all.length > 0 ? all.map(({ rig }) => allRigs[rig]!) : allRigs.slice(-1);
    const seats = used.flatMap((rig) => rig.seats.map((it) => it.seat));
    if (seat !== undefined && !seats.includes(seat)) {
      refuse(`The room has no seat ${seat}.`, 'Give a seat of the seat map.');
    }
    const [first, last] = spanOf(all, request);
    const showings = all.filter(({ id }) => first <= id && id <= last);
    const viewers = record.viewers(panel);
    const isNew = !viewers.some(({ id }) => id === viewer);
    const alike = viewers.find(({ id }) => id !== was && id.toLowerCase() === viewer.toLowerCase());
    if (isNew && alike)
      refuse(`There is no viewer "${viewer}" in panel ${panel}.`, `Write "${alike.id}".`);
    const former = viewers.find(({ id }) => id === was);
    if (was !== undefined) {
      if (!former) refuse(`There is no viewer "${was}" in panel ${panel}.`, 'Check the id.');
      mustBeOnePerson(record, showings, [was, viewer]);
    }
    const before = votesByViewer(record, showings);
    const row = { at: new Date().toISOString(), panel, viewer, seat, was, reason };
    record.insert('corrections', { ...row, first_showing: first, last_showing: last });
    // A correction that runs up to now says where the viewer is sitting still.
    const seatNow = until === undefined ? (seat ?? former!.seat) : undefined;
    if (seatNow !== undefined || isNew) {
      record.addViewers(panel, [{ id: viewer, seat: seatNow }]);
    }
    for (const { id } of showings) record.countIfVoted(id);
    const after = votesByViewer(record, showings);
    const changed = [...before.keys()].filter((id) => before.get(id) !== after.get(id));
    const told = [...new Set([viewer, ...changed])].map(
      (id) => `${id} has ${after.get(id) ?? 0} (before: ${before.get(id) ?? 0})`,
    );
    const done = `The correction is in the record${isNew ? `, with ${viewer} as a new viewer` : ''}.`;
    return all.length > 0 ? `${done} Of the votes on those cells, ${told.join(', and ')}.` : done;
  });
}

export function describeCorrection({
  panel,
  viewer,
  seat,
  was,
  from,
  until,
  reason,
}: Correction): string {
  const whose = seat === undefined ? `stored as those of ${was}` : `from seat ${seat}`;
  const span = from === until ? `"VOTE ${from}"` : `"VOTE ${from}" to "VOTE ${until}"`;
  const what = until === undefined ? 'before the first cell: the answers' : `${span}: the votes`;
  return `Panel ${panel}, ${what} ${whose} belong to ${viewer}.${reason ? ` ${reason}` : ''}`;
}
