import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { serve, token, until, writeRig } from '../remote/theatre.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { accessibilityFaults, launch, openPage } from './browser.js';

const name = '画質 <img src=x onerror=alert(1)>: #1';
const consent = '研究への参加に同意します。\n\n"=1+1" <同意>: #';
const viewers = [
  { id: '佐藤', glasses: 'はい', remark: '=1+1 <良い>' },
  { id: '鈴木', glasses: 'いいえ', remark: '疲れました' },
];
const grades = ['非常に悪い', '悪い', '普通', '良い', '非常に良い'];
/** No two stimuli get the same mean, and the training gets marks that would move any of them. */
const marks = {
  'harbour high': [5, 4],
  'harbour low': [2, 3],
  'meadow high': [4, 4],
  'meadow low': [1, 2],
  'practice high': [1, 1],
  'practice low': [5, 5],
};

/** Notes every text that a page has ever had for the eye or for a screen reader. */
function noteTexts() {
  const seen = (globalThis.seen = new Set());
  new MutationObserver(() => {
    // Until it has heard from the controller, a page can only go by the phone's own language.
    const knows = navigator.language === 'ja' || seen.size > 0 || document.querySelector('h1');
    if (!knows || !document.querySelector('main')) return;
    seen.add(document.title).add(document.body.innerText);
    for (const element of document.body.querySelectorAll('*')) {
      for (const key of ['aria-label', 'aria-valuetext', 'title', 'placeholder', 'alt'])
        seen.add(element.getAttribute(key) ?? '');
    }
  }).observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
}

