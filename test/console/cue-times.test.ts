import { expect, it } from 'vitest';
import { playheadOf, timesOf } from '../../src/console/desk/run/cue-times.js';

const at = (hours, minutes) => new Date(2026, 0, 5, hours, minutes).getTime();
const entries = [
  { kind: 'cell', status: 'played', startedAt: new Date(at(9, 58)).toISOString() },
  { kind: 'cell', status: 'skipped' },
  { kind: 'cell', status: 'to-come', startsIn: 0 },
  { kind: 'rest', status: 'to-come', startsIn: 600 },
  { kind: 'end', status: 'to-come', startsIn: 2400 },
];
const times = (end, now) => entries.map(timesOf({ entries }, { left: { end } }, now));

it('holds the times still while the show runs, and moves them on while it waits', () => {
  expect(times(2400, at(10, 0))).toEqual(['09:58', '', '10:00', '10:10', '10:40']);
  expect(times(2100, at(10, 5)).slice(3)).toEqual(['10:10', '10:40']);
  expect(times(2400, at(10, 5)).slice(3)).toEqual(['10:15', '10:45']);
});

it('puts the playhead on what is on, or else on what is next', () => {
  expect(playheadOf(entries)).toBe(2);
  expect(playheadOf([{ status: 'on' }, ...entries])).toBe(0);
});
