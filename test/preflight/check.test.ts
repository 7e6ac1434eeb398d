import {
  appendFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkDesign, loadDesign, loadRunningOrder } from '../../src/preflight/load-design.js';
import { formatProblem, InputError } from '../../src/common/problem.js';
import { writeDpxSequence } from '../support/write-dpx.js';
import { loadRig } from '../../src/rig/load.js';
import { greyroom } from '../support/cli.js';
import { tinyDesign, writeStandIn } from '../support/designs.js';
import { cellsOf, names } from '../design/plans.js';

function rigOf(folder, text) {
  writeFileSync(join(folder, 'rig.yaml'), text);
  return loadRig(join(folder, 'rig.yaml'));
}

/** The problems of one severity, a line each, with paths from the design's folder. */
async function found({ file, folder }, severity = 'error', rig = loadRig()) {
  const { problems } = await checkDesign(file, rig);
  return problems
    .filter((problem) => problem.severity === severity)
    .map((problem) => formatProblem(problem).replaceAll(`${folder}/`, ''));
}

const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const rate = (num) => ({ num, den: 1 });

describe('greyroom check', () => {
  it('passes a sound design', async () => {
    const { status, stdout } = await greyroom(['check', tinyDesign().file]);
    expect(stdout).toMatch(/is ready, with 0 warnings\. 12 clips; 9 cells in 1 session/);
    expect(status).toBe(0);
  });

  it('lists every kind of bad input at once, each with a file and a remedy', async () => {
    const sources = [
      'harbour',
      'crew',
      'park',
      { name: 'film', reference: 'dpx', conditions: ['high'] },
    ];
    const { file, folder, clip } = tinyDesign({ sources });
    appendFileSync(file, 'repaets: 1\n');
    rmSync(clip('harbour', 'high'));
    truncateSync(clip('harbour', 'mid'), statSync(clip('harbour', 'mid')).size - 10);
    writeStandIn(clip('harbour', 'low'), { frames: 2 });
    writeStandIn(clip('crew', 'high'), { width: 800 });
    writeStandIn(clip('crew', 'mid'), { rate: rate(50), frames: 6 });
    writeFileSync(clip('park', 'low'), 'YUV4MPEG2 W999999999 H999999999 F25:1\nFRAME\n');
    const frames = Array(4).fill(new Uint16Array(48 * 32 * 3));
    await writeDpxSequence(join(folder, 'dpx'), { width: 48, height: 32, rate: rate(25) }, frames);
    rmSync(join(folder, 'dpx', readdirSync(join(folder, 'dpx')).sort()[1]));
    const rig = join(folder, 'rig.yaml');
    writeFileSync(rig, 'seats: 4\n');

    const { status, json } = await greyroom(['check', file, '--rig', rig, '--json']);
    expect([status, json.ok]).toEqual([1, false]);
    const errors = json.problems.filter(({ severity }) => severity === 'error');
    expect(errors.every((problem) => problem.file && problem.remedy)).toBe(true);
    const line = readFileSync(file, 'utf8').trimEnd().split('\n').length;
    expect(errors.map(formatProblem)).toEqual(
      like(
        `design.yaml, line ${line}: "repaets" is not a key here. Did you mean "repeats"`,
        /harbour\/high.y4m: The clip of "harbour" under "high" is missing.*--encode/,
        /harbour\/mid.y4m, frame 3/,
        /park\/low.y4m.*999999999/,
        /dpx.*missing/,
        /crew\/high.y4m: The clip is 800×32, larger than/,
        /crew\/mid.y4m: The clip has 50 frames\/s/,
        /harbour\/low.y4m: The clip has 2 frames.*original.y4m has 3 frames/,
        /crew\/high.y4m: The clip is 800×32, but its reference/,
      ),
    );
  });

  it("lists a rig's mistakes with the design's, and takes a missing file as bad usage", async () => {
    const { file, folder, clip } = tinyDesign();
    rmSync(clip('crew', 'original'));
    writeFileSync(join(folder, 'rig.yaml'), 'prerol: 8\n');
    const { status, stdout } = await greyroom(['check', file, '--rig', join(folder, 'rig.yaml')]);
    expect(stdout).toMatch(/"prerol"[^]*reference of "crew" is missing[^]*2 errors/);
    expect(status).toBe(1);
    expect((await greyroom(['check', join(folder, 'none.yaml')])).status).toBe(2);
  });

  it('remembers the clips, so that a later load warns of one that has changed', async () => {
    const design = tinyDesign();
    await greyroom(['check', design.file]);
    expect(await found(design, 'warning')).toEqual([]);
    writeStandIn(design.clip('crew', 'mid'), { noise: 5, content: 1 });
    expect(await found(design, 'warning')).toEqual(
      like(/crew\/mid.y4m: The clip has changed since/),
    );
  });
});

