import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { serve, token, writeDesign, writeRig } from '../remote/theatre.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { accessibilityFaults, launch, openPage } from './browser.js';

const markup = '<img src=x onerror=alert(1)>';
const design = {
  mode: '720p50',
  language: 'ja',
  consent: `I agree ${markup}`,
  questionnaire: [
    { id: 'age', text: 'Age', kind: 'number', min: 18, max: 99, whole: true },
    { id: 'eyes', text: `Eyes ${markup}`, kind: 'choice', options: [markup, 'two'] },
    { id: 'remarks', text: 'Remarks', kind: 'text', when: 'after', optional: true },
  ],
  session: { length: '1s', rest: '15m' },
};

describeWith(['chromium'], "a day at the technician's console", () => {
  const folder = scratch();
  const faults = [];
  let rig, server, browser, page, failed;

  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const tab = (name) => page.getByRole('tab', { name }).click();
  const sees = (text) => page.getByText(text).first().waitFor();
  const dialog = (name) => page.getByRole('dialog', { name });
  const closed = () => page.locator('dialog').first().waitFor({ state: 'detached' });
  const seats = async () => (await server.state()).viewers.map(({ id, seat }) => [id, seat]).sort();
  async function command(name, args) {
    expect(await server.command(name, args)).toMatchObject({ ok: true });
  }
  /** What is on the page can be used by all, and users' text has made no element. */
  async function audit(where = page) {
    expect.soft(await accessibilityFaults(where)).toEqual([]);
    expect(await where.locator('img[src="x"]').count()).toBe(0);
  }
  async function auditDialog(opener) {
    await button(opener).click();
    await page.locator('dialog[open]').waitFor();
    await audit();
    await page.keyboard.press('Escape');
    await closed();
  }
  /** A busy machine may spoil cells until the show stops, and GO then carries on. */
  async function playUntil(wanted) {
    for (;;) {
      const { phase } = await server.stateWhen((state) => state.phase !== 'running');
      if (phase === wanted) return;
      await server.command('go');
    }
  }

  beforeAll(async () => {
    writeDesign(folder, design);
    writeDesign(folder, { name: 'other' }, 'other.yaml');
    rig = writeRig(folder, { keypads: { driver: 'simulated' } });
    [server, browser] = await Promise.all([serve(folder, ['--rig', rig]), launch()]);
    page = await openPage(browser, `${server.url}/#token=wrong`, faults);
  });
  // Each step builds on the last, so after a failure the rest could only wait in vain.
  beforeEach(({ skip, onTestFailed }) => {
    skip(Boolean(failed), 'an earlier step failed');
    onTestFailed(async () => {
      failed = true;
      console.error(faults, await page.innerText('body'));
    });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it('signs in, seats a panel, and prints cards in its language', async () => {
    await sees('does not know that token');
    await audit();
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
    await button('design.yaml').click();
    await sees('small passed');
    await command('seat-all', { viewers: [markup, 'v2'].map((id, i) => ({ id, seat: i + 1 })) });
    await button(/^Seat 2, v2/).waitFor();
    await audit();
    await auditDialog(/^Seat 1, <img/);
    await auditDialog('Change panel…');
    await auditDialog(/^(\d+ warning|Not verified|Check)/);
    await tab('Keypads');
    await page.locator('article[lang="ja"]', { hasText: '座席 3' }).waitFor();
    await audit();
  });

  it("enters and corrects a viewer's consent and answers", async () => {
    const stored = async () =>
      (await server.json('/api/forms')).viewers.find((it) => it.seat === 1);
    await tab('Viewers');
    await button(`Form of ${markup}`).click();
    await page.getByLabel('Consent').selectOption('given');
    await page.getByLabel('Age').fill('7');
    await page.getByLabel('Eyes').selectOption({ label: markup });
    await button('Save').click();
    await sees(/18 to 99/);
    await audit();
    expect(await stored()).toMatchObject({ consent: 'pending' });
    await page.getByLabel('Age').fill('37');
    await button('Save').click();
    await sees('1 of 2 consented · 1 of 2 answered before · 0 of 2 answered after');

    await button(`Form of ${markup}`).click();
    await page.getByLabel('Remarks').fill(`=1+1 ${markup}`);
    // What arrives while the form is open is not undone by saving it.
    await command('answers', { seat: 1, answers: { age: 38 } });
    await button('Save').click();
    await closed();
    expect(await stored()).toMatchObject({
      consent: 'given',
      answers: { age: 38, eyes: markup, remarks: `=1+1 ${markup}` },
    });
  });

  it('starts a vision screening, and asks before it stops one', async () => {
    await sees('only a screening aid');
    await page.getByLabel('Distance').fill('8');
    await button('Start the screening').click();
    await button('Stop the screening…').waitFor();
    await audit();
    await button('Stop the screening…').click();
    await button('Stop it').click();
    await sees('It ended with no results');
  });

  it('lists the cues, and hides their conditions in blind mode', async () => {
    await tab('Run');
    await playUntil('rest');
    await page.locator('.cue.on', { hasText: 'Rest of 15 min' }).waitFor();
    await page.locator('.cue.played', { hasText: '2 votes' }).first().waitFor();
    await audit();
    expect(await page.content()).not.toContain('secret-');
    await command('blind', { on: false });
    await page.locator('.cue', { hasText: 'secret-low' }).first().waitFor();
    // Even if the list that follows never comes.
    await page.route('**/api/cues', () => undefined);
    await command('blind', { on: true });
    await button('Blind on').waitFor();
    expect(await page.content()).not.toContain('secret-');
    await page.unroute('**/api/cues');
  });

  it('keeps its screen over a reload, and the seats clear of the cues in a narrow window', async () => {
    const size = page.viewportSize();
    await tab('Viewers');
    await sees('Viewers of panel 1');
    await page.reload();
    await sees('Viewers of panel 1');
    await tab('Run');
    await page.setViewportSize({ width: 683, height: 700 });
    const [map, cues] = await Promise.all(
      ['.seats', '.cues'].map((it) => page.locator(it).boundingBox()),
    );
    expect(map.y + map.height).toBeLessThan(cues.y);
    await page.setViewportSize(size);
  });

  it('draws only what is in sight of 2,000 cues, and follows the playhead', async () => {
    const { entries, ...list } = await server.json('/api/cues');
    const long = Array.from({ length: 2000 }, (_, i) => ({
      ...entries[i < 1500 ? 0 : entries.length - 2],
      number: i + 1,
    }));
    await page.route('**/api/cues', (route) => route.fulfill({ json: { ...list, entries: long } }));
    await tab('Prepare');
    await tab('Run');
    const next = page.locator('[aria-current="true"]', { hasText: '1501' });
    await next.waitFor();
    expect(await page.locator('.cue').count()).toBeLessThan(50);
    await page.getByRole('group', { name: 'Cues' }).evaluate((box) => (box.scrollTop = 0));
    await next.waitFor({ state: 'detached' });
    await button('Back to now').click();
    await next.waitFor();
    await page.unroute('**/api/cues');
  });

  it('does not end a rest on a double press, and drops the question on Panic', async () => {
    for (const key of ['Space', 'Space', 'Enter']) await page.keyboard.press(key);
    await dialog('End the rest early?').waitFor();
    await audit();
    await page.locator('.panic').click();
    await closed();
    const { phase, panic } = await server.state();
    expect([phase, panic]).toEqual(['rest', 'grey']);
    for (const opener of ['Replay…', 'Skip…', 'Note…']) await auditDialog(opener);
  });

  it('asks before it moves a viewer who has voted, by the map or by a file', async () => {
    const before = await seats();
    await tab('Prepare');
    await button(/^Seat 3, empty/).click();
    await page.getByLabel('Viewer id').fill('v2');
    await page.keyboard.press('Enter');
    await sees('v2 has voted from seat 2, and would move to seat 3');
    await page.locator('.confirm').getByRole('button', { name: 'Cancel' }).click();
    expect(await page.getByLabel('Viewer id').inputValue()).toBe('v2');
    await page.keyboard.press('Escape');

    const buffer = Buffer.from('viewer,seat\nv2,3\n');
    const file = { name: 'panel.csv', mimeType: 'text/csv', buffer };
    await page.locator('input[type=file]').setInputFiles(file);
    await dialog('Change a seat that has voted?').waitFor();
    expect(await seats()).toEqual(before);
    await button('Change the seat').click();
    await button(/^Seat 3, v2/).waitFor();
  });

  it('asks before a load in the middle of a test, until the question no longer fits', async () => {
    await button('other.yaml').click();
    await dialog('Load a design in the middle of a test?').waitFor();
    await command('go');
    await sees('Things changed while the question was open');
    await playUntil('finished');
    expect((await server.state()).design.name).toBe('small');
  });

  it('gives results, and a report with pseudonyms', async () => {
    await command('note', { text: markup });
    await tab('Review');
    await sees('Due on output frame');
    await audit();
    await auditDialog('Correct who voted…');
    await tab('Paper');
    await sees('Sheet of');
    await audit();
    await tab('Results');
    await button('Turn blind mode off…').click();
    await button('Reveal').click();
    await sees('Higher is better');
    await audit();

    const download = async (name) => {
      const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await file.path(), 'utf8');
    };
    const report = await openPage(browser, 'about:blank', faults);
    await report.setContent(await download('Report html'));
    expect(await report.innerText('body')).toContain(markup);
    await audit(report);
    await report.close();
    await page.getByLabel('pseudonyms').check();
    expect(JSON.parse(await download('Results json')).stimuli).toHaveLength(4);
    const votes = await download('Votes csv');
    expect(votes).toContain('secret-low');
    expect(votes).not.toMatch(/\bv2\b/);
    expect(await button(/^Copy of the record/).isDisabled()).toBe(true);
  });

  it('erases a viewer of an earlier panel, and gives an account', async () => {
    await command('panel');
    await tab('Viewers');
    await button('Panel 1').click();
    await button('Erase v2').click();
    await button('Erase for good').click();
    await dialog('What was erased').getByText('Out of reach').waitFor();
    await button('Erase v2').waitFor({ state: 'detached' });
    await audit();
    await page.keyboard.press('Escape');
    expect((await server.json('/api/history?panel=1')).viewers).toEqual([markup]);
  });

  it('claims nothing while the controller is dead, and tells of its restart', async () => {
    await server.stop('SIGKILL');
    await sees('cannot tell whether the show is running or has stopped');
    await sees('State unknown');
    await audit();
    const args = ['--rig', rig, '--port', String(server.port), join(folder, 'design.yaml')];
    server = await serve(folder, args);
    await sees('The controller has restarted');
    expect(faults).toEqual([]);
  });
});
