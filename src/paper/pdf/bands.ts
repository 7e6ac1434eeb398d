import type { Marking } from '../printing.js';
import type { Box, Pages } from './pages.js';

/** A cell's number, or a spare column whose number the viewer fills in. */
export type Column = number | 'spare';

/** A strip of columns across the page, with the scale's words on its left. */
export interface Band {
  columns: number;
  height: number;
  /** The note stands before the heads of the columns. */
  draw(pages: Pages, top: number, columns: Column[], note: string): void;
}

const headHeight = 9;
const wordsWidth = 38;
const lineLength = 100;

const markLabel = (scale: Marking, value: number): string => {
  if (scale.kind === 'choice') return scale.sides[value - 1]!;
  return value < 0 ? `−${-value}` : `${scale.min < 0 && value > 0 ? '+' : ''}${value}`;
};

export function bandFor(scale: Marking): Band {
  const columns = scale.marks === 2 ? 5 : 10;
  const top = headHeight + (scale.marks === 2 ? 5 : 0);
  const onLine = scale.kind === 'continuous';
  const body = onLine ? lineLength + 2 : boxHeight(scale) * (scale.max - scale.min + 1);
  return {
    columns,
    height: top + body,
    draw(pages, y, given, note) {
      const width = (pages.area.width - wordsWidth) / columns;
      const words = { x: pages.area.x, y: y + top, width: wordsWidth - 2, height: body };
      (onLine ? drawLineWords : drawBoxWords)(pages, scale, words);
      if (note)
        pages.block(note, { ...words, y, height: headHeight - 1 }, { size: 11, align: 'right' });
      given.forEach((column, i) => {
        const x = pages.area.x + wordsWidth + i * width;
        drawHead(pages, column, { x: x + 0.7, y, width: width - 1.4, height: headHeight - 1 });
        const part = scale.marks === 1 ? width : onLine ? 10 : width / 2 - 2;
        for (let mark = 0; mark < scale.marks; mark++) {
          const left = x + width / 2 + (mark - scale.marks / 2) * part;
          if (scale.marks === 2) {
            const style = { size: 12, bold: true, align: 'centre', width: part - 1 } as const;
            pages.text(scale.sides[mark]!, left + part / 2, y + headHeight + 2.2, style);
          }
          (onLine ? drawLine : drawBoxes)(pages, scale, { ...words, x: left, width: part });
        }
      });
    },
  };
}

/** White on black is found fastest by the light of a pen. */
function drawHead(pages: Pages, column: Column, box: Box): void {
  const middle = box.y + box.height / 2;
  if (column === 'spare') {
    pages.box(box, { weight: 0.6 });
    const x = box.x + box.width / 2;
    pages.text('R__', x, middle, { size: 14, bold: true, align: 'centre' });
    return;
  }
  pages.box(box, { fill: 'black' });
  const style = { size: 16, bold: true, colour: 'white', width: box.width - 1.5 };
  pages.text(String(column), box.x + box.width / 2, middle, { ...style, align: 'centre' });
}

function boxHeight(scale: Marking): number {
  const steps = scale.max - scale.min + 1;
  return steps <= 3 ? 12 : steps <= 5 ? 11.5 : 9;
}

/** From the top: the best grade, or A. */
function valuesOf(scale: Marking): number[] {
  const rising = Array.from({ length: scale.max - scale.min + 1 }, (_, i) => scale.min + i);
  return scale.kind === 'choice' ? rising : rising.reverse();
}

function drawBoxWords(pages: Pages, scale: Marking, area: Box): void {
  const height = boxHeight(scale);
  const values = valuesOf(scale);
  // A word may take two lines where the grades beside it have none.
  const inset = 2 * scale.words.length - 1 <= values.length ? -1.5 : 1;
  values.forEach((value, i) => {
    const word = scale.words.find((entry) => entry.value === value)?.word ?? '';
    const box = { ...area, y: area.y + i * height + inset, height: height - 2 * inset };
    pages.block(word, box, { size: 12, bold: true, align: 'right' });
  });
}

/** Every box carries its own figure, so nobody has to follow a row across a dark page. */
function drawBoxes(pages: Pages, scale: Marking, area: Box): void {
  const height = boxHeight(scale);
  valuesOf(scale).forEach((value, i) => {
    const y = area.y + i * height;
    const box = { x: area.x + 1.2, y: y + 0.7, width: area.width - 2.4, height: height - 1.4 };
    pages.box(box, { weight: 0.45 });
    const style = { size: 13, colour: '#666', align: 'centre', width: box.width - 1 } as const;
    pages.text(markLabel(scale, value), area.x + area.width / 2, y + height / 2, style);
  });
}

const heightOf = (scale: Marking, value: number, area: Box): number =>
  area.y + 1 + (lineLength * (scale.max - value)) / (scale.max - scale.min);

/** The edges of the stretches that the words name; or, if they name the ends, the middle. */
function ticksOf(scale: Marking): number[] {
  const range = scale.max - scale.min;
  const atEnds = scale.words[0]?.value === scale.max;
  const intervals = atEnds ? 2 : scale.words.length;
  return Array.from({ length: intervals + 1 }, (_, i) => scale.min + (i * range) / intervals);
}

/** The mark that a word names; or, on a line, the stretch. */
export function wordLabel(scale: Marking, index: number): string {
  const { value } = scale.words[index]!;
  if (scale.kind !== 'continuous' || scale.words[0]!.value === scale.max) {
    return markLabel(scale, value);
  }
  const [high, low] = ticksOf(scale).reverse().slice(index).map(Math.round);
  return `${markLabel(scale, low!)}${scale.min < 0 ? ' … ' : '–'}${markLabel(scale, high!)}`;
}

function drawLineWords(pages: Pages, scale: Marking, area: Box): void {
  const height = Math.min(14, lineLength / scale.words.length);
  for (const { value, word } of scale.words) {
    const y = heightOf(scale, value, area) - height / 2;
    const box = { x: area.x, y, width: area.width - 6, height };
    pages.block(word, box, { size: 12, bold: true, align: 'right' });
  }
  for (const tick of ticksOf(scale)) {
    const label = markLabel(scale, Number(tick.toFixed(1)));
    const style = { size: 9, align: 'right', width: 7 } as const;
    pages.text(label, area.x + area.width + 2, heightOf(scale, tick, area), style);
  }
}

function drawLine(pages: Pages, scale: Marking, area: Box): void {
  const x = area.x + area.width / 2;
  pages.line([x, heightOf(scale, scale.max, area)], [x, heightOf(scale, scale.min, area)], 0.7);
  for (const tick of ticksOf(scale)) {
    const y = heightOf(scale, tick, area);
    const reach = tick === scale.min || tick === scale.max ? 3.5 : 2;
    pages.line([x - reach, y], [x + reach, y], 0.35);
  }
}
