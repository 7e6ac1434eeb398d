import { isStandIn, standInId, type Viewer } from '../design/viewer.js';
import { decliners } from '../record/entries.js';
import { erasedId } from '../record/erase/erased.js';
import type { TestRecord } from '../record/record.js';

/** Who sat where when a vote opened. Until a named viewer has a seat, each seat that votes stands for one. */
export class Seating {
  readonly viewers: Viewer[];
  readonly open: boolean;
  private readonly bySeat: Map<number, string>;

  constructor(
    private readonly panel: number,
    viewers: Viewer[],
    private readonly declined: ReadonlySet<string> = new Set(),
  ) {
    this.viewers = viewers.map(({ id, seat }) => ({ id, seat }));
    this.bySeat = new Map(viewers.flatMap(({ id, seat }) => (seat ? [[seat, id] as const] : [])));
    this.open = [...this.bySeat.values()].every(isStandIn) && !this.lacksSomeone;
  }

  /** As the record has it now. */
  static of(record: TestRecord, panel: number): Seating {
    return new Seating(panel, record.viewers(panel), decliners(record.profiles()));
  }

  /** A viewer has been erased from it, who may have had any seat that is empty now. */
  get lacksSomeone(): boolean {
    return this.viewers.some(({ id }) => id === erasedId);
  }

  idAt(seat: number): string | undefined {
    return this.bySeat.get(seat);
  }

  /** Its presses are someone's votes. */
  counts(seat: number): boolean {
    return this.admits(seat) && !this.declined.has(this.bySeat.get(seat)!);
  }

  has(seat: number): boolean {
    return this.bySeat.has(seat);
  }

  /** A stand-in who has moved or gone leaves an empty seat: its presses must not pass for theirs. */
  admits(seat: number): boolean {
    if (this.has(seat)) return true;
    const id = standInId(this.panel, seat);
    return this.open && !this.viewers.some((known) => known.id.endsWith(id));
  }

  /** Adds a stand-in to the record if the seat needs one. */
  viewerAt(seat: number, record: TestRecord, simulated: boolean): string | undefined {
    if (this.has(seat) || !this.admits(seat)) return this.bySeat.get(seat);
    const now = record.viewers(this.panel);
    const id = `${simulated ? 'simulated-' : ''}${standInId(this.panel, seat)}`;
    // A press can arrive long after it was made, when its stand-in has been named or has moved.
    const named = record.corrections().findLast(({ was }) => was === id)?.viewer;
    const known = now.find((it) => it.id === id) ?? now.find((it) => it.seat === seat);
    if (named ?? known) return named ?? known!.id;
    record.addViewers(this.panel, [{ id, seat }]);
    return id;
  }
}
