import type { ConsentSummary, People, QuestionSummary } from '../analysis/people/summary.js';
import { noAnswer } from '../analysis/people/bands.js';
import { fixed, list, percent } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import { type Content, markup } from '../formats/chart/markup.js';
import { visionText } from '../vision/result.js';
import {
  bullets,
  type Context,
  leftOut,
  paragraph,
  type Section,
  strong,
  subheading,
  table,
} from './parts.js';

const mostTexts = 150;

export function peopleSection(context: Context): Section | undefined {
  const { consent, questionnaire, vision } = context.results;
  if (!consent && !vision && questionnaire.length === 0) return undefined;
  const body = [
    consent && consentText(consent),
    questionnaire.length > 0 && answers(questionnaire, context),
    ringTest(context.results),
  ];
  return { title: 'Who took part', body };
}

function consentText({ given, notRecorded, declined, texts }: ConsentSummary): Content {
  return [
    subheading('Consent'),
    paragraph(
      `Consent is on record for ${given} of the ${counted(given + notRecorded, 'viewer')} whose votes count.`,
      declined > 0 && strong(`${declined} more declined, and nothing of theirs is counted.`),
    ),
    texts.map(({ text, viewers }) => [
      paragraph(`${counted(viewers, 'viewer')} agreed to this text:`),
      markup`<blockquote>${text}</blockquote>`,
    ]),
  ];
}

function answers(questions: QuestionSummary[], { tables }: Context): Content {
  const rows = questions.flatMap(({ id, text, kind, groups, answered, unanswered }) =>
    [
      ...(kind === 'text' ? [{ group: 'free text', viewers: answered }] : groups),
      ...(unanswered > 0 ? [{ group: noAnswer, viewers: unanswered }] : []),
    ].map(({ group, viewers }, i) => [
      i === 0 && `${text} (${id})`,
      group,
      viewers,
      percent(answered + unanswered > 0 ? viewers / (answered + unanswered) : null),
    ]),
  );
  const plain = (value: number): string => String(Number(value.toPrecision(12)));
  const spreads = questions.flatMap(({ id, numbers: it }) =>
    it
      ? `The answers to “${id}” run from ${it.min} to ${it.max}, with a median of ${plain(it.median)} and a mean of ${fixed(it.mean, it.max - it.min < 5 ? 2 : 1)}.`
      : [],
  );
  return [
    subheading('Questionnaire'),
    tables.add(
      'questionnaire',
      'The answers of the viewers whose votes count, before any screening.',
      ['Question', 'Answer', '>Viewers', '>Share'],
      rows,
      'profiles',
    ),
    spreads.length > 0 && paragraph(...spreads),
    questions.map(
      ({ text, texts }) =>
        texts.length > 0 && [
          paragraph(strong(text)),
          bullets(texts.slice(0, mostTexts)),
          leftOut(texts.length - mostTexts, 'more answer', 'results-profiles.csv'),
        ],
    ),
  ];
}

function ringTest({ vision, profiles }: People): Content {
  if (!vision) return undefined;
  const { passed, failed, undecided, notScreened, note } = vision;
  const outcomes = [
    `${passed} passed`,
    `${failed} failed`,
    undecided > 0 && `${undecided} could not be decided`,
    notScreened > 0 && `${notScreened} did not take it`,
  ].filter((it) => it !== false);
  const rows = profiles.flatMap(({ viewer, vision }) =>
    vision && vision.outcome !== 'passed' ? [[viewer, visionText(vision)]] : [],
  );
  return [
    subheading('Vision'),
    paragraph(
      `Landolt rings were shown on the test display, sized for each seat: ${list(outcomes)}.`,
      strong(note),
      'Its result rejects nobody.',
    ),
    table(['Viewer', 'Result'], rows, 150, 'results-profiles.csv'),
  ];
}
