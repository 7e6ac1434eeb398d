import { dspds } from './dspds.js';
import type { Method } from './method.js';

export const ds3pds: Method = {
  ...dspds,
  title: (scale = 'perceived difference scale') => `Double stimulus split-screen ${scale}`,
  steps: [
    { name: 'trial', caption: 'trial' },
    { name: 'split', show: 'split' },
    { name: 'again', caption: 'again' },
    { name: 'split*', show: 'split' },
  ],
  order: 'split',
  question: 'ds3pds',
  instructions: ['ds3pds', 'ds3pdsTask'],
};
