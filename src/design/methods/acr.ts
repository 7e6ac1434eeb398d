import { type Method, theMark } from './method.js';

export const acr: Method = {
  title: () => 'Absolute category rating',
  steps: [{ name: 'clip', show: 'test' }],
  order: 'single',
  asks: 'mark-test',
  scale: 'quality',
  question: 'acr',
  instructions: ['acr', 'acrTask'],
  score: theMark('The mark for the clip.'),
  analyses: ['catch'],
};
