import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { fontFile } from '../../common/font-file.js';
import type { Markup } from './markup.js';

const pointsPerPixel = 0.75;

/** The font for a label, unless the usual one will do. A `member` is its name in a collection. */
type FontFor = (label: string) => { file: string; member?: string } | undefined;

/** A chart as one page of its own size, in lines and embedded type. */
export function chartAsPdf({ text }: Markup, fontFor: FontFor): Promise<Buffer> {
  const size = /viewBox="0 0 (\S+) (\S+)"/
    .exec(text)!
    .slice(1)
    .map((it) => Number(it) * pointsPerPixel);
  const [regular, bold] = ['DejaVuSansCondensed', 'DejaVuSansCondensed-Bold'].map(fontFile) as [
    string,
    string,
  ];
  const document = new PDFDocument({
    size,
    margin: 0,
    font: regular,
    info: { Creator: 'Greyroom' },
  });
  // A PDF does not fall back on another font as a browser does, so each label names its own.
  const others: string[] = [];
  const named = text.replace(/(?<=>)[^<]+(?=<\/(text|tspan)>)/g, (label) => {
    const font = fontFor(label);
    if (!font) return label;
    const key = JSON.stringify(font);
    if (!others.includes(key))
      document.registerFont(`other${others.push(key) - 1}`, font.file, font.member);
    return `<tspan font-family="other${others.indexOf(key)}">${label}</tspan>`;
  });
  drawSvg(document, named, 0, 0, {
    fontCallback: (family, isBold) =>
      family.startsWith('other') ? family : isBold ? bold : regular,
  });
  document.end();
  return buffer(document);
}
