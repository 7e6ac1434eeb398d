import { suggest } from '../common/suggest.js';
import { error, type Finding, warning } from './finding.js';
import { methodNamed } from './methods/index.js';
import { testCellCount } from './pair-findings.js';
import { scales } from './scales.js';
import type { Design } from './schema.js';
import { pairRuleOf, stimuliOf } from './stimuli.js';
import { quantityOf, scaleOf } from './voting.js';

/** What is wrong between a design's method, scale, timing and analysis. */
export const settingFindings = (design: Design): Finding[] =>
  [scaleFindings, quantityFindings, timingFindings, trialFindings, analysisFindings].flatMap(
    (find) => [...find(design)],
  );

function* scaleFindings(design: Design): Iterable<Finding> {
  const { kind, min, max, words } = scaleOf(design);
  const refusal = methodNamed(design.method).refuseScale?.({ min, max });
  const given = design.scale ?? {};
  if (kind === 'choice') {
    if ((given.name ?? given.min ?? given.max) === undefined && (given.words?.length ?? 2) === 2) {
      return;
    }
    const remedy = 'Keep only "question", and two "words".';
    yield error(['scale'], `In ${design.method}, viewers choose one of two clips.`, remedy);
  } else if (min >= max) {
    yield error(['scale'], `The scale runs from ${min} to ${max}.`, 'Set "min" below "max".');
  } else if (words.length > max - min + 1) {
    const message = `The scale has ${words.length} words for ${max - min + 1} marks.`;
    yield error(['scale', 'words'], message, 'Give "words" no more entries than there are marks.');
  } else if (refusal) {
    yield error(['scale'], `In ${design.method} ${refusal.reason}.`, refusal.remedy);
  }
}

function* quantityFindings(design: Design): Iterable<Finding> {
  const [{ scale, alsoAsksFor = [] }, used] = [methodNamed(design.method), quantityOf(design)];
  if (scale === 'choice' || !used || [scales[scale].of, ...alsoAsksFor].includes(used)) return;
  if (design.scale?.question && design.instructions) return;
  const message = `The wording of ${design.method} asks for ${scales[scale].of}, but the scale is one of ${used}.`;
  yield warning(['scale'], message, 'Give the scale a "question", and the design "instructions".');
}

function* timingFindings({ timing, session, seating }: Design): Iterable<Finding> {
  if ((timing.voteLimit ?? Infinity) < timing.vote) {
    const message = `The limit of the vote window is shorter than its ${timing.vote} s.`;
    yield error(['timing', 'voteLimit'], message, 'Raise "voteLimit", or remove it.');
  }
  if (session.length > 30 * 60) {
    const message = 'Viewers tire in sessions of more than 30 minutes.';
    yield warning(['session', 'length'], message, 'Shorten them, to follow BT.500.');
  }
  if ((seating?.minDistance ?? 0) > (seating?.maxDistance ?? Infinity)) {
    yield error(['seating'], '"minDistance" is greater than "maxDistance".', 'Swap them.');
  }
}

function* trialFindings(design: Design): Iterable<Finding> {
  const count = testCellCount(design);
  if (design.repeats > count && count > 0) {
    const message = `${design.repeats} cells are to be shown a second time, but there are only ${count} ${pairRuleOf(design) === 'reference' ? 'stimuli' : 'pairs'}.`;
    yield error(['repeats'], message, `Give at most ${count}.`);
  }
  if (methodNamed(design.method).expectsCatch && design.catch === 0) {
    const message = `${design.method} has no catch trials here, so no condition can be judged visually lossless.`;
    yield warning(['catch'], message, `Add some, such as "catch: ${Math.ceil(count / 8) + 1}".`);
  }
}

function* analysisFindings(design: Design): Iterable<Finding> {
  const { anchor, baseline, by, maxFalseAlarmRate, maxRepeatDifference } = design.analysis;
  const names = [...new Set(stimuliOf(design).map(({ condition }) => condition.name))];
  if (anchor !== undefined && !names.includes(anchor)) {
    const message = `The anchor "${anchor}" is not a condition that is shown.`;
    yield error(['analysis', 'anchor'], message, suggest(anchor, names));
  }
  const codecs = stimuliOf(design).flatMap(({ condition: { codec, bitrate } }) =>
    codec && bitrate ? codec : [],
  );
  if (baseline !== undefined && !codecs.includes(baseline)) {
    const message = `The baseline "${baseline}" is not the codec of a condition with a bit rate.`;
    yield error(['analysis', 'baseline'], message, suggest(baseline, [...new Set(codecs)]));
  }
  const ids = (design.questionnaire ?? []).flatMap(({ id, kind }) => (kind === 'text' ? [] : id));
  if (by !== undefined && !ids.includes(by)) {
    const message = `"${by}" is not the id of a question with options or a number.`;
    const remedy =
      ids.length > 0 ? suggest(by, ids) : 'Add one to "questionnaire", or remove "by".';
    yield error(['analysis', 'by'], message, remedy);
  }
  if (maxFalseAlarmRate !== undefined && design.catch === 0) {
    const message = 'With no catch trials, there is no false-alarm rate.';
    yield warning(['analysis', 'maxFalseAlarmRate'], message, 'Set "catch", or remove this rule.');
  }
  if (maxRepeatDifference !== undefined && design.repeats === 0) {
    const message = 'With no repeats, there is no difference between them.';
    yield warning(
      ['analysis', 'maxRepeatDifference'],
      message,
      'Set "repeats", or remove this rule.',
    );
  }
}
