import type { Transaction } from 'better-sqlite3';
import type { OutputReport } from '../video/frame-report.js';
import type { Viewer } from '../design/viewer.js';
import type { Cell, Plan } from '../design/plan.js';
import type { Correction, RecordedEvent, RecordedVote, Showing, StoredWindow } from './contents.js';
import { checkpoint, closeDatabase, openToWrite } from './database.js';
import {
  addEntry,
  entriesMark,
  hasEntry,
  type NewEntry,
  type Profile,
  profiles,
} from './entries.js';
import type { Db } from './format.js';
import * as query from './queries.js';
import { causeOf, outcomeOf, type Reason } from './reasons.js';
import { corrections, type CountedPress, lastPresses } from './votes.js';

export interface NewShowing {
  panel: number;
  session: number;
  cell: number;
  column: string;
  scheduledFirstFrame: number;
}

export type StoredOutcome = 'counted' | 'outside' | 'invalid';

export interface NewPress {
  /** A press whose id is in the record already is not stored again. */
  id?: string;
  showing?: number;
  seat?: number;
  viewer?: string;
  marks: number[];
  device: RecordedVote['device'];
  outcome: StoredOutcome;
  /** The output frame that was on screen. */
  frame?: number;
  responseMs?: number;
}

/** About 4 MB of log, which is what SQLite would let build up by itself. */
const commitsToCheckpoint = 300;

const now = (): string => new Date().toISOString();

export function toSql(value: unknown): unknown {
  if (typeof value === 'boolean') return Number(value);
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value ?? null);
}

/** A record that is open for adding to. Every method returns only once its rows are on disk. */
export class TestRecord {
  private commits = 0;
  private known?: { mark: string; profiles: Map<string, Profile> };
  private readonly transaction: Transaction<(write: () => unknown) => unknown>;

  constructor(
    readonly db: Db,
    readonly file: string,
    private readonly onClose?: () => void,
  ) {
    this.transaction = db.transaction((write) => write());
  }

  /** For additions that are safe beside a running controller: viewers, corrections and paper marks. */
  static open(file: string): TestRecord {
    return new TestRecord(openToWrite(file), file);
  }

  /** Sets how long a write waits for another process's write, before it fails. */
  waitForOthers(ms: number): void {
    this.db.pragma(`busy_timeout = ${ms}`);
  }

  /** Stores all that `write` adds in one commit, or none of it. */
  together<T>(write: () => T): T {
    if (!this.db.inTransaction && ++this.commits % commitsToCheckpoint === 0) checkpoint(this.db);
    return this.transaction.immediate(write) as T;
  }

  insert(table: string, row: Record<string, unknown>): number {
    const columns = Object.keys(row);
    const sql = `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`;
    return Number(query.prepared(this.db, sql).run(Object.values(row).map(toSql)).lastInsertRowid);
  }

  private latest(table: 'designs' | 'rigs' | 'showings'): unknown {
    return query.column(this.db, `SELECT max(id) FROM ${table}`)[0];
  }

  /** Does nothing if the panel has its plan already. */
  addPlan(plan: Plan): void {
    const design = this.latest('designs');
    const stored = this.db.prepare('SELECT 1 FROM plans WHERE design = ? AND panel = ?');
    if (!stored.get(design, plan.panel)) this.insert('plans', { design, panel: plan.panel, plan });
  }

  /** Adds viewers or changes them. Details that are left out stay as they were; a seat does not. */
  addViewers(panel: number, viewers: Viewer[]): void {
    this.together(() => {
      const known = new Map(query.viewers(this.db).map((viewer) => [viewer.id, viewer]));
      const ids = new Set(viewers.map(({ id }) => id));
      const seats = new Set(viewers.map(({ seat }) => seat));
      const displaced = this.viewers(panel)
        .filter(({ id, seat }) => seat !== undefined && seats.has(seat) && !ids.has(id))
        .map(({ id }): Viewer => ({ id }));
      for (const viewer of [...displaced, ...viewers]) {
        const before = known.get(viewer.id);
        const details = {
          acuity: viewer.acuity ?? before?.acuity,
          colourVision: viewer.colourVision ?? before?.colourVision,
          dominantEye: viewer.dominantEye ?? before?.dominantEye,
          expert: viewer.expert ?? before?.expert,
        };
        const row = { at: now(), panel, viewer: viewer.id, seat: viewer.seat, details };
        this.insert('viewers', { ...row, after_showing: this.latest('showings') });
      }
    });
  }

  addShowing({ panel, session, cell, column, scheduledFirstFrame }: NewShowing): number {
    return this.insert('showings', {
      at: now(),
      panel,
      session,
      cell,
      paper_column: column,
      rig: this.latest('rigs'),
      scheduled_first_frame: scheduledFirstFrame,
    });
  }

  addSegment(
    showing: number,
    position: number,
    { name, vote = false }: { name: string; vote?: boolean },
    firstFrame: number,
  ): void {
    this.insert('segments', { showing, position, at: now(), name, vote, first_frame: firstFrame });
  }

