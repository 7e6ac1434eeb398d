import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { projectRoot } from '../support/cli.js';
import { tinyDesign } from '../support/designs.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const work = scratch();
const repository = join(work, 'repository');
const sqlite = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
const slow = 900_000;

// As a user's shell would be: nothing of the npm that runs the tests, and no builds to borrow.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(cache|registry|nodedir|userconfig)$)|GREYROOM_|GIT_|NODE_(ENV|PATH))/.test(
          name,
        ),
    ),
  ),
  NODE_EXTRA_CA_CERTS: inject('extraCertificates'),
  npm_config_script_shell: join(work, 'shell'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

const envIn = (folder) => ({
  ...env,
  XDG_CACHE_HOME: join(folder, '.cache'),
  XDG_DATA_HOME: join(folder, '.data'),
});

const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env: envIn(cwd), maxBuffer: 2 ** 26 })).stdout;

/** A repository of the files as they stand, committed or not. */
async function snapshot() {
  const listed = await run(projectRoot, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of listed.split('\0').filter(Boolean)) {
    if (existsSync(join(projectRoot, file)))
      cpSync(join(projectRoot, file), join(repository, file));
  }
  const git = (...args) => run(repository, 'git', ...args);
  await git('init', '-q');
  await git('add', '.');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await git(...settings.flatMap((setting) => ['-c', setting]), 'commit', '-qm', 'Snapshot');
  // Greyroom's own scripts run, but not those of its dependencies: SQLite compiles for minutes.
  const shell = '#!/bin/sh\n[ "$npm_package_name" != greyroom ] || exec sh "$@"\n';
  writeFileSync(env.npm_config_script_shell, shell, { mode: 0o755 });
}

const url = `git+file://${repository}`;

/** Each installs into a folder, and gives the places of the package, its command and its dependencies. */
const sources = {
  // The other install proves that dist/ builds from nothing, so this one packs the checkout's.
  async 'a tarball, into a folder'(folder) {
    cpSync(join(projectRoot, 'dist'), join(repository, 'dist'), { recursive: true });
    const printed = await run(repository, 'npm', 'pack', '--pack-destination', work);
    writeFileSync(join(folder, 'package.json'), '{}');
    await run(folder, 'npm', 'install', join(work, printed.trim().split('\n').at(-1)));
    return ['node_modules/greyroom', 'node_modules/.bin/greyroom', '.'];
  },
  async 'a git URL, globally'(folder) {
    const refusal = await run(folder, 'npm', 'install', '-g', '--prefix', folder, url).catch(
      (error) => error.stderr,
    );
    const [remedy] = refusal.match(/npm pack .*/);
    const guide = readFileSync(join(projectRoot, 'docs/guides/install.md'), 'utf8');
    expect(guide).toContain(remedy.replace(/'.*'/, 'git+URL'));
    await run(folder, 'sh', '-c', `${remedy.replace('sudo ', '')} --prefix "$PWD"`);
    return ['lib/node_modules/greyroom', 'bin/greyroom', 'lib/node_modules/greyroom'];
  },
};

