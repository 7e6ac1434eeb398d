import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contentFields } from '../../src/scaffold/starter/design-fields.js';
import { bestMode, rawFormatIn } from '../../src/scaffold/starter/guess-format.js';
import { guessLayout } from '../../src/scaffold/starter/guess-layout.js';
import { starterDesign } from '../../src/scaffold/starter/starter-design.js';
import { parseRate } from '../../src/video/rate.js';
import { parseYaml } from '../../src/formats/yaml/read.js';
import { designSchema } from '../../src/design/schema.js';
import { clipSpec, referenceSpec, stimuliOf } from '../../src/design/stimuli.js';
import { loadRig } from '../../src/rig/load.js';
import { greyroom } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { bitRateIn } from '../../src/scaffold/starter/name-words.js';

const y4m = `YUV4MPEG2 W16 H16 F24:1 Ip C420\n${`FRAME\n${'x'.repeat(384)}`.repeat(24)}`;

function folderOf(paths) {
  const root = scratch();
  for (const path of paths) {
    mkdirSync(dirname(join(root, 'clips', path)), { recursive: true });
    writeFileSync(join(root, 'clips', path), path.endsWith('.y4m') ? y4m : 'data');
  }
  return root;
}

/** Each stimulus of the starter design, with the files that the design really leads to. */
async function guessed(paths, method?) {
  const root = folderOf(paths);
  const starter = await starterDesign(join(root, 'clips'), root, { method });
  const design = parseYaml(starter.text, 'design.yaml', designSchema);
  const short = (spec) => (spec ? relative(join(root, 'clips'), spec.path) : 'none');
  const stimuli = stimuliOf(design);
  const lines = stimuli.map(
    ({ source, condition }) =>
      `${source.name} | ${condition.name} | ${short(clipSpec(design, root, { source, condition }))} | ${short(referenceSpec(design, root, source))}`,
  );
  return { ...starter, design, lines, specs: stimuli.map((one) => clipSpec(design, root, one)) };
}

