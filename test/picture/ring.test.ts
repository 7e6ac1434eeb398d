import { afterAll, expect, it } from 'vitest';
import { createFrameSource } from '../../src/picture/frame-source.js';
import { modeNamed } from '../../src/video/modes.js';
import { usualLight } from '../../src/video/signal.js';
import { at, unpacked } from './reference.js';
import { geometryFor } from './support.js';

const source = createFrameSource({ workers: 1, kernels: { name: 'wasm' } });
afterAll(() => source.close());

// From the standards, and not from the product: BT.1886, SMPTE ST 2084, and BT.2100 at 1000 cd/m².
const lights = {
  sdr: (level) => level ** 2.4,
  pq(level) {
    const e = level ** (1 / 78.84375);
    return (Math.max(0, e - 0.8359375) / (18.8515625 - 18.6875 * e)) ** (1 / 0.1593017578125);
  },
  hlg: (e) =>
    (e <= 0.5 ? e ** 2 / 3 : (Math.exp((e - 0.55991073) / 0.17883277) + 0.28466892) / 12) ** 1.2,
};
const ranges = { v210: [64, 940], r210: [64, 940], r12l: [0, 4095], xr30: [0, 1023] };
const steps = { up: [0, -1], right: [1, 0], down: [0, 1], left: [-1, 0] };

it.each([
  ['720p50', 'v210', 'sdr', 1, 'up'],
  ['720p50', 'r210', 'sdr', 1.26, 'right'],
  ['720p50', 'r12l', 'pq', 1.7, 'down'],
  ['720p50', 'xr30', 'hlg', 3.4, 'left'],
  ['1080i50', 'v210', 'sdr', 2, 'left'],
  ['720p50', 'v210', 'pq', 12.5, 'right'],
])(
  'in %s, %s and %s, draws a gap of %d pixels',
  async (name, packing, transfer, gap, direction) => {
    const hdr = { transfer, primaries: 'bt2020', matrix: 'bt2020', light: usualLight };
    const mode = modeNamed(name, transfer === 'sdr' ? undefined : hdr);
    // The gap is a share of what the display shows, not of the raster.
    const window = { width: 640, height: 400 };
    const ring = { kind: 'ring', gap: { width: gap / 400, direction }, above: ['a'], below: ['b'] };
    const frame = await source.render(ring, geometryFor(name, { mode, packing, window }));
    const planes = unpacked(frame.data, mode, packing);
    frame.release();

    const [black, peak] = ranges[packing];
    const [x, y, [dx, dy]] = [mode.width / 2, mode.height / 2, steps[direction]];
    const light = (x, y) => lights[transfer]((at(planes[0], x, y) - black) / (peak - black));
    const white = light(x + 50, y + 50);
    const inkAt = (along, across) =>
      1 - light(x + along * dx + across * dy, y + along * dy + across * dx) / white;
    const sum = (from, to, of) =>
      Array.from({ length: to - from + 1 }, (_, i) => of(from + i)).reduce((a, b) => a + b);
    const reach = Math.ceil(2.5 * gap) + 2;
    const half = (side) => sum(1, reach, (i) => sum(-reach, reach, (j) => inkAt(side * i, j)));

    // The side with the gap lacks a square of the gap's width: 1.003 of one, since its ends curve.
    expect(Math.sqrt(half(-1) - half(1)) / gap).toBeCloseTo(1, 1.4);
    const whole = sum(-reach, reach, (i) => sum(-reach, reach, (j) => inkAt(i, j)));
    expect(whole / gap ** 2 / (Math.PI * (2.5 ** 2 - 1.5 ** 2) - 1)).toBeCloseTo(1, 2);
    // The stroke, where it is whole, and a clear line out through the gap.
    expect(sum(-reach, 0, (i) => inkAt(i, 0)) / gap).toBeCloseTo(1, 1.4);
    expect(sum(0, reach, (i) => inkAt(i, 0))).toBe(0);
    const neutral = packing === 'v210' ? 512 : at(planes[0], x - 2 * dx, y - 2 * dy);
    expect(at(planes[1], packing === 'v210' ? x / 2 : x - 2 * dx, y - 2 * dy)).toBe(neutral);
  },
);
