import { timingFrames } from '../design/planner/segments.js';
import { methodNamed } from '../design/methods/index.js';
import type { Design } from '../design/schema.js';
import { pairRuleOf } from '../design/stimuli.js';
import type { RecordContents } from '../record/contents.js';
import { modeNamed } from '../video/modes.js';
import { perSecond } from '../video/rate.js';
import { distinct } from '../analysis/group.js';
import { counts } from '../analysis/proof.js';
import { list, rounded } from '../analysis/words.js';
import { counted } from '../common/counted.js';

const rules = {
  reference: 'Each condition was set against the reference of its source',
  all: 'Every two conditions of a source were compared',
  neighbours: 'Each condition of a source was compared with the next',
  adaptive: 'The pairs were chosen as the test went on',
  once: 'The conditions of a source were shown two to a cell',
};

const layouts = {
  sequential: 'one after the other',
  'side-by-side': 'side by side',
  split: 'on a split screen',
};

/** How a record's conditions met, in sentences for a paper; none where the method settles that. */
export function pairingText(record: RecordContents): string[] {
  const { design } = record;
  const method = methodNamed(design.method);
  const rule = pairRuleOf(design);
  const pairs = Array.isArray(rule)
    ? `The design listed ${counted(rule.length, 'pair')}`
    : rules[rule];
  const rounds = design.rounds ?? 1;
  return [
    method.pairs && `${pairs}, ${layouts[design.layout ?? 'sequential']}, in a hidden order.`,
    design.adaptive && adaptiveText(record, design.adaptive),
    method.analyses.includes('detection') && flickerText(design),
    rounds > 1 && `Each cell was shown ${rounds} times.`,
  ].filter((it) => typeof it === 'string');
}

function adaptiveText(
  { events, showings }: RecordContents,
  { budget }: NonNullable<Design['adaptive']>,
): string {
  const blocks = events.filter(({ kind }) => kind === 'pairs').length;
  const cells = showings.filter((it) => counts(it) && it.cell.role === 'test').length;
  const width = events.findLast(({ kind }) => kind === 'narrow')?.detail.width;
  const ending =
    typeof width === 'number'
      ? ` It ended once every 95% interval was narrower than ${width} JOD.`
      : '';
  return `Each of ${counted(blocks, 'block')} held the pairs that were expected to take the most from the variance of the scales, given the choices so far. In all, ${counted(cells, 'cell')} counted, with a budget of ${budget} for each panel.${ending}`;
}

function flickerText(design: Design): string {
  const frames = timingFrames(design).flicker;
  const ms = rounded((1000 * frames) / perSecond(modeNamed(design.mode).rate));
  const crops = distinct(
    design.sources.flatMap(({ crop }) => (crop ? `${crop.width}×${crop.height}` : [])),
  );
  const copies = crops.length > 0 ? `a crop of ${list(crops, 4)} pixels` : 'the picture';
  return `Two copies of ${copies} stood side by side, and one alternated between the reference and the coded picture every ${counted(frames, 'frame')} (${ms} ms).`;
}
