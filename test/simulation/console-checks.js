// Holds what the technician is told against itself, whenever they look.
import assert from 'node:assert/strict';

const timeless = (entries) =>
  JSON.stringify(entries, (key, value) =>
    ['startsIn', 'votes'].includes(key) ? undefined : value,
  );

export function checkConsole(day, state) {
  const { phase, pausing, pause, reason, current, next, left, blind, cuesRevision } = state;
  assert.equal(pause !== null, phase === 'paused' || pausing, `"pause" is wrong while ${phase}.`);
  assert(pause?.cause !== 'fault' || reason, 'A fault has no reason.');
  // The list takes long to make.
  day.looks = (day.looks ?? 0) + 1;
  if (phase === 'idle' || day.looks % 4 > 0) return;

  const { entries } = day.show.cues();
  const first = (kind, status) => entries.find((it) => it.kind === kind && it.status === status);
  assert.equal(first('cell', 'to-come')?.column, next?.column, 'The cue list has another next.');
  // A showing that the disk refused is not in the list.
  if (current?.showing) assert.equal(first('cell', 'on')?.showing, current.showing);
  assert.equal(!!first('rest', 'on'), phase === 'rest', 'The cue list is wrong about the rest.');
  if (pause?.cause === 'training') assert(first('questions', 'on'), 'The stop is not in the list.');
  const { startsIn = 0 } = entries.at(-1);
  assert(Math.abs(startsIn - left.end) < 0.01, `The end is in ${startsIn} s and ${left.end} s.`);
  const tells = ({ condition, role }) => condition || role === 'repeat' || role === 'control';
  assert(!blind || !entries.some(tells), 'The cue list is not blind.');

  const cues = { cuesRevision, text: timeless(entries) };
  if (day.cues?.cuesRevision === cuesRevision) assert.equal(cues.text, day.cues.text);
  day.cues = cues;
}
