import { InputError } from '../common/problem.js';
import { isStandIn, type Viewer } from '../design/viewer.js';
import { addPanels } from '../record/add-panels.js';
import { addCorrection } from '../record/corrections.js';
import { describeErasure, eraseViewer } from '../record/erase/erase.js';
import type { TestRecord } from '../record/record.js';
import { type Actions, mustBeStored, testOf, whileBusy } from './action.js';
import { addReply, type Reply } from './forms.js';
import { Seating } from './seating.js';
import type { Show } from './show.js';

function mustFit(show: Show, viewers: Viewer[]): void {
  const seats = show.parts.rig.seats.map(({ seat }) => seat);
  for (const [i, { id, seat }] of viewers.entries()) {
    const twin = viewers.slice(0, i).find((v) => v.id === id || (seat && v.seat === seat));
    if (twin) {
      const message = twin.id === id ? `"${id}" is listed twice.` : `Seat ${seat} is given twice.`;
      throw new InputError({ message, remedy: 'Keep one of the two.' });
    }
    if (seat !== undefined && !seats.includes(seat)) {
      const remedy = `Give "${id}" a seat of the seat map.`;
      throw new InputError({ message: `The rig has no seat ${seat}.`, remedy });
    }
  }
}

/** Their votes count, since they may only have been named late. But that is never left unsaid. */
function noteLatecomers(show: Show, viewers: Viewer[]): string[] {
  const { run, plan } = testOf(show);
  const latest = run.progress.past.at(-1);
  if (!latest || viewers.length === 0 || !['running', 'paused'].includes(show.state.phase))
    return [];
  const ids = viewers.map(({ id }) => id).join(', ');
  const text = `In panel ${plan.panel}, a seat was given to ${ids} only after the cell of "VOTE ${latest.column}" had begun, so they may have missed part of it, and the stabilisation.`;
  show.note('latecomers', { text });
  return ['The session has begun, and the report will say that they were seated late.'];
}

/** Gives the panel as it then is, and what the technician may not have meant. */
function seatViewers(show: Show, viewers: Viewer[]): { panel: Viewer[]; warnings: string[] } {
  mustFit(show, viewers);
  const test = testOf(show);
  const { journal, plan } = test;
  const seated = journal.record.viewers(plan.panel).filter(({ seat }) => seat);
  const isNew = ({ id, seat }: Viewer): boolean =>
    !!seat && !seated.some((v) => v.id === id || (v.seat === seat && isStandIn(v.id)));
  const rows = viewers.map((viewer) => ({ ...viewer, panel: plan.panel }));
  const returning = journal.write((record) => addPanels(record, rows)) ?? [];
  mustBeStored(test);
  const panel = journal.record.viewers(plan.panel);
  test.run.takes.reseat();
  const displaced = panel.filter(({ id, seat }) => !seat && seated.some((v) => v.id === id));
  const warnings = [
    ...displaced.map(({ id }) => `${id} is left with no seat.`),
    ...returning.map(({ message }) => message),
    ...noteLatecomers(show, viewers.filter(isNew)),
  ];
  const more = warnings.splice(3).length;
  return { panel, warnings: more > 0 ? [...warnings, `And ${more} more.`] : warnings };
}

function mustBeIn(record: TestRecord, panel: number, id: string): void {
  if (record.viewers(panel).some((viewer) => viewer.id === id)) return;
  throw new InputError({ message: `There is no viewer "${id}" in panel ${panel}.` });
}

/** Stores what the technician has entered for a viewer, and gives their id. */
function enter(
  show: Show,
  whose: { viewer?: string; seat?: number; panel?: number },
  reply: Reply,
): string {
  const test = testOf(show);
  const { seat, panel = test.plan.panel } = whose;
  if ((seat === undefined) === (whose.viewer === undefined)) {
    throw new InputError({ message: 'Give "viewer" or "seat", but not both.' });
  }
  const id = test.journal.write((record) => {
    if (whose.viewer) mustBeIn(record, panel, whose.viewer);
    const isSeat = show.parts.rig.seats.some((it) => it.seat === seat);
    const viewer = isSeat ? Seating.of(record, panel).viewerAt(seat!, record, false) : whose.viewer;
    if (!viewer) throw new InputError({ message: `Nobody is in seat ${seat}.` });
    addReply(record, test.parts.loaded.design, { panel, viewer, by: 'technician' }, reply);
    return viewer;
  });
  mustBeStored(test);
  return id!;
}

/** The commands that say who is in the panel, and what they have given besides votes. */
export const viewerActions = {
  seat(show, viewer) {
    const { panel, warnings } = seatViewers(show, [viewer]);
    const seat = panel.find(({ id }) => id === viewer.id)?.seat;
    return [`${viewer.id} ${seat ? `is in seat ${seat}` : 'has no seat'}.`, ...warnings].join(' ');
  },
  'seat-all'(show, { viewers }) {
    const { panel, warnings } = seatViewers(show, viewers);
    const size = `${panel.length} ${panel.length === 1 ? 'viewer is' : 'viewers are'} in the panel.`;
    return [size, ...warnings].join(' ');
  },
  unseat(show, { id }) {
    const { journal, plan } = testOf(show);
    mustBeIn(journal.record, plan.panel, id);
    journal.write((record) => record.addViewers(plan.panel, [{ id }]));
    mustBeStored(testOf(show));
    testOf(show).run.takes.reseat();
    return `${id} has left. Their votes stay.`;
  },
  correct(show, { panel, ...request }) {
    const test = testOf(show);
    const told = test.journal.write((record) =>
      addCorrection(record, panel ?? test.plan.panel, request),
    );
    mustBeStored(test);
    test.run.takes.reseat();
    test.run.reconsider();
    return told!;
  },
  consent(show, { given, ...whose }) {
    const id = enter(show, whose, { consent: given });
    testOf(show).run.takes.reseat();
    return given
      ? `${id} has consented.`
      : `${id} has declined. No vote of theirs is taken or counted.`;
  },
  answers(show, { answers, ...whose }) {
    if (Object.keys(answers).length === 0) throw new InputError({ message: '"answers" is empty.' });
    return `The answers of ${enter(show, whose, { answers })} are in the record.`;
  },
  async erase(show, { viewer }) {
    const { journal, plan } = testOf(show);
    const { file } = journal.record;
    // An id that is not there is refused before anything is closed.
    describeErasure(file, viewer);
    const seat = journal.record.viewers(plan.panel).find(({ id }) => id === viewer)?.seat;
    const { lines, problems } = await whileBusy(show, 'A viewer is being erased.', () =>
      show.withRecordClosed(() => eraseViewer(file, viewer)),
    );
    if (seat) show.keypads.answered.delete(seat);
    return { message: lines.join(' '), problems };
  },
} satisfies Partial<Actions>;
