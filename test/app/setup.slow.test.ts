import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { client, serve, token, until, writeDesign, writeRig } from '../remote/theatre.js';
import { findProgram } from '../support/debian.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

describeWith(['ffmpeg'], 'set-up in a controller that has a test to run', () => {
  const [folder, tools] = [scratch(), scratch()];
  const [hold, held] = [join(tools, 'hold'), join(tools, 'held')];
  const timing = { caption: '0.2s', vote: '0.2s', voteLimit: '600s' };
  const file = writeDesign(folder, { timing });
  const next = {
    file: join(folder, 'next.yaml'),
    text: 'name: next\nmethod: acr\nmode: 576i50\nsources: [a]\nconditions: [bad, good]\nclip: next/{condition}.mp4\n',
  };
  let server;
  const ask = (name, sent = {}) => server.post(`/api/setup/${name}`, sent);
  const preparation = (test) =>
    until(async () => {
      const now = await server.json('/api/setup/preparation');
      return test(now) && now;
    });
  /** The id of a decoding ffmpeg, once one has started. */
  const decoder = () => until(() => existsSync(held) && Number(readFileSync(held, 'utf8')));
  async function ends(pid) {
    await until(
      () =>
        !/^\d+ \(.*\) [^Z]/.test(
          existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '',
        ),
    );
    rmSync(held);
    await until(() => !readdirSync(join(folder, 'next')).some((name) => name.includes('partial')));
  }

  beforeAll(async () => {
    const ffmpeg = findProgram('ffmpeg');
    mkdirSync(join(folder, 'next'));
    writeFileSync(join(folder, 'next/bad.mp4'), 'not video');
    const source = ['-f', 'lavfi', '-i', 'color=red:s=64x48:r=25:d=0.4'];
    execFileSync(ffmpeg, ['-v', 'error', ...source, join(folder, 'next/good.mp4')]);
    // While the file "hold" is there, a decode lasts until it is ended.
    const script = `case "$*" in *rawvideo*) [ -e ${hold} ] && echo $$ >${held} && exec sleep 300;; esac`;
    writeFileSync(join(tools, 'ffmpeg'), `#!/bin/sh\n${script}\nexec ${ffmpeg} "$@"\n`, {
      mode: 0o755,
    });
    writeFileSync(hold, '');
    const rig = writeRig(folder, { seats: 2, keypads: { driver: 'browser' } });
    const env = { GREYROOM_TOKEN: token, PATH: `${tools}:${process.env.PATH}` };
    server = await serve(folder, [file, '--rig', rig], env);
  });
  afterAll(() => server?.stop());

  it("describes its routes, and opens none to a seat's card", async () => {
    const { paths } = await server.json('/api/openapi.json');
    const routes = Object.entries(paths).filter(([path]) => path.startsWith('/api/setup/'));
    const seat = client(server.url, await server.seatToken(1));
    expect(routes).toHaveLength(9);
    for (const [path, operations] of routes) {
      const [[method, { responses }]] = Object.entries(operations);
      expect(JSON.stringify(responses[200])).toContain('"properties"');
      expect((await seat.request(path, { method })).status).toBe(403);
    }
    expect(await ask('review', { file })).toMatchObject({
      http: 400,
      message: '"text" is missing.',
    });
  });

  it('cancels a decode, and leaves no part of it', async () => {
    expect(await ask('prepare', next)).toMatchObject({ state: 'decoding', of: 2 });
    const pid = await decoder();
    expect(await ask('cancel')).toMatchObject({ state: 'cancelled', done: 1 });
    await ends(pid);
    expect(readdirSync(join(folder, 'next'))).toEqual(['bad.mp4', 'good.mp4']);
  });

  it('does no work while cells play, and takes a decode up again at the pause', async () => {
    for (const seat of [1, 2]) await server.command('seat', { seat, id: `v${seat}` });
    const seats = [];
    for (const seat of [1, 2]) seats.push(client(server.url, await server.seatToken(seat)));
    await ask('prepare', next);
    const pid = await decoder();
    expect(await server.command('go')).toMatchObject({ ok: true });
    await ends(pid);
    rmSync(hold);
    const { vote } = await server.stateWhen((state) => state.vote);
    expect(await preparation(Boolean)).toMatchObject({ state: 'waiting', done: 1 });
    expect(await ask('folder')).toMatchObject({
      http: 409,
      message: 'Set-up waits while cells play.',
    });
    await seats[0].post('/api/keypad/vote', { showing: vote.showing, id: 'a', marks: [4] });
    await server.command('panic');
    const { problems } = await preparation(({ state }) => state === 'done');
    expect(problems).toMatchObject([{ severity: 'error', file: join(folder, 'next/bad.mp4') }]);
    const { grid, runningTime } = await ask('review', next);
    expect(grid.sources[0].clips.map(({ state }) => state)).toEqual(['compressed', 'ready']);
    expect(runningTime.estimated).toBe(true);
  });

  it('shows nothing of the test under way in blind mode, but still serves another', async () => {
    const text = readFileSync(file, 'utf8');
    const copy = { file: join(folder, 'copy.yaml'), text };
    const answers = [
      await ask('open', { design: 'design.yaml' }),
      await ask('review', copy),
      await ask('prepare', copy),
      await ask('save', { file, text: `${text}seed: 2\n` }),
      await ask('guess', { folder: join(folder, 'clips') }),
      await ask('thumbnail', { path: join(folder, 'clips/meadow-secret-low.y4m') }),
    ];
    for (const answer of answers)
      expect(answer).toMatchObject({ http: 409, message: expect.stringContaining('Blind mode') });
    expect((await ask('folder', { folder })).folders.map(({ name }) => name)).toEqual([
      'data',
      'next',
    ]);

    const { jpeg } = await ask('thumbnail', { path: join(folder, 'next/good.mp4') });
    const args = [
      '-v',
      'error',
      '-i',
      '-',
      '-vf',
      'crop=2:2',
      '-f',
      'rawvideo',
      '-pix_fmt',
      'rgb24',
      '-',
    ];
    const [red, green, blue] = execFileSync(findProgram('ffmpeg'), args, {
      input: Buffer.from(jpeg, 'base64'),
    });
    expect([red > 230, green < 40, blue < 40]).toEqual([true, true, true]);
  });

  it('warns before it saves a test that has votes', async () => {
    await server.command('blind', { on: false });
    const opened = await ask('open', { design: 'design.yaml' });
    const { saved, warnings } = await ask('save', { ...opened, text: `${opened.text}seed: 2\n` });
    expect([saved, warnings]).toEqual([
      false,
      [expect.stringContaining('"small" already has 1 vote.')],
    ]);
  });
});
