import type { Problem } from '../common/problem.js';
import { type Agreement, compareGroups } from './agreement.js';
import { cautionsOn } from './cautions.js';
import { compareStimuli, type Comparison } from './comparisons.js';
import type { BdRate } from './codecs/bd-rate.js';
import { compareCodecs } from './codecs/compare.js';
import type { Efficiency } from './codecs/efficiency.js';
import { copiedVotes } from './copied-votes.js';
import { controlResults, type Detection, detectionOf } from './detection.js';
import { byName } from './group.js';
import { type LosslessResult, losslessVerdicts } from './lossless.js';
import { judgeMetrics, type MetricPair, type MetricResult } from './metrics.js';
import { choicesIn } from './pairs/choices.js';
import { judgeChoosers } from './pairs/choosers.js';
import { fitEachSource } from './pairs/fitted.js';
import { type Scaled, scaleResults, scoredStimuli, valueFinder } from './pairs/scales.js';
import { type Precision, precisionOf } from './panel-size.js';
import { type People, summarisePeople } from './people/summary.js';
import { type Proof, proofOf } from './proof.js';
import { rankConditions, type RankedCondition } from './ranking.js';
import { scoresOf } from './scores.js';
import { screen, type ScreenedViewer, type Screening } from './screening.js';
import { applies, type Settings, settle } from './settings.js';
import { type Fit, fitBiasModel } from './stats/bias-model.js';
import { pack } from './stats/packed.js';
import { type Summary, summarise } from './stats/summary.js';
import { rateStimuli, type StimulusResult } from './stimuli.js';
import {
  conditionName,
  isCatch,
  isControl,
  type SourceInformation,
  type Study,
  type Vote,
} from './study.js';
import { findThresholds, type Threshold } from './thresholds.js';
import { type Wording, wordingOf } from './wording.js';

export interface ViewerResult extends ScreenedViewer {
  bias: number | null;
  inconsistency: number | null;
}

/** What `analyse --json` prints. It holds no NaN: what cannot be known is null. */
export interface Results extends Scaled, People {
  name: string;
  rehearsal: boolean;
  settings: Settings;
  screening: Omit<Screening, 'viewers'>;
  stimuli: StimulusResult[];
  viewers: ViewerResult[];
  /** Which fit gave quality, bias and inconsistency. */
  biasModel: Fit;
  precision: Precision;
  catchTrials: Summary;
  ranking: RankedCondition[];
  comparisons: Comparison[];
  /** Whether `comparisons` has every pair within a source, or only neighbours by mean score. */
  allPairs: boolean;
  efficiency: Efficiency[];
  bdRate: BdRate[];
  metrics: MetricResult[];
  metricPairs: MetricPair[];
  siti: SourceInformation[];
  detection: Detection | null;
  lossless: LosslessResult[];
  thresholds: Threshold[];
  agreement: Agreement[];
  proof: Proof[];
  wording: Wording[];
  /** How the inputs were read, and what limits the results. */
  notes: Problem[];
}

export function analyse(given: Study): Results {
  const settings = settle(given);
  const [study, controls] = apartFromControls(given, settings);
  const judged = study.votes.filter((vote) => !isCatch(vote));
  // A score against one rival and a score against another make no mean.
  const all = pack(settings.anyPairs ? [] : judged);
  const fits = fitEachSource(choicesIn(judged, settings), settings);
  const choosers = judgeChoosers(fits);
  const allCatches = study.votes
    .filter(isCatch)
    .sort((a, b) => byName(a.viewer, b.viewer) || a.score - b.score);
  const { viewers, ...screening } = screen(all, allCatches, settings, { choosers, controls });
  const screened = viewers.some(({ rejected }) => rejected);
  const tests = screened ? pack(keptVotes(all, viewers)) : all;
  const kept = screened ? keptVotes({ votes: judged }, viewers) : judged;
  const catches = keptVotes({ votes: allCatches }, viewers);
  const model = fitBiasModel(all);
  const rated = rateStimuli(study, tests, model.quality, settings);
  const stimuli = rated.map(({ result }) => result);
  const keptFits = screened ? fitEachSource(choicesIn(kept, settings), settings) : fits;
  const { panels, ...scaled } = scaleResults(keptFits, choosers, stimuli, settings);
  const scored = scoredStimuli({ stimuli, settings, ...scaled });
  const records = study.inputs.flatMap(({ record }) => record ?? []);
  const results = {
    name: study.name,
    rehearsal: study.rehearsal,
    settings,
    screening,
    stimuli,
    viewers: viewers.map((it) =>
      Object.assign(it, model.viewers.get(it.viewer) ?? { bias: null, inconsistency: null }),
    ),
    biasModel: model.fit,
    precision: precisionOf(stimuli, settings),
    catchTrials: summarise(scoresOf(catches)),
    ranking: rankConditions(tests, settings, stimuli.map(conditionName)),
    ...compareStimuli(rated, settings),
    ...scaled,
    ...(settings.anyPairs
      ? // Equivalence is by the overlap of intervals, which means little where errors are shared.
        { ...compareCodecs(scored, pack(kept), settings, study, panels), efficiency: [] }
      : compareCodecs(stimuli, tests, settings, study)),
    ...judgeMetrics(study.metrics ?? [], scored),
    siti: study.siti ?? [],
    detection: detectionOf(tests.votes, controls, study.stimuli, settings),
    lossless: losslessVerdicts(tests.votes, catches, settings, study.stimuli),
    thresholds: findThresholds(tests.votes, settings, study.stimuli),
    agreement: compareGroups(tests.votes, settings, study),
    proof: records.map(proofOf),
    wording: records.map(wordingOf),
    ...summarisePeople(given),
  };
  if (settings.anyPairs) {
    const valueOf = valueFinder(scaled.scales);
    for (const stimulus of stimuli) stimulus.n = valueOf(stimulus)?.n ?? 0;
  }
  if (settings.anonymous) {
    // The viewers are made up, and so would be all that is said of them.
    Object.assign(results, { viewers: [], biasModel: 'failed' });
    for (const stimulus of stimuli) stimulus.quality = null;
  }
  const cautions = cautionsOn(study, results);
  const copies = copiedVotes(tests.votes, results.viewers);
  return { ...results, notes: [...study.notes, ...copies, ...cautions] };
}

/** Control cells test the viewers, and their stimuli have no results. */
function apartFromControls(study: Study, settings: Settings): [Study, Detection['controls']] {
  if (!applies('detection', settings)) return [study, []];
  const controls = study.votes.filter(isControl);
  const easy = new Set(controls.map(({ of }) => of));
  const stimuli = study.stimuli.filter((it) => !easy.has(it));
  const votes = study.votes.filter((vote) => !isControl(vote));
  return [{ ...study, stimuli, votes }, controlResults(controls)];
}

/** The votes of the viewers who passed the screening. */
export function keptVotes(study: Pick<Study, 'votes'>, viewers: readonly ScreenedViewer[]): Vote[] {
  const rejected = new Set(viewers.filter((it) => it.rejected).map(({ viewer }) => viewer));
  return study.votes.filter(({ viewer }) => !rejected.has(viewer));
}
