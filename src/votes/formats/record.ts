import { findRecords } from '../../record/find.js';
import { readRecord } from '../../record/read.js';
import { recordInput } from '../record.js';
import type { VoteFormat } from './format.js';

/** A record, or a data folder of them. Votes are chosen and grouped once all records are read. */
export const record: VoteFormat = {
  name: 'record',
  reader: {
    recognises: ({ path, start, isFolder }) =>
      isFolder || start.toString().startsWith('SQLite format 3') || path.endsWith('.sqlite'),
    read: ({ path }) => findRecords(path).map((file) => recordInput(readRecord(file))),
  },
};
