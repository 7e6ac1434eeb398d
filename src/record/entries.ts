// What viewers give besides votes: consent, answers and a vision result. Each is an event.
import type { Answer } from '../design/questionnaire.js';
import { isStandIn } from '../design/viewer.js';
import type { VisionResult } from '../vision/result.js';
import type { Db } from './format.js';
import { column, select } from './queries.js';
import type { TestRecord } from './record.js';
import { correctionRows, ownerOf, type Placed } from './votes.js';

export const entryKinds = ['consent', 'answers', 'vision'];

export interface Consent {
  given: boolean;
  /** What they were shown, word for word. */
  text: string;
}

interface Origin {
  panel: number;
  viewer: string;
  /** What comes from a seat follows a correction of that seat. What was typed under a name does not. */
  by: 'phone' | 'keypad' | 'technician';
  /** An entry whose id is in the record already is not stored again. */
  id?: string;
}

/** An answer of null was skipped, or takes an earlier one back. */
type Content =
  { consent: Consent } | { answers: Record<string, Answer> } | { vision: VisionResult };

export type NewEntry = Origin & Content;

export type Entry = NewEntry & Omit<Placed, 'device'> & { row: number; at: string };

/** A viewer's latest word on each matter. */
export interface Profile {
  consent?: Consent & { at: string; by: Origin['by'] };
  answers: Map<string, Answer>;
  vision?: VisionResult;
}

const ofKinds = (kinds: string[]): string => `kind IN ('${kinds.join("','")}')`;

export const hasEntry = (db: Db, id: string, kinds = entryKinds): boolean =>
  column(db, `SELECT 1 FROM events WHERE ${ofKinds(kinds)} AND detail ->> 'id' = ?`, id).length > 0;

/** Changes whenever the profiles may have. */
export const entriesMark = (db: Db): string =>
  column<number>(
    db,
    `SELECT max(id) FROM events WHERE ${ofKinds([...entryKinds, 'erasure'])}
     UNION ALL SELECT max(id) FROM corrections`,
  ).join();

export function addEntry(record: TestRecord, entry: NewEntry): void {
  const { db } = record;
  const kind = entryKinds.find((it) => it in entry)!;
  record.together(() => {
    if (entry.id !== undefined && hasEntry(db, entry.id, [kind])) return;
    record.addEvent(kind, {
      ...entry,
      seat: record.viewers(entry.panel).find(({ id }) => id === entry.viewer)?.seat,
      afterShowing: record.showingIds(entry.panel).at(-1) ?? 0,
      afterCorrection: correctionRows(db).at(-1)?.id ?? 0,
    });
  });
}

/** As they were stored, before any correction. */
export const storedEntries = (db: Db): Entry[] =>
  select<{ row: number; at: string; detail: string }>(
    db,
    `SELECT id AS row, at, detail FROM events WHERE ${ofKinds(entryKinds)} ORDER BY id`,
  ).map(({ detail, ...rest }) => ({ ...(JSON.parse(detail) as Entry), ...rest }));

/** A stand-in is only a seat, whoever typed the entry. */
export const placedEntry = (entry: Entry): Placed => ({
  ...entry,
  device: entry.by === 'technician' && !isStandIn(entry.viewer) ? 'paper' : 'keypad',
});

/** By viewer, over all panels. One who has given nothing has none. */
export function profiles(db: Db): Map<string, Profile> {
  const corrections = correctionRows(db);
  const all = new Map<string, Profile>();
  for (const entry of storedEntries(db)) {
    const viewer = ownerOf(placedEntry(entry), corrections);
    if (!viewer) continue;
    const profile: Profile = all.get(viewer) ?? { answers: new Map() };
    all.set(viewer, profile);
    if ('consent' in entry) profile.consent = { ...entry.consent, at: entry.at, by: entry.by };
    if ('vision' in entry) profile.vision = entry.vision;
    for (const [question, answer] of 'answers' in entry ? Object.entries(entry.answers) : []) {
      profile.answers.set(question, answer);
    }
  }
  return all;
}

/** Those whose latest word is no. Nothing of theirs is counted, whenever they cast it. */
export const decliners = (all: ReadonlyMap<string, Profile>): Set<string> =>
  new Set([...all].flatMap(([id, { consent }]) => (consent?.given === false ? id : [])));
