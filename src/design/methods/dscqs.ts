import { aThenBTwice, type Method, ofPair, theMark } from './method.js';

export const dscqs: Method = {
  title: (scale = 'continuous quality scale') => `Double stimulus ${scale}`,
  steps: aThenBTwice,
  order: 'hidden',
  asks: 'mark-each',
  scale: 'continuous',
  marks: 2,
  question: 'dscqs',
  instructions: ['twice', 'dscqsTask'],
  score: {
    ...theMark("The reference's mark minus the test clip's: 0 is no loss."),
    name: 'DMOS',
    label: 'Mean difference (lower is better)',
    higherIsBetter: false,
    range: ({ min, max }) => ({ min: min - max, max: max - min }),
    none: () => 0,
    of: ofPair(([a, b], first) => (first ? b! - a! : a! - b!)),
  },
  analyses: ['catch'],
};
