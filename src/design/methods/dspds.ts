import { aThenBTwice, type Method, theMark } from './method.js';

export const dspds: Method = {
  title: (scale = 'perceived difference scale') => `Double stimulus ${scale}`,
  steps: [{ name: 'trial', caption: 'trial' }, ...aThenBTwice],
  order: 'hidden',
  expectsCatch: true,
  asks: 'mark-difference',
  scale: 'difference',
  question: 'dspds',
  instructions: ['twice', 'dspdsTask'],
  score: {
    ...theMark('The perceived difference: the top of the scale is none.'),
    label: 'MOS (top: no difference)',
    slack: 0,
  },
  analyses: ['catch'],
};
