import { modeNamed } from '../../video/modes.js';
import type { Half, Rect } from '../../video/picture.js';
import { framesIn } from '../../video/rate.js';
import { methodIn } from '../methods/index.js';
import type { Step } from '../methods/method.js';
import type { Cell, Content, Segment } from '../plan.js';
import { opposite, type Place } from '../presented.js';
import type { Design } from '../schema.js';
import type { MeasuredClip } from '../stimuli.js';
import { wordsOf } from '../wording.js';

/** Where the second of a trial's clips is, and the half that a split screen shows. */
export interface Layout {
  otherAt?: Cell['referenceAt'];
  half?: Half;
}

export interface Shown {
  /** The clip under test, and then any that it is set against. */
  clips: MeasuredClip[];
  reference?: MeasuredClip;
  crop?: Rect;
  /** Output frames of each clip in the cell. */
  clipFrames: number;
}

/** The design's timing in output frames. */
export function timingFrames({
  mode,
  timing,
}: Design): Record<'caption' | 'vote' | 'voteLimit' | 'flicker', number> {
  const { rate } = modeNamed(mode);
  const frames = (seconds: number): number => seconds && Math.max(1, framesIn(seconds, rate));
  const vote = frames(timing.vote);
  const voteLimit = Math.max(vote, frames(timing.voteLimit ?? 0));
  return {
    caption: frames(timing.caption),
    vote,
    voteLimit,
    flicker: frames(timing.flicker ?? 0.1),
  };
}

export function longestCellFrames(design: Design, clipFrames: number): number {
  const { caption, voteLimit } = timingFrames(design);
  const { steps } = methodIn(design);
  return steps.reduce((sum, step) => sum + ('show' in step ? clipFrames : caption), voteLimit);
}

/** Names and lengths come from the method alone, so they never tell a layout or a catch trial. */
export function segmentsOf(design: Design, shown: Shown, layout: Layout): Segment[] {
  const { caption, vote, flicker } = timingFrames(design);
  const captions = wordsOf(design).caption;
  const segmentOf = (step: Step): Segment => {
    const { name } = step;
    if ('show' in step) {
      return {
        name,
        frames: shown.clipFrames,
        content: picture(step.show, shown, layout, flicker),
      };
    }
    if (!step.caption) return { name, frames: caption, content: { kind: 'flat', level: 'grey' } };
    const numbered = step.caption === 'trial' && { numbered: true };
    const text = captions[step.caption];
    return { name, frames: caption, content: { kind: 'caption', text, ...numbered } };
  };
  const content: Content = { kind: 'caption', text: captions.vote, numbered: true };
  return [
    ...methodIn(design).steps.map(segmentOf),
    { name: 'vote', frames: vote, content, vote: true },
  ].filter(({ frames }) => frames > 0);
}

function picture(
  show: Extract<Step, { show: string }>['show'],
  { clips, reference, crop }: Shown,
  { otherAt, half }: Layout,
  flickerFrames: number,
): Content {
  const at = (place: Place): MeasuredClip => clips[Number(place === otherAt)]!;
  if (show !== 'split' && show !== 'flicker') {
    const { clip, rate } = show === 'reference' ? reference! : at(show);
    return { kind: 'clip', clip, rate };
  }
  return {
    ...{ kind: 'split', left: at('left').clip, right: at('right').clip },
    ...(half ? { half } : crop && { crop }),
    rate: clips[0]!.rate,
    ...(show === 'flicker' && {
      flicker: { side: opposite[otherAt as Half], frames: flickerFrames },
    }),
  };
}
