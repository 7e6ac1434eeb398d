import type { Content } from '../formats/chart/markup.js';
import type { Results } from '../analysis/analyse.js';
import { originText } from '../analysis/pairs/findings.js';
import { hasMeans, isForcedChoice } from '../analysis/settings.js';
import { counted } from '../common/counted.js';
import { intervalName, meanName, paragraph } from './parts.js';

/** How the figures were worked out, in paragraphs for a paper. */
export const statisticsText = (results: Results): Content => [
  hasMeans(results.settings) && meansText(results),
  scalingText(results),
  results.detection &&
    paragraph(
      "A share is of the answers of the viewers who were kept. Its 95% interval is Wilson's; where viewers answered more than once and differ by more than chance, it is widened to that of their spread.",
      "A viewer is said to have seen a flicker by an exact binomial test at 5%, with Bonferroni's correction over the viewers.",
      'Control cells count only as a check on the viewers.',
    ),
  paragraph(
    'Votes on training, stabilisation and spoiled cells never count. Catch trials count only as the baseline for verdicts and false alarms.',
  ),
];

const meansText = ({ settings, biasModel }: Results): Content =>
  paragraph(
    `The ${meanName(settings)} is the mean score of the viewers who were kept, and the SD is that of the sample. Charts and overlaps use ${intervalName(settings)}.`,
    !settings.anonymous &&
      "Bias, inconsistency and quality follow the model of ITU-T P.910, in which a vote is the stimulus's quality, plus the viewer's bias, plus noise. It is fitted to all viewers, and gives less weight to the less consistent.",
    biasModel === 'capped' &&
      "P.910's own iteration failed here, so the weights were found once, from a fit with equal weights, and capped at that of a viewer as consistent as the panel.",
  );

const scalingText = ({ scaling, settings }: Results): Content =>
  scaling &&
  paragraph(
    `The ${counted(scaling.choices, 'choice')} were scaled by maximum likelihood under Thurstone's case V, for each source and for all together, in units of just-objectionable difference: a condition that is d JOD better is chosen with a probability of Φ(d / 1.4826).`,
    `On each scale, ${originText(scaling)}.`,
    !isForcedChoice(settings) && 'Only the sign of a grade was used.',
    scaling.ties > 0 &&
      `A tie, of which there ${scaling.ties > 1 ? `were ${scaling.ties.toLocaleString('en')}` : 'was one'}, counts as half a choice each way.`,
    scaling.prior === 'none'
      ? 'No prior was used.'
      : "Each distance that was judged has a weak normal prior about 0, whose precision is half of that pair's leverage (Firth's reduction of bias), so that unanimous pairs stay finite. In simulation it leaves a bias of under 2% of a scale's length, but shortens a distance that is often unanimous.",
    `The 95% intervals are Student's t on the spread of ${scaling.samples} panels drawn from the viewers with replacement, from a fixed seed, and are never narrower than those of independent choices.`,
    'Two conditions differ if the interval of their difference leaves out 0.',
  );
