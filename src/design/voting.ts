import { listed } from '../language/catalogue.js';
import { fill, sentences } from '../language/fill.js';
import type { Scale } from './scale.js';
import { type Judgement, methodIn, methodNamed, showsTwoAtOnce } from './methods/index.js';
import { type Pairing, presentedIn } from './presented.js';
import { kindOf, placeWords, type Quantity, scales } from './scales.js';
import type { Design } from './schema.js';
import { wordsOf } from './wording.js';

/** The method's scale, with the design's changes. */
export function scaleOf(design: Design): Scale {
  const method = methodIn(design);
  const settings = design.scale ?? {};
  const said = wordsOf(design);
  const question = settings.question ?? said.question[method.question];
  if (method.scale === 'choice') {
    const sides = showsTwoAtOnce(method);
    const [a, b] =
      settings.words ??
      (sides ? [said.side.left, said.side.right] : [said.caption.a, said.caption.b]);
    const words = [
      { value: 2, word: b },
      { value: 1, word: a },
    ];
    return {
      kind: 'choice',
      min: 1,
      max: 2,
      marks: 1,
      question,
      words,
      ...(sides && { leftOrRight: true }),
    } as Scale;
  }
  const usual = scales[settings.name ?? method.scale];
  const { min = usual.min, max = usual.max, words = usual.wordsIn(said) } = settings;
  const outline = { min, max, words };
  const { marks = 1 } = method;
  return { kind: kindOf(outline), min, max, marks, question, words: placeWords(outline) };
}

/** What the scale in use measures. A lab's own `scale.words` leave that unknown. */
export function quantityOf(design: Design): Quantity | undefined {
  const plain = (words: string[]): string => words.join().toLowerCase();
  const used = plain(scaleOf(design).words.map(({ word }) => word));
  return Object.values(scales).find((it) =>
    [it.wordsIn(wordsOf(design)), it.words].map(plain).includes(used),
  )?.of;
}

/** The method's title, which names the scale that viewers were really given. */
export function titleOf(design: Design): string {
  const continuous = scaleOf(design).kind === 'continuous' ? 'continuous ' : '';
  return methodNamed(design.method).title(`${continuous}${quantityOf(design) ?? 'rating'} scale`);
}

/** What viewers read before they start, a paragraph at a time. */
export function instructionsOf(design: Design): string[] {
  if (design.instructions) return design.instructions;
  const { kind, min, max, words } = scaleOf(design);
  const [said, method] = [wordsOf(design), methodIn(design)];
  const { noWrongAnswers, doNotConfer } = said.instructions;
  // A grade stays on the line of its word, but English plans must stay as they are.
  const gap = /^en\b/.test(said.language) ? ' ' : '\u00a0';
  const names = words.map(({ value, word }) => (kind === 'grades' ? value + gap + word : word));
  return [
    ...method.instructions.map((key) => said.method[key]),
    ...(kind === 'choice'
      ? []
      : [fill(said.instructions[kind], { min, max, words: listed(said, names) })]),
    method.expectsControls ? doNotConfer : sentences(noWrongAnswers, doNotConfer),
  ];
}

/** What one vote says. The method's `score` tells what it means, and which way is better. */
export const judgementsOf = (
  design: Pick<Design, 'method'>,
  cell: Pairing,
  marks: readonly number[],
): Judgement[] => methodNamed(design.method).score.of(marks, presentedIn(cell));
