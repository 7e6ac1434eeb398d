// Holds the record against what the simulated viewers really saw and pressed.
import assert from 'node:assert/strict';
import Database from 'better-sqlite3';
import { proofOf } from '../../dist/analysis/proof.js';
import { readRecord } from '../../dist/record/read.js';
import { checkViewers } from './viewer-invariants.js';

/** A flicker starts on the reference, and here changes with every frame. */
const clipsOf = ({ segments, source }) =>
  segments.flatMap(({ frames, content: { clip, left, right, flicker } }) => {
    if (!left) return clip?.path ?? [];
    const phases = [`${source}/reference|${source}/reference`, `${left.path}|${right.path}`];
    return flicker ? Array.from({ length: frames }, (_, n) => phases[n % 2]).join(' ') : phases[1];
  });

const stabilises = ({ role }) => role === 'stabilisation';
const isOpener = (cell) => stabilises(cell) || cell.role === 'training';

function wasSeen({ venue, room }, trial, cell) {
  return venue.rig.outputs.every(({ name, watched }) => {
    const seen = trial.screens[name];
    if (!watched) return true;
    // A cell that lost its VOTE may have left clips before these.
    const clips = seen?.clips.slice(-clipsOf(cell).length) ?? [];
    if (!clips.every(({ whole, from, to }) => whole && room.wasRight(from, to))) return false;
    return clips.map(({ paths }) => paths).join() === clipsOf(cell).join();
  });
}

/** The press or the paper mark that a vote in the results came from. */
function originOf({ viewers }, rows, { showing, viewer, seat, device, responseMs }) {
  if (device === 'paper') {
    const person = viewers.people.find(({ id }) => id === viewer);
    return { person, ...person.sheet.get(showing.column) };
  }
  const isIt = (row) =>
    row.showing === showing.id && row.seat === seat && row.response_ms === responseMs;
  return viewers.presses.find(({ id }) => id === rows.findLast(isIt).press_id);
}

function everyCountedVoteWasSeenAndCast(day, { votes }, rows) {
  for (const vote of votes) {
    const { person, trial, marks } = (vote.origin = originOf(day, rows, vote));
    const what = `The vote of ${vote.viewer} on showing ${vote.showing.id}`;
    assert.equal(person.id, vote.viewer, `${what} was cast by ${person.id ?? person.phone}.`);
    assert.deepEqual(marks, vote.marks, `${what} has other marks.`);
    assert(
      person.panel === trial.panel && trial.panel === vote.showing.panel,
      `${what} is another panel's.`,
    );
    assert(
      wasSeen(day, trial, vote.showing.cell),
      `${what} is for a picture that was not seen as it should be: ${JSON.stringify(trial.screens)}`,
    );
  }
}

function noVoteIsLost({ viewers, test }, { votes, showings }, rows) {
  const stored = new Map(rows.map((row) => [row.press_id, row]));
  for (const { id, answers, person, trial, at } of viewers.presses) {
    // What was refused at their seat may have been theirs too.
    const erasedSeat = viewers.people.some(({ gone, seat }) => gone && seat === person.seat);
    if (person.gone || (erasedSeat && answers[0] !== 'counted')) continue;
    assert(new Set(answers).size <= 1, `Press ${id} had different answers.`);
    if (answers.length === 0) continue;
    assert.equal(
      stored.get(id)?.outcome,
      answers[0],
      `Press ${id} is not stored as it was answered.`,
    );
    const inTime =
      at - trial.at < test.voteFrames * 40 - 1 &&
      person.panel === trial.panel &&
      !person.intruder &&
      !person.declines;
    const showing = answers[0] === 'counted' ? stored.get(id).showing : inTime && trial.showing;
    if (showings.find((it) => it.id === showing)?.outcome !== 'good') continue;
    const vote = votes.find((it) => it.showing.id === showing && it.viewer === person.id);
    assert(vote?.origin.at >= at, `Press ${id} of ${person.id} on showing ${showing} is lost.`);
  }
}

function nothingIsSetAsideForUnseenFrames({ trials, venue }, { showings }) {
  const screens = venue.rig.outputs.filter(({ watched }) => watched);
  for (const { id, reasons, cell } of showings) {
    const trial = trials.find(({ showing }) => showing === id);
    if (!trial || reasons[0]?.kind !== 'frames' || reasons[0].words.includes('never shown'))
      continue;
    const isFlawless = ({ name }) => {
      const seen = trial.screens[name];
      return (
        seen?.clips.every(({ whole }) => whole) &&
        !seen.flawed &&
        seen.clips.length === clipsOf(cell).length
      );
    };
    assert(
      !screens.every(isFlawless),
      `Showing ${id} was set aside for frames that nobody could see.`,
    );
  }
}

