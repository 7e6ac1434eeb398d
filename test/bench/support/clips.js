// Clips for benchmarks. Every frame has its own bytes on disk, so no cache holds a whole clip.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeRate } from '../../../dist/video/rate.js';
import { planarFormat } from '../../../dist/media/format.js';
import { encodeDpx } from '../../support/write-dpx.js';
import { writeY4m } from '../../../dist/media/write-y4m.js';

const hd = { width: 1920, height: 1080 };
export const uhd = { width: 3840, height: 2160 };
const distinctPictures = 4;

/** Runs `work` with a new folder in `parent`, and removes the folder however the run ends. */
export async function inScratch(work, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'greyroom-bench-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const stop = () => process.exit(130);
  process.once('exit', remove).once('SIGINT', stop);
  try {
    return await work(folder);
  } finally {
    process.off('exit', remove).off('SIGINT', stop);
    remove();
  }
}

/** A ramp with grain on it, within the legal range. */
function texture(samples, depth, seed) {
  for (let i = 0; i < samples.length; i++) {
    const grain = Math.imul(i + seed, 0x9e3779b1) >>> 27;
    samples[i] = (24 + (((i >> 3) + seed * 9) % 176) + grain) << (depth - 8);
  }
  return samples;
}

/** A folder of 10-bit RGB DPX frames: 8.3 MB each at 1080p. */
export function makeDpxClip(folder, { frames, rate = 24, size = hd, seed = 0 }) {
  const pictures = Array.from({ length: distinctPictures }, (_, n) => {
    const rgb = texture(new Uint16Array(size.width * size.height * 3), 10, seed + n);
    return encodeDpx({ ...size, rate: makeRate(rate) }, rgb);
  });
  mkdirSync(folder, { recursive: true });
  for (let n = 0; n < frames; n++) {
    writeFileSync(
      join(folder, `${String(n + 1).padStart(6, '0')}.dpx`),
      pictures[n % distinctPictures],
    );
  }
  return folder;
}

/** A Y4M file: 3.1 MB a frame at 1080p, 8-bit 4:2:0. */
export async function makeY4mClip(
  file,
  { frames, rate = 25, size = hd, chroma = '420', depth = 8, seed = 0 },
) {
  const format = { ...size, chroma, depth, rate: makeRate(rate) };
  const { frameBytes } = planarFormat(format);
  const pictures = Array.from({ length: distinctPictures }, (_, n) => {
    const bytes = new Uint8Array(frameBytes);
    texture(depth > 8 ? new Uint16Array(bytes.buffer) : bytes, depth, seed + n);
    return bytes;
  });
  await writeY4m(
    file,
    format,
    Array.from({ length: frames }, (_, n) => pictures[n % distinctPictures]),
  );
  return file;
}
