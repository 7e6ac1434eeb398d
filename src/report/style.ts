import { Markup } from '../formats/chart/markup.js';

export const style = new Markup(`
:root { color-scheme: light; }
body { font: 14px/1.5 Inter, Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
  max-width: 700px; margin: 48px auto; padding: 0 16px; overflow-wrap: break-word;
  text-rendering: geometricPrecision; }
h1 { font-size: 28px; line-height: 1.2; margin: 4px 0; }
h2 { font-size: 19px; margin: 36px 0 10px; padding-top: 10px; border-top: 1.5px solid #1a1a1a; }
h3 { font-size: 14px; margin: 22px 0 6px; }
h2, h3, figcaption, .caption, h2 + p, h3 + p { break-after: avoid; }
p, ul { margin: 8px 0; }
ul { padding-left: 20px; }
li { margin: 4px 0; }
a { color: #005a8c; }
header p, footer, .aside { color: #555; margin: 4px 0; }
footer, .aside, nav { font-size: 12px; }
footer { margin-top: 32px; }
nav { margin-top: 14px; }
nav a { display: inline-block; margin-right: 14px; }
.banner { border: 2px solid #1a1a1a; padding: 8px 12px; margin: 16px 0; }
blockquote { margin: 8px 0; padding-left: 12px; border-left: 2px solid #bbb; white-space: pre-line; }
figure { margin: 18px 0; }
figcaption, .caption { font-size: 12.5px; color: #333; margin-bottom: 10px; break-inside: avoid; }
.charts { font-size: 0; }
.charts svg { max-width: 100%; height: auto; vertical-align: top; margin-bottom: 12px; }
.charts svg[width="340"]:nth-child(odd) { margin-right: 18px; }
.scroll { overflow-x: auto; margin: 10px 0 14px; }
table { border-collapse: collapse; width: 100%; font-size: 12px; line-height: 1.35; }
th, td { text-align: left; padding: 3px 7px; vertical-align: top; }
th { border-bottom: 1px solid #1a1a1a; vertical-align: bottom; font-weight: 600; }
td { border-bottom: 1px solid #e2e2e2; }
td:not(.n) { overflow-wrap: anywhere; min-width: 4.5em; }
.n { text-align: right; font-variant-numeric: tabular-nums; }
td.n { white-space: nowrap; }
.n + :not(.n) { padding-left: 22px; }
p, li, tr, .whole, dl { break-inside: avoid; }
dl { display: grid; grid-template-columns: 7.5em 1fr; gap: 3px 12px; margin: 8px 0; font-size: 13px; }
dt { color: #555; }
dd { margin: 0; min-width: 0; }
@page { margin: 16mm 12mm;
  @bottom-right { content: counter(page) " of " counter(pages); font: 10px Inter, Helvetica, Arial, sans-serif; } }
@media print {
  body { font-size: 13px; margin: 0 auto; padding: 0; }
  nav { display: none; }
  .scroll { overflow: visible; }
}
`);
