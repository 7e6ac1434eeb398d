// Removes a person from the rows that are about something else: seatings, events and reasons.
import { entryKinds } from '../entries.js';
import type { Db } from '../format.js';
import { replaceTyped, withListed } from '../mentions.js';
import { select } from '../queries.js';
import { type Edit, erasedId, erasedText } from './erased.js';
import type { Person } from './person.js';

type Detail = Record<string, unknown>;

interface StoredEvent {
  row: number;
  at: string;
  kind: string;
  showing?: number;
  detail: Detail;
}

export const traces = (db: Db, person: Person): Edit[] => [
  ...select<{ row: number; viewer: string }>(db, 'SELECT id AS row, viewer FROM viewers')
    .filter(({ viewer }) => person.is(viewer))
    .map(({ row }) => ({ table: 'viewers', row })),
  ...inWindows(db, person),
  ...inEvents(db, person),
  ...inReasons(db, person, 'outcomes', 'cause'),
  ...inReasons(db, person, 'reasons', 'words'),
];

/** The seatless entry that is left keeps a late press from their seat from making a stand-in. */
function inWindows(db: Db, person: Person): Edit[] {
  const sql = 'SELECT rowid AS row, viewers FROM windows';
  return select<{ row: number; viewers: string }>(db, sql).flatMap(({ row, viewers }) => {
    const all = JSON.parse(viewers) as { id: string; until?: number }[];
    const theirs = all.filter(({ id }) => person.is(id));
    if (theirs.length === 0) return [];
    const left = [
      ...theirs.map(({ until }) => ({ id: erasedId, until })),
      ...all.filter((it) => !theirs.includes(it)),
    ].sort((a, b) => (a.until ?? Number.MAX_VALUE) - (b.until ?? Number.MAX_VALUE));
    return { table: 'windows', row, set: { viewers: left } };
  });
}

function inReasons(db: Db, person: Person, table: string, name: string): Edit[] {
  const sql = `SELECT rowid AS row, ${name} AS text FROM ${table} WHERE ${name} NOT NULL`;
  return select<{ row: number; text: string }>(db, sql).flatMap(({ row, text }) => {
    const left = replaceTyped(text, (typed) => (person.isNamedIn(typed) ? erasedText : typed));
    return left === text ? [] : { table, row, set: { [name]: left } };
  });
}

function inEvents(db: Db, person: Person): Edit[] {
  const events = select<Omit<StoredEvent, 'detail'> & { detail: string }>(
    db,
    'SELECT id AS row, at, kind, showing, detail FROM events ORDER BY id',
  )
    .filter(({ kind }) => !entryKinds.includes(kind) && !ourWords.includes(kind))
    .map((event) => ({ ...event, detail: JSON.parse(event.detail) as Detail }));
  return events.flatMap((event): Edit | [] => {
    const detail = (byKind[event.kind] ?? anyEvent)(event, person, events);
    const edit = { table: 'events', row: event.row };
    if (detail === undefined) return edit;
    return JSON.stringify(detail) === JSON.stringify(event.detail)
      ? []
      : { ...edit, set: { detail } };
  });
}

/** Their words are the product's own, and an id such as "1" would be found in them by chance. */
const ourWords = ['short-rest', 'fault', 'change', 'doubt', 'room', 'signal', 'display'];

/** What is left of an event's detail, or nothing if the event goes. */
type Scrub = (event: StoredEvent, person: Person, all: StoredEvent[]) => unknown;

const ofSeats =
  (key: string): Scrub =>
  ({ detail, ...when }, person) => {
    const seats = (detail[key] as number[]).filter((seat) => !person.satAt({ ...when, seat }));
    return seats.length > 0 || (detail[key] as number[]).length === 0
      ? { ...detail, [key]: seats }
      : undefined;
  };

const ofSeat: Scrub = ({ detail, ...when }, person) =>
  person.satAt({ ...detail, ...when }) ? undefined : detail;

const byKind: Record<string, Scrub> = {
  seat: ofSeat,
  'cut-off': ofSeats('seats'),
  'roll-call': ofSeats('answered'),
  // Whoever has the seat now may be voting on the same device.
  phone(event, person, all) {
    const { panel, seat } = event.detail as { panel: number; seat: number };
    const latest = all.findLast(
      ({ kind, detail }) => kind === 'phone' && detail.panel === panel && detail.seat === seat,
    );
    const holder = person.holder(panel, seat);
    const inUse = latest === event && holder !== undefined && !person.is(holder);
    return inUse ? event.detail : ofSeat(event, person, all);
  },
  latecomers({ detail }, person) {
    const text = withoutListed(detail.text as string, person);
    return text && { ...detail, text };
  },
  warnings({ detail, ...when }, person) {
    const warnings = (detail.warnings as string[])
      .flatMap((text) => withoutListed(text, person) ?? [])
      .flatMap((text) => withoutSeats(text, (seat) => person.satAt({ ...when, seat })) ?? []);
    return warnings.length > 0 ? { ...detail, warnings } : undefined;
  },
};

/** An id may have a comma of its own, so it is taken out of the list as a whole. */
const withoutListed = (text: string, { identity }: Person): string | undefined =>
  withListed(text, (ids) =>
    identity.ids
      .reduce((left, id) => left.replace(`, ${id}, `, ', '), `, ${ids.join(', ')}, `)
      .split(', ')
      .slice(1, -1),
  );

/** For a warning such as "Consent has been declined at seats 3, 7." */
function withoutSeats(text: string, isTheirs: (seat: number) => boolean): string | undefined {
  const [phrase, listed] = /\bseats? (\d+(?:, \d+)*)/.exec(text) ?? [];
  if (!phrase) return text;
  const left = listed!.split(', ').filter((seat) => !isTheirs(Number(seat)));
  if (left.length === 0) return undefined;
  return text.replace(phrase, `${left.length > 1 ? 'seats' : 'seat'} ${left.join(', ')}`);
}

const [idKeys, typedKeys] = [
  ['id', 'viewer', 'was', 'viewers'],
  ['text', 'reason'],
];

/** What is about the person goes, with whatever holds it, unless that is a list with others in it. */
function scrubbed(value: unknown, key: string, person: Person): unknown {
  if (typeof value === 'string') {
    if (idKeys.includes(key)) return person.is(value) ? undefined : value;
    return typedKeys.includes(key) && person.isNamedIn(value) ? erasedText : value;
  }
  if (Array.isArray(value)) {
    const left = value.map((it) => scrubbed(it, key, person)).filter((it) => it !== undefined);
    return left.length > 0 || value.length === 0 ? left : undefined;
  }
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).map(([name, it]) => [name, scrubbed(it, name, person)]);
  return fields.some(([, it]) => it === undefined) ? undefined : Object.fromEntries(fields);
}

const anyEvent: Scrub = ({ detail }, person) => scrubbed(detail, '', person);
