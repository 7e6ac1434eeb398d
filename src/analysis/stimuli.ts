import { givenScore, viewerDifferences, viewerMeans } from './scores.js';
import { isReference, type Settings } from './settings.js';
import { most } from '../common/numbers.js';
import { type Packed, scoresOn } from './stats/packed.js';
import { type Summary, summarise } from './stats/summary.js';
import type { Stimulus, Study } from './study.js';

export interface StimulusResult extends Stimulus, Summary {
  /** From the bias and inconsistency model, over all viewers. */
  quality: number | null;
  /** With a hidden reference: test − reference + the top of the scale, viewer by viewer. */
  difference?: Summary;
}

/** A stimulus with the scores of the viewers who were kept. */
export interface Rated {
  result: StimulusResult;
  scores: number[];
}

/** What a DMOS adds to each difference. A guess that the votes do not bear out is none. */
export function bestScore(study: Study, { higherIsBetter, scale }: Settings): number | undefined {
  if (!higherIsBetter) return 0;
  if (study.choices.scale) return scale.max;
  const shortfall = scale.max - most(study.votes.map(givenScore));
  return shortfall <= (scale.max - scale.min) / 20 ? scale.max : undefined;
}

export function rateStimuli(
  study: Study,
  packed: Packed,
  quality: Map<Stimulus, number>,
  settings: Settings,
): Rated[] {
  const { stimuli } = study;
  const places = new Map(packed.stimuli.map((stimulus, s) => [stimulus, s]));
  const meansOn = (stimulus: Stimulus): Map<string, number> => {
    const s = places.get(stimulus);
    return viewerMeans(
      s === undefined ? [] : packed.votes.slice(packed.starts[s], packed.starts[s + 1]),
    );
  };
  const references = new Map(
    stimuli.filter((it) => isReference(it, settings)).map((it) => [it.source, meansOn(it)]),
  );
  const best = references.size > 0 ? bestScore(study, settings) : undefined;
  return stimuli.map((stimulus) => {
    const scores = places.has(stimulus) ? scoresOn(packed, places.get(stimulus)!) : [];
    // Objects made by two spreads are several times slower to make and to read.
    const result: StimulusResult = Object.assign({}, stimulus, summarise(scores), {
      quality: quality.get(stimulus) ?? null,
    });
    const hidden = references.get(stimulus.source);
    if (hidden && best !== undefined) {
      const differences = viewerDifferences(meansOn(stimulus), hidden);
      result.difference = summarise(differences.map((difference) => difference + best));
    }
    return { result, scores };
  });
}
