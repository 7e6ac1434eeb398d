import { type Rate, sourceFrame } from '../video/rate.js';
import type { Content, Segment } from '../design/plan.js';
import { opposite } from '../design/presented.js';
import type { Picture } from '../video/picture.js';

/** What frame `n` of some content shows at an output rate. `column` is the N of "VOTE N". */
export function pictureAt(content: Content, n: number, rate: Rate, column = ''): Picture {
  switch (content.kind) {
    case 'caption': {
      const text = content.numbered ? `${content.text} ${column}` : content.text;
      return { kind: 'caption', text, paragraphs: content.paragraphs, fonts: content.fonts };
    }
    case 'clip':
      return { kind: 'clip', clip: content.clip, frame: sourceFrame(n, content.rate, rate) };
    case 'split': {
      const { rate: own, flicker, ...both } = content;
      const picture = { ...both, frame: sourceFrame(n, own, rate) };
      if (!flicker || Math.floor(n / flicker.frames) % 2 === 1) return picture;
      return { ...picture, [flicker.side]: both[opposite[flicker.side]] };
    }
    case 'pattern':
      return { kind: 'pattern', name: content.name, frame: n };
    default:
      return content;
  }
}

/** One output frame of a cell. */
export interface Moment {
  /** From the cell's first frame. */
  frame: number;
  segment: number;
  /** From the segment's first frame. */
  offset: number;
  last: boolean;
  picture: Picture;
}

/** Every frame of a cell, in order. */
export function* momentsOf(segments: Segment[], rate: Rate, column: string): Generator<Moment> {
  const total = segments.reduce((sum, { frames }) => sum + frames, 0);
  let frame = 0;
  for (const [segment, { frames, content }] of segments.entries()) {
    for (let offset = 0; offset < frames; offset++, frame++) {
      const picture = pictureAt(content, offset, rate, column);
      yield { frame, segment, offset, last: frame === total - 1, picture };
    }
  }
}
