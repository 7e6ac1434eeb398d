import { expect, onTestFinished, test } from 'vitest';
import { analyseStudy, writeReports } from '../../src/app/analyse-study.js';
import { loadStudy } from '../../src/votes/load.js';
import { flickerRecord, recorded } from '../analysis/support.js';
import { accessibilityFaults, launch } from '../console/browser.js';
import { withPeople } from '../record/support.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const people = ['yes', 'no', 'yes'].map((glasses, i) => ({
  ...{ id: `v${i}`, mark: i + 2, consent: true, answers: { glasses, remarks: '寒い' } },
  vision: { outcome: 'undecided', why: 'pixels' },
}));

describeWith(['chromium'], 'the report', () => {
  test('has no serious fault of accessibility, even where its tables scroll', async () => {
    const browser = await launch();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
    for (const [data, by] of [
      [await withPeople(people, { language: 'ja' }), ['glasses']],
      [await recorded({ method: 'pair', pairs: 'all' }, (_, v) => [1 + (v % 2)]), ['dominant_eye']],
      [await flickerRecord(), ['dominant_eye']],
    ]) {
      const whole = await analyseStudy(await loadStudy([data], { by }), async (study) => study);
      await writeReports(scratch(), whole);
      await page.goto(`file://${whole.report}`);
      expect(await page.locator('#s2').innerText()).toMatch(/Groups[^]*Table 1/);
      expect(await accessibilityFaults(page)).toEqual([]);
    }
  });
});
