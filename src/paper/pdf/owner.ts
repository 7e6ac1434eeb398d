import type { Viewer } from '../../design/viewer.js';
import type { Words } from '../../language/words.js';
import type { Pages } from './pages.js';

/** Every page says whose it is, since pages come apart. */
export function drawOwner(pages: Pages, labels: Words['sheet'], viewer?: Viewer): void {
  const { x, y } = pages.area;
  // A long label is set smaller, so that it leaves room to write.
  const field = (label: string, value: string | undefined, left: number, span: number): void => {
    const style = { size: 11, width: span * 0.6 };
    pages.text(label, left, y + 3.5, style);
    const start = left + Math.min(style.width, pages.widthOf(label, style)) + 2;
    const end = left + span;
    pages.line([start, y + 6.5], [end, y + 6.5], 0.25);
    if (value)
      pages.text(value, start + 1, y + 3.3, { size: 14, bold: true, width: end - start - 2 });
  };
  field(labels.viewer, viewer?.id, x, 66);
  field(labels.seat, viewer?.seat?.toString(), x + 70, 28);
  field(labels.date, undefined, x + 102, 44);
}
