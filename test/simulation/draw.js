// A design and a room, drawn from a seed.
import { planPanel } from '../../dist/design/planner/index.js';
import { designSchema } from '../../dist/design/schema.js';
import { stimuliOf } from '../../dist/design/stimuli.js';
import { rigSchema } from '../../dist/rig/schema.js';
import { chance } from './world.js';

const methods = ['acr', 'acr-hr', 'dsis-1', 'ccr', 'pair', 'dscqs', 'ds3pds'];
const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);

/** In place of the usual keys, on one day in three. */
function drawPairs(random) {
  if (random.odds(2 / 3)) return {};
  const pairs = {
    method: random.pick(['pair', 'ccr']),
    layout: random.pick(['sequential', 'side-by-side', 'split']),
    reference: '{source}',
  };
  // Every interval is soon narrower than the greater width.
  const adaptive = {
    budget: 4 + random.below(2),
    block: 1 + random.below(3),
    width: random.pick([undefined, 0.01, 50]),
  };
  return random.pick([
    { ...pairs, pairs: 'all', sources: ['s0'], conditions: names('c', 2) },
    { ...pairs, pairs: 'adaptive', adaptive, repeats: 0, sources: names('s', 1 + random.below(2)) },
    {
      ...pairs,
      pairs: 'adaptive',
      adaptive,
      repeats: 0,
      sources: ['s0'],
      conditions: names('c', 2),
    },
    { method: 'evp', conditions: names('c', 2) },
    {
      method: 'flicker',
      sources: ['s0'],
      conditions: ['c0', { name: 'c1', control: true }],
      rounds: 2,
    },
  ]);
}

/** What comes before and after the test itself. */
function drawSurroundings(random) {
  const training = { sources: ['t0'], cells: 1 + random.below(2), pause: random.odds(0.8) };
  const questionnaire = [
    { id: 'age', text: 'Age?', kind: 'number', min: 0, max: 99 },
    { id: 'remark', text: 'Any remark?', kind: 'text', when: 'after' },
  ];
  return {
    language: random.pick(['en', 'de', 'ja']),
    ...(random.odds(0.3) && { training }),
    ...(random.odds(0.5) && { consent: 'Do you agree?', questionnaire }),
  };
}

export function drawTest(random) {
  const [clipFrames, captionFrames] = [3 + random.below(4), random.pick([2, 2, 3, 12])];
  const method = random.pick(captionFrames > 3 ? ['dsis-1', 'pair'] : methods);
  const voteFrames = random.pick([6, 10]);
  const keys = {
    ...{ name: 'day', method, mode: '1080p25', seed: random.below(1e6) },
    sources: names('s', 2),
    conditions: names('c', 1 + random.below(2)),
    stabilisation: random.below(3),
    repeats: random.below(2),
    timing: {
      caption: `${captionFrames * 40}ms`,
      vote: `${voteFrames * 40}ms`,
      flicker: '40ms',
      ...(random.odds(0.3) && { voteLimit: '800ms' }),
    },
  };
  Object.assign(keys, drawPairs(chance('pairs', keys.seed)), drawSurroundings(random));
  const load = (design) => {
    const measured = ({ name }, condition) => {
      return {
        clip: { path: `${name}/${condition}` },
        frames: clipFrames,
        rate: { num: 25, den: 1 },
      };
    };
    const stimuli = stimuliOf(design).map((it) => ({
      ...it,
      test: measured(it.source, it.condition.name),
      reference: measured(it.source, 'reference'),
    }));
    const plans = [];
    const planFor = (panel) => (plans[panel] ??= planPanel(design, stimuli, panel));
    return { file: '/design.yaml', text: '', design, problems: [], clips: [], planFor };
  };
  const design = designSchema.parse(keys);
  let loaded = load(design);
  if (random.odds(0.5)) {
    // Room for the opening cells and two more cells.
    const { frames } = loaded.planFor(1).sessions[0].cells[0];
    const length =
      (keys.stabilisation + (keys.training?.cells ?? 0) + 2.2) *
      (frames + (keys.timing.voteLimit ? 20 - voteFrames : 0)) *
      0.04;
    loaded = load({ ...design, session: { ...design.session, length } });
  }
  return { loaded, clipFrames, captionFrames, voteFrames, panels: 1 + random.below(2) };
}

export function drawRoom(random) {
  const seats = [1, 2, 3].slice(0, 1 + random.below(3));
  const voting = random.pick(['keypads', 'keypads', 'phones', 'phones', 'paper']);
  const levels = { house: 100, viewing: 0, vote: random.pick([0, 0, 30]), rest: 60, panic: 100 };
  const fade = random.pick([0, 120, 500]);
  const fades = { house: 2000, viewing: fade, vote: fade, rest: 1000, panic: 0 };
  const latency = random.below(3);
  const output = (name, watched = true) => ({ name, driver: 'decklink', latency, watched });
  const rig = rigSchema.parse({
    seats: seats.length,
    preroll: random.pick([3, 5, 8]),
    outputs: [output('a'), ...random.pick([[], [], [output('b')], [output('monitor', false)]])],
    keypads: { driver: 'hub' },
    lights: [{ name: 'ceiling', driver: 'hub', output: 1 }],
    scenes: Object.fromEntries(
      Object.keys(levels).map((name) => [
        name,
        { levels: { ceiling: levels[name] }, fade: fades[name] / 1000 },
      ]),
    ),
  });
  const projector = random.odds(0.5);
  return {
    rig,
    seats,
    voting,
    levels,
    fades,
    latency,
    projector,
    screens: voting !== 'paper' && random.odds(0.015),
    named: voting === 'paper' || random.odds(0.6),
  };
}
