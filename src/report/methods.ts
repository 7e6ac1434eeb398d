import type { Content } from '../formats/chart/markup.js';
import type { Results, ViewerResult } from '../analysis/analyse.js';
import { ruleNames } from '../analysis/findings.js';
import type { Rule } from '../analysis/screening.js';
import { isForcedChoice, methodOf, methodTitle } from '../analysis/settings.js';
import type { Study } from '../analysis/study.js';
import { fixed, signed, percent, rounded, shortPath } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import { bullets, type Context, paragraph, type Section, strong, subheading } from './parts.js';
import { procedureText } from './procedure.js';
import { describeRecord } from './record-facts.js';
import { statisticsText } from './statistics.js';

export function methodsSection({ study, results }: Context): Section {
  const notes = study.notes.map(({ file, place, message }) => {
    const where = [file && shortPath(file), place].filter(Boolean).join(', ');
    return where ? `${where}: ${message}` : message;
  });
  const records = study.inputs.flatMap(({ record }) => record ?? []);
  return {
    title: 'Methods',
    body: [
      methodText(results, study),
      paragraph(...procedureText(study, results)),
      records.map(describeRecord),
      subheading('Screening'),
      screeningText(results),
      subheading('Statistics'),
      statisticsText(results),
      subheading('Inputs'),
      bullets(notes),
    ],
  };
}

function methodText({ settings }: Results, study: Study): Content {
  const method = methodOf(settings);
  const range = `${rounded(settings.scale.min)} to ${rounded(settings.scale.max)}`;
  const scale = study.choices.scale
    ? `Marks run from ${range}.`
    : `The scale was not stated; the scores fit one of ${range}.`;
  if (!method)
    return paragraph(
      'The method was not stated, so scores are taken as they stand, and higher as better.',
      scale,
    );
  return paragraph(
    strong(`${methodTitle(study)} (${settings.method}).`),
    !isForcedChoice(settings) && scale,
    !settings.anyPairs &&
      `${method.hiddenReference ? 'The MOS is the mean mark. A score of the DMOS' : 'A score'} is ${method.score.meaning.replace(/^The/, 'the')}`,
  );
}

function screeningText({ screening, settings, viewers, scaling, detection }: Results): Content {
  if (screening.rules.length === 0)
    return paragraph('No screening rule was applied, and every viewer counts.');
  const rules: Record<Rule, [rule: string, why: (viewer: ViewerResult) => string]> = {
    bt500: [
      "It follows ITU-R BT.500, and is applied once. A viewer is rejected if over 5% of their votes lie far from the panel's (2 SD, or √20 SD where the votes are not normal), and about as often above as below: |P − Q| / (P + Q) < 0.3.",
      (it) => `P = ${it.farAbove} and Q = ${it.farBelow}, in ${counted(it.votes, 'vote')}`,
    ],
    correlation: [
      `A viewer is rejected if r is below ${fixed(screening.correlationLimit, 3)}, the lower of ${settings.correlationCeiling} and the panel's mean r less its SD.`,
      (it) => `r = ${fixed(it.correlation, 3)}`,
    ],
    catch: [
      `A viewer is rejected if they report a difference in over ${percent(settings.maxFalseAlarmRate ?? null)} of them.`,
      (it) => percent(it.falseAlarmRate),
    ],
    repeats: [
      `A viewer is rejected if theirs differ by over ${settings.maxRepeatDifference} on average.`,
      (it) => fixed(it.repeatDifference),
    ],
    disagreement: [
      "A viewer is rejected if their choices are far less likely under the other viewers' scales than those of the rest of the panel are. It is applied once.",
      (it) => `z = ${signed(scaling?.viewers.find(({ viewer }) => viewer === it.viewer)?.z, 1)}`,
    ],
    controls: [
      `A viewer is rejected if they miss over ${percent(settings.maxMissedControls ?? null)} of them.`,
      (it) =>
        `${percent(detection!.controls.find(({ viewer }) => viewer === it.viewer)!.share)} right`,
    ],
  };
  return screening.rules.map((rule) => {
    const [text, why] = rules[rule];
    const fallen = viewers.filter(({ rejectedBy }) => rejectedBy.includes(rule));
    const who = fallen.map((it) => `${it.viewer} (${why(it)})`).join('; ');
    return paragraph(strong(`By ${ruleNames[rule]}.`), text, `Rejected: ${who || 'nobody'}.`);
  });
}
