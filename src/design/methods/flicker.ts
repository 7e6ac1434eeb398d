import { type Method, ofPair, theMark } from './method.js';

export const flicker: Method = {
  title: () => 'Flicker test, forced choice',
  steps: [
    { name: 'trial', caption: 'trial' },
    { name: 'flicker', show: 'flicker' },
  ],
  order: 'side-by-side',
  takesRounds: true,
  expectsControls: true,
  clipSeconds: 4,
  asks: 'choose-flickering',
  scale: 'choice',
  question: 'flicker',
  instructions: ['flicker', 'flickerTask'],
  score: {
    ...theMark('1 if the side that flickered was chosen, else 0: a mean of 0.5 is guessing.'),
    name: 'Share',
    label: 'Share of right answers',
    higherIsBetter: false,
    range: () => ({ min: 0, max: 1 }),
    none: () => 0,
    of: ofPair(([choice], left) => Number(choice === (left ? 1 : 2))),
  },
  analyses: ['detection', 'thresholds'],
};
