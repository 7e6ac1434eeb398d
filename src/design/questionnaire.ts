// The keypad page checks answers too, so this runs in a browser.
import { fill } from '../language/fill.js';
import type { Words } from '../language/words.js';

export const stages = ['before', 'after'] as const;
/** Whether a question is asked before the test or after it. */
export type Stage = (typeof stages)[number];

/** The most characters in a free answer. */
export const answerLength = 500;

export type Question = {
  /** Heads its column in an export, and names it to `--by` and `--where`. */
  id: string;
  text: string;
  when: Stage;
  optional: boolean;
} & (
  | { kind: 'choice'; options: string[] }
  | { kind: 'number'; min: number; max: number; whole: boolean; bands?: number[] }
  | { kind: 'text' }
);

/** An option as the design spells it, a number, or free text. It is null if it was skipped. */
export type Answer = string | number | null;
/** By the ids of the questions. */
export type Answers = Record<string, Answer>;

export const questionsAt = (design: { questionnaire?: Question[] }, when: Stage): Question[] =>
  (design.questionnaire ?? []).filter((question) => question.when === when);

/** Texts that differ only in case or width are one option, as they are to `--where`. */
export const optionKey = (text: string): string => text.normalize('NFKC').trim().toLowerCase();

/** The answer to store for what was typed or sent, or else what is wrong with it, in `words`. */
export function checkAnswer(
  question: Question,
  given: unknown,
  words: Words['form'],
): { answer: Answer } | { fault: string } {
  const text = typeof given === 'string' || typeof given === 'number' ? tidy(String(given)) : '';
  if (text === '') {
    const skipped = question.optional && typeof (given ?? '') === 'string';
    return skipped ? { answer: null } : { fault: words.needsAnswer };
  }
  switch (question.kind) {
    case 'choice': {
      const answer = question.options.find((option) => optionKey(option) === optionKey(text));
      return answer === undefined ? { fault: words.needsOption } : { answer };
    }
    case 'number': {
      const { min, max, whole } = question;
      const typed = text.normalize('NFKC').replace('−', '-');
      if (typeof given !== 'number' && ambiguous.test(typed)) return { fault: words.noThousands };
      const answer = typeof given === 'number' ? given : numberIn(typed);
      if (answer >= min && answer <= max && (!whole || Number.isInteger(answer))) return { answer };
      return { fault: fill(whole ? words.needsWholeNumber : words.needsNumber, { min, max }) };
    }
    case 'text':
      return [...text].length <= answerLength
        ? { answer: text }
        : { fault: fill(words.tooLong, { max: answerLength }) };
  }
}

/** One line, with nothing that a terminal or a workbook would choke on. */
const tidy = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .trim()
    .normalize();

/** "1,500" and "1.500" could be either of two. */
const ambiguous = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Phones give decimal commas too. */
const numberIn = (text: string): number =>
  /^[-+]?(\d+|\d*[.,]\d+)$/.test(text) ? Number(text.replace(',', '.')) + 0 : NaN;
