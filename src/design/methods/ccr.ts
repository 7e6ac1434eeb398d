import { aThenB, atOnce, type Method, ofPair, pairRules, theMark } from './method.js';

export const ccr: Method = {
  title: () => 'Comparison category rating',
  steps: aThenB,
  order: 'hidden',
  layouts: atOnce('ccrSides', 'ccrSidesTask'),
  pairs: { usual: 'reference', rules: pairRules },
  takesRounds: true,
  asks: 'mark-b-against-a',
  scale: 'comparison',
  refuseScale: ({ min, max }) =>
    min === -max
      ? undefined
      : {
          reason: 'a mark changes sign with the order, so 0 must be in the middle of the scale',
          remedy: 'Use a range such as -3 to 3.',
        },
  question: 'ccr',
  instructions: ['ccr', 'ccrTask'],
  score: {
    ...theMark('The test clip against the reference: below 0 is worse.'),
    none: () => 0,
    slack: 0,
    // Subtracting avoids a negative zero.
    of: ofPair(([mark], first) => (first ? 0 - mark! : mark!)),
    preference: (score) => (Math.sign(score) + 1) / 2,
  },
  analyses: ['catch'],
};
