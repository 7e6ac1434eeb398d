import { fitsScale, type Scale } from '../design/scale.js';
import type { Correction, RecordedVote } from './contents.js';
import type { Db } from './format.js';
import { select, selectJson } from './queries.js';

export type CountedPress = Omit<RecordedVote, 'showing'>;
type Press = Omit<CountedPress, 'viewer'> & { viewer?: string };

/** Anything that a correction can give to someone else. */
export type Owned = Pick<Press, 'viewer' | 'seat' | 'device'>;

/** `fromStart`: no showing of its panel comes before those that it covers. */
export type CorrectionRow = Omit<Correction, 'from' | 'until'> & {
  id: number;
  fromStart: number;
};

export const correctionRows = (db: Db): CorrectionRow[] =>
  select(
    db,
    `SELECT id, at, panel, viewer, seat, was, reason,
       first_showing AS firstShowing, last_showing AS lastShowing,
       NOT EXISTS (SELECT 1 FROM showings WHERE panel = c.panel AND id < first_showing) AS fromStart
     FROM corrections c ORDER BY id`,
  );

/** In the order in which they were made: all, or those that cover one showing. */
export const corrections = (db: Db, showing?: number): Correction[] =>
  select(
    db,
    `SELECT at, panel, viewer, seat, was, first_showing AS firstShowing,
       last_showing AS lastShowing, reason,
       (SELECT paper_column FROM showings WHERE panel = c.panel AND id BETWEEN first_showing AND last_showing
        ORDER BY id) AS "from",
       (SELECT paper_column FROM showings WHERE id = last_showing) AS until
     FROM corrections c WHERE :showing IS NULL OR (:showing BETWEEN first_showing AND last_showing
       AND panel = (SELECT panel FROM showings WHERE id = :showing)) ORDER BY id`,
    { showing: showing ?? null },
  );

/** Nobody sits in two seats, so presses from the seat that a viewer was not in are nobody's. */
function corrected<T extends Owned>(
  press: T,
  { viewer, seat, was }: Pick<Correction, 'viewer' | 'seat' | 'was'>,
): T {
  if (seat === undefined) return press.viewer === was ? { ...press, viewer } : press;
  // A sheet has its viewer's name on it, wherever they sat.
  if (press.device === 'paper') return press.viewer === viewer ? { ...press, seat } : press;
  if (press.seat === seat) return { ...press, viewer };
  return press.viewer === viewer ? { ...press, viewer: undefined } : press;
}

/** With the panel's latest showing and the record's latest correction when it was made, or 0. */
export type Placed = Owned & { panel: number; afterShowing: number; afterCorrection: number };

/** What came between cells goes with the cell before it, or with the panel's first. */
const covers = (correction: CorrectionRow, item: Placed): boolean =>
  correction.panel === item.panel &&
  correction.id > item.afterCorrection &&
  item.afterShowing <= correction.lastShowing &&
  (Boolean(correction.fromStart) || item.afterShowing >= correction.firstShowing);

/** Whose it really is, if anyone's. */
export const ownerOf = (item: Placed, all: CorrectionRow[]): string | undefined =>
  all.filter((correction) => covers(correction, item)).reduce<Placed>(corrected, item).viewer;

/** The presses that are votes, each with its viewer. One from an empty seat has none. */
function attributedPresses(db: Db, showing: number): Press[] {
  const presses = select<Omit<Press, 'marks'> & { marks: string }>(
    db,
    `SELECT viewer, seat, marks, device, response_ms AS responseMs FROM presses
     WHERE showing = ? AND (outcome = 'counted' OR outcome = 'invalid' AND response_ms IS NOT NULL)
     ORDER BY device = 'paper', response_ms, id`,
    showing,
  ).map((press): Press => ({ ...press, marks: JSON.parse(press.marks) as number[] }));
  const due = corrections(db, showing);
  if (due.length === 0) return presses;
  const [scale] = selectJson<Scale>(
    db,
    "SELECT plan -> 'scale' FROM plans ORDER BY id DESC LIMIT 1",
  );
  return presses
    .filter(({ marks }) => fitsScale(scale!, marks))
    .map((press) => due.reduce<Press>(corrected, press));
}

/** Each viewer's last press in the window, by when it was made. A paper mark comes after any. */
export function lastPresses(db: Db, showing: number): CountedPress[] {
  const presses = attributedPresses(db, showing).filter(
    (press): press is CountedPress => press.viewer !== undefined,
  );
  return [...new Map(presses.map((press) => [press.viewer, press])).values()];
}
