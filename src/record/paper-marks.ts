import { InputError, type Problem } from '../common/problem.js';
import { fitsScale, type Scale } from '../design/scale.js';
import type { Plan } from '../design/plan.js';
import { decliners } from './entries.js';
import * as query from './queries.js';
import type { NewPress, TestRecord } from './record.js';

export interface PaperMark {
  viewer: string;
  /** The N of "VOTE N". */
  column: string;
  marks: number[];
  /** Needed only for a viewer who sat in more than one panel. */
  panel?: number;
  /** Where the mark stands, for an error: such as "row 4". */
  place?: string;
}

export interface PaperResult {
  added: number;
  /** Already in the record. */
  unchanged: number;
  /** Of those added, how many take the place of a different earlier mark or press. */
  corrected: number;
  /** Of all, how many belong to a showing that does not count. */
  setAside: number;
}

type Refusal = Pick<Problem, 'message' | 'remedy'>;

interface Sheet {
  plan: Plan;
  viewers: Set<string>;
  declined: Set<string>;
  columns: Map<string, query.ShowingSummary>;
}

function sheetsOf(record: TestRecord): Sheet[] {
  const declined = decliners(record.profiles());
  return record.plans().map((plan) => {
    const asked = record.summaries(plan.panel).filter((showing) => showing.asked);
    return {
      plan,
      declined,
      viewers: new Set(record.viewers(plan.panel).map(({ id }) => id)),
      columns: new Map(asked.map((showing) => [showing.column, showing])),
    };
  });
}

function offScale(marks: number[], { min, max, marks: count }: Scale): Refusal {
  return {
    message: `The mark ${marks.join(' and ')} is off the scale.`,
    remedy: `Give ${count === 2 ? 'two whole numbers' : 'a whole number'} from ${min} to ${max}.`,
  };
}

function findShowing(sheets: Sheet[], mark: PaperMark): query.ShowingSummary | Refusal {
  const [sheet, another] = sheets.filter(
    ({ plan, viewers }) => viewers.has(mark.viewer) && (mark.panel ?? plan.panel) === plan.panel,
  );
  if (!sheet) {
    return {
      message: `There is no viewer "${mark.viewer}" in ${mark.panel ? `panel ${mark.panel}` : 'the record'}.`,
      remedy: 'Correct the id, or add the viewer to their panel first.',
    };
  }
  if (another) {
    return {
      message: `Viewer "${mark.viewer}" sat in panels ${sheet.plan.panel} and ${another.plan.panel}.`,
      remedy: 'Say which panel the mark is from.',
    };
  }
  if (sheet.declined.has(mark.viewer)) {
    return {
      message: `Viewer "${mark.viewer}" declined to take part.`,
      remedy: 'Leave their marks out, or enter their consent first.',
    };
  }
  if (!fitsScale(sheet.plan.scale, mark.marks)) return offScale(mark.marks, sheet.plan.scale);
  return (
    sheet.columns.get(mark.column.toUpperCase()) ?? {
      message: `Panel ${sheet.plan.panel} was never shown "VOTE ${mark.column}".`,
      remedy: 'Correct the column, or leave the mark out.',
    }
  );
}

/** Adds every mark, or throws an InputError that lists each bad one and adds none. */
export function addPaperMarks(record: TestRecord, marks: PaperMark[], file?: string): PaperResult {
  return record.together(() => {
    const sheets = sheetsOf(record);
    const problems: Problem[] = [];
    const wanted = new Map<string, { mark: PaperMark; showing: query.ShowingSummary }>();
    for (const mark of marks) {
      const place = mark.place ?? `viewer ${mark.viewer}, column ${mark.column}`;
      const showing = findShowing(sheets, mark);
      if ('message' in showing) {
        problems.push({ severity: 'error', file, place, ...showing });
        continue;
      }
      const key = `${showing.id} ${mark.viewer}`;
      const twin = wanted.get(key)?.mark;
      if (twin && twin.marks.join() !== mark.marks.join()) {
        const message = `Viewer "${mark.viewer}" has two different marks in column ${mark.column}.`;
        problems.push({ severity: 'error', file, place, message, remedy: 'Keep one of them.' });
      }
      wanted.set(key, { mark, showing });
    }
    if (problems.length > 0) throw new InputError(problems);
    return store(record, [...wanted.values()]);
  });
}

function store(
  record: TestRecord,
  entries: { mark: PaperMark; showing: query.ShowingSummary }[],
): PaperResult {
  const presses: NewPress[] = [];
  const result = { added: 0, unchanged: 0, corrected: 0, setAside: 0 };
  const seatOf = record.db.prepare(
    `SELECT seat FROM viewers WHERE panel = ? AND viewer = ? AND seat IS NOT NULL
     ORDER BY iif(coalesce(after_showing, 0) < ?, -id, id) LIMIT 1`,
  );
  // Once for each showing: a controller's votes wait while this runs.
  const ids = new Set(entries.map(({ showing }) => showing.id));
  const earlier = new Map([...ids].map((id) => [id, record.lastPresses(id)]));
  for (const { mark, showing } of entries) {
    const { viewer, marks } = mark;
    const before = earlier.get(showing.id)!.find((press) => press.viewer === viewer);
    if (before?.marks.join() === marks.join()) {
      result.unchanged++;
      continue;
    }
    result.added++;
    if (before) result.corrected++;
    // The seat that they had then; or their first, if they were entered only afterwards.
    const seat = seatOf.pluck().get(showing.panel, viewer, showing.id) as number;
    presses.push({ showing: showing.id, seat, viewer, marks, device: 'paper', outcome: 'counted' });
  }
  record.addPresses(presses);
  // Only now, as a mark can make a showing count on which nobody had pressed a key.
  const outcomes = new Map(record.summaries().map(({ id, outcome }) => [id, outcome]));
  const counts = (id: number): boolean => ['good', 'unfinished'].includes(outcomes.get(id)!);
  result.setAside = entries.filter(({ showing }) => !counts(showing.id)).length;
  return result;
}
