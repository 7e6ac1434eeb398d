import { InputError } from '../common/problem.js';
import { buttonsOf, type KeypadsConfig } from '../rig/keypads.js';
import type { OutputConfig } from '../rig/outputs.js';
import { type ModeName, modeNamed } from '../video/modes.js';
import { directions } from '../video/picture.js';
import { finestGap } from './sizes.js';

/** The narrowest gap that every watched output can show, in picture heights. */
export function finestGapOn(outputs: readonly OutputConfig[], designMode: ModeName): number {
  const gaps = outputs
    .filter(({ watched }) => watched)
    .map(({ name, mode = designMode, window, fullScreen }) => {
      const { height, scan } = modeNamed(mode);
      if (height < 720) {
        throw new InputError({
          message: `The output "${name}" is in ${mode}, whose pixels are not square, so a ring would not be round.`,
          remedy: 'Use a chart.',
        });
      }
      if (fullScreen === false) {
        throw new InputError({
          message: `The output "${name}" is a window, so the size of its picture is not known.`,
          remedy: 'Remove "fullScreen: false" from the rig.',
        });
      }
      return finestGap(Math.min(height, window?.height ?? height), scan);
    });
  return Math.max(...gaps);
}

/** The seats whose own keypad has no key for each direction: a short row of buttons, or faders. */
export const seatsWithoutKeys = (keypads: KeypadsConfig): number[] =>
  [
    ...buttonsOf(keypads).filter(({ buttons }) => buttons.length < directions.length),
    ...('pads' in keypads ? keypads.pads.filter(({ midi }) => midi) : []),
  ].map(({ seat }) => seat);
