import { guessDesign, listFolder } from './browse.js';
import { decodeWithin, toDecode } from './decoding.js';
import { reviewDraft } from './review.js';
import { openDesign, saveDesign } from './store.js';
import { thumbnailOf } from './thumbnail.js';

/** All the work of set-up. Each takes what was sent, the surroundings, and a listener for progress. */
export const tasks = {
  folder: listFolder,
  guess: guessDesign,
  open: openDesign,
  review: reviewDraft,
  thumbnail: thumbnailOf,
  save: saveDesign,
  toDecode,
  decode: decodeWithin,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
