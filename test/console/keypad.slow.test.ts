import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { wordsIn } from '../../src/language/catalogue.js';
import { fill } from '../../src/language/fill.js';
import { until } from '../remote/theatre.js';
import { tinyDesign } from '../support/designs.js';
import { describeWith } from '../support/needs.js';
import { openTheatre } from '../support/theatre.js';
import { launch, passSilence } from './browser.js';
import { inspect, wiredLinks, openPhone } from './phone.js';

const markup = '<img src=x onerror=alert(1)>';
const small = {
  sources: ['harbour', 'crew'],
  conditions: ['high', 'low'],
  reference: 'clips/{source}/original.y4m',
};

describeWith(['chromium', 'fonts-noto-cjk'], 'the keypad page', () => {
  const faults = [];
  let browser;
  beforeAll(async () => void (browser = await launch()));
  afterEach(() => expect(faults).toEqual([]));
  afterAll(() => browser?.close());

  async function day(keys, rig = {}) {
    const theatre = await openTheatre(tinyDesign({ ...small, ...keys }), rig);
    expect(theatre.loaded).toMatchObject({ ok: true });
    const { wire, linkOf } = await wiredLinks(theatre);
    const phoneAt = (seat, locale) => openPhone(browser, linkOf(seat), faults, locale);
    const nextVote = async () => {
      await theatre.until(({ vote }) => !vote);
      return (await theatre.until(({ vote }) => vote)).vote;
    };
    return { theatre, wire, linkOf, phoneAt, nextVote };
  }

  // German has the longest words, and in Japanese any English would stand out.
  const languages = process.env.GREYROOM_PICTURES ? ['en', 'de', 'ja'] : ['de', 'ja'];
  function inspector(language) {
    return async (page, name, options = {}) => {
      await inspect(page, `${language} ${name}`, { thorough: language === 'ja', ...options });
      expect(await page.getAttribute('html', 'lang')).toBe(language);
      if (language !== 'ja') return;
      const spoken = await page.$$eval('[aria-label], [aria-valuetext]', (all) =>
        all.map((it) => `${it.ariaLabel} ${it.ariaValueText ?? ''}`),
      );
      expect(`${await page.innerText('body')} ${spoken}`, name).not.toMatch(/[a-z]{3}/i);
    };
  }

  it.each(languages)('says what is true all through a day, in %s', async (language) => {
    const { keypad: words, vision } = wordsIn(language);
    const look = inspector(language);
    const { theatre, wire, linkOf, phoneAt, nextVote } = await day({
      ...{ language, mode: '720p50', training: { sources: ['park'], cells: 1 } },
    });
    const phone = await phoneAt(1);
    const shows = async (text, name, options) => {
      await phone.sees(text);
      await look(phone, name, options);
    };
    await shows(words.ready, 'stand-in');
    await theatre.run('seat', { id: 'V2', seat: 2 });
    await shows(fill(words.noViewer, { seat: 1 }), 'empty seat');
    await theatre.run('seat', { id: 'V1', seat: 1 });
    await theatre.run('roll-call');
    await shows(words.rollCall, 'roll call');
    await phone.button(words.rollCall).tap();
    await phone.sees(words.thanks);
    await theatre.run('roll-call', { on: false });

    await theatre.run('vision', { distance: 4 });
    await phone.sees(vision.aid);
    theatre.clock.advance(9000);
    await phone.button(`4 ${vision.left}`).tap();
    await shows(vision.stored, 'ring');
    expect(theatre.show.ringAnswerOf(1)).toBe(4);

    await theatre.run('go');
    await theatre.until(({ current }) => current);
    await phone.sees(words.training);
    await nextVote();
    await phone.button(/^5/).waitFor();
    await shows(words.training, 'training ballot');
    await phone.button(/^5/).tap();
    await phone.sees(fill(words.stored, { column: 1, marks: 5 }));
    await theatre.until(({ phase }) => phase === 'paused');
    await shows(words.trainingOver, 'questions');

    await theatre.run('go');
    await theatre.until(({ current }) => current);
    await shows(words.watch, 'playing', { brightest: 0.002 });
    expect(await phone.innerText('[aria-live]')).toBe('');
    const { column } = await nextVote();
    const heading = fill(words.vote, { column });
    await phone.locator('[aria-live]', { hasText: heading }).waitFor();
    expect(await phone.evaluate(() => document.activeElement.role)).toBe('group');
    expect(await phone.innerText('main')).not.toContain(words.training);
    const place = await phone.button(/^2/).boundingBox();
    await phone.button(/^4/).tap();
    await shows(fill(words.stored, { column, marks: 4 }), 'stored');

    wire.pull();
    await passSilence(phone, 4);
    await phone.sees(words.reconnecting);
    await theatre.run('pause');
    await theatre.until(({ phase }) => phase === 'paused');
    await phone.button(/^2/).tap();
    await shows(words.stillSending, 'still sending');
    expect(await phone.button(/^2/).boundingBox()).toEqual(place);
    wire.plug();
    await phone.sees(words.paused);
    await shows(fill(words.tooLate, { column, marks: 2 }), 'paused, late');

    const second = await phoneAt(1);
    await second.sees(words.displaced);
    await look(second, 'displaced');
    await second.close();

    // A session lasts a minute at least, which is too many frames to step through.
    const { state } = theatre.show;
    theatre.show.state = () => ({ ...state(), phase: 'rest' });
    await theatre.run('blind');
    await shows(words.rest, 'rest');
    theatre.show.state = state;

    // The page waits a quarter of a minute before it gives up hope.
    await phone.evaluate(() => {
      const real = setTimeout;
      globalThis.giveUp = [];
      globalThis.setTimeout = (call, ms) =>
        ms === 15_000 ? globalThis.giveUp.push(call) : real(call, ms);
    });
    wire.pull();
    await passSilence(phone, 4);
    await shows(words.reconnecting, 'lost');
    expect(await phone.innerText('.headline')).toBe(words.reconnecting);
    await until(async () => {
      await phone.evaluate(() => globalThis.giveUp.splice(0).forEach((call) => call()));
      return (await phone.innerText('.headline')) === words.lostLong;
    });
    await shows(words.lostLong, 'controller dead');
    wire.plug();

    await theatre.run('go');
    await theatre.playOn(3, 2);
    await shows(words.finished, 'finished');
    await theatre.run('panel');
    await shows(words.newPanel, 'carried over');
    await theatre.run('seat', { id: 'V3', seat: 2 });
    await phone.sees(fill(words.noViewer, { seat: 1 }));

    // With no state to go by, it keeps the language that it last saw.
    await phone.goto(`${linkOf(1)}x`);
    await shows(words.badLink, 'bad card');
  });

  it.each(languages)('takes each kind of ballot by touch alone, in %s', async (language) => {
    const { keypad: words, form, side } = wordsIn(language);
    const look = inspector(language);
    const { theatre, phoneAt, nextVote } = await day({});
    const phone = await phoneAt(1);
    await phone.sees('The test will start soon');
    const step = (clip, word) => phone.button(`${clip}: ${word}`).tap();
    async function stepBoth() {
      for (const word of [words.higher, words.higher]) await step('A', word);
      await step('B', words.lower);
      expect(theatre.show.marksOf(1)).toBeUndefined();
      await phone.button(form.send).tap();
    }
    const tap = (name) => () => phone.button(name).tap();
    const ballots = [
      [{ method: 'dscqs' }, stepBoth, [55, 50], '55 / 50'],
      [{ method: 'evp' }, stepBoth, [6, 5], '6 / 5'],
      [{ method: 'acr', scale: 'continuous' }, () => phone.getByRole('slider').tap(), [50], '50'],
      [{ method: 'dsis-1', scale: 'impairment-11' }, tap(/^10/), [10], '10'],
      [{ method: 'ccr' }, tap(/^−3/), [-3], '−3'],
      [{ method: 'pair' }, tap(/^B\b/), [2], 'B'],
      [
        { method: 'flicker', timing: { caption: '40ms', vote: '200ms', flicker: '40ms' } },
        tap(side.left),
        [1],
        side.leftLetter,
      ],
    ];
    for (const [i, [keys, vote, marks, text]] of ballots.entries()) {
      const { file } = tinyDesign({ ...small, ...keys, language, name: `test-${i}` });
      expect((await theatre.run('load', { design: file })).message).toContain('is loaded');
      if (i > 0) await phone.button(words.newPanel).tap();
      await phone.sees(words.ready);
      await theatre.run('go');
      const { column } = await nextVote();
      await phone.getByRole('group').waitFor();
      if (i === 0) await look(phone, 'ballot unmarked');
      await vote();
      await phone.sees(fill(words.stored, { column, marks: text }));
      expect(theatre.show.marksOf(1)).toEqual(marks);
      await look(phone, `ballot ${keys.method}`);
      if (language === 'de') {
        await phone.setViewportSize({ width: 640, height: 320 });
        await look(phone, `ballot ${keys.method}, on its side`);
        await phone.setViewportSize({ width: 360, height: 600 });
      }
      await theatre.run('panic');
    }
  });

  it("speaks the phone's own language until it has seen a design", async () => {
    const { theatre, phoneAt } = await day({});
    const state = theatre.show.state();
    theatre.show.design = () => undefined;
    theatre.show.state = () => ({ ...state, phase: 'idle', design: null });
    const phone = await phoneAt(1, 'ja-JP');
    await phone.sees(wordsIn('ja').keypad.idle);
    await inspector('ja')(phone, 'no design');
  });

  const asking = {
    consent: `I take part freely. ${markup}\n\n${'I may stop at any time. '.repeat(40)}`,
    questionnaire: [
      { id: 'age', kind: 'number', text: `Your age? ${markup}`, min: 18, max: 99, whole: true },
      { id: 'tv', kind: 'choice', text: 'You watch on', options: ['a television', markup] },
      { id: 'job', kind: 'text', text: 'Your work?', optional: true },
      { id: 'said', kind: 'text', text: 'Any remarks?', when: 'after' },
    ],
  };

  it('takes consent and answers, and says "stored" only once they are', async () => {
    const { theatre, wire, phoneAt, nextVote } = await day(asking);
    const answers = () => theatre.show.forms().viewers[0].answers;
    await theatre.run('seat', { id: markup, seat: 1 });
    const phone = await phoneAt(1);
    await phone.sees('I take part freely. <img');
    await inspect(phone, 'form consent');
    await phone.button('I do not agree').tap();
    await phone.sees('You have not agreed');
    await inspect(phone, 'form declined');
    expect(theatre.show.state().seats[0].admitted).toBe(false);
    // A double tap's second half falls on "I agree", which must not take it for consent.
    await phone.button('Read it again').click();
    await phone
      .button('I agree')
      .evaluate((it) => it.dispatchEvent(new MouseEvent('click', { detail: 2 })));
    expect(await phone.status()).toBe('');
    await phone.button('I agree').click();

    const age = phone.getByRole('textbox', { name: `Your age? ${markup}` });
    await age.fill('12');
    await phone.button('Next').tap();
    await phone.sees('Give a whole number from 18 to 99');
    await inspect(phone, 'form number');
    await age.fill('43');
    await phone.route('**/reply?*', (route) => route.abort());
    wire.pull();
    await phone.button('Next').tap();
    await passSilence(phone, 4);
    await phone.sees('Still sending');
    expect(answers()).toEqual({});
    // The answer outlasts the page.
    wire.plug();
    await phone.reload();
    await phone.sees('Sending');
    await phone.unrouteAll();
    await phone.sees('Question 2 of 3');
    expect(answers()).toEqual({ age: 43 });

    await phone.button('Back').tap();
    await age.fill('34');
    await phone.button('Next').tap();
    await phone.getByText(markup, { exact: true }).tap();
    await inspect(phone, 'form choice');
    await phone.button('Next').tap();
    await phone.getByRole('textbox', { name: 'Your work?' }).fill('half typed');

    // The form gives way to the clips and the ballot, and comes back as it was left.
    await theatre.run('go');
    await phone.sees('Watch the screen');
    await inspect(phone, 'form put aside', { thorough: false, brightest: 0.002 });
    await nextVote();
    await phone.button(/^4/).tap();
    await phone.sees('stored: 4');
    await theatre.playOn(3);
    await phone.sees('Question 3 of 3');
    expect(await phone.getByRole('textbox').inputValue()).toBe('half typed');
    await phone.button('Skip').click();
    await phone.getByRole('textbox', { name: 'Any remarks?' }).fill(`=1+1 ${markup}`);
    await inspect(phone, 'form text');
    await phone.button('Send').tap();
    await phone.sees('Your answers are stored');
    expect(answers()).toEqual({ age: 34, tv: markup, job: null, said: `=1+1 ${markup}` });
    expect(await phone.locator('img').count()).toBe(0);
  });

  it("never shows one viewer's answer to the next in the seat, nor stores it as theirs", async () => {
    const { theatre, phoneAt } = await day({ questionnaire: asking.questionnaire.slice(0, 3) });
    await theatre.run('seat', { id: 'first', seat: 1 });
    const phone = await phoneAt(1);
    await phone.getByRole('textbox').fill('61');
    await phone.route('**/reply?*', (route) => route.abort());
    await phone.button('Next').tap();
    await phone.sees('Sending');

    await theatre.run('seat', { id: 'second', seat: 1 });
    await phone.sees('Seat 1 · second');
    expect([await phone.getByRole('textbox').inputValue(), await phone.status()]).toEqual(['', '']);
    const refusal = phone.waitForResponse('**/reply?*');
    await phone.unrouteAll();
    expect((await refusal).status()).toBe(409);
    await phone.getByRole('textbox').fill('25');
    await phone.button('Next').tap();
    await phone.sees('Question 2 of 3');
    expect(theatre.show.forms().viewers.map(({ id, answers }) => [id, answers])).toEqual([
      ['first', {}],
      ['second', { age: 25 }],
    ]);
    const kept = await phone.evaluate(() => JSON.stringify([sessionStorage, localStorage]));
    expect(kept).not.toContain('answers\\":');
  });
});
