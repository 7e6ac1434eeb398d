import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { toldApart, widthOf } from '../../src/formats/chart/labels.js';
import { renderReport } from '../../src/report/page.js';
import { writeReport } from '../../src/report/write.js';
import { loadStudy } from '../../src/votes/load.js';
import { range, recorded, simulated } from '../analysis/support.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const reportOf = (study) => renderReport(study, analyse(study));
const textsIn = (charts, name) =>
  [...charts]
    .filter(([file]) => name.test(file))
    .flatMap(([, { text }]) => text.match(/(?<=">)[^<]+(?=<\/text)/g));

it('shortens names by what they share, and never to the same label', () => {
  const names = ['750k', '2000k'].map((rate) => `american_football_${rate}_harmonic_59.94fps_h264`);
  expect(toldApart(names, 140)).toEqual(['…750k_…h264', '…2000k_…h264']);
  const unbroken = range(12).map((i) => `${'x'.repeat(30)}${i}${'y'.repeat(30)}`);
  const labels = toldApart(unbroken, 140);
  expect(new Set(labels).size).toBe(12);
  expect(Math.max(...labels.map(widthOf))).toBeLessThanOrEqual(140);
});

it('draws every one of 180 stimuli under a label of its own', () => {
  const stimuli = range(180).map((i) => ({
    condition: `a_long_name_for_the_content_that_they_all_share_at_${i}kbps_and_as_long_a_name_for_the_settings`,
  }));
  const { charts } = reportOf(simulated(stimuli, 2, (_, v) => 3 + v));
  for (const name of [/stimuli/, /ranking/, /distribution/]) {
    expect(new Set(textsIn(charts, name).filter((text) => /kbps/.test(text))).size).toBe(180);
  }
});

it('keeps the MOS and the DMOS in figures of their own', () => {
  const stimuli = [
    ['a', 'reference'],
    ['a', 'low'],
    ['b', 'low'],
  ].map(([source, condition]) => ({ source, condition }));
  const { charts } = reportOf(simulated(stimuli, 2, (_, v) => 4 + v, { method: 'acr-hr' }));
  const said = (name) => textsIn(charts, name).filter((text) => /^([ab]|D?MOS)$/.test(text));
  expect(said(/stimuli-\d/)).toEqual(['a', 'MOS', 'b', 'MOS']);
  expect(said(/stimuli-dmos/)).toEqual(['a', 'DMOS']);
  const differences = reportOf(simulated(stimuli, 2, (_, v) => 10 + v, { method: 'dscqs' }));
  expect(differences.html).not.toMatch(/\bMOS/);
});

it("states the conditions, the clips' length, the distance and the scale in use", async () => {
  const rigText = 'seats: [{ seat: 1, distance: 1.5 }, { seat: 2, distance: 3 }]';
  const { html } = reportOf(
    await loadStudy([await recorded({}, () => [3], { viewers: 2, rigText })]),
  );
  expect(html).toContain('under 3 conditions (high, mid and low)');
  expect(html).toContain('Each clip lasted 0.12 s');
  expect(html).toContain('They sat at 1.5 to 3 picture heights');
  expect(html).toContain('Double stimulus quality scale, variant I');
  expect(html).not.toContain('impairment');
});

describeWith(['texlive-latex-recommended', 'poppler-utils'], 'the tables and figures', () => {
  it("compile in LaTeX, with users' text as text", async () => {
    const sources = [String.raw`[1] 50% & $x_1^{#~} \input{none} <é>`, 'park'];
    const stimuli = sources.flatMap((source) =>
      range(22).map((i) => ({
        source,
        condition: `c${i}`,
        codec: `k${i % 2}`,
        bitrate: 1e6 * ((i >> 1) + 1),
        mark: 1 + i / 6,
      })),
    );
    const study = simulated(stimuli, 3, ({ mark }, v) => mark + v / 10);
    study.metrics = [
      { name: 'VMAF', scores: new Map(study.stimuli.map((it) => [it.stimulus, it.mark ** 2])) },
    ];
    const cwd = scratch();
    await writeReport(cwd, study, analyse(study));
    const tables = readdirSync(cwd).filter((name) => name.endsWith('.tex'));
    expect(tables.join()).toMatch(/bd-rate.*efficiency.*metrics.*ranking.*stimuli/);
    expect(readFileSync(join(cwd, tables.at(-1)), 'utf8')).toContain('\\begin{longtable}');
    writeFileSync(
      join(cwd, 'paper.tex'),
      String.raw`\documentclass{article}\usepackage{booktabs,graphicx,longtable}\begin{document}
\includegraphics[width=\linewidth]{figure-2-metrics}
${tables.map((name) => `\\input{${name}}`).join('\n')}
\end{document}`,
    );
    execFileSync('pdflatex', ['-halt-on-error', '-no-shell-escape', 'paper.tex'], {
      cwd,
      stdio: 'pipe',
    });
    const text = execFileSync('pdftotext', ['-layout', 'paper.pdf', '-'], { cwd }).toString();
    expect(text).toMatch(/\[1\] 50% & \$x.*\\input\{none\}/);
    expect(text).toMatch(/Mean +−\d+\.\d%/);
    expect(execFileSync('pdftotext', ['figure-2-metrics.pdf', '-'], { cwd }).toString()).toMatch(
      /VMAF.*MOS/s,
    );
  });
});

describeWith(['poppler-utils', 'fonts-noto-cjk'], 'a figure as a PDF', () => {
  it('sets Japanese names in a font that has them', async () => {
    const stimuli = ['なし', 'R&D 眼鏡'].map((condition) => ({ source: '港', condition }));
    const [study, cwd] = [simulated(stimuli, 2, (_, v) => 3 + v), scratch()];
    await writeReport(cwd, study, analyse(study));
    const figure = readdirSync(cwd).find((name) => /stimuli.*pdf$/.test(name));
    const text = execFileSync('pdftotext', [figure, '-'], { cwd }).toString();
    expect(text).toContain('なし');
    expect(text).toContain('R&D 眼鏡');
  });
});
