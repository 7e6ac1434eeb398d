import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { findRecord } from '../../src/record/find.js';
import { readRecord } from '../../src/record/read.js';
import { client, serve, token, until, writeDesign, writeRig } from '../remote/theatre.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { cable, launch, openPage, passSilence } from './browser.js';

const markup = '<img src=x onerror=alert(1)>';
// A vote window stays open until every seat has voted, so the test sets the pace.
const timing = { caption: '0.2s', vote: '0.2s', voteLimit: '600s' };

describeWith(['chromium'], 'a session from the console, with browser keypads', () => {
  const folder = scratch();
  const faults = [];
  const cast = new Map();
  let server, browser, wire, desk, second, keypads, seatOne, failed;

  const button = (page, name) => page.getByRole('button', { name });
  const sees = (page, text) => page.getByText(text).first().waitFor();
  const record = () => readRecord(findRecord(join(folder, 'data')));
  const closed = () => desk.getByRole('dialog').waitFor({ state: 'detached' });
  /** Like `stateWhen`, but it does not wait on a show that a fault has stopped. */
  const showReaches = (test) =>
    server.stateWhen((state) => {
      const { phase, reason } = state;
      if (phase === 'paused' && reason && reason !== 'Panic.') throw new Error(reason);
      return test(state);
    });
  const nextVote = async () =>
    (
      await showReaches(
        ({ phase, vote }) => phase === 'finished' || (vote && !cast.has(vote.showing)),
      )
    ).vote;
  const ballot = (page, { column }) =>
    page.getByRole('heading', { name: `Vote ${column}`, exact: true }).waitFor();
  async function press(page, open, word) {
    await ballot(page, open);
    await button(page, word).click();
  }
  /** The last vote closes the window, so its "stored" is too brief to wait for. The record tells. */
  async function pressLast(open, word, marks) {
    await press(keypads[1], open, word);
    cast.set(open.showing, marks);
  }

  beforeAll(async () => {
    writeDesign(folder, { timing });
    writeDesign(folder, { name: 'two-marks', method: 'dscqs', timing }, 'two-marks.yaml');
    const rig = writeRig(folder, { seats: 2, keypads: { driver: 'browser' } });
    server = await serve(folder, ['--rig', rig]);
    [browser, wire] = [await launch(), await cable(server.port)];
    desk = await openPage(browser, `${wire.url}/#token=${token}`, faults);
    second = await openPage(browser, server.url, faults);
    seatOne = client(server.url, await server.seatToken(1));
    keypads = [
      await openPage(browser, `${wire.url}/keypad#${await server.seatToken(1)}`, faults),
      await openPage(browser, `${server.url}/keypad#${await server.seatToken(2)}`, faults),
    ];
  });
  // Each step builds on the last, so after a failure the rest could only wait in vain.
  beforeEach(({ skip, onTestFailed }) => {
    skip(Boolean(failed), 'an earlier step failed');
    onTestFailed(async () => {
      failed = true;
      const { phase, cell, reason, vote } = await server.state();
      console.error({ phase, cell, reason, vote, faults }, server.printed.stderr.slice(-2000));
      for (const page of [desk, second, ...keypads]) console.error(await page.innerText('body'));
    });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it('signs in by link or by token', async () => {
    await sees(desk, 'No design loaded');
    expect(desk.url()).not.toContain(token);
    await second.getByLabel('Token').fill('wrong');
    await second.keyboard.press('Enter');
    await sees(second, 'does not know that token');
    await second.getByLabel('Token').fill(token);
    await second.keyboard.press('Enter');
    await sees(second, 'No design loaded');
  });

  it('loads a design, seats the panel and takes the roll call', async () => {
    await button(desk, 'design.yaml').click();
    await sees(desk, 'small passed');
    for (const [i, id] of [markup, 'v2'].entries()) {
      await button(desk, `Seat ${i + 1}, empty`).click();
      await desk.getByLabel('Viewer id').fill(id);
      await desk.keyboard.press('Enter');
      for (const page of [desk, second]) await sees(page, `${i + 1} of 2 seats taken`);
      await closed();
    }
    await sees(keypads[0], markup);
    await button(desk, 'Start roll call').click();
    for (const page of keypads) await button(page, 'roll call').click();
    await sees(desk, '2 of 2 answered');
    await button(desk, 'End roll call').click();
    await button(desk, 'Start roll call').waitFor();
  });

  it('starts on Space, and counts a double tap once, across a reload', async () => {
    await desk.locator('.go:enabled').waitFor();
    await desk.keyboard.press('Space');
    await sees(desk.getByRole('dialog'), 'no picture leaves the computer');
    expect((await server.state()).phase).toBe('ready');
    await button(desk, 'Start anyway').click();
    await sees(desk, 'Not verified: screen');
    const open = await nextVote();
    expect((await server.state()).rollCall).toBe(false);
    await ballot(keypads[0], open);
    await button(keypads[0], 'Good').dblclick();
    await sees(keypads[0], 'stored: 4');
    await sees(second, '1 of 2 voted');
    await Promise.all([keypads[0].waitForResponse('**/clock?*'), keypads[0].reload()]);
    await sees(keypads[0], 'stored: 4');
    await pressLast(open, 'Poor', [4, 2]);
  });

  it('shows a dropped connection, carries on, and catches up', async () => {
    const open = await nextVote();
    await ballot(keypads[0], open);
    wire.pull({ oneWay: true });
    await button(keypads[0], 'Excellent').click();
    const panicPlace = await button(desk, 'Panic').boundingBox();
    for (const page of [desk, keypads[0]]) await passSilence(page, 4);
    await sees(desk, 'Connection lost');
    expect(await button(desk, 'Panic').boundingBox()).toEqual(panicPlace);
    await sees(keypads[0], 'Still sending');
    expect(await keypads[0].getByText(`Vote ${open.column} stored`).count()).toBe(0);
    await pressLast(open, 'Fair', [5, 3]);

    // The first keypad is still retrying when the next cell's vote opens.
    const next = await nextVote();
    wire.plug();
    await desk.getByText('Connection lost').waitFor({ state: 'detached' });
    await desk.locator('.countdown', { hasText: `Vote ${next.column}` }).waitFor();
    await ballot(keypads[0], next);
    await keypads[0].getByText(/sending/i).waitFor({ state: 'detached' });
    expect((await server.state()).seats.map(({ voted }) => voted)).toEqual([false, false]);
  });

  it('counts a delayed vote in its own cell, but not one made after the window', async () => {
    const open = await nextVote();
    const [page] = keypads;
    // The window waits for this seat, so it needs a vote that does get through.
    await seatOne.post('/api/keypad/vote', { showing: open.showing, id: 'first', marks: [2] });
    await sees(page, 'stored: 2');
    wire.pull();
    await button(page, 'Good').click();
    // On a slow machine the page can vouch only for a later moment. The window must outlast it.
    const [{ madeBy }] = JSON.parse(
      await page.evaluate(
        () => Object.entries(sessionStorage).find(([key]) => key.includes('outbox'))[1],
      ),
    );
    await until(async () => (await seatOne.json('/api/keypad/clock')).ms > madeBy.ms);
    await pressLast(open, 'Fair', [4, 3]);

    const next = await nextVote();
    await press(page, open, 'Bad');
    wire.plug();
    await ballot(page, next);
    await page.getByText(/sending/i).waitFor({ state: 'detached' });
    const { showings } = await server.json('/api/history');
    expect(showings.find(({ id }) => id === next.showing).votes).toEqual([]);
    await desk
      .locator('.shell:not(.lost) .countdown', { hasText: `Vote ${next.column}` })
      .waitFor();
  });

  it('closes a dialog on Esc, and only then panics', async () => {
    await button(desk, 'Note').click();
    await desk.getByRole('textbox').pressSequentially(`a b ${markup}`);
    await desk.keyboard.press('Enter');
    await closed();
    await button(desk, 'Skip').click();
    await desk.getByLabel('Reason').press('Escape');
    await closed();
    const { phase, vote } = await server.state();
    expect(phase).toBe('running');
    await desk.keyboard.press('Escape');
    await second.getByRole('heading', { name: 'Paused' }).waitFor();
    cast.set(vote.showing, []);
    await button(second, /^GO/).click();
    await button(second, 'Start anyway').click();
  });

  it('runs to the end, with every vote recorded once, in its own cell', async () => {
    for (let open = await nextVote(); open; open = await nextVote()) {
      await press(keypads[0], open, 'Bad');
      await sees(keypads[0], `Vote ${open.column} stored`);
      await pressLast(open, 'Good', [1, 4]);
    }
    await desk.getByRole('heading', { name: 'Finished' }).waitFor();
    const { showings, votes, events } = record();
    const good = showings.filter(({ outcome }) => outcome === 'good');
    expect(good.map(({ cell }) => cell.number).sort()).toEqual([1, 2, 3, 4]);
    for (const { id } of good) {
      const given = votes
        .filter(({ showing }) => showing.id === id)
        .sort((a, b) => a.seat - b.seat);
      expect(given.map(({ marks }) => marks[0])).toEqual(cast.get(id));
    }
    const panics = events.filter(
      ({ kind, detail }) => kind === 'command' && detail.name === 'panic',
    );
    expect(panics).toHaveLength(1);
    expect(JSON.stringify(panics)).toContain('"via":"console"');
  });

  it("reviews an earlier panel's cells, and takes its paper sheet", async () => {
    await server.command('panel');
    await desk.getByRole('tab', { name: 'Review' }).click();
    await button(desk, 'Panel 2 · in the room').waitFor();
    await sees(desk, 'No cell has been shown yet');
    await button(desk, 'Panel 1').click();
    await sees(desk, 'interrupted');
    await sees(desk, `a b ${markup}`);
    expect(await desk.content()).not.toContain('secret-');
    // It would replay the cell of that number for the panel in the room.
    expect(await button(desk.getByRole('main'), 'Replay').count()).toBe(0);

    await desk.getByRole('tab', { name: 'Paper' }).click();
    await button(desk, /^v2/).click();
    await sees(desk, 'Sheet of v2');
    // Picking the viewer whose sheet is open must leave the cursor in it too.
    await button(desk, /^v2/).click();
    const boxes = await desk.getByRole('textbox').count();
    expect(boxes).toBe(cast.size);
    await desk.keyboard.type('5'.repeat(boxes));
    await desk.keyboard.press('Enter');
    const paper = () => record().votes.filter(({ device }) => device === 'paper');
    await until(() => paper().length > 0);
    expect(paper().map(({ viewer, marks }) => [viewer, ...marks])).toEqual(
      Array(4).fill(['v2', 5]),
    );
    expect((await server.state()).panel).toBe(2);
  });

  it('gives results when no longer blind', async () => {
    await desk.getByRole('tab', { name: 'Results' }).click();
    await button(desk, 'Turn blind mode off').click();
    await button(desk, 'Reveal').click();
    await sees(desk, 'secret-low');
    await sees(desk, 'Higher is better');
    await button(second, 'Blind off').waitFor();
    const [download] = await Promise.all([
      desk.waitForEvent('download'),
      button(desk, 'Votes csv').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('secret-high');
    // Left open, this screen would analyse each record that follows.
    await desk.getByRole('tab', { name: 'Run' }).click();
  });

  it('takes two marks on sliders, and stores none until both are set', async () => {
    await server.command('load', { design: 'two-marks.yaml' });
    await server.command('seat-all', { viewers: [1, 2].map((seat) => ({ id: `w${seat}`, seat })) });
    await second.getByRole('button', { name: 'Blind on' }).waitFor();
    for (const page of keypads) await button(page, 'A new panel has come in').click();
    await server.stateWhen(({ seats }) => seats.every(({ status }) => status === 'present'));
    expect(await server.command('go')).toMatchObject({ ok: true });
    await showReaches(({ vote }) => vote);
    const [page] = keypads;
    const slider = (name) => page.getByRole('slider', { name: `for ${name}` });
    const { height } = await slider('A').boundingBox();
    await slider('A').click({ position: { x: 20, y: height * 0.25 } });
    await sees(page, 'Mark both A and B');
    await slider('B').press('PageDown');
    await sees(page, 'stored: 75 / 40');
    expect((await server.state()).seats[0].voted).toBe(true);
  });

  it('pauses after the cell, skips with a reason, and replays', async () => {
    const { cell } = await server.state();
    await button(desk, 'Pause after cell').click();
    await sees(second, `Pausing after cell ${cell}`);
    for (const name of 'AB')
      await keypads[1].getByRole('slider', { name: `for ${name}` }).press('ArrowUp');
    const paused = await server.stateWhen(({ phase }) => phase === 'paused');
    for (const [name, reason] of [
      ['Skip', 'a torn screen'],
      ['Replay', 'a cough'],
    ]) {
      await button(desk, name).click();
      await desk.getByLabel('Reason').fill(reason);
      // Replay offers the latest cell once it has read the history.
      await desk.locator('form:valid').waitFor();
      await desk.keyboard.press('Enter');
      await closed();
    }
    const { log, showings } = await server.json('/api/history');
    expect(log.map(({ text }) => text)).toContain(`Cell ${paused.cell} was skipped: a torn screen`);
    // A busy machine may have spoiled it first.
    expect(showings.at(-1).outcome).toMatch(/replayed|spoiled/);
  });

  /** Ends the open vote from outside, as its time running out would. */
  const closeVote = async ({ showing }) => {
    for (const seat of [1, 2]) {
      const program = client(server.url, await server.seatToken(seat));
      // So that it is older than anything that the page has drafted.
      const madeBy = opened.get(showing);
      await program.post('/api/keypad/vote', {
        showing,
        id: `end-${showing}`,
        marks: [1, 1],
        madeBy,
      });
    }
  };
  const opened = new Map();
  async function freshVote() {
    const { vote } = await showReaches(({ vote }) => vote && !opened.has(vote.showing));
    const { clock, ms } = await seatOne.json('/api/keypad/clock');
    opened.set(vote.showing, { clock, ms });
    await ballot(keypads[0], vote);
    return vote;
  }

  it('counts a slider that is still held as the vote closes, and tells of half a vote', async () => {
    await server.command('go');
    const [page] = keypads;
    const open = await freshVote();
    await page.getByRole('slider', { name: 'for A' }).press('PageUp');
    await page.getByRole('slider', { name: 'for B' }).hover();
    await page.mouse.down();
    // The page can vouch only for a moment a little later, which the window must outlast.
    const { ms } = await seatOne.json('/api/keypad/clock');
    await until(async () => (await seatOne.json('/api/keypad/clock')).ms > ms + 1500);
    await closeVote(open);
    const marksOf = async () => {
      const { showings } = await server.json('/api/history');
      return showings.find(({ id }) => id === open.showing).votes.find((it) => it.viewer === 'w1');
    };
    await server.command('blind', { on: false });
    await until(async () => (await marksOf()).marks.join() === '60,50');
    await page.mouse.up();

    const next = await freshVote();
    await page.getByRole('slider', { name: 'for A' }).press('PageUp');
    await server.command('pause');
    await closeVote(next);
    await sees(page, `Vote ${next.column} does not count: it needs both A and B`);
  });

  it('notices a second phone on a seat, which votes only if it takes the seat over', async () => {
    const other = await openPage(
      browser,
      `${server.url}/keypad#${await server.seatToken(2)}`,
      faults,
    );
    await button(desk, /^Seat 2, w2.*duplicate/).waitFor();
    await button(other, 'Another phone is voting for this seat').click();
    await sees(other, 'Seat 2 · w2');
    await button(keypads[1], 'Another phone is voting for this seat').waitFor();
    await keypads.pop().close();
    keypads.push(other);
  });

  it('skips no other cell than the one that the dialog was opened for', async () => {
    await server.stateWhen(({ phase }) => phase !== 'running');
    await server.command('replay', { cell: 1 });
    await server.command('replay', { cell: 2 });
    await sees(desk, 'GO shows: cell 1');
    await button(desk, 'Skip').click();
    await desk.getByLabel('Reason').fill('slow fingers');
    await server.command('skip', { reason: 'from another console' });
    await sees(desk, 'The show has moved on from cell 1');
    await desk.keyboard.press('Enter');
    await sees(desk, 'Cell 1 is not on screen or still to come');
    expect((await server.state()).cell).toBe(2);
    await desk.keyboard.press('Escape');
  });

  it('corrects who sat where, from Review', async () => {
    await desk.getByRole('tab', { name: 'Review' }).click();
    await button(desk, 'Correct who voted').click();
    await desk.getByLabel('The votes').selectOption('from seat 2');
    await desk.getByLabel('Belong to viewer').fill('w9');
    await desk.keyboard.press('Enter');
    await sees(desk, 'the votes from seat 2 belong to w9');
  });

  it('has raised no script error, and loaded nothing from another host', () => {
    expect(faults).toEqual([]);
  });
});