describeWith(['git', 'g++', 'gcc-avr', 'arduino-core-avr', 'avr-libc'], 'an install', () => {
  beforeAll(snapshot);

  describe.each(Object.keys(sources))('from %s', (source) => {
    const folder = scratch();
    let installed, bin, holder;
    const greyroom = async (...args) => JSON.parse(await run(folder, bin, ...args, '--json'));

    beforeAll(async () => {
      [installed, bin, holder] = (await sources[source](folder)).map((path) => join(folder, path));
      cpSync(join(projectRoot, sqlite), join(holder, sqlite));
    }, slow);

    test('has its licence and schemas, and nothing of the build', () => {
      expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toContain('MIT');
      const schemas = readdirSync(join(installed, 'dist/schemas'));
      expect(schemas).toEqual(['design.schema.json', 'rig.schema.json']);
      expect(existsSync(join(installed, 'dist/.build'))).toBe(false);
      expect(existsSync(join(holder, 'node_modules/vite'))).toBe(false);
    });

    test('has fewer than 300 packages', () => {
      const packages = readdirSync(folder, { recursive: true }).filter((path) =>
        /(^|\/)node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/.test(path),
      );
      expect(packages.length).toBeGreaterThan(100);
      expect(packages.length).toBeLessThan(300);
    });

    test('loads every command', async () => {
      const help = await run(folder, bin, '--help');
      // The help is written at the build, so it does not show that every import is there.
      const program = JSON.stringify(join(installed, 'dist/cli/program.js'));
      await run(folder, process.execPath, '-e', `import(${program}).then((it) => it.summaries())`);
      for (const file of readdirSync(join(projectRoot, 'src/cli/commands'))) {
        expect(help).toContain(`\n  ${file.replace('.ts', '')} `);
      }
    });

    test(
      'runs the demo',
      async () => {
        expect(await run(folder, bin, 'demo', '--fast')).toMatch(/MOS/);
      },
      slow,
    );

    // Both come from a tarball of the same files, so one is enough for the rest.
    if (source.includes('tarball')) return;

    test('takes votes through the bundled johnny-five', async () => {
      const station = '{ seat: 1, buttons: [2, 3, 4, 5, 6], led: 7, pen: 9 }';
      const rig = `seats: 1\nkeypads: { driver: simulated-firmata, stations: [${station}] }`;
      writeFileSync(join(folder, 'board.yaml'), rig);
      const { file } = tinyDesign({ sources: ['park'], timing: { caption: 0, vote: '2s' } });
      const { votes } = await greyroom('rehearse', file, '--rig', 'board.yaml', '--data', 'board');
      expect(votes.recorded).toBeGreaterThan(0);
    });

    test('serves the console and the keypad page, with all that they link to', async () => {
      const args = ['serve', '--data', 'data', '--port', '0', '--osc-port', '0', '--json'];
      const serve = spawn(bin, args, {
        cwd: folder,
        env: envIn(folder),
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      onTestFinished(() => serve.kill('SIGKILL'));
      const [said] = await Promise.race([once(serve.stdout, 'data'), once(serve, 'exit')]);
      const { url } = JSON.parse(said);
      for (const page of [new URL('/', url), new URL('/keypad', url)]) {
        const html = await (await fetch(page)).text();
        const links = [...html.matchAll(/(?:src|href)="(?!data:)(.+?)"/g)].map(([, link]) => link);
        expect(links).toContainEqual(expect.stringMatching(/\.js$/));
        for (const link of links) expect((await fetch(new URL(link, page))).status, link).toBe(200);
      }
    });

    test(
      'builds the SDI addon, and plays through it',
      async () => {
        await greyroom('setup-sdi', '--virtual-card');
        const rig = join(installed, 'rig-config/virtual-card.yaml');
        const { file } = tinyDesign({ sources: ['park'] });
        const { frames } = await greyroom(
          'rehearse',
          file,
          '--rig',
          rig,
          '--data',
          'data',
          '--fast',
        );
        expect(frames.shown).toBeGreaterThan(0);
      },
      slow,
    );

    test('builds the firmware', async () => {
      await greyroom('flash', 'seat', '-o', 'seat.hex');
      expect(readFileSync(join(folder, 'seat.hex'), 'utf8')).toMatch(/^:10.*:00000001FF/s);
    });

    test('prints sheets, and writes the service', async () => {
      expect((await greyroom('sheets', tinyDesign().file, '-o', 'sheets')).files).toHaveLength(6);
      await greyroom('install-service', '--root', 'root');
      const dropIn = join(folder, 'root/etc/systemd/system/greyroom.service.d/10-paths.conf');
      expect(readFileSync(dropIn, 'utf8')).toContain('node_modules/greyroom/dist/cli/main.js');
    });
  });
});
