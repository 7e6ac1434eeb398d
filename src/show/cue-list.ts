import { type Cell, cellsIn } from '../design/plan.js';
import type { Outcome } from '../record/contents.js';
import { cellsByNumber } from '../record/queries.js';
import { concealer } from './blind.js';
import { cellView } from './cell-view.js';
import type { LoadedTest } from './loaded-test.js';
import { secondsLeft } from './progress-view.js';
import { columnFor, type Turn } from './running-order.js';
import type { Show } from './show.js';
import type { CellView } from './state.js';
import { endsTraining } from './training.js';

export const cueStatuses = ['played', 'on', 'to-come', 'skipped'] as const;

interface Entry {
  status: (typeof cueStatuses)[number];
  /** For what is to come: the seconds from now, if GO is pressed as soon as it is due. */
  startsIn?: number;
}

export interface CellEntry extends Entry, Omit<CellView, 'segments'> {
  kind: 'cell';
  session: number;
  /** The panel has been shown this cell before. */
  again: boolean;
  /** These are set once it has come on screen. */
  showing?: number;
  startedAt?: string;
  outcome?: Outcome;
  cause?: string;
  votes?: number;
}

/** The stop after training, a rest, or the end. Only a rest has a length. */
export interface BreakEntry extends Entry {
  kind: 'questions' | 'rest' | 'end';
  seconds: number;
}

export type CueEntry = CellEntry | BreakEntry;

export interface CueList {
  panel: number;
  /** As `cuesRevision` in the state. */
  revision: string;
  /** False if votes may stretch, or an adaptive test may end early. */
  exact: boolean;
  /** In the order of the day. Cells that are skipped come just before those to come. */
  entries: CueEntry[];
}

/** Differs whenever the cue list does, but for its times, which fall with `left.end`. */
export function cuesRevision({ test, state, clockName }: Show): string {
  const { progress, takes } = test?.run ?? {};
  const parts = [progress?.revision, takes?.onScreen?.cue, state.phase, Number(state.blind)];
  return [clockName.slice(0, 8), ...parts].join('.');
}

type Row = Turn & { entry: CellEntry };

function rowsOf(show: Show, { plan, run, showings }: LoadedTest): Row[] {
  const { blind } = show.state;
  const { past, order } = run.progress;
  const conceal = concealer(show);
  const cells = cellsByNumber(plan);
  const votes = showings.votesOf(plan.panel);
  const seen = new Set<number>();
  const rowOf = (turn: Turn, column: string, more: Entry & Partial<CellEntry>): Row => {
    const view: Partial<CellView> = cellView(turn.cell, column, plan, blind);
    delete view.segments;
    const again = seen.has(turn.cell.number);
    seen.add(turn.cell.number);
    const entry = { kind: 'cell', session: turn.session, ...view, again, ...more } as CellEntry;
    return { ...turn, entry };
  };

  const shown = past.map(({ id, session, cell, column, startedAt, outcome, cause }) =>
    rowOf({ session, cell: cells.get(cell)! }, column, {
      status: id === run.takes.onScreen?.window.showing ? 'on' : 'played',
      ...{ showing: id, startedAt, outcome, cause: cause && conceal(cause) },
      votes: votes.get(id)?.length ?? 0,
    }),
  );
  const sessionOf = (cell: Cell): number =>
    1 + plan.sessions.findIndex(({ cells }) => cells.includes(cell));
  const skipped = cellsIn(plan)
    .filter(({ number }) => run.progress.skipped.has(number))
    .map((cell) =>
      rowOf({ session: sessionOf(cell), cell }, String(cell.number), {
        status: 'skipped',
        again: false,
      }),
    );
  let spares = 0;
  const toCome = order.map((turn) => {
    const column = columnFor(turn.cell, past, spares);
    if (column.startsWith('R')) spares++;
    return rowOf(turn, column, { status: 'to-come' });
  });
  return [...shown, ...skipped, ...toCome];
}

/** The whole of the panel's day: what has played, what is on, and when the rest will come. */
export function cueListOf(show: Show): CueList {
  const { test, state } = show;
  const revision = cuesRevision(show);
  if (!test) return { panel: 1, revision, exact: true, entries: [] };
  const { plan, run } = test;
  const left = secondsLeft(test);
  const entries: CueEntry[] = [];
  let clock = left.cell;
  const add = (entry: CueEntry): void => {
    const toCome = entry.status === 'to-come';
    entries.push(toCome ? { ...entry, startsIn: Math.round(clock * 1000) / 1000 } : entry);
    if (toCome) clock += entry.seconds;
  };

  let before: Row | undefined;
  /** The first break after the latest showing may have begun, or be over. */
  const statusOf = (row: Row, isOn: boolean, isOver: boolean): Entry['status'] => {
    if (row.entry.status !== 'to-come') return 'played';
    if (before!.entry.status === 'to-come') return 'to-come';
    return isOn ? 'on' : isOver ? 'played' : 'to-come';
  };
  for (const row of rowsOf(show, test)) {
    const isSkipped = row.entry.status === 'skipped';
    if (!isSkipped && before && row.session > before.session) {
      const status = statusOf(row, state.phase === 'rest', state.session >= row.session);
      if (status === 'on') clock += left.rest;
      add({ kind: 'rest', status, seconds: plan.restSeconds });
    } else if (!isSkipped && before && run.parts.takesQuestions && endsTraining(before, row)) {
      const isDue = run.stopsForQuestions;
      const status = statusOf(row, isDue && state.phase === 'paused', !isDue);
      add({ kind: 'questions', status, seconds: 0 });
    }
    add(row.entry);
    if (!isSkipped) before = row;
  }
  add({ kind: 'end', status: state.phase === 'finished' ? 'on' : 'to-come', seconds: 0 });

  const mayEndEarly = plan.adaptive?.width !== undefined && !plan.adaptive.ended;
  const exact = plan.voteLimitFrames === undefined && !mayEndEarly;
  return { panel: plan.panel, revision, exact, entries };
}
