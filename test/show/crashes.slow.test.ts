import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { storedEntries } from '../../src/record/entries.js';
import { readRecord, withRecord } from '../../src/record/read.js';
import { client, serve, writeDesign, writeRig } from '../remote/theatre.js';
import { cliPath } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const labs = [1, 2, 3, 4];
const killsPerLab = Math.ceil(Number(process.env.GREYROOM_KILLS ?? 100) / labs.length);
const seats = [1, 2, 3];

const keys = {
  mode: '1080p25',
  language: 'ja',
  sources: Array.from({ length: 60 }, (_, n) => `s${n}`),
  training: { sources: ['practice'], cells: 1 },
  timing: { caption: '0.2s', vote: '0.6s' },
  consent: '同意しますか。',
  questionnaire: [{ id: 'remark', text: 'ご意見', kind: 'text' }],
};

/** Sends all that a phone can, as fast as it may, until the server is gone. It notes what is confirmed. */
async function keepPressing(keypad, seat, confirmed, random) {
  for (;;) {
    const { vote, forms, vision } = await keypad.json('/api/keypad/state');
    const id = `p${random.below(1e9)}`;
    if (vote) {
      const press = { showing: vote.showing, id, marks: [1 + random.below(5)] };
      const { outcome } = await keypad.post('/api/keypad/vote', press);
      if (outcome === 'counted') confirmed.votes.push({ seat, ...press });
    } else if (vision?.ring && !vision.key) {
      await keypad.post('/api/keypad/ring', { ring: vision.ring, key: 1 + random.below(4) });
    } else if (forms && (forms.due || random.below(3) === 0)) {
      const reply =
        forms.due === 'consent' ? { consent: true } : { answers: { remark: `答え ${id}` } };
      const { http } = await keypad.post('/api/keypad/reply', {
        id,
        sitter: forms.sitter,
        ...reply,
      });
      if (http === 200) confirmed.replies.push({ seat, id, ...reply });
    }
    await sleep(vision ? 450 : 100);
  }
}

/** Reads the cue list as a console does, and presses GO after training or a spoiled cell. */
async function keepWatching(server) {
  for (;;) {
    const { entries } = await server.json('/api/cues');
    if (!entries.some(({ kind, status }) => kind === 'cell' && status === 'on'))
      await server.command('go');
    await sleep(200);
  }
}

const storedReplies = (file) =>
  withRecord(file, storedEntries)
    .filter(({ id }) => id)
    .map(({ seat, id, consent, answers }) => {
      return { seat, id: id.split('-').at(-1), consent: consent?.given, answers };
    });

const screened = (file) => withRecord(file, storedEntries).filter(({ vision }) => vision).length;

async function killDuringStart(folder, rig, ms) {
  const flags = ['--rig', rig, '--data', 'data', '--port', '0', '--osc-port', '0'];
  const child = spawn(process.execPath, [cliPath, 'serve', ...flags], {
    cwd: folder,
    stdio: 'ignore',
  });
  const gone = once(child, 'close');
  await sleep(ms);
  child.kill('SIGKILL');
  await gone;
}

function storedPresses(file) {
  const db = new Database(file, { readonly: true });
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  const rows = db.prepare("SELECT * FROM presses WHERE outcome = 'counted'").all();
  db.close();
  return rows.map(({ seat, showing, press_id, marks }) => ({
    seat,
    showing,
    id: press_id.split('-').at(-1),
    marks: JSON.parse(marks),
  }));
}

async function killAgainAndAgain(lab) {
  const random = seededRandom('kills', lab);
  const folder = scratch();
  const design = writeDesign(folder, keys);
  const rig = writeRig(folder, { preroll: 8, keypads: { driver: 'browser' } });
  const file = join(folder, 'data/small.sqlite');
  const confirmed = { votes: [], replies: [], screened: 0 };
  let plans;
  let interrupted;

  for (let kill = 0; kill <= killsPerLab; kill++) {
    if (kill % 5 === 2 && kill < killsPerLab) {
      await killDuringStart(folder, rig, random.below(2500));
      continue;
    }
    const server = await serve(folder, [...(kill === 0 ? [design] : []), '--rig', rig]);
    const state = await server.state();
    plans ??= readRecord(file).plans;
    expect(readRecord(file).plans).toEqual(plans);
    expect(storedPresses(file)).toEqual(expect.arrayContaining(confirmed.votes));
    expect(storedReplies(file)).toEqual(expect.arrayContaining(confirmed.replies));
    expect(screened(file)).toBe(confirmed.screened);
    if (kill > 0) expect(state.phase).toBe('paused');
    if (interrupted) expect(state.cell).toBe(interrupted);
    if (kill === killsPerLab) {
      await server.stop();
      break;
    }

    const clients = [];
    for (const seat of seats) {
      const keypad = client(server.url, await server.seatToken(seat));
      await keypad.follow('/api/keypad/events', () => undefined);
      clients.push(keepPressing(keypad, seat, confirmed, random).catch(() => undefined));
    }
    if (kill % 10 === 3) {
      expect(await server.command('vision', { distance: 6 })).toMatchObject({ ok: true });
      // A whole screening takes half a minute, so the others are killed on the way.
      if (lab === 1 && kill === 3) {
        const { vision } = await server.stateWhen(({ vision }) => !vision.running);
        confirmed.screened = vision.results.length;
        expect(vision).toMatchObject({ stopped: null, results: { length: seats.length } });
      }
    } else {
      await server.command('go');
      clients.push(keepWatching(server).catch(() => undefined));
      await server.stateWhen(({ current }) => current);
      // Or a lab might never get through its training.
      if (kill === 1) await server.stateWhen(({ current }) => current?.role === 'test');
    }
    await sleep(random.below(kill === 13 ? 12_000 : 1200));
    // This ends only when the playout process, which shares the pipes, has gone too.
    expect(await server.stop('SIGKILL')).toBe('SIGKILL');
    await Promise.all(clients);
    const unfinished = readRecord(file).showings.find(({ outcome }) => outcome === 'unfinished');
    interrupted = unfinished?.cell.number;
  }

  const { showings } = readRecord(file);
  const good = showings.filter(({ outcome }) => outcome === 'good').map(({ cell }) => cell.number);
  expect(confirmed.votes.length).toBeGreaterThan(0);
  expect(confirmed.replies.filter(({ answers }) => answers).length).toBeGreaterThan(0);
  expect(new Set(good).size).toBe(good.length);
  expect(showings.filter(({ outcome }) => outcome === 'unfinished')).toEqual([]);
  return { votes: confirmed.votes.length, replies: confirmed.replies.length };
}

describeWith(['fonts-noto-cjk'], 'a whole day in Japanese', () => {
  test.concurrent.for(labs)(
    `lab %i: after each of ${killsPerLab} kills, serve is back at its cell with every confirmed vote and answer`,
    { timeout: 900_000 },
    async (lab, { annotate }) => {
      const { votes, replies } = await killAgainAndAgain(lab);
      await annotate(`${votes} votes and ${replies} replies were confirmed.`);
    },
  );
});
