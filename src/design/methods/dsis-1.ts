import { aThenB, type Method, theMark } from './method.js';

export const dsis1: Method = {
  title: (scale = 'rating scale') => `Double stimulus ${scale}, variant I`,
  steps: aThenB,
  order: 'reference-first',
  asks: 'mark-test',
  scale: 'quality',
  alsoAsksFor: ['impairment', 'perceived difference', 'comparison'],
  question: 'dsis',
  instructions: ['dsis', 'dsis1Task'],
  score: theMark('The mark for the test clip.'),
  analyses: ['catch'],
};
