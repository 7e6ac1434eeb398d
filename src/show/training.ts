import { type Cell, type Content, isClip, type Plan, type Segment } from '../design/plan.js';
import { timingFrames } from '../design/planner/segments.js';
import type { Design } from '../design/schema.js';
import { wordsOf } from '../design/wording.js';
import { modeNamed } from '../video/modes.js';
import { framesIn } from '../video/rate.js';
import type { Turn } from './running-order.js';

/** How long the label is shown, in a design whose captions take no time. */
const labelSeconds = 1;

/**
 * The plan as it is played: each caption of a training cell says that it is one, and a cell that
 * opens on a clip gets a caption first. The stored plan stays as the design gives it.
 */
export function withTrainingLabelled(plan: Plan, design: Design): Plan {
  const label = {
    kind: 'caption',
    text: wordsOf(design).screen.training,
    fonts: plan.fonts,
  } as const;
  const frames = timingFrames(design).caption || framesIn(labelSeconds, modeNamed(plan.mode).rate);
  const labelled = (segment: Segment): Segment => {
    const { content } = segment;
    if (content.kind !== 'caption') return segment;
    return {
      ...segment,
      content: { ...content, ...label, text: `${label.text}\n${content.text}` },
    };
  };
  const played = (cell: Cell): Cell => {
    if (cell.role !== 'training') return cell;
    const segments = cell.segments.map(labelled);
    const [first] = segments as [Segment];
    if (first.content.kind === 'flat') segments[0] = { ...first, content: label };
    if (!isClip(first)) return { ...cell, segments };
    const lead = { name: 'training', frames, content: label };
    return { ...cell, frames: cell.frames + frames, segments: [lead, ...segments] };
  };
  const sessions = plan.sessions.map((session) => {
    const cells = session.cells.map(played);
    return { cells, frames: cells.reduce((sum, cell) => sum + cell.frames, 0) };
  });
  return { ...plan, sessions };
}

export const stopsAfterTraining = (design: Design): boolean => design.training?.pause !== false;

export function questionsNotice({ fonts }: Plan, design: Design): Content {
  const { trainingOver, questions } = wordsOf(design).screen;
  return { kind: 'caption', text: trainingOver, paragraphs: [questions], fonts };
}

/** Whether training ends between two cells. At a change of session, the rest is the time for questions. */
export const endsTraining = (before: Turn, after: Turn): boolean =>
  before.cell.role === 'training' &&
  after.cell.role !== 'training' &&
  before.session === after.session;