describe('greyroom plan', () => {
  it('prints the order that the loader gives, as JSON and as a table', async () => {
    const { file } = tinyDesign({ method: 'ccr', stabilisation: 2, session: { length: '4s' } });
    const plan = (await loadDesign(file, loadRig())).planFor(2);
    const brief = ({ number, role, source, condition, frames }) => ({
      number,
      role,
      source,
      condition,
      frames,
    });
    const { json } = await greyroom(['plan', file, '--panel', '2', '--json']);
    expect(json.sessions).toMatchObject(
      plan.sessions.map(({ frames, cells }) => ({ frames, cells: cells.map(brief) })),
    );
    const { stdout } = await greyroom(['plan', file, '--panel', '2']);
    const { source, condition, referenceAt } = cellsOf(plan)[2];
    expect(stdout).toMatch(/13 cells in 2 sessions[^]*Session 1[^]*Rest, 10:00[^]*Session 2/);
    expect(stdout).toMatch(
      new RegExp(`3 +0:01 +0.5 +test +${source} +${condition} +${referenceAt}`),
    );
  });

  it('reads only headers, and leaves a damaged frame to check', async () => {
    const design = tinyDesign({ sources: ['film'], reference: 'dpx', clip: 'dpx' });
    const frames = join(design.folder, 'dpx');
    await writeDpxSequence(frames, { width: 8, height: 8 }, Array(3).fill(new Uint16Array(192)));
    truncateSync(join(frames, readdirSync(frames).sort()[2]), 100);
    expect(cellsOf((await loadRunningOrder(design.file)).planFor(1))).toHaveLength(3);
    expect(await found(design)).toEqual(like(/header is truncated/));
  });
});

