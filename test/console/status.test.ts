import { expect, it } from 'vitest';
import { statusOf, tally } from '../../src/console/desk/status.js';
import { pauseCauses } from '../../src/show/state.js';
import * as is from './states.js';

const { ready, playing, paused, device, seat } = is;
const errors = [{ severity: 'error', message: 'No such method.' }];
const voting = { ...playing, vote: { column: '3' } };
const lastOfSession = { ...playing, left: { session: 9, test: 300 } };
const down = { allowed: [], health: [device('screen', 'output', 'bad')] };
const full = { health: [device('record', 'record', 'bad')] };
const doubt = device('screen', 'output', 'warning', { unverified: true });

const said = (state, contact = 'live') => {
  const { headline, detail, next, light } = statusOf(state, contact);
  return [headline, detail, next, light.words].filter(Boolean).join(' | ');
};

// prettier-ignore
it.each([
  [is.idle, 'No design loaded | Pick one under Prepare, or make one under Set up. | Nothing checked yet'],
  [{ ...is.idle, problems: errors }, 'The design was not loaded | Its errors are under Prepare. A test that has begun keeps its votes, and carries on once it loads. | Load failed'],
  [{ ...ready, problems: errors }, 'Ready | The last load failed, so “small” is still loaded. | GO shows | Load failed'],
  [{ ...ready, busy: true, allowed: [], reason: 'Checking.' }, 'Please wait | Checking. | Busy'],
  [ready, 'Ready | GO shows | All well'],
  [{ ...ready, health: [doubt] }, 'Ready | GO shows | Not verified: screen'],
  [{ ...ready, warnings: ['Nobody can vote.'] }, 'Standing by | GO shows | 1 warning'],
  [{ ...ready, design: { rehearsal: true } }, 'Ready | This is a rehearsal, with simulated viewers. | GO shows | All well'],
  [{ ...ready, onScreen: 'bars' }, 'Ready | The pattern “bars” is on screen. | GO shows | All well'],
  [{ ...ready, rollCall: true }, 'Ready | Roll call: 0 of 2 answered. | GO shows | All well'],
  [{ ...ready, vision: is.screening, onScreen: 'vision' }, 'Vision screening | Ring 7 of 20. | All well'],
  [{ ...ready, panic: 'black' }, 'Ready | Panic has sent black to every output. | GO shows | Cut to black'],
  [{ ...playing, current: null, reason: 'Lights.' }, 'Waiting to show cell 3 | Lights. | All well'],
  [playing, 'Running cell 3 | Next | All well'],
  [voting, 'Voting on cell 3 | Next | All well'],
  [{ ...playing, current: { ...playing.current, role: 'training' } }, 'Running cell 3 | This is the last training cell. | All well'],
  [lastOfSession, 'Running cell 3 | A rest follows. | All well'],
  [{ ...lastOfSession, next: null }, 'Running cell 3 | This is the last cell. | All well'],
  [{ ...playing, seats: [seat(1), seat(2, { status: 'missing' })] }, 'Running cell 3 | Next | Check seat 2'],
  [{ ...playing, seats: [seat(1, { status: 'none' })], onPaper: true }, 'Running cell 3 | Next | All well'],
  [{ ...playing, pausing: true, pause: { cause: 'asked' } }, 'Pausing after cell 3 | GO takes the pause back. | All well'],
  [{ ...playing, pausing: true, pause: { cause: 'fault' }, reason: 'Gone.' }, 'Pausing after cell 3 | Gone. | Fault'],
  [paused('asked'), 'Paused | GO shows | All well'],
  [{ ...paused('training', 'Ask.'), onScreen: 'questions' }, 'Stopped for questions | Ask. | GO shows | All well'],
  [{ ...paused('panic', 'Panic.'), panic: 'grey' }, 'Paused by Panic | Panic has sent grey to every output. | GO shows | Cut to grey'],
  [paused('fault', 'A clip has gone.'), 'Stopped by a fault | A clip has gone. | GO shows | Fault'],
  [paused('mended', 'It is back.'), 'Paused after a fault | It is back. | GO shows | Fault cleared'],
  [paused('interrupted', 'Cut.'), 'Paused where it left off | Cut. Its votes are set aside. | GO shows | Interrupted'],
  [paused('interrupted'), 'Paused where it left off | GO shows | Waiting for GO'],
  [{ ...paused('fault', 'Died.'), ...down, panic: 'grey' }, 'No picture: an output is down | Died. The controller keeps trying to start it. | Check screen'],
  [{ ...is.resting(60), ...full, reason: 'Full.' }, 'The record cannot be written | Full. | GO shows | Check record'],
  [is.resting(61), 'Rest, 1:01 to go | GO shows | All well'],
  [is.resting(0), 'The rest is over | GO shows | All well'],
  [is.finished, 'Finished | No cells are left for panel 1. | All well'],
  [{ ...is.finished, skipped: 2, onPaper: true, viewers: is.stillToAnswer }, 'Finished | No cells are left for panel 1. 2 cells were skipped. Collect the sheets, and type them in under Paper. The closing questions are still open for 1 viewer. | All well'],
].map(([state, words]) => [words, state]))('says "%s"', (words, state) => {
  expect(said(state)).toBe(words);
});

it('claims nothing of a controller that it cannot hear, and tells of one that has restarted', () => {
  expect(said(playing, 'lost')).toBe('State unknown | Last heard: Running cell 3. | No contact');
  expect(said(ready, 'restarted')).toBe(
    'Ready | The controller has restarted. | GO shows | Restarted',
  );
});

it('says "All well" beside no pause but those that were meant', () => {
  const calm = pauseCauses.filter(
    (cause) => statusOf(paused(cause), 'live').light.grade === 'good',
  );
  expect(calm).toEqual(['asked', 'training']);
});

it('counts the seats, and leaves no viewer without a keypad unsaid', () => {
  const seats = [seat(1, { voted: true }), seat(2), seat(3, { status: 'none', awaited: false })];
  expect(tally({ ...voting, seats })).toBe('1 of 2 voted, 1 with no keypad');
  expect(tally({ ...voting, seats, onPaper: true })).toBe('Voting on paper');
  expect(tally({ ...ready, vision: is.screening })).toBe('1 of 2 answered');
});
