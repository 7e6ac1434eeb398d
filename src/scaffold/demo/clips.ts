import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { makeRate } from '../../video/rate.js';
import { writeY4m } from '../../media/write-y4m.js';
import { paint, scenes } from './scenes.js';

const format = { width: 768, height: 432, rate: makeRate(25) };
const frames = 50;
/** Pixels of pan in each frame: even, for the chroma. */
const pan = 2;
const panorama = { width: format.width + pan * frames, height: format.height };
const block = 8;

/** Each condition's quantiser step. */
const steps = { slight: 22, clear: 64, heavy: 170 };

const design = `name: demo
method: dsis-1
mode: 720p50
seed: 7
sources: [${Object.keys(scenes).join(', ')}]
conditions: [${Object.keys(steps).join(', ')}]
reference: '{source}/original.y4m'
clip: '{source}/{condition}.y4m'
timing: { caption: 0.7s, vote: 3s }
matrix: bt709
stabilisation: 1
`;

interface Plane {
  samples: Uint8ClampedArray;
  /** 1 for luma, 2 for chroma. */
  scale: number;
}

/** BT.709 at video levels, as weights for R', G' and B' from 0 to 255, and an offset. */
const components = [
  [0.1826, 0.6142, 0.062, 16],
  [-0.1006, -0.3386, 0.4392, 128],
  [0.4392, -0.3989, -0.0403, 128],
] as const;

function planesOf(rgba: Uint8ClampedArray): Plane[] {
  return components.map(([r, g, b, offset], i) => {
    const scale = i === 0 ? 1 : 2;
    const width = panorama.width / scale;
    const samples = new Uint8ClampedArray((width * panorama.height) / scale);
    for (let n = 0; n < samples.length; n++) {
      const at = 4 * scale * (Math.floor(n / width) * panorama.width + (n % width));
      samples[n] = r * rgba[at]! + g * rgba[at + 1]! + b * rgba[at + 2]! + offset;
    }
    return { samples, scale };
  });
}

/** Quantises each block's detail about its mean, much as a starved codec does. */
function impair(plane: Uint8ClampedArray, width: number, step: number): void {
  for (let top = 0; top < plane.length; top += block * width) {
    for (let corner = top; corner < top + width; corner += block) {
      const end = corner + block * width;
      let sum = 0;
      for (let row = corner; row < end; row += width) {
        for (let i = row; i < row + block; i++) sum += plane[i]!;
      }
      const mean = sum / block ** 2;
      for (let row = corner; row < end; row += width) {
        for (let i = row; i < row + block; i++) {
          plane[i] = mean + step * Math.floor((plane[i]! - mean) / step + 0.5);
        }
      }
    }
  }
}

function* framesOf(planes: Plane[], step: number): Generator<Uint8Array> {
  const frame = new Uint8ClampedArray(format.width * format.height * 1.5);
  for (let n = 0; n < frames; n++) {
    let start = 0;
    for (const { samples, scale } of planes) {
      const [width, height] = [format.width / scale, format.height / scale];
      const plane = frame.subarray(start, (start += width * height));
      for (let y = 0; y < height; y++) {
        const from = (y * panorama.width + n * pan) / scale;
        plane.set(samples.subarray(from, from + width), y * width);
      }
      if (step > 0) impair(plane, width, step);
    }
    yield new Uint8Array(frame.buffer);
  }
}

/** Writes the demo's clips and its design into a folder, and gives the design's path. */
export async function makeDemo(folder: string): Promise<string> {
  for (const source of Object.keys(scenes) as (keyof typeof scenes)[]) {
    const planes = planesOf(paint(source, panorama));
    for (const [condition, step] of Object.entries({ original: 0, ...steps })) {
      await writeY4m(join(folder, source, `${condition}.y4m`), format, framesOf(planes, step));
    }
  }
  const file = join(folder, 'design.yaml');
  await writeFile(file, design);
  return file;
}
