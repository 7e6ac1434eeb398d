import { comesFirst } from '../presented.js';
import { aThenB, type Method, theMark } from './method.js';

export const evp: Method = {
  title: () => 'Expert viewing protocol',
  steps: [{ name: 'grey', caption: null }, { name: 'source', show: 'reference' }, ...aThenB],
  order: 'hidden',
  pairs: { usual: 'once', rules: ['all', 'neighbours'] },
  usual: { caption: '500ms', session: '20min', viewers: 9 },
  asks: 'mark-each',
  scale: 'impairment-11',
  marks: 2,
  question: 'evp',
  instructions: ['evp', 'evpTask'],
  score: {
    ...theMark('The mark for the coded clip: the top of the scale is no impairment.'),
    of: ([a, b], presented) => presented.map((of) => ({ of, score: comesFirst(of) ? a! : b! })),
  },
  analyses: ['catch'],
};
