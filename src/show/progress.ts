import type { Cell, Plan } from '../design/plan.js';
import { cellsByNumber, type ShowingSummary } from '../record/queries.js';
import { diagnose, spoilLimit } from './diagnosis.js';
import type { Journal } from './journal.js';
import {
  columnFor,
  openersOf,
  remainingTurns,
  spoiledShowings,
  type Turn,
} from './running-order.js';
import type { Stop } from './runtime.js';
import { endsTraining } from './training.js';
import type { Take } from './take.js';

/** Unique within the process, since a console outlives a panel. */
let revisions = 0;

/** How far a panel has come, as the record has it. */
export class Progress {
  past: ShowingSummary[] = [];
  order: Turn[] = [];
  skipped = new Set<number>();
  /** Its votes are on paper, so none is awaited. */
  onPaper = false;
  /** Rises each time that the record is read. */
  revision = 0;
  private rested = 0;
  /** When the latest rest began, by the wall clock. */
  private restedAt = 0;
  private readonly cells: Map<number, Cell>;

  constructor(
    private readonly plan: Plan,
    private readonly journal: Journal,
    /** Whether a showing is still to be judged. */
    private readonly isLive: (showing: number) => boolean,
  ) {
    this.cells = cellsByNumber(plan);
  }

  refresh(): void {
    const { journal, plan } = this;
    // An outcome that the disk refused must not pass for a cell that is done.
    this.past = journal.record
      .summaries(plan.panel)
      .map((past) => (this.isAbandoned(past) ? { ...past, outcome: 'interrupted' } : past));
    this.skipped = new Set();
    for (const { at, kind, detail } of journal.record.events(
      'skip',
      'replay',
      'rest',
      'on-paper',
    )) {
      if (detail.panel !== plan.panel) continue;
      if (kind === 'skip') this.skipped.add(detail.cell as number);
      if (kind === 'replay') this.skipped.delete(detail.cell as number);
      if (kind === 'rest' && (detail.after as number) > this.rested) {
        [this.rested, this.restedAt] = [detail.after as number, Date.parse(at)];
      }
      if (kind === 'on-paper') this.onPaper = detail.on as boolean;
    }
    this.order = remainingTurns(plan, this.past, this.skipped, this.rested);
    this.revision = ++revisions;
  }

  /** The latest showing, if it is the last of the training. */
  get endOfTraining(): number | undefined {
    const [latest, next] = [this.past.at(-1), this.order[0]];
    const turn = latest && { session: latest.session, cell: this.cells.get(latest.cell)! };
    return turn && next && endsTraining(turn, next) ? latest.id : undefined;
  }

  /** How long a rest has lasted, if it began before this panel's run did. */
  get restedMs(): number {
    const isUnderWay = this.restedAt > 0 && this.order[0]?.session === this.rested + 1;
    return isUnderWay ? Math.max(0, Date.now() - this.restedAt) : 0;
  }

  /** From now on, a cell that must come again waits for the next session's stabilisation. */
  restBegins(): void {
    const after = this.order[0]!.session - 1;
    if (after > this.rested) this.journal.event('rest', { panel: this.plan.panel, after });
    [this.rested, this.restedAt] = [after, 0];
  }

  /** Gives an outcome to showings that a crash or a full disk left without one, and says so. */
  closeUnfinished(kind: 'controller' | 'record', words: string): Stop {
    const { journal, plan } = this;
    const left = journal.record.summaries(plan.panel).filter((past) => this.isAbandoned(past));
    for (const { id } of left) journal.write((record) => record.addOutcome(id, [{ kind, words }]));
    this.refresh();
    // After a clean stop the outcome is stored already, but the technician must still be told.
    const due = this.order[0]?.cell.number;
    const { outcome, cause = words } = this.past.findLast(({ cell }) => cell === due) ?? {};
    if (outcome !== 'interrupted') return { cause: 'interrupted' };
    return { cause: 'interrupted', words: `Cell ${due} was interrupted. ${cause}`, cell: due };
  }

  columnOf(cell: Cell): string {
    return columnFor(cell, this.past);
  }

  goodShowingOf(cell: number): ShowingSummary | undefined {
    return this.past.find((past) => past.cell === cell && past.outcome === 'good');
  }

  /** A later replay does not undo the settling that a cell has done. */
  isStabilised(take: Take): boolean {
    const openers = openersOf(this.plan, take).filter(({ number }) => !this.skipped.has(number));
    if (openers.length === 0) return true;
    const seen = this.journal.record.cellsOnceGood(this.plan.panel, take.window.showing!);
    return openers.every(({ number }) => seen.includes(number));
  }

  /** The latest showings, for as long as they were spoiled. The technician's own cuts are passed over. */
  spoiledRunning(): ShowingSummary[] {
    const judged = this.past.filter(({ outcome }) => outcome === 'good' || outcome === 'spoiled');
    return judged.slice(judged.findLastIndex(({ outcome }) => outcome === 'good') + 1);
  }

  /** Why the show should stop, now that a cell has been spoiled, and what to do. */
  diagnosis({ number }: Cell): Stop | undefined {
    const [ofCell, running] = [spoiledShowings(number, this.past), this.spoiledRunning()];
    const cells = cellsByNumber(this.plan);
    const stop = (what: string, spoiled: ShowingSummary[]): Stop => {
      const showings = spoiled.map(({ id }) => this.journal.record.showing(id, cells));
      const faults = showings.at(-1)!.reasons.map(({ kind }) => kind);
      const words = `${what} ${diagnose(showings)}`;
      // An output that fails again and again is not mended by opening once more.
      return { cause: 'fault', words, cell: number, ...(!faults.includes('output') && { faults }) };
    };
    if (ofCell.length >= spoilLimit) {
      return stop(`Cell ${number} has been spoiled ${ofCell.length} times.`, ofCell);
    }
    if (running.length < 2) return undefined;
    return stop(`The last ${running.length} showings did not count.`, running);
  }

  private isAbandoned({ id, outcome }: ShowingSummary): boolean {
    return outcome === 'unfinished' && !this.isLive(id);
  }
}
