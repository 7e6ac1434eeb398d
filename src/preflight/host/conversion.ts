import { sum } from '../../common/numbers.js';
import { monotonicMs } from '../../common/clock.js';
import { clipsIn, type Content, type Plan } from '../../design/plan.js';
import { openClip } from '../../media/clip.js';
import { describeFormat } from '../../media/format.js';
import { createFrameSource } from '../../picture/frame-source.js';
import type { FrameSource, Geometry } from '../../picture/frames.js';
import { geometriesOf } from '../../playout/geometry.js';
import { pictureAt } from '../../playout/timeline.js';
import type { OutputConfig } from '../../rig/outputs.js';
import type { ClipSpec } from '../../video/clip.js';
import { modeNamed } from '../../video/modes.js';
import { perSecond, type Rate, sourceFrame } from '../../video/rate.js';

/** How fast one kind of picture is converted for all the outputs, in frames a second. */
export interface Conversion {
  /** A clip of that kind, and its format. */
  clip: string;
  format: string;
  needed: number;
  measured: number;
}

type Moving = Extract<Content, { rate: Rate }>;

/** One kind of picture. `weight` is a rough measure of its work, which decides what is timed. */
interface Kind {
  content: Moving;
  frames: number;
  weight: number;
}

const limits = { kinds: 4, frames: 8, rounds: 3, ms: 300 };

/** The kind of picture that leaves the least to spare. There is none if nothing moves. */
export async function measureConversion(
  plan: Plan,
  outputs: OutputConfig[],
): Promise<Conversion | undefined> {
  const geometries = geometriesOf(outputs, plan.mode, plan.signal);
  const source = createFrameSource();
  const found: Conversion[] = [];
  try {
    for (const { content, frames } of heaviestKinds(plan)) {
      const [clip] = clipsIn(content) as [ClipSpec];
      found.push({
        clip: clip.path,
        format: describeFormat(openClip(clip)),
        needed: Math.min(perSecond(content.rate), perSecond(modeNamed(plan.mode).rate)),
        measured: await framesPerSecond(
          source,
          content,
          Math.min(frames, limits.frames),
          geometries,
        ),
      });
    }
  } finally {
    await source.close();
  }
  return found.sort((a, b) => a.measured / a.needed - b.measured / b.needed)[0];
}

function heaviestKinds({ sessions, mode }: Plan): Kind[] {
  const { rate } = modeNamed(mode);
  const known = new Map<string, { work: string; pixels: number }>();
  const workOf = (spec: ClipSpec): { work: string; pixels: number } => {
    const key = JSON.stringify(spec);
    if (known.has(key)) return known.get(key)!;
    const { layout, depth, range, matrix, scan, width, height } = openClip(spec);
    const { mix, resize } = spec;
    const mixed = mix && workOf(mix.reference);
    const work = JSON.stringify([layout, height, depth, range, matrix, scan, resize, mixed?.work]);
    const pixels =
      width * height + (mixed?.pixels ?? 0) + (resize ? 2 * resize.width * resize.height : 0);
    return known.set(key, { work, pixels }).get(key)!;
  };
  const kinds = new Map<string, Kind>();
  for (const { content, frames } of sessions.flatMap(({ cells }) =>
    cells.flatMap(({ segments }) => segments),
  )) {
    if (!('rate' in content) || clipsIn(content).every(({ still }) => still)) continue;
    const clips = clipsIn(content).map(workOf);
    kinds.set(JSON.stringify([clips, content.rate]), {
      content,
      frames: sourceFrame(frames - 1, content.rate, rate) + 1,
      weight: perSecond(content.rate) * clips.reduce((sum, { pixels }) => sum + pixels, 0),
    });
  }
  return [...kinds.values()].sort((a, b) => b.weight - a.weight).slice(0, limits.kinds);
}

/** The best of some rounds: the first has to start threads, fault pages in and read the disk. */
async function framesPerSecond(
  source: FrameSource,
  content: Moving,
  frames: number,
  geometries: Geometry[],
): Promise<number> {
  const pictures = Array.from({ length: frames }, (_, n) => pictureAt(content, n, content.rate));
  const times: number[] = [];
  const enough = (): boolean => times.length >= limits.rounds && sum(times) >= limits.ms;
  while (!enough() && times.length < 10 * limits.rounds) {
    const start = monotonicMs();
    const made = await Promise.all(
      pictures.flatMap((picture) => geometries.map((geometry) => source.render(picture, geometry))),
    );
    times.push(monotonicMs() - start);
    for (const frame of made) frame.release();
  }
  return (1000 * frames) / Math.min(...times);
}
