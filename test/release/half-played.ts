import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { readRecord } from '../../src/record/read.js';
import { loadRig } from '../../src/rig/load.js';
import { filesWith, forms } from '../record/support.js';
import { client, serve, writeDesign, writeRig } from '../remote/theatre.js';
import { scratch } from '../support/scratch.js';
import { openTheatre } from '../support/theatre.js';
import { resultsOf } from '../votes/support.js';

const viewers = ['stays', 'withdraws'].map((id, i) => ({ id, seat: i + 1 }));

/** The release shows some cells to two phones, makes a backup, and is killed. */
async function leaveHalfPlayed(release, folder, cells) {
  // This leaves the clips of the training.
  writeDesign(folder, { sources: ['park'] });
  const file = writeDesign(folder, {
    training: { sources: ['park'], cells: 2 },
    timing: { caption: '0.2s', vote: '0.2s', voteLimit: '60s' },
  });
  const server = await serve(
    folder,
    [file, '--rig', writeRig(folder, { keypads: { driver: 'browser' } })],
    undefined,
    release,
  );
  onTestFinished(() => server.stop());
  await server.command('seat-all', { viewers });
  const phones = [];
  for (const { seat } of viewers) {
    phones.push(client(`http://127.0.0.1:${server.port}`, await server.seatToken(seat)));
    onTestFinished(await phones.at(-1).follow('/api/keypad/events', () => {}));
  }
  const done = async () =>
    (await server.json('/api/history')).showings.filter(({ outcome }) => outcome === 'good').length;
  // A busy machine may spoil a cell, or pause the show.
  for (let last = 0; ;) {
    const { vote } = await server.stateWhen(
      (it) => it.phase !== 'running' || it.vote?.showing > last,
    );
    if (!vote) await server.command('go');
    else if ((await done()) >= cells) break;
    else {
      const press = { showing: (last = vote.showing), id: `press-${last}`, marks: [4] };
      for (const phone of phones) await phone.post('/api/keypad/vote', press);
    }
  }
  await server.command('backup');
  await server.stop('SIGKILL');
  return file;
}

/** `cells` is how many count when the release stops. The first two are training. */
export async function finishHalfPlayed(release, cells) {
  const folder = scratch();
  const file = await leaveHalfPlayed(release, folder, cells);
  const before = readRecord(join(folder, 'data/small.sqlite')).votes;
  expect(before.length).toBeGreaterThanOrEqual(2 * cells);

  const theatre = await openTheatre({ file, folder }, loadRig(join(folder, 'rig.yaml')).rig);
  expect(theatre.loaded).toMatchObject({ ok: true });
  expect(theatre.show.state().phase).toBe('paused');
  appendFileSync(file, stringify(forms));
  for (const [command, args] of [
    ['load', { design: file }],
    ['consent', { viewer: 'stays', given: true }],
    ['answers', { viewer: 'stays', answers: { age: 30 } }],
    ['erase', { viewer: 'withdraws' }],
  ]) {
    expect(await theatre.run(command, args), command).toMatchObject({ ok: true });
  }
  const stops = [];
  while (theatre.show.state().phase !== 'finished' && stops.length < 4) {
    await theatre.run('go');
    const { phase, pause } = await theatre.playOn(2);
    stops.push(pause?.cause ?? phase);
  }
  expect(stops).toEqual(cells < 2 ? ['training', 'finished'] : ['finished']);

  const kept = (votes) => votes.map(({ showing, viewer, marks }) => [showing.id, viewer, marks]);
  const earlier = kept(before.filter(({ viewer }) => viewer === 'stays'));
  expect(kept(theatre.record().votes).slice(0, earlier.length)).toEqual(earlier);
  expect(await resultsOf([theatre.file])).toMatchObject({
    stimuli: Array(4).fill({ n: 1 }),
    consent: { given: 1 },
    proof: [{ cells: { planned: 6, shown: 6 }, erasures: 1, changes: [] }],
  });
  await theatre.show.close();
  expect(filesWith(join(folder, 'data'), /withdraws/)).toEqual([]);
}
