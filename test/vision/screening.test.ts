import { describe, expect, it } from 'vitest';
import { rigSchema } from '../../src/rig/schema.js';
import { directions } from '../../src/video/picture.js';
import { resultOf, visionText } from '../../src/vision/result.js';
import { planScreening } from '../../src/vision/screening.js';

const plan = (distances, rigKeys = {}, more = {}) =>
  planScreening({
    rig: rigSchema.parse({
      seats: distances.map((distance, i) => ({ seat: i + 1, distance })),
      ...rigKeys,
    }),
    ...{ mode: '2160p25', seats: distances.map((_, i) => i + 1), phones: [], seed: [1], ...more },
  });

/** In minutes of arc, worked in millimetres for a screen of some real height. */
const subtends = (width, distance, heightMm = 747) =>
  (2 * Math.atan((width * heightMm) / 2 / (distance * heightMm)) * 180 * 60) / Math.PI;

const wrong = (direction) => directions[(directions.indexOf(direction) + 1) % 4];

/** Someone who reads every ring up to their acuity, and does `otherwise` beyond it. */
function screened({ trials, finest }, distance, acuity, { otherwise = wrong, angle } = {}) {
  const answers = trials.map(({ width, direction }, i) =>
    1 / subtends(width, distance) <= acuity ? direction : otherwise(direction, i),
  );
  return resultOf(trials, { distance, angle, answers }, finest);
}

describe('the rings of a screening', () => {
  const distances = [1.7, 2, 2.1, 3, 3.05, 3.4, 4.5, 6];

  it('give every seat one that stands for 1.0 to 1.1, by steps of no more than √2', () => {
    const widths = [...new Set(plan(distances).trials.map(({ width }) => width))];
    for (const distance of distances) {
      const acuities = widths.map((width) => 1 / subtends(width, distance));
      const deciding = acuities.findIndex((acuity) => acuity > 0.99999);
      expect(acuities[deciding]).toBeLessThanOrEqual(1.1001);
      expect(acuities[deciding] / acuities[deciding - 1]).toBeLessThan(1.421);
    }
  });

  it('number 20 at one distance, and follow from the seed', () => {
    const gaps = (seed) => plan([3], {}, { seed }).trials.map(({ direction }) => direction);
    expect(gaps([1])).toHaveLength(20);
    expect(gaps([1])).toEqual(gaps([1]));
    expect(gaps([1])).not.toEqual(gaps([2]));
    const many = Array.from({ length: 200 }, (_, seed) => gaps([seed])).flat();
    for (const direction of directions) {
      expect(many.filter((it) => it === direction).length / many.length).toBeCloseTo(0.25, 1);
    }
  });

  it('are never finer than a line of the coarsest output, or two if it is interlaced', () => {
    const finest = (mode, outputs) =>
      Math.min(...plan([1], { outputs }, { mode }).trials.map(({ width }) => width));
    const window = { width: 1280, height: 800 };
    expect(finest('1080p25')).toBe(1 / 1080);
    expect(finest('1080i50')).toBe(2 / 1080);
    expect(finest('1080p25', [{ name: 'a' }, { name: 'b', window }])).toBe(1 / 800);
    expect(finest('1080p25', [{ name: 'a' }, { name: 'b', window, watched: false }])).toBe(
      1 / 1080,
    );
  });

  it('are refused where they cannot be sized or answered', () => {
    const stations = [{ seat: 1, buttons: [2, 3, 4] }];
    const short = { keypads: { driver: 'simulated-firmata', stations } };
    const windowed = { outputs: [{ name: 'tv', driver: 'monitor', fullScreen: false }] };
    expect(() => plan([undefined])).toThrow('no distance for seat 1');
    expect(() => plan([3], {}, { mode: '576i50' })).toThrow('not square');
    expect(() => plan([3], windowed)).toThrow('size of its picture is not known');
    expect(() => plan([3], short)).toThrow('not four keys at seat 1');
    expect(() => plan([3], {}, { seats: [] })).toThrow('both a viewer and a keypad');
    expect(plan([3], short, { phones: [1] }).seats).toHaveLength(1);
    expect(plan([undefined], {}, { distance: 4 }).seats[0].distance).toBe(4);
    expect(plan([3, undefined]).warnings).toEqual([expect.stringContaining('seat 2')]);
  });
});

describe("a viewer's result", () => {
  const room = plan([2, 3, 3.2, 5]);

  it.each([2, 3, 3.2, 5])('at %d heights, never claims more than they can see', (distance) => {
    for (let acuity = 0.3; acuity < 2; acuity += 0.0131) {
      const { outcome, atLeast, below = Infinity } = screened(room, distance, acuity);
      expect(atLeast).toBeLessThanOrEqual(acuity);
      expect(below).toBeGreaterThan(acuity - 0.005);
      if (acuity < 1) expect(outcome).toBe('failed');
      if (acuity > 1.1) expect(outcome).toBe('passed');
    }
  });

  it('is a pass for 16 of the 1,024 ways to guess at the ring that decides, whatever follows', () => {
    const first = room.trials.findIndex(({ width }) => subtends(width, 5) < 1.00001);
    const passes = Array.from({ length: 4 ** 5 }, (_, way) => {
      const otherwise = (right, i) =>
        i < first + 5 ? directions[(way >> (2 * (i - first))) & 3] : right;
      return screened(room, 5, 0.99, { otherwise }).outcome;
    }).filter((outcome) => outcome === 'passed');
    expect(passes).toHaveLength(16);
  });

  it('is no failure for want of answers', () => {
    const otherwise = () => undefined;
    expect(screened(room, 5, 0.6, { otherwise })).toMatchObject({
      why: 'unanswered',
      atLeast: 0.5,
    });
    expect(visionText(screened(room, 5, 0, { otherwise }))).toBe(
      'undecided: too few rings were answered',
    );
  });

  it('is only "at least" where the pixels are too large', () => {
    const hd = plan([3], {}, { mode: '1080p25' });
    expect(hd.warnings.join()).toMatch(/at seat 1, so nobody can pass there.*3\.2 picture heights/);
    expect(screened(hd, 3, 2)).toEqual({
      outcome: 'undecided',
      why: 'pixels',
      atLeast: 0.94,
      distance: 3,
    });
    expect(screened(hd, 3, 0.8)).toMatchObject({ outcome: 'undecided', atLeast: 0.66 });
    expect(visionText(screened(hd, 3, 0.5))).toBe('failed: read 0.47, but not 0.67');
  });

  it('is undecided for muddled keys, or for a narrow miss from one side', () => {
    expect(screened(room, 5, 0).why).toBe('inconsistent');
    const fumbling = (from, to) => (right, i) => (i >= from && i < to ? wrong(right) : right);
    expect(screened(room, 5, 0, { otherwise: fumbling(5, 7) }).why).toBe('inconsistent');
    expect(screened(room, 5, 0, { otherwise: fumbling(0, 5) }).outcome).toBe('passed');
    expect(screened(room, 5, 0.9, { angle: -35 }).why).toBe('angle');
    expect(screened(room, 5, 0.6, { angle: -35 }).outcome).toBe('failed');
  });
});
