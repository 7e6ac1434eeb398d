import type { Cell, Plan } from '../design/plan.js';
import type { Showing } from '../record/contents.js';
import { cellsByNumber, type RowMarks } from '../record/queries.js';
import { reasonKinds } from '../record/reasons.js';
import type { TestRecord } from '../record/record.js';
import type { CountedPress } from '../record/votes.js';
import { cellView } from './cell-view.js';
import type { ShowingView } from './state.js';

/** Who is looking: in blind mode, `conceal` takes names out of a cause. */
export interface Sight {
  blind: boolean;
  conceal(text: string): string;
}

interface Known {
  showing: Showing;
  votes: CountedPress[];
  view?: ShowingView;
}

/**
 * A record's showings as the technician may see them. They are asked for on the thread that stores
 * votes, so one is read again only once a row has been added to it, by this process or another.
 */
export class ShowingViews {
  private readonly known = new Map<number, Known>();
  private readonly cells = new Map<number, Map<number, Cell>>();
  private marks: RowMarks = {};
  private blind?: boolean;
  private tally?: { revision: number; counts: Map<string, number> };

  constructor(
    private readonly record: TestRecord,
    private readonly timing: Pick<Plan, 'mode'>,
  ) {}

  of(panel: number, sight: Sight): ShowingView[] {
    if (sight.blind !== this.blind) for (const known of this.known.values()) known.view = undefined;
    this.blind = sight.blind;
    return this.all(panel).map((known) => (known.view ??= this.viewOf(known, sight)));
  }

  /** The votes on each of a panel's showings, whether it counts or not. */
  votesOf(panel: number): Map<number, CountedPress[]> {
    return new Map(this.all(panel).map(({ showing, votes }) => [showing.id, votes]));
  }

  /** Every state asks for this, so it is counted once for each `revision` of the record. */
  votesByViewer(panel: number, revision: number): Map<string, number> {
    if (this.tally?.revision === revision) return this.tally.counts;
    const counts = new Map<string, number>();
    for (const { votes } of this.all(panel)) {
      for (const { viewer } of votes) counts.set(viewer, (counts.get(viewer) ?? 0) + 1);
    }
    this.tally = { revision, counts };
    return counts;
  }

  private all(panel: number): Known[] {
    const { showings, marks } = this.record.addedSince(this.marks);
    this.marks = marks;
    for (const id of showings) this.known.delete(id);
    return this.record.showingIds(panel).map((id) => this.known.get(id) ?? this.read(id, panel));
  }

  private read(id: number, panel: number): Known {
    const { record, cells } = this;
    const readPlan = (): void => void cells.set(panel, cellsByNumber(record.plans(panel)[0]!));
    if (!cells.has(panel)) readPlan();
    const known = { showing: record.showing(id, cells.get(panel)!), votes: record.lastPresses(id) };
    // Its pair has been chosen since the plan was read.
    if (known.showing.cell.open) {
      readPlan();
      known.showing.cell = cells.get(panel)!.get(known.showing.cell.number)!;
    }
    this.known.set(id, known);
    return known;
  }

  private viewOf({ showing, votes }: Known, sight: Sight): ShowingView {
    const { blind } = sight;
    return {
      ...showing,
      cause: showing.cause && sight.conceal(showing.cause),
      reasons: showing.reasons.map(({ kind, words }) => {
        return { kind, title: reasonKinds[kind].title, words: sight.conceal(words) };
      }),
      cell: cellView(showing.cell, showing.column, this.timing, blind),
      votes: votes.map(({ viewer, device, marks }) =>
        blind ? { viewer, device } : { viewer, device, marks },
      ),
    };
  }
}
