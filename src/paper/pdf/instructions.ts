import { wordsOf } from '../../design/wording.js';
import { sentences } from '../../language/fill.js';
import { keypadDriverOf, keypadHelpFor } from '../../rig/keypads.js';
import { footerOf, markingOf, type Printing, titleOf } from '../printing.js';
import { wordLabel } from './bands.js';
import { Flow } from './flow.js';
import { Pages } from './pages.js';

/** The instructions that are shown on screen, how to vote in this room, and the scale. */
export function instructions(printing: Printing): Promise<Buffer> {
  const scale = markingOf(printing);
  const paragraphs = [...printing.plan.instructions, ...howToVote(printing)];
  const pages = new Pages(`Instructions: ${titleOf(printing)}`, printing.size, printing.plan.fonts);
  const flow = new Flow(pages, () => {
    pages.newPage(footerOf(printing));
    return pages.area.y + 12;
  });
  const { x, width } = flow;

  if (takesOurWords(printing))
    flow.write(wordsOf(printing.design).instructions.title, { size: 20, bold: true });
  for (const paragraph of paragraphs) flow.write(paragraph, { size: 13 });
  flow.skip(4);
  flow.keepTogether(15 + 10 * scale.words.length);
  flow.write(scale.question, { size: 16, bold: true });
  for (const [i, { word }] of (scale.kind === 'choice' ? [] : scale.words).entries()) {
    const y = flow.take(10);
    pages.box({ x, y, width: 22, height: 8.5 }, { weight: 0.45 });
    const style = { size: 14, width: 20 };
    pages.text(wordLabel(scale, i), x + 11, y + 4.25, { ...style, align: 'centre' });
    pages.text(word, x + 27, y + 4.25, { ...style, width: width - 27 });
  }
  return pages.finish();
}

/** A design's own instructions may be in any language, unless it says which. */
const takesOurWords = ({ design }: Printing): boolean =>
  !design.instructions || design.language !== undefined;

function howToVote(printing: Printing): string[] {
  if (!takesOurWords(printing)) return [];
  const {
    design,
    plan: { scale },
    rig,
  } = printing;
  const words = wordsOf(design);
  const help = keypadHelpFor(rig.keypads, scale, words);
  if (help.length > 0) return [sentences(...help)];
  if (!keypadDriverOf(rig.keypads).sheets) return [];
  const { sheet } = words;
  const act = scale.kind === 'continuous' ? 'stroke' : 'cross';
  const how = scale.marks === 2 ? sheet[`${act}Twice`] : sheet[act];
  return [sentences(sheet.findColumn, how, sheet.change), sheet.spare];
}
