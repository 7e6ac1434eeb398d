import { expect, test } from 'vitest';
import { reasonKinds } from '../../src/record/reasons.js';
import { simulateDay } from './day.js';

test('300 simulated test days break no invariant, and meet every kind of fault', async () => {
  const [met, given] = [new Set(), new Set()];
  for (let seed = 1; seed <= 300; seed++) {
    const day = await simulateDay(seed);
    for (const kind of day.reasons) met.add(kind);
    for (const kind of day.met) given.add(kind);
  }
  // The simulated rooms have real outputs, and clips that do not change.
  expect(Object.keys(reasonKinds).filter((kind) => !met.has(kind))).toEqual(['clip', 'virtual']);
  expect([...given]).toEqual(
    expect.arrayContaining([
      ...['training', 'erasure', 'declined', 'vision passed', 'vision failed'],
      ...['consent by phone', 'answers by phone', 'consent by technician', 'answers by technician'],
    ]),
  );
});

test('a seed replays its day', async () => {
  const story = async () => {
    const lines = [];
    await simulateDay(12, (line) => lines.push(line));
    return lines;
  };
  const first = await story();
  expect(first.length).toBeGreaterThan(10);
  expect(await story()).toEqual(first);
});