describe('a starter design', () => {
  test.each(
    Object.entries({
      'a folder for each source': [
        'bus | avc-2M | bus/avc-2M.y4m | bus/original.y4m',
        'park | avc-2M | park/avc-2M.y4m | park/original.y4m',
        'park | hevc-1M | park/hevc-1M.y4m | park/original.y4m',
      ],
      'a ladder with a gap': [
        'bus | 180p_500k | bus/180p_500k.y4m | bus/original.y4m',
        'park | 180p_500k | park/180p_500k.y4m | park/original.y4m',
        'park | 90p_100k | park/90p_100k.y4m | park/original.y4m',
      ],
      'a folder for each condition': [
        'bus | x264 | x264/bus.y4m | ref/bus.y4m',
        'park joy | x264 | x264/park joy.y4m | ref/park joy.y4m',
        'park joy | x265 | x265/park joy.y4m | ref/park joy.y4m',
      ],
      'flat names, one within another': [
        'park | qp22 | park_qp22.y4m | park.y4m',
        'park_joy | qp22 | park_joy_qp22.y4m | park_joy_ref.y4m',
      ],
      'bare references': [
        'bus | h.264_0.5M | bus_h.264_0.5M.mp4 | bus.y4m',
        'park_joy | slow | park_joy_slow.mp4 | park_joy.y4m',
      ],
      'numbered sources and circuits': [
        'hd3_src01 | hrc04 | hd3_src01_hrc04.avi | hd3_src01_hrc00.avi',
        'hd3_src02 | hrc04 | hd3_src02_hrc04.avi | hd3_src02_hrc00.avi',
      ],
      'references and distorted clips apart': [
        'Fox | 20_288_375 | dis/Fox_20_288_375.yuv | ref/Fox_25fps.yuv',
        'Tennis | 40_384_750 | dis/Tennis_40_384_750.yuv | ref/Tennis_24fps.yuv',
      ],
      'the source named twice': [
        'Bus | low | Bus/bus_low.y4m | Bus/Bus_ORIG.y4m',
        'Car | low | Car/Car_low.y4m | Car/Car_ORIG.y4m',
      ],
      'a lone source': ['carphone | distorted | carphone_distorted.mp4 | carphone_pristine.mp4'],
      'a lone source with no name': ['clips | x264 | x264.y4m | original.y4m'],
      'no references, flat': [
        'old_town | x264_1M | old_town_x264_1M.y4m | none',
        'old_town | x265_1M | old_town_x265_1M.y4m | none',
      ],
      'no references, by condition': [
        'bus | qp22 | qp22/bus.y4m | none',
        'bus | qp37 | qp37/bus.y4m | none',
      ],
      'no references, by source': [
        'bus | soft | bus/soft.y4m | none',
        'car | soft | car/soft.y4m | none',
      ],
      'just some clips': [
        '1 | as-is | 1.y4m | none',
        'constructor | as-is | constructor.y4m | none',
      ],
    }),
  )('is made for %s', async (_, lines) => {
    const paths = lines.flatMap((line) => line.split(' | ').slice(2));
    expect((await guessed(paths.filter((path) => path !== 'none'))).lines).toEqual(lines);
  });

  test('takes DPX folders as clips, and passes over copies and clutter', async () => {
    const { lines, leftOut } = await guessed([
      ...['a/ref/f1.dpx', 'a/ref/f2.dpx', 'a/j2k/f1.dpx', 'a/avc.mp4', 'a/avc.mp4.y4m'],
      ...['a/vvc.266', 'a/vvc.y4m', 'a/._avc.mp4', 'notes.txt', 'stray.y4m'],
    ]);
    expect(lines).toEqual([
      'a | avc | a/avc.mp4 | a/ref',
      'a | j2k | a/j2k | a/ref',
      'a | vvc | a/vvc.y4m | a/ref',
    ]);
    expect(leftOut).toEqual(['stray.y4m']);
  });

  test.each([
    ['bus/original.y4m', 'car/original.y4m', undefined],
    ['bus.y4m', 'car.y4m', 'dscqs'],
  ])('takes %s and %s alone as references, with clips to be coded', async (bus, car, method) => {
    const { lines, toEncode, design } = await guessed([bus, car], method);
    expect([lines.length, lines[0], lines[5], toEncode]).toEqual([
      6,
      `bus | avc-20k | ../coded/bus/avc-20k.y4m | ${bus}`,
      `car | avc-200k | ../coded/car/avc-200k.y4m | ${car}`,
      true,
    ]);
    expect(design.conditions[0]).toEqual({ name: 'avc-20k', codec: 'AVC', bitrate: 20_000 });
  });

  test('lists the conditions by codec, and then by bit rate', async () => {
    const names = ['avc-100k', 'avc-400k', 'avc-2M', 'hevc-300k', 'hevc-1M'];
    const { design } = await guessed(['ref', ...names].map((name) => `park/${name}.y4m`));
    expect(design.conditions.map(({ name }) => name)).toEqual(names);
  });

  test('reads formats, codecs and bit rates from names', async () => {
    const { design, specs } = await guessed([
      'a_ref_1280x720_50_10bit.yuv',
      'a_x265_750k.yuv',
      'a_x264_2M_640x360_yuv422p.yuv',
    ]);
    expect(design.mode).toBe('720p50');
    expect(design.conditions).toMatchObject([
      { name: 'x264_2M', codec: 'AVC', bitrate: 2e6 },
      { name: 'x265_750k', codec: 'HEVC', bitrate: 750e3 },
    ]);
    expect(specs).toMatchObject([
      { size: { width: 640 }, pixelFormat: 'yuv422p', rate: { num: 50 } },
      { size: { width: 1280 }, pixelFormat: 'yuv420p10le', rate: { num: 50 } },
    ]);
  });
});

