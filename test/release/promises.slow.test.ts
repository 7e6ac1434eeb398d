// What worked with the release still works: each test asks both programs, and compares.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readDesign } from '../../src/preflight/read-design.js';
import { loadRig } from '../../src/rig/load.js';
import { serve, writeDesign } from '../remote/theatre.js';
import { cliPath, greyroom, projectRoot } from '../support/cli.js';
import { tinyDesign } from '../support/designs.js';
import { corpus, describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { buildRelease } from './build.js';
import { finishHalfPlayed } from './half-played.js';
import { allowedBy, changedFields } from './compare.js';

const methods = 'dsis-1 dsis-2 dscqs dsur dspds ds3pds acr acr-hr ccr pair'.split(' ');
const release = scratch();
const programs = [join(release, 'dist/cli/main.js'), cliPath];
const caches = [scratch(), scratch()];

/** Runs a command with the release, then with this version. "@" in an argument tells them apart. */
async function both(args, cwd) {
  const results = [];
  for (const [i, program] of programs.entries()) {
    const own = args.map((word) => word.replace('@', ['old', 'new'][i]));
    const { status, stdout, stderr } = await greyroom([...own, '--json'], {
      cwd,
      program,
      env: { XDG_CACHE_HOME: caches[i] },
    });
    expect(status, `${program} ${own.join(' ')}\n${stderr}`).toBe(0);
    results.push(JSON.parse(stdout));
  }
  return results;
}

const framesIn = (cells) =>
  cells.flatMap(({ segments }) => segments).reduce((sum, { frames }) => sum + frames, 0);

/** `share` is how much of the release's frames to compare, from the end. */
function expectSameFrames(folder, share = 1) {
  const [before, after] = ['old', 'new'].map((name) => readFileSync(join(folder, `${name}.raw`)));
  const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
  expect(before.length).toBeGreaterThan(0);
  const from = share < 1 ? -Math.round(before.length * share) : 0;
  expect(hash(after.subarray(from))).toBe(hash(before.subarray(from)));
}

/** A half-played record carries on only if its design still gives the plan that it holds. */
function expectSameStoredPlans(folder) {
  const [before, after] = ['old', 'new'].map((name) => {
    const db = new Database(join(folder, name, 'tiny.rehearsal.sqlite'), { readonly: true });
    const plans = db.prepare('SELECT plan FROM plans').pluck().all();
    db.close();
    return plans.map((plan) => JSON.parse(plan));
  });
  expect(before).toHaveLength(1);
  expect(after).toEqual(before);
  return before[0];
}

function expectSameResults([{ notes, ...before }, after], corrected) {
  expect(before.stimuli.length).toBeGreaterThan(0);
  expect(Array.isArray(after.notes)).toBe(Array.isArray(notes));
  // The release listed these as they first came on screen.
  for (const { groups } of [...before.lossless, ...after.lossless]) {
    groups.sort((a, b) => `${a.by} ${a.group}`.localeCompare(`${b.by} ${b.group}`));
  }
  // The release gave the figures of a bias model that had collapsed onto a few viewers.
  const refitted = after.biasModel === 'capped' ? /\.(quality|bias|inconsistency)$/ : undefined;
  expect(changedFields(before, after, corrected ?? refitted)).toEqual([]);
}

const missingFrom = (after, before) => before.filter((one) => !after.includes(one));

describeWith(['git', 'history'], 'beside the release', () => {
  beforeAll(() => buildRelease(release), 900_000);

  describe.each(methods)('%s', (method) => {
    const design = () =>
      tinyDesign({
        method,
        sources: ['harbour', 'crew'],
        training: { sources: ['park'], cells: 1 },
        stabilisation: 1,
        repeats: 1,
        catch: 2,
        timing: { caption: '40ms', vote: '120ms' },
        analysis: { anchor: 'mid', screening: 'bt500' },
      });

    test('has the same plans', async () => {
      const { file } = design();
      for (const panel of ['1', '2']) {
        const [before, after] = await both(['plan', file, '--panel', panel]);
        expect(after.sessions).toEqual(before.sessions);
        expect(changedFields(before, after)).toEqual([]);
      }
    });

    test("shows the same frames, and gives the same results from the release's record", async () => {
      const { file, folder } = design();
      onTestFinished(() => rmSync(folder, { recursive: true }));
      writeFileSync(join(folder, 'rig.yaml'), 'seats: 6');
      const flags = '--rig rig.yaml --data @ --fast --capture @.raw'.split(' ');
      await both(['rehearse', file, ...flags], folder);
      const cells = expectSameStoredPlans(folder).sessions.flatMap((session) => session.cells);
      // Training is labelled on screen, as it was not in the release.
      const tested = cells.filter(({ role }) => role !== 'training');
      expectSameFrames(folder, framesIn(tested) / framesIn(cells));
      const results = await both(['analyse', 'old'], folder);
      expectSameResults(results);
      const { json } = await greyroom(['analyse', 'new', '--json'], { cwd: folder });
      expect(changedFields(results[1].stimuli, json.stimuli)).toEqual([]);

      // A table that the release exported is a stored file too.
      await both(['export', 'old', '-o', '@.csv'], folder);
      expectSameResults(await both(['analyse', 'old.csv'], folder));
    });
  });

  test.each([
    ['in its training', 1],
    ['after its training', 3],
  ])('a test that the release left %s is finished, with the new parts', async (_, cells) => {
    await finishHalfPlayed(programs[0], cells);
  });

  describeWith(['ffmpeg'], 'render', () => {
    test.each([
      ['clip.y4m', '-pix_fmt yuv420p', '--mode 1080p25'],
      ['clip.y4m', '-pix_fmt yuv420p10le -strict -1', '--mode 720p50 --packing r210'],
      ['clip.y4m', '-pix_fmt yuv422p -vf setfield=tff', '--mode 1080i50 --window 200x100'],
      ['clip.y4m', '-pix_fmt yuv444p', '--mode 576i50 --matrix bt709 --range full'],
      ['clip.y4m', '-pix_fmt yuv420p -s 1280x720', '--mode 576i50 --centre-cut'],
      ['clip.yuv', '-pix_fmt uyvy422', '--mode 720p60 --size 320x180 --pixel-format uyvy422'],
      ['%04d.dpx', '-pix_fmt gbrp10le', '--mode 1080p24'],
      ['%04d.dpx', '-pix_fmt rgb48be', '--mode 1080p24 --packing r210'],
    ])('gives the same frames for %s %s, with %s', async (name, made, flags) => {
      const [cwd, clips] = [scratch(), scratch()];
      const source = '-v error -f lavfi -i testsrc2=s=320x180:r=25:d=0.12';
      execFileSync('ffmpeg', [...`${source} ${made}`.split(' '), join(clips, name)]);
      const clip = name.includes('%') ? clips : join(clips, name);
      const [before, after] = await both(['render', clip, ...flags.split(' '), '-o', '@.raw'], cwd);
      expectSameFrames(cwd);
      expect(changedFields(before, after, /^\.(output|file)$/)).toEqual([]);
    });
  });

  describeWith(['corpus'], 'analyse', () => {
    test.each(['agh-ntia-repeats', 'nflx-public-4outliers', 'vqeg-frtv-625-high', 'vqeg-hd3'])(
      'gives the same results for %s',
      async (study) => {
        const file = corpus('votes', study, 'votes.csv');
        // In the release, these depended on the order of the rows where repeats are not marked.
        const corrected = /repeats/.test(study)
          ? /\.(far\w+|repeatDifference|correlation)$/
          : /\.correlation$/;
        const [before, after] = await both(['analyse', file, '--screening', 'bt500']);
        expectSameResults([before, after], corrected);
        // The release let rounding part equal means, which moved Spearman's correlation a little.
        before.viewers.forEach(({ correlation }, i) => {
          expect(after.viewers[i].correlation).toBeCloseTo(correlation, 2);
        });
      },
    );
  });

  test('every command takes the arguments, flags and choices that it took', () => {
    const [before, after] = [release, projectRoot].map((root) =>
      JSON.parse(execFileSync(process.execPath, [join(import.meta.dirname, 'usage.js'), root])),
    );
    expect(before.accepted).toContain('analyse --screening <>=bt500');
    expect(missingFrom(after.accepted, before.accepted)).toEqual([]);
    const commands = before.accepted.map((line) => line.split(' ')[0]);
    const required = after.required.filter((line) => commands.includes(line.split(' ')[0]));
    expect(missingFrom(before.required, required)).toEqual([]);
  });

  test.each(['design', 'rig'])('a %s takes every key and choice that it took', async (kind) => {
    const [before, after] = (await both(['schema', kind])).map((schema) => allowedBy(schema));
    expect(before.length).toBeGreaterThan(50);
    expect(missingFrom(after, before)).toEqual([]);
  });

  test.each([
    ['rig-config', loadRig],
    ['rig-config/designs', readDesign],
  ])("the release's examples in %s open, and still ship", (folder, open) => {
    const names = readdirSync(join(release, folder)).filter((name) => name.endsWith('.yaml'));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(() => open(join(release, folder, name)), name).not.toThrow();
    expect(missingFrom(readdirSync(join(projectRoot, folder)), names)).toEqual([]);
  });

  test('every HTTP route answers, with the fields that it had', async () => {
    const servers = [];
    for (const program of programs) {
      const folder = scratch();
      servers.push(await serve(folder, [writeDesign(folder)], undefined, program));
      const server = servers.at(-1);
      onTestFinished(() => server.stop());
    }
    const ask = (path) => Promise.all(servers.map((server) => server.json(path)));
    const routesOf = ({ paths }) =>
      Object.entries(paths).flatMap(([path, verbs]) =>
        Object.keys(verbs).map((verb) => `${verb} ${path}`),
      );
    const [before, after] = (await ask('/api/openapi.json')).map(routesOf);
    expect(before).toContain('post /api/commands/go');
    expect(missingFrom(after, before)).toEqual([]);
    for (const path of ['/api/state', '/api/history', '/api/designs', '/api/keypad-cards']) {
      expect(changedFields(...(await ask(path)), /./), path).toEqual([]);
    }
  });
});
