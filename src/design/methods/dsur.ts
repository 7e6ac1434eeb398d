import { aThenBTwice, type Method, theMark } from './method.js';

export const dsur: Method = {
  title: () => 'Double stimulus unknown reference',
  steps: aThenBTwice,
  order: 'hidden',
  asks: 'mark-processed',
  scale: 'quality-11',
  question: 'dsur',
  instructions: ['dsur', 'dsurTask'],
  score: theMark('The mark for the processed clip.'),
  analyses: ['catch'],
};
