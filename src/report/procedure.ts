import { distinct, present } from '../analysis/group.js';
import type { Results } from '../analysis/analyse.js';
import { isSimulated } from '../analysis/proof.js';
import { type Study, ungrouped } from '../analysis/study.js';
import { list, stimulusCount, span } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import { formatBitRate } from '../video/bit-rate.js';
import { modeNamed } from '../video/modes.js';
import { perSecond } from '../video/rate.js';
import type { RecordContents } from '../record/contents.js';
import { signalName } from '../video/signal.js';
import { pairingText } from './pair-facts.js';

/** What was shown to whom, and how, in sentences for a paper. What is not known is said to be so. */
export function procedureText(study: Study, results: Results): string[] {
  const seconds = clipSeconds(study);
  const modes = distinct(study.inputs.flatMap(({ record }) => (record ? modeText(record) : [])));
  const distances = study.votes.map(({ distance }) => distance).filter(present);
  const kept = results.viewers.filter(({ rejected }) => !rejected).length;
  const panel = counted(results.viewers.length, isSimulated(study) ? 'simulated viewer' : 'viewer');
  const partly = distances.length < study.votes.length ? ', where that was recorded' : '';
  return [
    ...materialText(results),
    ...distinct(study.inputs.flatMap(({ record }) => (record ? pairingText(record) : []))),
    seconds.length > 0
      ? `Each clip lasted ${span(seconds)} s, and was shown in ${list(modes)}.`
      : 'The length of the clips is not in the inputs.',
    results.settings.anonymous
      ? 'The number of viewers is not in the inputs.'
      : `${panel} took part${kept < results.viewers.length ? `, of whom ${kept} remained after screening` : ''}.`,
    distances.length > 0
      ? `They sat at ${span(distances)} picture heights from the screen${partly}.`
      : 'The viewing distance is not in the inputs.',
  ];
}

function modeText({ design, plans }: RecordContents): string {
  const signal = plans[0]?.signal;
  return signal ? `${design.mode}, as ${signalName(signal)}` : design.mode;
}

function materialText(results: Results): string[] {
  const stimuli = results.stimuli.map(ungrouped);
  const groups = distinct(stimuli.map(({ group }) => group)).length;
  const known = (field: 'source' | 'condition' | 'codec'): string[] =>
    distinct(stimuli.map((it) => it[field]).filter(present));
  const [sources, conditions, codecs] = [known('source'), known('condition'), known('codec')];
  const rates = stimuli.flatMap(({ bitrate }) => bitrate || []);
  const from =
    sources.length > 0 ? `, from ${counted(sources.length, 'source')} (${list(sources, 30)})` : '';
  const under =
    conditions.length > 0
      ? ` under ${counted(conditions.length, 'condition')} (${list(conditions, 40)})`
      : '';
  return [
    `The test had ${stimulusCount(groups > 1 ? distinct(stimuli.map((it) => it.stimulus)).length : stimuli.length)}${from}${under}.`,
    groups > 1 && `The votes were analysed in ${groups} groups.`,
    codecs.length > 0 && `They were coded with ${list(codecs, 20)}.`,
    rates.length > 0 && `The bit rate was ${span(rates, formatBitRate)}.`,
  ].filter((sentence) => sentence !== false);
}

const clipSeconds = ({ inputs }: Study): number[] =>
  inputs
    .flatMap(({ record }) => record?.plans ?? [])
    .flatMap(({ mode, sessions }) =>
      sessions
        .flatMap(({ cells }) => cells.filter(({ role }) => role === 'test'))
        .flatMap(({ segments }) => segments.filter(({ content }) => 'rate' in content))
        .map(({ frames }) => frames / perSecond(modeNamed(mode).rate)),
    );
