import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeDpxSequence } from '../support/write-dpx.js';
import { greyroom } from '../support/cli.js';
import { tinyDesign } from '../support/designs.js';
import { corpus, describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const ffmpeg = (line, cwd) =>
  execFileSync('ffmpeg', ['-v', 'error', ...line.split(' ')], { cwd, maxBuffer: 2 ** 30 });
const inFolder = (cwd) => (line) => greyroom([...line.split(' '), '--json'], { cwd });

test('a rehearsal shows every frame of the plan, and records every press', async () => {
  const { folder } = tinyDesign({ stabilisation: 2, session: { length: '4s' } });
  const run = inFolder(folder);
  const { sessions } = (await run('plan design.yaml')).json;
  const frames = sessions.reduce((sum, session) => sum + session.frames, 0);
  const cells = sessions.flatMap((session) => session.cells).length;
  expect(sessions).toHaveLength(2);
  for (const round of [1, 2]) {
    const { json, stderr } = await run('rehearse design.yaml --data data --fast');
    expect(/earlier.*was moved here/.test(stderr)).toBe(round === 2);
    expect(json).toMatchObject({
      frames: { scheduled: frames, shown: frames, late: 0, dropped: 0 },
      votes: { pressed: 24 * cells, recorded: 24 * cells, counted: 24 * cells },
      cells: { shown: cells, spoiled: 0 },
    });
    if (round === 2) expect(readdirSync(join(folder, 'data/earlier'))).toHaveLength(1);
  }
});

test('a rehearsal with no reference says what its viewers judge against', async () => {
  const { folder } = tinyDesign({ method: 'acr', reference: undefined, sources: ['a'] });
  const { stderr } = await inFolder(folder)('rehearse design.yaml --data data --fast');
  expect(stderr).toMatch(/No source has a reference.*the one of its source that seems best/);
});

test('a design that fails starts no show, and leaves no record', async () => {
  const { folder } = tinyDesign({ reference: 'gone/{source}.y4m' });
  const { status, stderr } = await inFolder(folder)('rehearse design.yaml --data data --fast');
  expect(status).toBe(2);
  expect(stderr).toContain('gone/crew.y4m');
  expect(readdirSync(folder)).not.toContain('data');
});

test.each([
  ['design.yaml', /would replace the input/],
  ['clips/crew/low.y4m', /would replace the input/],
  ['data/tiny.sqlite', /raw frames, not a .sqlite file/],
])('a capture never takes the place of %s', async (name, message) => {
  const { folder } = tinyDesign();
  const line = `rehearse design.yaml --data data --fast --capture ${name}`;
  const { status, stderr } = await inFolder(folder)(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(folder)).not.toContain('data');
});

test('a 1080p24 cell of 10 s DPX clips is 696 frames long', async () => {
  const folder = scratch();
  const format = { width: 16, height: 8, rate: { num: 24, den: 1 } };
  await writeDpxSequence(
    join(folder, 'a'),
    format,
    Array(240).fill(new Uint16Array(384).fill(500)),
  );
  const design = `{ name: t, method: dsis-1, mode: 1080p24, stabilisation: 0, sources: [a],
    conditions: [x], reference: "{source}", clip: a, seed: 1 }`;
  writeFileSync(join(folder, 'design.yaml'), design);
  const { json } = await inFolder(folder)('rehearse design.yaml --data data --fast');
  expect(json.frames).toMatchObject({ scheduled: 696, shown: 696 });
});

describeWith(['ffmpeg'], 'a capture, read back by ffmpeg', () => {
  test.each([
    ['at the rate of the output', 50, 1],
    ['at half of it', 25, 2],
  ])('has every frame of a clip %s in its place, luma bit for bit', async (_, rate, repeat) => {
    const keys = { mode: '720p50', sources: ['a', 'b'], conditions: ['x'] };
    const { folder, clip } = tinyDesign({ ...keys, timing: { caption: '40ms', vote: '60ms' } });
    let seed = 0;
    for (const file of keys.sources.flatMap((source) => [
      clip(source, 'original'),
      clip(source, 'x'),
    ])) {
      const noise = `noise=alls=60:allf=t:all_seed=${++seed},limiter=16:235`;
      ffmpeg(
        `-y -f lavfi -i testsrc2=s=160x90:r=${rate},${noise} -frames:v 4 -pix_fmt yuv420p ${file}`,
      );
    }
    const run = inFolder(folder);
    await run('rehearse design.yaml --data data --fast --capture out.v210');
    const crop = 'crop=160:90:560:314,extractplanes=y';
    const raw = ffmpeg(`-f v210 -s 1280x720 -i out.v210 -vf ${crop} -f rawvideo -`, folder);
    const captured = new Uint16Array(new Uint8Array(raw).buffer);
    const area = 160 * 90;
    const frameAt = (samples, n) =>
      Buffer.from(Uint16Array.from(samples.subarray(n * area, (n + 1) * area)).buffer);

    const [session] = (await run('plan design.yaml')).json.sessions;
    expect(captured.length / area).toBe(session.frames);
    let n = 0;
    for (const { source } of session.cells) {
      for (const condition of ['original', 'x']) {
        n += 2;
        const luma = ffmpeg(`-i ${clip(source, condition)} -vf extractplanes=y -f rawvideo -`);
        const wanted = Uint16Array.from(luma, (value) => value * 4);
        for (let i = 0; i < 4 * repeat; i++, n++) {
          const same = frameAt(captured, n).equals(frameAt(wanted, Math.floor(i / repeat)));
          expect(same, `frame ${n}`).toBe(true);
        }
      }
      n += 3;
    }
    expect(n).toBe(session.frames);
    expect(readFileSync(join(folder, 'out.v210')).length).toBe(n * 3456 * 720);
  });
});

describeWith(['ffmpeg', 'corpus'], 'real clips at three bit rates', () => {
  test('go through prepare, rehearse and analyse, and come out in the order of their rates', async () => {
    const folder = scratch();
    const rates = { bigbuckbunny: [200, 600, 2400], bikes: [25, 70, 300] };
    const conditions = ['low', 'mid', 'high'];
    for (const [source, kilobits] of Object.entries(rates)) {
      mkdirSync(join(folder, source));
      const from = `-i ${corpus('video', `${source}.mp4`)} -an -frames:v 25 -c:v libx264 -preset veryfast`;
      ffmpeg(`${from} -qp 0 ${source}/original.mp4`, folder);
      conditions.forEach((name, i) =>
        ffmpeg(`${from} -b:v ${kilobits[i]}k ${source}/${name}.mp4`, folder),
      );
    }
    const design = `name: real\nmethod: dsis-1\nmode: 1080p25\nseed: 1\nstabilisation: 2
sources: [bigbuckbunny, bikes]\nconditions: [low, mid, high]
reference: "{source}/original.mp4"\nclip: "{source}/{condition}.mp4"\n`;
    writeFileSync(join(folder, 'design.yaml'), design);
    const run = inFolder(folder);
    expect((await run('prepare design.yaml')).status).toBe(0);
    expect((await run('rehearse design.yaml --data data --fast')).json.cells.spoiled).toBe(0);
    const { stimuli } = (await run('analyse data')).json;
    for (const source of Object.keys(rates)) {
      const ranked = stimuli.filter((row) => row.source === source).sort((a, b) => a.mos - b.mos);
      expect(ranked.map(({ condition, n }) => [condition, n])).toEqual(
        conditions.map((name) => [name, 24]),
      );
    }
  });
});
