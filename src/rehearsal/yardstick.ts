import { sum } from '../common/numbers.js';
import type { LoadedDesign } from '../design/loaded.js';
import { statedImpairment } from '../design/quality-ranks.js';
import { type MeasuredClip, REFERENCE } from '../design/stimuli.js';
import type { Playout } from '../playout/playout.js';
import type { Picture } from '../video/picture.js';

type Stimuli = LoadedDesign['stimuli'];
type Clip = Stimuli[number]['test'];
type Eyes = Pick<Playout, 'difference'>;

/**
 * The clip that simulated viewers hold a source's others against. Where it has no reference, that
 * is the least impaired by the design's account or, if that gives none, by the pictures.
 */
export async function yardstickOf(stimuli: Stimuli, eyes: Eyes): Promise<MeasuredClip> {
  const reference =
    stimuli[0]!.reference ?? stimuli.find(({ condition }) => condition.name === REFERENCE)?.test;
  if (reference) return reference;
  const stated = statedImpairment(stimuli.map(({ condition }) => condition));
  if (stated)
    return stimuli.toSorted((a, b) => stated(a.condition)! - stated(b.condition)!)[0]!.test;
  return seemingBest(
    stimuli.map(({ test }) => test),
    eyes,
  );
}

/** Impairment grows ever faster down a ladder, so its better end is the one nearer the rest. */
async function seemingBest(clips: Clip[], eyes: Eyes): Promise<Clip> {
  const each = async (measure: (clip: Clip) => Promise<number>): Promise<number[]> => {
    const values: number[] = [];
    for (const clip of clips) values.push(await measure(clip));
    return values;
  };
  const from = (i: number): Promise<number[]> =>
    each((clip) => eyes.difference(middleOf(clips[i]!), middleOf(clip)));
  const highest = (values: number[]): number => values.indexOf(Math.max(...values));

  const details = await each((clip) => detailOf(clip, eyes));
  const [sorted, middle] = [details.toSorted((a, b) => a - b), (clips.length - 1) / 2];
  const [least, most] = [sorted[0]!, sorted.at(-1)!];
  const [smoothest, fromRoughest] = [details.indexOf(least), await from(highest(details))];
  // Noise adds about as much detail as it makes a difference. The edges of coded blocks add far less.
  const adds = most + least > sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!;
  if (adds && most - least > fromRoughest[smoothest]! / 2) return clips[smoothest]!;
  const end = highest(fromRoughest);
  const fromEnd = await from(end);
  const other = highest(fromEnd);
  return clips[sum(fromEnd) < sum(await from(other)) ? end : other]!;
}

const middleOf = ({ clip, frames }: Clip): Picture => ({
  kind: 'clip',
  clip,
  frame: Math.floor(frames / 2),
});

/** How much a frame differs from itself, moved by one line. */
function detailOf({ clip, frames, facts }: Clip, eyes: Eyes): Promise<number> {
  const { width, height } = clip.resize ?? facts;
  const moved = (by: number): Picture => ({
    ...{ kind: 'split', left: clip, right: clip, frame: Math.floor(frames / 2) },
    crop: { x: 0, y: by, width, height: height - 1 },
  });
  return eyes.difference(moved(0), moved(1));
}
