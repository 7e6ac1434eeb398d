// Tells the rows of one person from everyone else's.
import type { Db } from '../format.js';
import { idFinder } from '../mentions.js';
import { column, select, viewers } from '../queries.js';
import { type CorrectionRow, correctionRows, type Owned, ownerOf, type Placed } from '../votes.js';

/** What a record knows of someone, which its older copies may not. */
export interface Identity {
  /** Their id, and those that it has replaced. */
  ids: string[];
  corrections: CorrectionRow[];
}

export interface StoredPress extends Owned {
  row: number;
  at: string;
  showing?: number;
  panel?: number;
}

export const storedPresses = (db: Db): StoredPress[] =>
  select(
    db,
    `SELECT p.id AS row, p.at, showing, panel, viewer, seat, device
     FROM presses p LEFT JOIN showings s ON s.id = showing`,
  );

export const placed = ({ panel, showing, ...press }: StoredPress): Placed => ({
  ...press,
  panel: panel!,
  afterShowing: showing!,
  afterCorrection: 0,
});

/** Every id that a record has had, whether or not it is still in use. */
export const idsIn = (db: Db): string[] =>
  column(
    db,
    `SELECT * FROM (SELECT viewer FROM viewers UNION SELECT viewer FROM presses
       UNION SELECT viewer FROM corrections UNION SELECT was FROM corrections) WHERE viewer NOT NULL`,
  );

export function identityIn(db: Db, known: Identity): Identity {
  const own = correctionRows(db);
  const corrections = own.length >= known.corrections.length ? own : known.corrections;
  const inUse = new Set([
    ...viewers(db).map(({ id }) => id),
    ...storedPresses(db).map((press) => ownerOf(placed(press), corrections)),
  ]);
  const ids = new Set(known.ids);
  for (const { viewer, was } of corrections.toReversed()) {
    if (was !== undefined && ids.has(viewer) && !inUse.has(was)) ids.add(was);
  }
  return { ids: [...ids], corrections };
}

/** What was stored with a seat and a time, but no name. */
interface AtSeat {
  at: string;
  seat?: number;
  showing?: number;
  panel?: number;
}

export class Person {
  /** Each text that they have been found in. */
  readonly mentions = new Set<string>();
  private readonly idsIn: ReturnType<typeof idFinder>;
  private readonly seatings: { at: string; panel: number; viewer: string; seat?: number }[];
  private readonly showings: { id: number; at: string; panel: number }[];
  private readonly arrivals: { at: string; panel: number }[];

  constructor(
    db: Db,
    readonly identity: Identity,
  ) {
    this.idsIn = idFinder([...idsIn(db), ...identity.ids]);
    this.seatings = select(db, 'SELECT at, panel, viewer, seat FROM viewers ORDER BY id');
    this.showings = select(db, 'SELECT id, at, panel FROM showings ORDER BY id');
    const sql = `SELECT at, detail ->> 'panel' AS panel FROM events WHERE kind = 'panel' ORDER BY id`;
    this.arrivals = select(db, sql);
  }

  is(id: unknown): boolean {
    return this.identity.ids.includes(id as string);
  }

  isNamedIn(text: string): boolean {
    const named = this.idsIn(text).some((id) => this.is(id));
    if (named) this.mentions.add(text);
    return named;
  }

  owns(item: Placed): boolean {
    return this.is(ownerOf(item, this.identity.corrections));
  }

  satAt({ at, seat, showing, panel }: AtSeat): boolean {
    panel ??=
      this.showings.find(({ id }) => id === showing)?.panel ??
      this.arrivals.findLast((it) => it.at <= at)?.panel ??
      1;
    const before = this.showings.findLast((it) => it.panel === panel && it.at <= at);
    const correctedBefore = this.identity.corrections.findLast((it) => it.at < at);
    return this.owns({
      ...{ panel, seat, device: 'keypad', viewer: this.holder(panel, seat, at) },
      afterShowing: showing ?? before?.id ?? 0,
      afterCorrection: showing ? 0 : (correctedBefore?.id ?? 0),
    });
  }

  /** Who was listed for a seat at a time. The first to be listed may have sat there before. */
  holder(panel: number, seat: number | undefined, at = '9999'): string | undefined {
    if (seat === undefined) return undefined;
    const rows = this.seatings.filter((it) => it.panel === panel);
    const past = rows.filter((it) => it.at <= at);
    const latest = past.findLast((it) => it.seat === seat);
    if (!latest) return rows.find((it) => it.seat === seat)?.viewer;
    const stayed = past.findLast(({ viewer }) => viewer === latest.viewer) === latest;
    return stayed ? latest.viewer : undefined;
  }
}
