import { aThenB, atOnce, type Method, ofPair, pairRules, theMark } from './method.js';

export const pair: Method = {
  title: () => 'Pair comparison, forced choice',
  steps: aThenB,
  order: 'hidden',
  layouts: atOnce('pairSides', 'pairSidesTask'),
  pairs: { usual: 'reference', rules: pairRules },
  takesRounds: true,
  asks: 'choose-better',
  scale: 'choice',
  question: 'pair',
  instructions: ['pair', 'pairTask'],
  score: {
    ...theMark('1 if the reference was chosen, else 0: a mean of 0.5 is guessing.'),
    name: 'Share',
    label: 'Share who chose the reference',
    higherIsBetter: false,
    range: () => ({ min: 0, max: 1 }),
    none: () => 0,
    of: ofPair(([choice], first) => Number(choice === (first ? 2 : 1))),
    preference: (score) => 1 - score,
  },
  analyses: ['thresholds'],
};
