import type { Problem } from '../common/problem.js';
import { isStandIn, type Viewer } from '../design/viewer.js';
import { addCorrection, votesByViewer } from './corrections.js';
import { viewers as viewersOf } from './queries.js';
import type { TestRecord } from './record.js';

type Row = Viewer & { panel: number };

/** Adds all the viewers or none. One whose row gives no seat keeps theirs, if it stays free. */
export function addPanels(record: TestRecord, rows: Row[]): Problem[] {
  return record.together(() => {
    const problems = returning(record, rows);
    for (const panel of new Set(rows.map((row) => row.panel))) {
      const viewers = rows.filter((row) => row.panel === panel);
      const taken = new Set(viewers.map(({ seat }) => seat));
      const keeping = record.viewers(panel).filter(({ seat }) => !taken.has(seat));
      const kept = new Map(keeping.map(({ id, seat }) => [id, seat]));
      const standIns = namedStandIns(record, panel, viewers);
      for (const { viewer, was, voted } of standIns) {
        const reason = voted ? 'Named after voting had begun.' : undefined;
        addCorrection(record, panel, { viewer, was, reason });
        problems.push({
          severity: 'warning',
          message: `The ${voted ? 'votes' : 'answers'} of ${was} now belong to ${viewer}.`,
          remedy: `If someone else ${voted ? 'cast' : 'gave'} them, correct the seat.`,
        });
      }
      record.addViewers(
        panel,
        viewers.map((viewer) => ({ ...viewer, seat: viewer.seat ?? kept.get(viewer.id) })),
      );
    }
    return problems;
  });
}

/** A viewer with no votes, named for a seat that has voted or answered unnamed, is the one who sat there. */
function namedStandIns(
  record: TestRecord,
  panel: number,
  rows: Row[],
): { viewer: string; was: string; voted: boolean }[] {
  const standIns = record.viewers(panel).filter(({ id, seat }) => seat && isStandIn(id));
  const pairs = rows.flatMap(({ id, seat }) => {
    const was = standIns.find((standIn) => standIn.seat === seat)?.id;
    return was && !isStandIn(id) && !rows.some((row) => row.id === was)
      ? [{ viewer: id, was }]
      : [];
  });
  if (pairs.length === 0) return [];
  const votes = votesByViewer(record, record.summaries(panel));
  const profiles = record.profiles();
  return pairs
    .map((pair) => ({ ...pair, voted: votes.has(pair.was) }))
    .filter(({ viewer, was, voted }) => (voted || profiles.has(was)) && !votes.has(viewer));
}

/** A lab that numbers each panel's viewers from 1 would have different people merged. */
function returning(record: TestRecord, rows: Row[]): Problem[] {
  const panels = new Map(viewersOf(record.db).map(({ id, panel }) => [id, panel]));
  return rows
    .filter(({ id, panel }) => (panels.get(id) ?? panel) !== panel)
    .map(({ id }) => ({
      severity: 'warning',
      message: `Viewer "${id}" is in panel ${panels.get(id)} too, and counts as the same person.`,
      remedy: 'If they are someone else, add them again under an id of their own.',
    }));
}
