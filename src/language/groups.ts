import type { Group } from './words.js';

/** What each group of words is for, in lists of them. */
export const groups: Record<Group, string> = {
  caption: 'Captions within a cell',
  screen: 'Other words on the screen',
  quality: 'The quality scales',
  impairment: 'The impairment scales',
  difference: 'The difference scale',
  comparison: 'The comparison scale',
  side: 'A choice of sides',
  question: "Each method's question",
  method: "Each method's instructions",
  instructions: 'Instructions for every method',
  keys: 'How to vote on numbered keys',
  sheet: 'Score sheets, and how to mark them',
  card: 'Seat cards',
  keypad: 'The keypad on a phone',
  consent: 'Consent',
  form: 'The questionnaire',
  vision: 'Vision screening',
};