  addFrameReports(showing: number, reports: OutputReport[]): void {
    for (const report of reports) {
      const { output, watched, scheduled, shown, late, dropped, repeated, faults } = report;
      this.insert('frame_reports', {
        ...{ showing, output, watched, scheduled, shown, late, dropped, repeated, faults },
        first_frame: report.firstFrame,
        offset_ms: report.offsetMs,
        reference_locked: report.referenceLocked,
      });
      const { setup, wire } = report;
      if (setup ?? wire) this.addEvent('signal', { output, setup, wire }, showing);
    }
  }

  /** With no reasons, the showing counts. The latest outcome of a showing is the one that holds. */
  addOutcome(showing: number, reasons: Reason[]): void {
    const row = { at: now(), showing, outcome: outcomeOf(reasons), cause: causeOf(reasons) };
    const outcome = this.insert('outcomes', row);
    for (const { kind, words } of reasons) this.insert('reasons', { outcome, kind, words });
  }

  addCircumstances(
    showing: number,
    { blind, unverified }: Pick<Showing, 'blind' | 'unverified'>,
  ): void {
    this.insert('circumstances', { showing, blind, unverified });
  }

  addWindow(window: Omit<StoredWindow, 'panel' | 'firstFrame'>): void {
    const { showing, clock, boot, viewers } = window;
    const times = {
      starts_ms: window.startsAt,
      opens_ms: window.opensAt,
      closes_ms: window.closesAt,
    };
    this.insert('windows', { showing, clock, boot, ...times, viewers });
  }

  /**
   * A showing that lacked only votes counts once one arrives, unless its cell has been shown again
   * meanwhile, or the technician has set it aside.
   */
  countIfVoted(showing: number): void {
    if (!this.lacksOnlyVotes(showing) || this.lastPresses(showing).length === 0) return;
    const sql = `SELECT 1 FROM showings s JOIN showings later USING (panel, cell)
      WHERE s.id = ? AND later.id > s.id`;
    if (query.column(this.db, sql, showing).length === 0) this.addOutcome(showing, []);
  }

  /** Gives each press's outcome; for a retry, the outcome that it had the first time. */
  addPresses(presses: NewPress[]): StoredOutcome[] {
    const earlier = query
      .prepared(this.db, 'SELECT outcome FROM presses WHERE press_id = ?')
      .pluck();
    return this.together(() =>
      presses.map(({ id, responseMs, ...press }) => {
        const outcome = earlier.get(id ?? null) as StoredOutcome | undefined;
        if (outcome) return outcome;
        this.insert('presses', { at: now(), press_id: id, ...press, response_ms: responseMs });
        if (press.showing && press.outcome === 'counted') this.countIfVoted(press.showing);
        return press.outcome;
      }),
    );
  }

  addEvent(kind: string, detail: object, showing?: number): void {
    this.insert('events', { at: now(), kind, showing, detail });
  }

  /** Stores a viewer's consent, some of their answers, or their vision result. */
  addEntry(entry: NewEntry): void {
    addEntry(this, entry);
  }

  hasEntry(id: string): boolean {
    return hasEntry(this.db, id);
  }

  /** Cheap enough to ask for with every press. */
  profiles(): ReadonlyMap<string, Profile> {
    const mark = entriesMark(this.db);
    if (this.known?.mark === mark) return this.known.profiles;
    const found = profiles(this.db);
    // After a rollback, other rows would get the same mark.
    if (!this.db.inTransaction) this.known = { mark, profiles: found };
    return found;
  }

  plans(panel?: number): Plan[] {
    return query.plans(this.db, panel);
  }

  panels(): number[] {
    return query.panels(this.db);
  }

  viewers(panel: number): Viewer[] {
    return query.viewers(this.db, panel);
  }

  summaries(panel?: number): query.ShowingSummary[] {
    return query.summaries(this.db, panel);
  }

  /** The cells that a panel had a good showing of before this one, even if it was replayed since. */
  cellsOnceGood(panel: number, before: number): number[] {
    const sql = `SELECT cell FROM showings s WHERE panel = ? AND id < ?
      AND EXISTS (SELECT 1 FROM outcomes WHERE showing = s.id AND outcome = 'good')`;
    return query.column(this.db, sql, panel, before);
  }

  /** It would count, if only someone's vote arrived. */
  lacksOnlyVotes(showing: number): boolean {
    return query.reasons(this.db, showing)[0]?.kind === 'no-votes';
  }

  showingIds(panel: number): number[] {
    return query.showingIds(this.db, panel);
  }

  showing(id: number, cells: Map<number, Cell>): Showing {
    return query.showing(this.db, id, cells);
  }

  lastPresses(showing: number): CountedPress[] {
    return lastPresses(this.db, showing);
  }

  corrections(): Correction[] {
    return corrections(this.db);
  }

  windowAt(at: number, on: Pick<StoredWindow, 'clock' | 'boot'>): StoredWindow | undefined {
    return query.windowAt(this.db, at, on);
  }

  addedSince(marks: query.RowMarks): { showings: number[]; marks: query.RowMarks } {
    return query.addedSince(this.db, marks);
  }

  events(...kinds: string[]): RecordedEvent[] {
    return query.events(this.db, kinds);
  }

  close(): void {
    closeDatabase(this.db);
    this.onClose?.();
  }
}
