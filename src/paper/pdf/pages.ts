import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { fontFile } from '../../common/font-file.js';
import { breakLine } from '../../common/line-breaks.js';
import { fontFor } from '../../picture/font.js';
import type { Font } from '../../video/picture.js';

/** Width and height in millimetres. */
export const paperSizes = { a4: [210, 297], letter: [215.9, 279.4] } as const;
export type PaperSize = keyof typeof paperSizes;

export interface Style {
  /** In points. */
  size: number;
  bold?: boolean;
  colour?: string;
  /** Which part of the text is at `x`. */
  align?: 'left' | 'centre' | 'right';
  /** Wider text is made smaller, and in the end cut short. */
  width?: number;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const pointsPerMm = 72 / 25.4;
const margin = 12;
const smallest = 6;
const rightToLeft = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u;
const leftToRightRun = /([\d\p{sc=Latin}]+(?:[ .,:*-]+[\d\p{sc=Latin}]+)*\*?)/u;

const [regular, bold] = [fontFile('DejaVuSans'), fontFile('DejaVuSans-Bold')];

export const alignOf = (text: string): 'left' | 'right' =>
  rightToLeft.test(text) ? 'right' : 'left';

export const lineHeight = (style: Style): number => (style.size * 1.3) / pointsPerMm;

/** A PDF that is drawn in millimetres from the top left corner of the page. */
export class Pages {
  /** What every printer can reach, less the footer. */
  readonly area: Box;
  private readonly document: PDFKit.PDFDocument;

  constructor(
    title: string,
    size: PaperSize,
    private readonly fonts: Font[] = [],
    orientation: 'portrait' | 'landscape' = 'portrait',
  ) {
    const [short, long] = paperSizes[size];
    const [width, height] = orientation === 'portrait' ? [short, long] : [long, short];
    this.area = { x: margin, y: 10, width: width - 2 * margin, height: height - 24 };
    this.document = new PDFDocument({
      size: [width * pointsPerMm, height * pointsPerMm],
      margin: 0,
      autoFirstPage: false,
      font: regular,
      info: { Title: title, Creator: 'Greyroom' },
      displayTitle: true,
    });
    // A print dialog that fits the page to the paper would shorten the 100 mm lines.
    const { _root: catalogue } = this.document as unknown as {
      _root: { data: { ViewerPreferences: { data: object } } };
    };
    Object.assign(catalogue.data.ViewerPreferences.data, { PrintScaling: 'None' });
  }

  get right(): number {
    return this.area.x + this.area.width;
  }

  get bottom(): number {
    return this.area.y + this.area.height;
  }

  newPage(footerLeft: string, footerRight = ''): void {
    this.document.addPage();
    const style = { size: 8, colour: '#444' };
    const width = this.area.width - this.widthOf(footerRight, style) - 5;
    this.text(footerLeft, this.area.x, this.bottom + 4, { ...style, width });
    this.text(footerRight, this.right, this.bottom + 4, { ...style, align: 'right' });
  }

  widthOf(text: string, style: Style): number {
    const font = fontFor(text, this.fonts);
    if (font) this.document.font(font.file, font.member!);
    else this.document.font(style.bold ? bold : regular);
    this.document.fontSize(style.size);
    return this.document.widthOfString(text) / pointsPerMm;
  }

  /** One line, whose middle is at `y`. */
  text(given: string, x: number, y: number, wanted: Style): void {
    const { text, style } = this.fit(given.replace(/[\s\p{Cc}]+/gu, ' '), wanted);
    const share = { left: 0, centre: 0.5, right: 1 }[style.align ?? 'left'];
    let left = x - share * this.widthOf(text, style);
    this.document.fillColor(style.colour ?? 'black');
    // Given `features`, pdfkit turns a whole right-to-left run round, figures and all.
    const reversed = rightToLeft.test(text);
    for (const run of reversed ? text.split(leftToRightRun).reverse() : [text]) {
      this.document.text(run, left * pointsPerMm, y * pointsPerMm, {
        lineBreak: false,
        baseline: 'middle',
        features: reversed ? [] : undefined,
      });
      left += this.widthOf(run, style);
    }
  }

  /** The lines that the text makes, broken between words. */
  wrap(text: string, width: number, style: Style): string[] {
    return breakLine(text, (line) => this.widthOf(line, style) <= width);
  }

  /** Wrapped text, as large as the box allows, and centred from top to bottom. */
  block(text: string, box: Box, wanted: Style): void {
    const style = { ...wanted, width: box.width };
    let lines = this.wrap(text, box.width, style);
    while (lines.length * lineHeight(style) > box.height && style.size > smallest) {
      style.size -= 0.5;
      lines = this.wrap(text, box.width, style);
    }
    const align = style.align ?? alignOf(text);
    const x = box.x + { left: 0, centre: 0.5, right: 1 }[align] * box.width;
    lines.forEach((line, i) => {
      const y = box.y + box.height / 2 + (i - (lines.length - 1) / 2) * lineHeight(style);
      this.text(line, x, y, { ...style, align });
    });
  }

  line(from: [number, number], to: [number, number], weight: number, colour = 'black'): void {
    this.document
      .moveTo(from[0] * pointsPerMm, from[1] * pointsPerMm)
      .lineTo(to[0] * pointsPerMm, to[1] * pointsPerMm)
      .lineWidth(weight * pointsPerMm)
      .stroke(colour);
  }

  box({ x, y, width, height }: Box, look: { fill?: string; weight?: number }): void {
    const k = pointsPerMm;
    const path = this.document.roundedRect(x * k, y * k, width * k, height * k, k);
    if (look.weight === undefined) path.fill(look.fill);
    else path.lineWidth(look.weight * k).fillAndStroke(look.fill ?? 'white', 'black');
  }

  finish(): Promise<Buffer> {
    this.document.end();
    return buffer(this.document);
  }

  private fit(text: string, style: Style): { text: string; style: Style } {
    const { width = Infinity } = style;
    const size = Math.min(style.size, (style.size * width) / this.widthOf(text, style));
    if (size >= smallest || style.size <= smallest) return { text, style: { ...style, size } };
    // The end of a long name, such as a bit rate, is as telling as its start.
    const letters = [...text];
    const half = Math.max(1, Math.floor((letters.length * size) / smallest / 2) - 1);
    const short = [...letters.slice(0, half), '…', ...letters.slice(-half)].join('');
    return this.fit(short, { ...style, size: smallest });
  }
}
