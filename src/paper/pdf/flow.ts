import { alignOf, lineHeight, type Pages, type Style } from './pages.js';

const indent = 10;

/** Sets one thing under another, and turns the page when it is full. */
export class Flow {
  readonly x: number;
  readonly width: number;
  private y = Infinity;

  /** `newPage` starts a page, and gives the height at which its text begins. */
  constructor(
    private readonly pages: Pages,
    private readonly newPage: () => number,
  ) {
    this.x = pages.area.x + indent;
    this.width = pages.area.width - 2 * indent;
  }

  keepTogether(height: number): void {
    if (this.y + height > this.pages.bottom) this.y = this.newPage();
  }

  skip(height: number): void {
    this.y += height;
  }

  /** The top of a strip to draw in. */
  take(height: number): number {
    this.keepTogether(height);
    this.skip(height);
    return this.y - height;
  }

  /** A paragraph, and a gap under it. */
  write(text: string, style: Style, gap = 5): void {
    const { pages, width } = this;
    const [lines, height, align] = [
      pages.wrap(text, width, style),
      lineHeight(style),
      alignOf(text),
    ];
    const x = this.x + (align === 'right' ? width : 0);
    this.keepTogether(Math.min(lines.length, 6) * height);
    for (const line of lines) {
      pages.text(line, x, this.take(height) + height / 2, { ...style, align, width });
    }
    this.skip(gap);
  }
}
