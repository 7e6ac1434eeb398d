import type { Results } from './analyse.js';
import type { Caution } from './cautions.js';
import { asListed, groupBy, groupByName, present } from './group.js';
import { byStimulus } from './scores.js';
import { applies, methodOf, type Settings } from './settings.js';
import { alpha } from './stats/distributions.js';
import { byGuessing, type Share, shareAmong } from './stats/shares.js';
import { conditionName, type Stimulus, type Vote } from './study.js';
import { list, percent } from './words.js';
import { counted } from '../common/counted.js';

export interface ViewerShare extends Share {
  viewer: string;
}

/** How often viewers could tell a stimulus, or a condition over all sources, from the reference. */
export interface Detected extends Share {
  /** Null for all sources together. */
  source: string | null;
  condition: string;
  viewers: ViewerShare[];
  /** Those who are right too often for the luckiest of the panel to be guessing. */
  seenBy: string[];
}

export interface Detection {
  shares: Detected[];
  /** Each viewer's answers in the control cells, the rejected viewers' too. */
  controls: (ViewerShare & { flagged: boolean })[];
}

/** One slip in twenty is allowed for. */
const leastOnControls = 0.95;

const sharesByViewer = (votes: readonly Vote[]): ViewerShare[] =>
  groupByName(votes, ({ viewer }) => viewer).map(([viewer, own]) => ({
    viewer,
    ...shareAmong([{ n: own.length, correct: own.filter(({ score }) => score > 0.5).length }]),
  }));

export const controlResults = (controls: readonly Vote[]): Detection['controls'] =>
  sharesByViewer(controls).map((it) => ({ ...it, flagged: it.share < leastOnControls }));

/** Null unless the method has right and wrong answers. */
export function detectionOf(
  votes: readonly Vote[],
  controls: Detection['controls'],
  listed: Stimulus[],
  settings: Settings,
): Detection | null {
  if (!applies('detection', settings)) return null;
  const detected = (source: string | null, condition: string, own: Vote[]): Detected => {
    const viewers = sharesByViewer(own);
    const sure = viewers.filter((it) => byGuessing(it) < alpha / viewers.length);
    return {
      source,
      condition,
      ...shareAmong(viewers),
      viewers,
      seenBy: sure.map((it) => it.viewer),
    };
  };
  const inOrder = asListed(votes, listed, ({ of }) => of);
  const shares = [
    ...[...byStimulus(inOrder)]
      .filter(([{ source }]) => source !== null)
      .map(([it, own]) => detected(it.source, conditionName(it), own)),
    ...[...groupBy(inOrder, ({ of }) => conditionName(of))].map(([name, own]) =>
      detected(null, name, own),
    ),
  ];
  return { shares, controls };
}

export const shareText = ({ share, low, high }: Share): string =>
  `${percent(share)} (${percent(low)} to ${percent(high)})`;

export function detectionFindings({ detection }: Results): string[] {
  if (!detection || detection.shares.length === 0) return [];
  const overall = detection.shares.filter(({ source }) => source === null);
  const shares = overall.map((it) => `${it.condition} ${shareText(it)}`);
  const { controls } = detection;
  return [
    `The shares of right answers, with 95% intervals, are ${list(shares)}. Guessing gives 50%, and one just-noticeable difference 75%.`,
    controls.length > 0
      ? `In the control cells, ${percent(shareAmong(controls).share)} of ${counted(shareAmong(controls).n, 'answer')} were right.`
      : undefined,
  ].filter(present);
}

export function detectionWarnings({
  detection,
  viewers,
  lossless,
  settings,
}: Omit<Results, 'notes'>): Caution[] {
  if (!detection || detection.shares.length === 0) return [];
  const rejected = new Set(viewers.filter((it) => it.rejected).map(({ viewer }) => viewer));
  const careless = detection.controls
    .filter(({ viewer, flagged }) => flagged && !rejected.has(viewer))
    .map(({ viewer, n, correct }) => `${viewer} (${n - correct} of ${n} missed)`);
  const clean = new Set(
    lossless.filter((it) => it.verdict === 'equivalent').map((it) => it.condition),
  );
  const seen = detection.shares
    .filter(({ condition, seenBy }) => clean.has(condition) && seenBy.length > 0)
    .map(
      ({ source, condition, seenBy }) =>
        `${condition}${source ? ` in ${source}` : ''} (${list(seenBy, 3)})`,
    );
  const backwards = detection.shares.filter(({ source, high }) => source === null && high < 0.5);
  return [
    [
      Boolean(methodOf(settings)?.expectsControls) && detection.controls.length === 0,
      'There are no votes on control cells, so a viewer who was not attending looks like one who saw no flicker.',
    ],
    [
      careless.length > 0,
      `These viewers missed control cells, and still count: ${list(careless)}. Their guesses make every condition look nearer to lossless.`,
      'To reject them, add --max-missed-controls 0.05.',
    ],
    [seen.length > 0, `Lossless for the panel, but seen by single viewers: ${list(seen, 6)}.`],
    [
      backwards.length > 0,
      `Fewer answers were right than guessing gives, for ${list(backwards.map((it) => it.condition))}.`,
      'Check that the viewers knew which key is which side.',
    ],
  ];
}