describe('a design is refused', () => {
  const mix = (of, more) => ({ name: 'mixed', mix: { of, weight: 0.5 }, ...more });
  it.each([
    [{ sources: ['a', 'b', 'a'] }, /line \d+: The source "a" is listed twice/],
    [{ training: { sources: ['crew'] } }, /Training needs content of its own/],
    [{ conditions: ['x', 'x'] }, /condition "x" is listed twice/],
    [{ conditions: [] }, /No conditions are listed/],
    [{ sources: [{ name: 'a', without: ['hihg'] }] }, /Did you mean "high"/],
    [{ sources: [{ name: 'a', without: ['high', 'mid', 'low'] }] }, /no condition to show/],
    [{ reference: undefined }, /needs a reference/],
    [{ clip: undefined }, /does not say where its clips are/],
    [{ clip: 'clips/{sorce}/high.y4m' }, /Did you mean "{source}"/],
    [{ conditions: ['low', mix('lwo')] }, /no condition "lwo" to mix. Did you mean "low"/],
    [{ conditions: ['low', mix('mixed')] }, /cannot be a mix of "mixed"/],
    [{ conditions: ['low', mix('low', { clip: 'a.y4m' })] }, /no clip or encoder of its own/],
    [{ conditions: ['low', { name: 'm', mix: { of: 'low' } }] }, /either a weight or a psnr/],
    [{ conditions: ['low', { name: 'm', mix: { of: 'low', psnr: 5 } }] }, /condition "m".*dB/],
    [{ conditions: [{ name: 'x', bitrate: 10 }] }, /bit rate with its unit/],
    [{ conditions: [{ name: 'x', bitrate: '1,500 kb/s' }] }, /bit rate with its unit/],
    [{ session: { length: 30 } }, /time with its unit/],
    [{ timing: { vote: '5s', voteLimit: '2s' } }, /shorter than its 5 s/],
    [{ scale: { min: 5, max: 1 } }, /runs from 5 to 1/],
    [{ scale: { max: 3 } }, /5 words for 3 marks/],
    [{ method: 'ccr', scale: 'quality' }, /0 must be in the middle/],
    [{ method: 'pair', scale: 'quality' }, /choose one of two/],
    [{ repeats: 10 }, /only 9 stimuli/],
    [{ analysis: { anchor: 'hgih' } }, /Did you mean "high"/],
    [{ seating: { minDistance: 3, maxDistance: 2 } }, /Swap them/],
    [{ length: '4 frames' }, /less than the design's "length"/],
    [{ labels: { seat: '\u{10ffee}' } }, /line \d+: The font lacks these characters: \u{10ffee}/u],
    [
      { captions: { vote: '\u{10ffee}' } },
      /line \d+: The font lacks these characters: \u{10ffee}/u,
    ],
  ])('with %j', async (keys, message) => {
    const loading = loadDesign(tinyDesign(keys).file, loadRig());
    await expect(loading).rejects.toThrow(message);
    await expect(loading).rejects.toBeInstanceOf(InputError);
  });

  it('with too many stimuli, before any clip is looked for', async () => {
    const design = tinyDesign();
    const list = (prefix) => `[${names(prefix, 1000)}]`;
    const head = 'name: vast\nmethod: acr\nmode: 576i50\nclip: none.y4m\n';
    writeFileSync(design.file, `${head}sources: ${list('s')}\nconditions: ${list('c')}`);
    expect(await found(design)).toEqual(
      like(/line 5: The design has 1000000 stimuli, and the limit is 5000/),
    );
  });

  it('with a mode that could be one of several, and no clip is judged by a guess', async () => {
    const design = tinyDesign();
    writeFileSync(design.file, readFileSync(design.file, 'utf8').replace('576i50', '1080p26'));
    expect(await found(design)).toEqual(like(/"mode" cannot be "1080p26". Choose from/));
  });

  it('with no mode, and its clips are still looked for', async () => {
    const design = tinyDesign();
    writeFileSync(design.file, readFileSync(design.file, 'utf8').replace(/mode: .*\n/, ''));
    rmSync(design.clip('park', 'low'));
    expect(await found(design)).toEqual(
      like(/"mode" is missing.*1080p25/, /park\/low.y4m.*missing/),
    );
  });
});

describe('a clip at another rate than its reference', () => {
  function withSlowClip(method, frames = 2) {
    const design = tinyDesign({ method, mode: '720p50', matrix: 'bt709' }, { frames: 4 });
    writeStandIn(design.clip('crew', 'low'), { rate: rate(25), frames });
    return design;
  }

  it('plays for as long, where the order is known', async () => {
    const { planFor } = await loadDesign(withSlowClip('dsis-1').file, loadRig());
    expect(new Set(cellsOf(planFor(1)).map(({ frames }) => frames))).toEqual(new Set([22]));
    expect(await found(withSlowClip('dsis-1', 3))).toEqual(like(/3 frames at 25.*4 frames at 50/));
  });

  it('is a giveaway where the order is hidden, and an error in a split screen', async () => {
    expect(await found(withSlowClip('pair'), 'warning')).toEqual(like(/give the order away/));
    expect(await found(withSlowClip('ds3pds'))).toEqual(like(/needs the same frames/));
  });
});

describe('the rig', () => {
  it('must have outputs at the rate of the design, with windows that fit', async () => {
    const design = tinyDesign();
    const outputs =
      '[{ name: a, mode: 1080p24 }, { name: b, window: { width: 1280, height: 400 } }]';
    expect(await found(design, 'error', rigOf(design.folder, `outputs: ${outputs}`))).toEqual(
      like(/output "a": 1080p24 has 24 frames\/s/, /output "b": The window is 1280×400/),
    );
  });

  it('or the design must allow a centre-cut', async () => {
    const wide = (keys) => tinyDesign({ conditions: ['x'], ...keys }, { width: 800, frames: 1 });
    const design = wide();
    const windowed = rigOf(
      design.folder,
      'outputs: [{ name: a, window: { width: 640, height: 480 } }]',
    );
    expect(await found(design)).toHaveLength(6);
    expect(await found(design, 'error', windowed)).toEqual([]);
    expect(await found(wide({ centreCut: true }))).toEqual([]);
  });

  it('is warned of for its seats, its buttons and its display', async () => {
    const design = tinyDesign({ method: 'dsur', seating: { maxDistance: 3 } });
    const rig = rigOf(
      design.folder,
      `seats: { rows: [{ seats: 1, distance: 5 }] }
keypads: { driver: firmata, port: none, stations: [{ seat: 1, buttons: [2, 3, 4, 5, 6] }] }`,
    );
    expect(await found(design, 'warning', rig)).toEqual(
      like(/Seat 1 .*3 picture heights/, /11 marks.*fewer buttons/, /no characterisation/),
    );
  });

  it('gets a note where a mode needs 3G', async () => {
    expect(await found(tinyDesign({ mode: '1080p50' }), 'note')).toContainEqual(
      expect.stringMatching(/3G-SDI/),
    );
  });
});

describe('a file of the other kind', () => {
  it('is one error, whether it is given as the design or as the rig', async () => {
    const { folder } = tinyDesign();
    rigOf(folder, 'name: lab\nseats: 4\npreroll: 8\nkeypads: { driver: paper }\n');
    const args = ['check', 'rig.yaml', '--rig', 'design.yaml', '--json'];
    const { json } = await greyroom(args, { cwd: folder });
    expect(json.problems.map(formatProblem)).toEqual([
      expect.stringMatching(/^design.yaml: .* another kind of file.* "method" .* after --rig/),
      expect.stringMatching(/^rig.yaml: .* another kind of file.* "seats" .* after --rig/),
    ]);
  });
});

describe('a warning', () => {
  it('that holds for every clip is given once', async () => {
    expect(await found(tinyDesign({ mode: '1080p25' }), 'warning')).toEqual(
      like(/declares no matrix.*11 more clips/),
    );
  });

  it('tells of a clip that is a copy of another', async () => {
    const design = tinyDesign();
    writeFileSync(design.clip('crew', 'low'), readFileSync(design.clip('crew', 'mid')));
    expect(await found(design, 'warning')).toEqual(like(/"low" is identical to that of "mid"/));
  });

  it('tells of a clip that has lost the field order of its reference', async () => {
    const design = tinyDesign({}, { tags: 'Ib C420' });
    writeStandIn(design.clip('crew', 'low'), { noise: 36, content: 1 });
    expect(await found(design, 'warning')).toEqual(
      like(/crew\/low.y4m: The clip is progressive and its reference is bottom-first/),
    );
  });

  it('names each clip that is a frame out of step', async () => {
    const design = tinyDesign({}, { frames: 12 });
    const conditions = ['high', 'mid', 'low'];
    for (const path of conditions.map((name) => design.clip('crew', name))) {
      const frames = readFileSync(path, 'latin1').split('FRAME\n');
      frames.push(frames.splice(1, 1)[0]);
      writeFileSync(path, frames.join('FRAME\n'), 'latin1');
    }
    expect(await found(design, 'warning')).toEqual(
      like(...conditions.map((name) => `crew/${name}.y4m.*out of step`)),
    );
  });
});

describe('a loaded design', () => {
  it('blends a mix from its base, which need not be shown', async () => {
    const conditions = [
      { name: 'base', shown: false },
      { name: 'half', mix: { of: 'base', weight: 0.5 } },
      { name: 'faint', mix: { of: 'base', psnr: 50 } },
    ];
    const { file, clip } = tinyDesign({ method: 'acr', sources: ['a'], conditions });
    const cells = cellsOf((await loadDesign(file, loadRig())).planFor(1));
    const shown = Object.fromEntries(
      cells.map((cell) => [cell.condition, cell.segments[0].content.clip]),
    );
    const reference = { path: clip('a', 'original') };
    expect(shown).toEqual({
      half: { path: clip('a', 'base'), mix: { reference, weight: 0.5 } },
      faint: { path: clip('a', 'base'), mix: { reference, weight: expect.any(Number) } },
    });
    expect(shown.faint.mix.weight).toBeLessThan(0.5);
  });

  it('is plain JSON, whatever its names', async () => {
    const keys = {
      sources: ['__proto__', '{condition}', '$&'],
      conditions: ['constructor', 'ü 1.0'],
    };
    const { design, planFor, clips } = await loadDesign(tinyDesign(keys).file, loadRig());
    expect(JSON.parse(JSON.stringify([design, planFor(1)]))).toEqual([design, planFor(1)]);
    expect(clips).toHaveLength(9);
  });
});
