import { dsis1 } from './dsis-1.js';
import { aThenBTwice, type Method } from './method.js';

export const dsis2: Method = {
  ...dsis1,
  title: (scale = 'rating scale') => `Double stimulus ${scale}, variant II`,
  steps: aThenBTwice,
  instructions: ['dsis', 'dsis2Task'],
};