describeWith(['chromium', 'ffmpeg', 'fonts-noto-cjk'], 'a whole day with no terminal', () => {
  const folder = scratch();
  const faults = [];
  const phones = [];
  let server, browser, desk, failed;

  const button = (page, name) =>
    page.getByRole('button', { name, exact: typeof name === 'string' });
  const sees = (page, text) => page.getByText(text).first().waitFor();
  const tab = (name) => desk.getByRole('tab', { name }).click();
  const field = (label) => desk.getByLabel(label).last();
  const accessible = async (page) => expect(await accessibilityFaults(page)).toEqual([]);
  const checked = () => button(desk, 'Check again').waitFor();

  /** The console takes two presses in quick succession for one, and asks about its virtual output. */
  async function go() {
    const asked = button(desk, 'Start anyway');
    await until(async () => {
      await button(desk, /^GO/).click();
      return asked.isVisible();
    });
    const [answer] = await Promise.all([desk.waitForResponse('**/commands/go'), asked.click()]);
    expect(answer.status()).toBe(200);
  }

  /** Votes until the show stops of its own accord. A cell that a busy machine spoils comes again. */
  async function voteUntil(stop) {
    const voted = new Set();
    for (;;) {
      const state = await server.stateWhen(
        ({ phase, vote }) => phase !== 'running' || (vote && !voted.has(vote.showing)),
      );
      const { vote, current, pause } = state;
      if (stop(state)) return;
      if (!vote) {
        expect(['fault', 'mended'], state.reason).toContain(pause?.cause);
        await go();
        continue;
      }
      for (const [i, phone] of phones.entries()) {
        const mark = marks[`${current.source} ${current.condition}`][i];
        await phone.getByRole('heading', { name: `評価 ${vote.column}`, exact: true }).waitFor();
        const labelled = await phone.getByText('練習：この評価は集計されません').isVisible();
        expect(labelled).toBe(current.source === 'practice');
        await button(phone, `${mark} ${grades[mark - 1]}`).tap();
      }
      voted.add(vote.showing);
    }
  }

  beforeAll(async () => {
    mkdirSync(join(folder, 'clips'));
    const outputs = Object.keys(marks).flatMap((stimulus, i) => [
      ...['-vf', `hue=h=${50 * i}`, '-pix_fmt', 'yuv420p'],
      join(folder, 'clips', `${stimulus.replace(' ', '_')}.mp4`),
    ]);
    const source = ['-f', 'lavfi', '-i', 'testsrc2=s=64x48:r=25:d=0.2'];
    execFileSync('ffmpeg', ['-v', 'error', ...source, ...outputs]);
    const rig = writeRig(folder, { seats: 2, keypads: { driver: 'browser' } });
    [server, browser] = await Promise.all([serve(folder, ['--rig', rig]), launch()]);
    desk = await openPage(browser, `${server.url}/#token=${token}`, faults);
  });
  // Each step builds on the last, so after a failure the rest could only wait in vain.
  beforeEach(({ skip, onTestFailed }) => {
    skip(Boolean(failed), 'an earlier step failed');
    onTestFailed(async () => {
      failed = true;
      console.error(faults, server.printed.stderr.slice(-2000));
      for (const page of [desk, ...phones]) console.error(await page.innerText('body'));
    });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it('drafts a test from a folder of MP4 files, and decodes them', async () => {
    await tab('Set up');
    await button(desk, 'clips').click();
    await sees(desk, '6 clip files');
    await accessible(desk);
    await button(desk, 'Use this folder').click();
    await sees(desk, 'The mode is 1080p25');
    await desk.locator('.clip-grid img').first().waitFor();
    await button(desk, 'Use for training: practice').click();
    await button(desk, 'Training: practice').waitFor();
    expect(await button(desk, 'Save and load').isDisabled()).toBe(true);
    await button(desk, 'Decode 6 clips').click();
    await sees(desk, 'No error so far');
  });

  it('takes its method, language, consent and questions, and loads it', async () => {
    await button(desk, /^dsis-1 /).click();
    await sees(desk, 'This design needs a reference');
    await button(desk, /^acr /).click();
    await field('Name of the test').fill(name);
    await field('Viewers’ language').selectOption('Japanese');
    await field('Video mode').selectOption('576i50');
    await field('What each viewer agrees to').fill(consent);
    await button(desk, 'Add a question').click();
    await field('What viewers are asked').fill('眼鏡をかけていますか？');
    await field('Options').fill('はい\nいいえ');
    await button(desk, 'Add a question').click();
    const second = desk.getByRole('group', { name: 'Question 2' });
    await second.getByLabel('What viewers are asked').fill('ご感想をどうぞ。');
    await second.getByLabel('Answer').selectOption('Free text');
    await second.getByLabel('Asked', { exact: true }).selectOption('After the test');
    await checked();
    const text = field('The design as YAML');
    await text.fill(`${await text.inputValue()}stabilisation: 0 # typed\n`);
    await field('Time to vote').fill('0.2s');
    // A vote stays open until every seat has voted, so the test sets the pace.
    await field('Wait for every seat').fill('240s');
    await sees(desk, '6 cells in 1 session');
    await checked();
    await desk.reload();
    await tab('Set up');
    expect(await field('What each viewer agrees to').inputValue()).toBe(consent);
    await accessible(desk);

    const file = join(folder, 'clips.yaml');
    writeFileSync(file, 'name: theirs\nmethod: acr\n');
    await button(desk, 'Save and load').click();
    await sees(desk, 'Another design is saved as clips.yaml');
    await button(desk.getByRole('dialog'), /^Cancel/).click();
    await field('File name').fill('../today');
    await sees(desk, 'Give a name with no slash');
    await field('File name').fill('today');
    await button(desk, 'Save and load').click();
    await sees(desk, `${name} passed`);
    expect(readFileSync(file, 'utf8')).toContain('theirs');
    expect(readFileSync(join(folder, 'today.yaml'), 'utf8')).toContain('stabilisation: 0 # typed');
  });

  it('has the viewers consent and answer on their phones', async () => {
    for (const [i, { id }] of viewers.entries()) {
      await button(desk, new RegExp(`^Seat ${i + 1}, empty`)).click();
      await field('Viewer id').fill(id);
      await desk.keyboard.press('Enter');
      await desk.getByRole('dialog').waitFor({ state: 'detached' });
    }
    await tab('Keypads');
    // The second is set to English, so its language can come only from the design.
    const handsets = {
      async newPage(options) {
        const [viewport, locale] = [{ width: 360, height: 640 }, ['ja', 'en'][phones.length]];
        const page = await browser.newPage({ ...options, viewport, hasTouch: true, locale });
        await page.addInitScript(noteTexts);
        return page;
      },
    };
    for (const [i, { glasses }] of viewers.entries()) {
      const card = desk.getByRole('link', { name: 'Open this keypad' }).nth(i);
      const phone = await openPage(handsets, await card.getAttribute('href'), faults);
      phones.push(phone);
      expect(await phone.getByRole('region', { name: '参加への同意' }).innerText()).toBe(consent);
      await button(phone, '同意します').tap();
      await phone.getByText(glasses, { exact: true }).tap();
      await button(phone, '送信').tap();
      await sees(phone, '回答を保存しました');
    }
  });

  it('stops after the training, and then runs to the closing question', async () => {
    // Each vote is chosen by its condition, so that the report can be held against it.
    await tab('Run');
    await button(desk, 'Blind on').click();
    await button(desk, 'Reveal').click();
    await button(desk, 'Blind off').waitFor();
    await go();
    await voteUntil(({ phase, pause }) => phase === 'paused' && pause.cause === 'training');
    for (const phone of phones) await sees(phone, '練習は終わりです');
    await go();
    await voteUntil(({ phase }) => phase === 'finished');
    for (const [i, phone] of phones.entries()) {
      await phone.getByLabel('ご感想をどうぞ。').fill(viewers[i].remark);
      await button(phone, '送信').tap();
      await sees(phone, 'テストは終了です');
    }
  });

  it('has shown no English on the phones', async () => {
    for (const phone of phones) {
      const seen = (await phone.evaluate(() => [...globalThis.seen])).join('\n');
      for (const words of ['参加への同意', '眼鏡', '非常に良い', '練習は終わり'])
        expect(seen).toContain(words);
      expect(seen.replaceAll('Greyroom', '').match(/.*[a-z].*/gi)).toBeNull();
      expect(await phone.getAttribute('html', 'lang')).toBe('ja');
    }
  });

  it('downloads a report that holds the votes and the answers', async () => {
    await tab('Results');
    async function download(label) {
      const [file] = await Promise.all([
        desk.waitForEvent('download'),
        button(desk, label).click(),
      ]);
      return readFileSync(await file.path(), 'utf8');
    }
    const tests = Object.entries(marks).filter(([stimulus]) => !stimulus.startsWith('practice'));
    const votes = parse(await download('Votes csv'), { columns: true, bom: true });
    expect(
      votes.map((it) => `${it.source} ${it.condition} ${it.viewer} ${it.score} ${it.q1}`).sort(),
    ).toEqual(
      tests
        .flatMap(([stimulus, given]) =>
          viewers.map(({ id, glasses }, i) => `${stimulus} ${id} ${given[i]} ${glasses}`),
        )
        .sort(),
    );

    const report = await openPage(browser, 'data:,', faults);
    await report.setContent(await download('Report html'));
    const rows = await report.locator('tr').allInnerTexts();
    for (const [stimulus, [one, other]] of tests) {
      const row = new RegExp(
        `^${stimulus.replace(' ', '_')}\t2\t${((one + other) / 2).toFixed(2)}\t`,
      );
      expect(rows).toContainEqual(expect.stringMatching(row));
    }
    const text = await report.innerText('body');
    for (const words of [name, '眼鏡をかけていますか？']) expect(text).toContain(words);
    expect(rows).toContain('\tいいえ\t1\t50%');
    expect(faults).toEqual([]);
  });
});