test('whatever the names, each clip is in the design once, or is said to be left out', () => {
  const word = fc.constantFrom(
    ...'a A b park 1 ref reference x264 qp2 1080p dis clips (é)'.split(' '),
  );
  const name = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join('_'));
  const stem = fc.array(name, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
  const property = fc.property(fc.uniqueArray(stem, { minLength: 1, maxLength: 8 }), (stems) => {
    const found = stems.map((stem) => ({ stem, path: `${stem}.y4m` }));
    const { sources, leftOut } = guessLayout(found, 'folder');
    const fields = contentFields(sources, '', new Map());
    const design = designSchema.parse({ name: 'x', method: 'acr', mode: '1080p25', ...fields });
    const specs = [
      ...stimuliOf(design).map((stimulus) => clipSpec(design, '/', stimulus)),
      ...design.sources.flatMap((source) => referenceSpec(design, '/', source) ?? []),
    ];
    const paths = [...specs.map((spec) => spec?.path.slice(1)), ...leftOut];
    expect(paths.sort()).toEqual(found.map(({ path }) => path).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['akiyo_qcif.yuv', { size: '176x144' }],
  ['ducks_444_720p50.yuv', { size: '1280x720', pixelFormat: 'yuv444p', rate: 50 }],
  [
    'a_480x270_yuv420p10le_29.97fps.yuv',
    { size: '480x270', pixelFormat: 'yuv420p10le', rate: 29.97 },
  ],
])('the name %s gives its format', (name, format) => expect(rawFormatIn(name)).toEqual(format));

test.each([
  [1920, 1080, '24000/1001', 'progressive', '1080p23.98'],
  [1920, 1080, '25', 'top-first', '1080i50'],
  [1920, 1080, '60', 'progressive', '1080p60'],
  [720, 576, '25', 'top-first', '576i50'],
  [352, 288, '15', 'progressive', '1080p30'],
  [480, 270, '50', 'progressive', '720p50'],
])('%i×%i at %s, %s, plays in %s', (width, height, rate, scan, mode) => {
  expect(bestMode([{ width, height, rate: parseRate(rate), scan }]).name).toBe(mode);
});

describe('greyroom init', () => {
  test('writes a design and a rig that pass check, and never overwrites', async () => {
    const cwd = folderOf(['bus/ref.y4m', 'bus/low.y4m', 'car/ref.y4m', 'car/low.y4m']);
    const first = await greyroom(['init', 'clips', '-o', 'my test'], { cwd });
    expect(first.stdout).toContain('The mode is 1080p24');
    expect(first.stdout).toContain("greyroom check 'my test/design.yaml'");
    const check = await greyroom(['check', 'my test/design.yaml', '--rig', 'my test/rig.yaml'], {
      cwd,
    });
    expect(check.status, check.stdout + check.stderr).toBe(0);

    const design = join(cwd, 'my test/design.yaml');
    const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(design, 'utf8'));
    expect(JSON.parse(readFileSync(fileURLToPath(schema), 'utf8')).required).toContain('method');

    writeFileSync(design, 'mine');
    expect((await greyroom(['init', 'clips', '-o', 'my test'], { cwd })).status).toBe(2);
    expect(readFileSync(design, 'utf8')).toBe('mine');
  });

  test('keeps a rig that is there', async () => {
    const cwd = folderOf(['a.y4m']);
    writeFileSync(join(cwd, 'rig.yaml'), 'mine');
    expect((await greyroom(['init', 'clips', '--json'], { cwd })).json.rigWritten).toBe(false);
    expect(readFileSync(join(cwd, 'rig.yaml'), 'utf8')).toBe('mine');
  });

  test('refuses a folder with no clips', async () => {
    await expect(starterDesign(folderOf(['a.txt']), '.')).rejects.toThrow('No clips');
    await expect(starterDesign(join(scratch(), 'gone'), '.')).rejects.toThrow('no such file');
  });
});

test.each([
  ['avc_0_5M', '0.5 Mb/s'],
  ['avc_2,5 Mbps', '2.5 Mb/s'],
  ['x265_1p5M', '1.5 Mb/s'],
  ['hevc-1M5', '1.5 Mb/s'],
  ['avc_2500', '2500 kb/s'],
  ['avc_720p_2500', '2500 kb/s'],
  ['avc_2,500kbps', '2500 kb/s'],
  ['av1_5M', '5 Mb/s'],
  ['h264_5M', '5 Mb/s'],
  ['mpeg-2_5M', '5 Mb/s'],
  ['720p5M', undefined],
  ['avc_1080', undefined],
  ['av1_qp_128', undefined],
])('the condition %s has the bit rate %s', (name, rate) => expect(bitRateIn(name)).toBe(rate));

test.each([
  ['Bars_416x240_25fps_10b_420.yuv', { size: '416x240', pixelFormat: 'yuv420p10le', rate: 25 }],
  [
    'Fire_1920x1080p_50_10b_709_444.yuv',
    { size: '1920x1080', pixelFormat: 'yuv444p10le', rate: 50 },
  ],
  ['Park_3840x2160_60_P010.yuv', { size: '3840x2160', pixelFormat: 'p010le', rate: 60 }],
  ['mobcal_1080i25.yuv', { size: '1920x1080', rate: 25, scan: 'top-first' }],
  [
    'mobcal_1080i5994_8bit.yuv',
    { size: '1920x1080', pixelFormat: 'yuv420p', rate: 29.97, scan: 'top-first' },
  ],
  [
    'src13_ref__525.yuv',
    { size: '720x486', pixelFormat: 'uyvy422', rate: 29.97, scan: 'bottom-first' },
  ],
])('the lab name %s gives its format', (name, format) => expect(rawFormatIn(name)).toEqual(format));

test.each([
  [['harbour_ref.y4m', 'meadow_ref.y4m']],
  [['originals/harbour.y4m', 'originals/meadow.y4m']],
  [['ref_harbour.y4m', 'ref_meadow.y4m']],
  [['harbour_1080p_orig.y4m', 'meadow_1080p_orig.y4m']],
])('%j are references, with nothing to compare yet', async (paths) => {
  const { design, guesses, toEncode } = await guessed(paths);
  expect([design.method, design.sources.map(({ name }) => name), toEncode]).toEqual([
    'dsis-1',
    ['harbour', 'meadow'],
    true,
  ]);
  expect(guesses.join()).toContain('nothing to compare yet');
});

test('stills are clips if there is no video, and numbered frames are one clip', async () => {
  const stills = await guessed([
    'cat/ref.png',
    'cat/q10.jpg',
    'cat/q11.jpg',
    'cat/q11.jpg.y4m',
    'dog/ref.png',
    'dog/q10.jpg',
  ]);
  expect(stills.lines).toEqual([
    'cat | q10 | cat/q10.jpg | cat/ref.png',
    'cat | q11 | cat/q11.jpg | cat/ref.png',
    'dog | q10 | dog/q10.jpg | dog/ref.png',
  ]);
  const moving = await guessed([
    'a/ref/1.png',
    'a/ref/2.png',
    'a/ref.frames.ppm',
    'a/avc.mp4',
    'a/plot.png',
  ]);
  expect(moving.lines).toEqual(['clips | avc | a/avc.mp4 | a/ref']);
});

test('a television room has a monitor and pads, which check takes though none is attached', async () => {
  const cwd = folderOf(['bus/original.y4m', 'bus/avc-2M.y4m']);
  const { stdout } = await greyroom(['init', 'clips', '--room', 'television'], { cwd });
  expect(stdout).toContain('greyroom keypads learn --rig rig.yaml');
  const env = { WAYLAND_DISPLAY: join(cwd, 'none') };
  const { json } = await greyroom(['check', 'design.yaml', '--rig', 'rig.yaml', '--json'], {
    cwd,
    env,
  });
  expect(json.ok).toBe(true);
  expect(json.problems.map(({ message }) => message).join(' ')).toMatch(/Wayland|libwayland/);
  expect(loadRig(join(cwd, 'rig.yaml')).rig).toMatchObject({
    outputs: [{ driver: 'monitor' }],
    keypads: { driver: 'usb', pads: [] },
  });
});
