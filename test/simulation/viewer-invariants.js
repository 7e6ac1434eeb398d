// Holds the record against what the simulated viewers were told, and gave besides their votes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { profiles, storedEntries } from '../../dist/record/entries.js';
import { answersOf } from './replies.js';

/** Frames that are on the card may reach the screen after the GO that followed their cell. */
const onCardMs = 600;

function trainingIsLabelledAndEndsInAStop({ trials, goes, test }) {
  for (const [i, trial] of trials.entries()) {
    if (trial.role) assert.equal(trial.labelled, trial.role === 'training', 'A label is wrong.');
    const before = trials.slice(0, i).findLast(({ column }) => column);
    if (!before?.labelled || trial.labelled !== false) continue;
    if (test.loaded.design.training.pause === false) continue;
    const stopped = goes.some((at) => before.at - onCardMs < at && at < trial.at);
    assert(stopped, `VOTE ${trial.column} followed the training with no stop.`);
  }
}

function everyReplyIsStoredOnceForItsViewer({ viewers, replies }, db) {
  const [entries, stored] = [storedEntries(db), profiles(db)];
  for (const { person, seat, id } of replies.confirmed.filter(({ person }) => !person.gone)) {
    const count = entries.filter((entry) => entry.id === `browser-${seat}-${id}`).length;
    assert.equal(count, 1, `Reply ${id} of ${person.id} is stored ${count} times.`);
  }
  for (const person of viewers.people.filter(({ intruder, gone }) => !intruder && !gone)) {
    const { consent, answers = [], vision } = stored.get(person.id) ?? {};
    const own = replies.confirmed.filter((it) => it.person === person);
    const given = Object.assign({}, person.typedIn, ...own.map((it) => it.answers));
    const { before, after } = answersOf(person);
    const found = Object.fromEntries(answers);
    assert.deepEqual({ ...found, ...given }, found, `An answer of ${person.id} is lost.`);
    const theirs = { ...before, ...after };
    assert.deepEqual({ ...theirs, ...found }, theirs, `${person.id} has another's answer.`);
    if (own.some((it) => it.consent)) assert(consent?.given, `${person.id} lost their consent.`);
    const wrong = person.seat === 2 ? 'passed' : 'failed';
    assert.notEqual(vision?.outcome, wrong, `${person.id} ${wrong} the vision screening.`);
  }
  return entries;
}

function nothingUnwantedIsKept({ viewers }, rows, file) {
  const ring = rows.find(({ press_id, viewer }) => press_id?.startsWith('ring') && viewer);
  assert(!ring, `The answer ${ring?.press_id} to a ring is stored as a vote.`);
  for (const { id, person } of viewers.presses.filter(({ person }) => person.declines)) {
    const row = rows.find(({ press_id }) => press_id === id);
    assert(!row?.viewer, `Press ${id} is stored, though ${person.id} declined.`);
  }
  for (const { id } of viewers.people.filter(({ erased }) => erased)) {
    assert(!readFileSync(file).includes(id), `${id} is in the record, though erased.`);
  }
}

/** Gives the kinds of thing that the day held. */
export function checkViewers(day, db, rows) {
  trainingIsLabelledAndEndsInAStop(day);
  const entries = everyReplyIsStoredOnceForItsViewer(day, db);
  nothingUnwantedIsKept(day, rows, db.name);
  return [
    ...(day.trials.some(({ labelled }) => labelled) ? ['training'] : []),
    ...(day.viewers.people.some(({ erased }) => erased) ? ['erasure'] : []),
    ...entries.map(({ by, consent, vision }) => {
      if (vision) return `vision ${vision.outcome}`;
      return consent?.given === false ? 'declined' : `${consent ? 'consent' : 'answers'} by ${by}`;
    }),
  ];
}
