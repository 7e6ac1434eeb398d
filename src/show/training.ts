import type { Cell, Content, Plan, Segment } from '../design/plan.js';
import type { Design } from '../design/schema.js';
import type { Words } from '../language/words.js';
import type { Turn } from './running-order.js';

/** What stands on screen before a training cell, and in the stop after the last. */
export const notices = ['training', 'questions'] as const;
export type Notice = (typeof notices)[number];

export function noticeContent(notice: Notice, { screen }: Words, { fonts }: Plan): Content {
  if (notice === 'training') return { kind: 'caption', text: screen.training, fonts };
  return { kind: 'caption', text: screen.trainingOver, paragraphs: [screen.questions], fonts };
}

/** A cell as it is played: in training, each caption and each grey says so. No length changes. */
export function playedSegments({ role, segments }: Cell, words: Words, plan: Plan): Segment[] {
  if (role !== 'training') return segments;
  const labelled = (content: Content): Content => {
    if (content.kind === 'flat') return noticeContent('training', words, plan);
    if (content.kind !== 'caption') return content;
    return { ...content, text: `${words.screen.training}\n${content.text}`, fonts: plan.fonts };
  };
  return segments.map((segment) => ({ ...segment, content: labelled(segment.content) }));
}

export const stopsAfterTraining = (design: Design): boolean => design.training?.pause !== false;

/** Whether training ends between two cells. At a change of session, the rest is the time for questions. */
export const endsTraining = (before: Turn, after: Turn): boolean =>
  before.cell.role === 'training' &&
  after.cell.role !== 'training' &&
  before.session === after.session;
