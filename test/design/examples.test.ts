import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';
import { loadDesign } from '../../src/preflight/load-design.js';
import { inspectDesign, readDesign } from '../../src/preflight/read-design.js';
import { modeNamed } from '../../src/video/modes.js';
import { perSecond } from '../../src/video/rate.js';
import { parseYaml } from '../../src/formats/yaml/read.js';
import { planPanel } from '../../src/design/planner/index.js';
import { clipSpec, referenceSpec, stimuliOf } from '../../src/design/stimuli.js';
import { writeDpxSequence } from '../support/write-dpx.js';
import { loadRig } from '../../src/rig/load.js';
import { greyroom, projectRoot } from '../support/cli.js';
import { writeStandIn } from '../support/designs.js';
import { scratch } from '../support/scratch.js';
import { cellsOf } from './plans.js';

const examples = join(projectRoot, 'rig-config/designs');

// The number of stimuli in each paper's table, and the sessions that they take.
const expected = {
  'cinema-sequential.yaml': { tests: 64, sessions: 4, rig: 'theatre' },
  'cinema-split-screen.yaml': { tests: 64, sessions: 2, rig: 'theatre' },
  'expert-viewing.yaml': { tests: 12, sessions: 1 },
  'flicker.yaml': { tests: 54, sessions: 1 },
  'hd-1080i.yaml': { tests: 12, sessions: 1 },
  'hd-1080p.yaml': { tests: 18, sessions: 1 },
  'hd-720p.yaml': { tests: 18, sessions: 1 },
  'jnd.yaml': { tests: 18, sessions: 1 },
  'monitor-study.yaml': { tests: 24, sessions: 2, rig: 'reference-monitor' },
  'multimedia-baseline.yaml': { tests: 64, sessions: 3, rig: 'four-station-lab' },
  'multimedia-main.yaml': { tests: 64, sessions: 3, rig: 'four-station-lab' },
  'pairs-adaptive.yaml': { tests: 36, sessions: 1 },
  'pairs-all.yaml': { tests: 30, sessions: 1 },
  'sd-486.yaml': { tests: 26, sessions: 1 },
  'sd-576.yaml': { tests: 26, sessions: 1 },
};

/** The plan with clips as long as the papers' were. */
function fullPlan({ design, folder }) {
  const measured = (clip, { name }) => {
    const rate = clip.rate ?? modeNamed(design.mode).rate;
    const seconds = /^(van|bicycle)/.test(name) ? 30 : design.name === 'jnd' ? 2 : 10;
    return { clip, rate, frames: Math.round(seconds * perSecond(rate)) };
  };
  const stimuli = stimuliOf(design).map((stimulus) => ({
    ...stimulus,
    test: measured(clipSpec(design, folder, stimulus), stimulus.source),
    reference: measured(referenceSpec(design, folder, stimulus.source), stimulus.source),
  }));
  return planPanel(design, stimuli, 1);
}

async function writeClip({ path, size, rate }, mode, noise, frames) {
  if (path.endsWith('.y4m')) return writeStandIn(path, { frames, rate: rate ?? mode.rate, noise });
  if (path.endsWith('.yuv')) {
    frames = Math.max(1, Math.round(perSecond(rate) / 15));
    mkdirSync(dirname(path), { recursive: true });
    return writeFileSync(path, Buffer.alloc(size.width * size.height * 1.5 * frames, 90 + noise));
  }
  const frame = new Uint16Array(48 * 32 * 3).fill(400 + 4 * noise);
  return writeDpxSequence(path, { width: 48, height: 32, rate }, [frame]);
}

/** A copy with a few frames for each clip and vote, and no other captions. */
async function withStandIns(name) {
  const file = join(scratch(), name);
  const keys = parseYaml(readFileSync(join(examples, name), 'utf8'), name, z.looseObject({}));
  const timing = { caption: 0, vote: '100ms' };
  const small = keys.method === 'flicker' && {
    sources: keys.sources.map(({ name }) => ({ name, crop: '32x16+8+8' })),
    timing: { ...timing, flicker: '1ms' },
    rounds: 1,
  };
  // Where an adaptive test ends is not known beforehand, unless it is at its budget.
  const whole = keys.adaptive && { adaptive: { budget: keys.adaptive.budget } };
  writeFileSync(file, stringify({ ...keys, timing, ...small, ...whole }));
  const { design, folder } = readDesign(file);
  const [mode, frames] = [modeNamed(design.mode), small ? 2 : 1];
  for (const [i, stimulus] of stimuliOf(design).entries()) {
    await writeClip(referenceSpec(design, folder, stimulus.source), mode, 0, frames);
    await writeClip(
      clipSpec(design, folder, stimulus),
      mode,
      stimulus.condition.mix ? 34 : 1 + (i % 30),
      frames,
    );
  }
  return file;
}

it('has an expectation for every example', () => {
  expect(readdirSync(examples).sort()).toEqual(Object.keys(expected));
});

describe.each(Object.entries(expected))('%s', (name, { tests, sessions, rig }) => {
  it("keeps every order rule with clips of the paper's length", () => {
    const { read, problems } = inspectDesign(join(examples, name));
    expect(problems).toEqual([]);
    const plan = fullPlan(read);
    expect(plan.warnings).toEqual([]);
    expect(cellsOf(plan, 'test')).toHaveLength(tests);
    expect(plan.sessions).toHaveLength(sessions);
  });

  it('passes its checks and rehearses to the end on stand-in clips', async () => {
    const file = await withStandIns(name);
    const room = loadRig(rig && join(projectRoot, `rig-config/${rig}.yaml`));
    const cells = cellsOf((await loadDesign(file, room)).planFor(1));
    const data = scratch();
    const twoSeats = join(data, 'rig.yaml');
    writeFileSync(twoSeats, 'seats: 2');
    const run = await greyroom([
      'rehearse',
      file,
      '--rig',
      twoSeats,
      '--data',
      data,
      '--fast',
      '--json',
    ]);
    const frames = cells.reduce((sum, cell) => sum + cell.frames, 0);
    expect(run.json).toMatchObject({
      cells: { shown: cells.length, spoiled: 0 },
      frames: { shown: frames, late: 0, dropped: 0 },
    });
    expect(run.json.votes.recorded).toBeGreaterThan(cells.length);
  });
});

it('gives a method its own defaults', () => {
  const { timing, session } = readDesign(join(examples, 'expert-viewing.yaml')).design;
  expect([timing.caption, session.length]).toEqual([0.5, 20 * 60]);
});
