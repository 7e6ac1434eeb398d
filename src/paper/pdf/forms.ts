import { type Question, questionsAt, stages } from '../../design/questionnaire.js';
import type { Design } from '../../design/schema.js';
import { wordsOf } from '../../design/wording.js';
import { fill } from '../../language/fill.js';
import type { Words } from '../../language/words.js';
import { fontsToSet } from '../../picture/font.js';
import type { Font } from '../../video/picture.js';
import { bySeat, footerOf, type Printing, titleOf } from '../printing.js';
import { Flow } from './flow.js';
import { drawOwner } from './owner.js';
import { Pages } from './pages.js';

const heading = { size: 18, bold: true };
const rowHeight = 9;

export const hasForms = (design: Design): boolean => formText(design) !== '';

/** All that the design itself puts on the forms. */
export const formText = ({ consent = '', questionnaire = [] }: Design): string =>
  consent + questionnaire.flatMap((it) => [it.text, ...('options' in it ? it.options : [])]).join();

/** The screen never shows these texts, so the plan has no font for them. */
export const formFonts = ({ design, plan }: Printing): Font[] =>
  fontsToSet(formText(design), plan.fonts, design.language);

/** For viewers without a phone. The consent, and each questionnaire, starts a new page. */
export function forms(printing: Printing): Promise<Buffer> {
  const { design, viewers, size } = printing;
  const words = wordsOf(design);
  const pages = new Pages(`Forms: ${titleOf(printing)}`, size, formFonts(printing));
  for (const viewer of viewers.length > 0 ? bySeat(viewers) : [undefined]) {
    const begin = (title: string): Flow => {
      const flow = new Flow(pages, () => {
        pages.newPage(footerOf(printing));
        drawOwner(pages, words.sheet, viewer);
        return pages.area.y + 18;
      });
      flow.write(title, heading);
      return flow;
    };
    if (design.consent) {
      const flow = begin(words.consent.title);
      for (const line of design.consent.split(/\s*\n\s*/)) flow.write(line, { size: 12 }, 3);
      flow.skip(3);
      flow.keepTogether(2 * rowHeight);
      drawOptions(pages, flow, [words.consent.agree, words.consent.decline]);
    }
    for (const stage of stages) {
      const questions = questionsAt(design, stage);
      if (questions.length === 0) continue;
      const flow = begin(words.form[stage]);
      for (const question of questions) drawQuestion(pages, flow, question, words.form);
    }
  }
  return pages.finish();
}

function drawQuestion(pages: Pages, flow: Flow, question: Question, words: Words['form']): void {
  const rows =
    question.kind === 'choice' ? question.options.length : question.kind === 'text' ? 4 : 1;
  const hints = [
    question.kind === 'number' && fill(words.range, question),
    question.optional && words.optional,
  ].filter(Boolean);
  const style = { size: 13, bold: true };
  const lines = pages.wrap(question.text, flow.width, style).length;
  flow.keepTogether(6 * (lines + 2) + rows * rowHeight);
  flow.write(question.text, style, 1);
  if (hints.length > 0) flow.write(hints.join(' · '), { size: 10, colour: '#444' }, 0);
  if (question.kind === 'choice') drawOptions(pages, flow, question.options);
  else {
    const right = flow.x + (question.kind === 'number' ? 40 : flow.width);
    for (let row = 0; row < rows; row++) {
      const y = flow.take(rowHeight) + rowHeight;
      pages.line([flow.x, y], [right, y], 0.25);
    }
  }
  flow.skip(7);
}

function drawOptions(pages: Pages, flow: Flow, options: string[]): void {
  for (const option of options) {
    const y = flow.take(rowHeight);
    pages.box({ x: flow.x, y: y + 1.5, width: 6, height: 6 }, { weight: 0.45 });
    pages.block(
      option,
      { x: flow.x + 9, y, width: flow.width - 9, height: rowHeight },
      { size: 12, align: 'left' },
    );
  }
}
