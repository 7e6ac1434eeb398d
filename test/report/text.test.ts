// A name or an answer that holds markup or a formula stays text, wherever it is written.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { formatExport } from '../../src/votes/export.js';
import { loadStudy } from '../../src/votes/load.js';
import { withPeople } from '../record/support.js';
import { greyroom } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const name = '=1+1<img src=x>\u001b[2J';
const option = String.raw`@A1<i>\input{x}%`;
const remark = `+cmd|' /C calc'!A0</li><script>"""; import os #`;
const consent = '<script>alert(1)</script>';
const questionnaire = [
  { id: 'kind', kind: 'choice', text: '<u>$Kind$</u> & {more}', options: [option, 'plain'] },
  { id: 'remarks', kind: 'text', text: 'Any remarks?' },
];

let data, cwd, printed;
beforeAll(async () => {
  const vision = { outcome: 'failed', atLeast: 0.5, below: 0.8 };
  const people = [
    { id: name, mark: 1, consent: true, answers: { kind: option, remarks: remark }, vision },
    { id: 'other', mark: 3, consent: true, answers: { kind: option } },
  ];
  data = await withPeople(people, { sources: ['park'], consent, questionnaire });
  cwd = scratch();
  printed = await greyroom(['analyse', data, '--by', 'kind', '--report', cwd]);
});
const exported = async (format) => formatExport(await loadStudy([data]), format);
const inReport = (file) => readFileSync(join(cwd, file), 'utf8');

test('on the terminal', () => {
  const all = printed.stdout + printed.stderr;
  expect(all).toContain('=1+1<img src=x>\ufffd[2J failed the ring test');
  expect(all).not.toContain('\u001b');
});

test('in HTML and SVG', () => {
  const html = inReport('report.html');
  expect(html).not.toMatch(/<(img|script|u|i)\b/);
  for (const text of [
    '&lt;img src=x',
    '&lt;script&gt;alert',
    '&lt;u&gt;',
    '&lt;/li&gt;',
    '@A1&lt;i&gt;',
  ]) {
    expect(html).toContain(text);
  }
});

test('in CSV', async () => {
  const tables = [await exported('csv'), inReport('results-profiles.csv')];
  for (const table of tables) {
    const cells = parse(table, { bom: true }).flat();
    expect(cells).toEqual(expect.arrayContaining([name, option, remark].map((it) => `'${it}`)));
    expect(cells.filter((cell) => /^[=+@]/.test(cell))).toEqual([]);
  }
});

test('in a workbook', async () => {
  const cells = Object.values(read(await exported('xlsx')).Sheets.Votes);
  expect(cells.filter((cell) => cell.f)).toEqual([]);
  const texts = cells.filter(({ t }) => t === 's').map(({ v }) => v);
  expect(texts).toEqual(
    expect.arrayContaining([option, remark, expect.stringContaining('=1+1<img')]),
  );
});

describeWith(['python3-scipy'], "in sureal's data set", () => {
  test('as Python reads it', async () => {
    const program = 'import json, sys; print(json.dumps(json.load(sys.stdin)["greyroom_viewers"]))';
    const input = await exported('sureal');
    const viewers = JSON.parse(execFileSync('/usr/bin/python3', ['-c', program], { input }));
    expect(viewers[name]).toMatchObject({ kind: option, remarks: remark });
  });
});

describeWith(['texlive-latex-recommended', 'poppler-utils'], 'in LaTeX and PDF', () => {
  test('once they are typeset', () => {
    const files = readdirSync(cwd);
    const tables = files.filter((it) => /(groups|questionnaire)\.tex$/.test(it));
    writeFileSync(
      join(cwd, 'paper.tex'),
      String.raw`\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}
${tables.map((it) => `\\input{${it}}`).join('\n')}\end{document}`,
    );
    execFileSync('pdflatex', ['-halt-on-error', '-no-shell-escape', 'paper.tex'], {
      cwd,
      stdio: 'pipe',
    });
    const textOf = (pdf) => execFileSync('pdftotext', ['-layout', pdf, '-'], { cwd }).toString();
    expect(textOf('paper.pdf')).toContain(option);
    expect(textOf('paper.pdf')).toContain(questionnaire[0].text);
    expect(textOf(files.find((it) => /^figure-1.*pdf$/.test(it)))).toContain(option);
  });
});