function stabilisationComesFirst(day, { votes, showings, plans, events }) {
  for (const { showing, origin } of votes.filter(({ showing }) => !isOpener(showing.cell))) {
    const { panel, sitting, at } = origin.trial;
    const cells = plans.find((plan) => plan.panel === panel).sessions.flatMap(({ cells }) => cells);
    const skipped = ({ number }) =>
      events.some(
        ({ kind, detail }) => kind === 'skip' && detail.panel === panel && detail.cell === number,
      );
    const due =
      day.test.loaded.design.stabilisation - cells.filter(stabilises).filter(skipped).length;
    // By its column, since the controller may have been too busy to tell the technician.
    const seen = day.trials.filter((trial) => {
      if (trial.panel !== panel || trial.sitting !== sitting || trial.at >= at) return false;
      const { cell } =
        showings.findLast((it) => it.panel === panel && it.column === trial.column) ?? {};
      return cell && stabilises(cell) && wasSeen(day, trial, cell);
    });
    assert(
      seen.length >= due,
      `Showing ${showing.id} counts, though it came before stabilisation.`,
    );
  }
}

function everyCellIsRatedOrNamed({ venue, viewers }, record) {
  const { missing } = proofOf(record);
  const sat = record.plans.filter(({ panel }) => record.showings.some((it) => it.panel === panel));
  for (const { panel, sessions } of sat) {
    for (const { number } of sessions.flatMap(({ cells }) => cells)) {
      const isIt = (it) => it.panel === panel && it.cell.number === number && it.outcome === 'good';
      const good = record.showings.filter(isIt);
      const named = missing.filter((it) => it.panel === panel && it.cell === number && it.skipped);
      const what = `Cell ${number} of panel ${panel}`;
      assert.equal(good.length + named.length, 1, `${what} counts ${good.length} times.`);
      const rated = record.votes.some(({ showing }) => showing === good[0]);
      const excused = venue.voting === 'paper' || viewers.people.some((it) => it.gone);
      assert(rated || named.length > 0 || excused, `${what} has no vote.`);
    }
  }
}

/** The results go by a cell's names, and the viewers saw its clips. */
function everyPairIsAsNamed({ showings, events }) {
  for (const { id, cell } of showings.filter(({ cell }) => cell.against ?? cell.referenceAt)) {
    const {
      source,
      condition,
      against = { condition: 'reference', place: cell.referenceAt },
    } = cell;
    const named = [condition, against.condition].map((name) => `${source}/${name}`);
    if (['A', 'left'].includes(against.place)) named.reverse();
    const paths = cell.segments.flatMap(({ content: { clip, left, right } }) =>
      left ? [left, right] : (clip ?? []),
    );
    assert.deepEqual(
      paths.slice(-2).map(({ path }) => path),
      named,
      `Showing ${id} is misnamed.`,
    );
  }
  assert(!showings.some(({ cell }) => cell.open), 'A cell was shown before its pair was stored.');
  const chosen = events
    .filter(({ kind }) => kind === 'pairs')
    .flatMap(({ detail }) => detail.cells.map(({ number }) => `${detail.panel} ${number}`));
  assert.equal(new Set(chosen).size, chosen.length, 'A cell had its pair chosen twice.');
}

/** Gives some counts of what the day held. */
export function checkDay(day, file) {
  const record = readRecord(file);
  const db = new Database(file, { readonly: true });
  const rows = db.prepare('SELECT * FROM presses').all();
  for (const { id, panel, cell, column, outcome, cause } of record.showings) {
    day.told(
      `showing ${id}: panel ${panel}, cell ${cell.number} (${cell.role}), VOTE ${column}, ${outcome}. ${cause ?? ''}`,
    );
  }
  everyCountedVoteWasSeenAndCast(day, record, rows);
  noVoteIsLost(day, record, rows);
  nothingIsSetAsideForUnseenFrames(day, record);
  stabilisationComesFirst(day, record);
  everyCellIsRatedOrNamed(day, record);
  everyPairIsAsNamed(record);
  const met = checkViewers(day, db, rows);
  db.close();
  return {
    met,
    showings: record.showings.length,
    votes: record.votes.length,
    corrections: record.corrections.length,
    reasons: record.showings.flatMap(({ reasons }) => reasons.map(({ kind }) => kind)),
  };
}
