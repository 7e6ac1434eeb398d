import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { lstatSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { methodNames } from '../../src/design/methods/index.js';
import { loadRunningOrder } from '../../src/preflight/load-design.js';
import { loadRig } from '../../src/rig/load.js';
import { requests } from '../../src/scaffold/setup/schemas.js';
import { tasks } from '../../src/scaffold/setup/tasks.js';
import { saveStarters } from '../../src/scaffold/starter/save.js';
import { starterDesign } from '../../src/scaffold/starter/starter-design.js';
import { writeDesign, writeRig } from '../remote/theatre.js';
import { scratch } from '../support/scratch.js';

vi.mock('node:fs', async (original) => ({
  ...(await original()),
  statfsSync: () => ({ bavail: 100_000, bsize: 4096 }),
}));

/** A design folder with a design and its clips, beside a folder that is none of the rig's. */
function room(changes) {
  const [folder, outside] = [scratch(), scratch()];
  const file = writeDesign(folder, changes);
  const around = { rig: loadRig(), folders: [folder], dataFolder: outside, rehearsal: false };
  const ask = async (name, sent) => {
    const { sent: question, answer } = requests[name];
    return answer.parse(await tasks[name](question.parse(sent), around));
  };
  return { folder, outside, file, around, ask, text: readFileSync(file, 'utf8') };
}

describe('a draft', () => {
  it('starts as the very file that init writes', async () => {
    const { folder, file, ask } = room();
    rmSync(file);
    const starter = await starterDesign(join(folder, 'clips'), folder);
    const { text, guesses } = await ask('guess', { folder: join(folder, 'clips') });
    expect(text).toBe(readFileSync(saveStarters(folder, starter).design, 'utf8'));
    expect(guesses).toEqual(starter.guesses);
  });

  it('has the running time of its plan, and a grid that shows what is missing', async () => {
    const { folder, file, text, ask } = room({ method: 'dsis-1', timing: { vote: '20s' } });
    const changes = [
      { path: ['session', 'length'], value: '1min' },
      { from: ['sources', 0], path: ['training', 'sources'] },
    ];
    const review = await ask('review', { file, text, changes });
    writeFileSync(file, review.text);
    const { sessions } = (await loadRunningOrder(file)).planFor(1);
    // Two captions of 2 s, two clips of 0.2 s and the vote.
    const session = { cells: 2, seconds: 2 * 24.4 };
    expect(review.runningTime).toMatchObject({ sessions: [session, session], estimated: false });
    expect(sessions.map(({ frames }) => frames / 25)).toEqual([48.8, 48.8]);

    rmSync(join(folder, 'clips/meadow-secret-low.y4m'));
    writeFileSync(join(folder, 'clips/harbour-secret-high.y4m'), 'YUV4MPEG2 W');
    const { grid, runningTime, problems } = await ask('review', { file, text: review.text });
    expect(grid.conditions).toEqual(['reference', 'secret-high', 'secret-low']);
    expect(
      grid.sources.map((it) => [it.name, it.path, it.clips.map(({ state }) => state)]),
    ).toEqual([
      ['meadow', ['sources', 0], ['ready', 'ready', 'missing']],
      ['harbour', ['training', 'sources', 0], ['ready', 'faulty', 'ready']],
    ]);
    expect(runningTime).toMatchObject({ sessions: [session, session], estimated: true });
    expect(problems[0].message).toBe('The clip of "meadow" under "secret-low" is missing.');
  });

  it('shows each method as the planner lays its cell out', async () => {
    const { file, text, ask } = room({ timing: undefined, language: 'de' });
    const { methods } = await ask('review', { file, text });
    expect(methods.map(({ name }) => name)).toEqual(methodNames);
    for (const { name, segments } of methods) {
      writeFileSync(file, text.replace('method: acr', `method: ${name}`));
      const [cell] = (await loadRunningOrder(file)).planFor(1).sessions[0].cells;
      expect(segments.map((it) => [it.name, Math.round(it.seconds * 25), it.caption])).toEqual(
        cell.segments.map(({ name, frames, content }) => [name, frames, content.text]),
      );
    }
    const pictures = (name) =>
      methods.find((it) => it.name === name).segments.flatMap((it) => it.pictures);
    expect(['dsis-1', 'pair', 'evp'].map(pictures)).toEqual([
      ['reference', 'test'],
      ['either', 'either'],
      ['reference', 'test', 'test'],
    ]);
  });

  it('gives its fields as they were typed, and says which question is at fault', async () => {
    const { file, text, ask } = room();
    const questions = `questionnaire:
  - { id: a, kind: choice, text: 007, options: [1.0, no], optional: yes }
  - id: b
    kind: number
    text: Age
    min: many
    max: 9\n`;
    const { fields, problems } = await ask('review', { file, text: text + questions });
    expect(fields.questionnaire).toMatchObject([
      { text: '007', options: ['1.0', 'no'], optional: true },
      { min: 'many', max: '9' },
    ]);
    expect(problems[0].place).toMatch(/^line \d+, question 2$/);
    expect(await ask('review', { file, text: 'method: [' })).not.toHaveProperty('fields.name');
  });
});

it('decodes nothing onto the last of the disk that holds the votes', async () => {
  const { folder, around } = room();
  await expect(tasks.decode(join(folder, 'a.mp4'), around, String)).rejects.toThrow('500 MB');
});

describe('saving', () => {
  it('asks before it replaces another design, or a change made meanwhile', async () => {
    const { folder, file, text, ask } = room();
    const { version } = await ask('open', { design: 'design.yaml' });
    const mine = `${text}# mine\n`;
    expect((await ask('save', { file, text: mine })).warnings).toEqual([
      'Another design is saved as design.yaml. It will be lost.',
    ]);
    writeFileSync(file, `${text}# theirs\n`);
    const { warnings, confirm } = await ask('save', { file, text: mine, version });
    expect(warnings[0]).toContain('has been changed since you opened it');
    writeFileSync(file, `${text}# theirs again\n`.replaceAll('\n', '\r\n'));
    chmodSync(file, 0o660);
    const again = await ask('save', { file, text: mine, version, confirm });
    expect([again.saved, readFileSync(file, 'utf8')]).toEqual([
      false,
      expect.stringContaining('again'),
    ]);

    const saved = await ask('save', { file, text: mine, version, confirm: again.confirm });
    expect(readFileSync(file, 'utf8')).toBe(mine.replaceAll('\n', '\r\n'));
    expect(statSync(file).mode & 0o777).toBe(0o660);
    expect(await ask('save', { file, text, version: saved.version })).toMatchObject({
      saved: true,
    });
    expect(readdirSync(folder)).toEqual(['clips', 'design.yaml']);
  });

  it('writes through a link that stays within the folders', async () => {
    const { folder, file, text, ask } = room();
    symlinkSync(file, join(folder, 'today.yaml'));
    const opened = await ask('open', { design: 'today.yaml' });
    await ask('save', { ...opened, text: `${text}seed: 2\n` });
    expect(readFileSync(file, 'utf8')).toContain('seed: 2');
    expect(lstatSync(opened.file).isSymbolicLink()).toBe(true);
  });

  it('neither opens nor replaces a rig', async () => {
    const { folder, text, ask } = room();
    const file = writeRig(folder);
    await expect(ask('open', { design: 'rig.yaml' })).rejects.toThrow('no design of this name');
    await expect(ask('save', { file, text })).rejects.toThrow('is never replaced');
  });
});

describe("what lies outside the rig's design folders", () => {
  const { folder, outside, text, around, ask } = room();
  const theirs = writeDesign(outside);
  const up = `${folder}/../${outside.split('/').pop()}`;
  symlinkSync(outside, join(folder, 'out'));
  symlinkSync(theirs, join(folder, 'linked.yaml'));
  symlinkSync(join(outside, 'new.yaml'), join(folder, 'dangling.yaml'));
  symlinkSync(join(outside, 'clips'), join(folder, 'clips/more'));
  const ways = [outside, up, join(folder, 'out'), '.'];

  it('is not written to', async () => {
    mkdirSync(join(folder, 'folder.yaml'));
    const names = ['linked.yaml', 'dangling.yaml', 'folder.yaml', '.a.yaml', 'a.sh', 'a\n.yaml'];
    for (const file of [
      ...ways.map((it) => `${it}/new.yaml`),
      ...names.map((it) => join(folder, it)),
    ])
      await expect(ask('save', { file, text: `${text}# new\n` }), file).rejects.toThrow(
        /not within|not a file|will not do/,
      );
    expect([existsSync(join(outside, 'new.yaml')), readFileSync(theirs, 'utf8')]).toEqual([
      false,
      text,
    ]);
  });

  it('gets no decoded copy', async () => {
    symlinkSync(theirs, join(folder, 'a.mp4.y4m'));
    for (const path of [...ways, folder].map((it) => `${it}/a.mp4`))
      await expect(tasks.decode(path, around, String), path).rejects.toThrow('not within');
  });

  it('is not listed, scanned, opened or pictured', async () => {
    for (const way of ways) {
      for (const name of ['folder', 'guess'])
        await expect(ask(name, { folder: way })).rejects.toThrow('not within');
      const path = `${way}/clips/meadow-original.y4m`;
      await expect(ask('thumbnail', { path })).rejects.toThrow('not within');
    }
    await expect(ask('open', { design: 'linked.yaml' })).rejects.toThrow('no design');
    const clips = join(folder, 'clips');
    const note = expect.stringContaining('1 link leading out');
    expect(await ask('folder', { folder: clips })).toMatchObject({
      parent: folder,
      folders: [],
      clips: 6,
      notes: [note],
    });
    expect((await ask('folder', { folder })).parent).toBeUndefined();
    expect(await ask('guess', { folder: clips })).toMatchObject({
      leftOut: [],
      guesses: expect.arrayContaining([note]),
    });
  });
});
