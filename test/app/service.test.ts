import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { serviceFiles } from '../../src/app/service-files.js';
import { loadRig } from '../../src/rig/load.js';
import { cliPath, greyroom } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const dropIn = '/etc/systemd/system/greyroom.service.d/10-paths.conf';

describeWith(['systemd'], 'install-service', () => {
  const root = scratch();
  const unit = join(root, 'etc/systemd/system/greyroom.service');
  const rig = join(root, 'etc/greyroom/rig.yaml');
  const verify = () =>
    spawnSync('systemd-analyze', ['verify', '--recursive-errors=no', unit], { encoding: 'utf8' });
  beforeAll(async () =>
    expect((await greyroom(['install-service', '--root', root])).status).toBe(0),
  );

  test('writes a unit that systemd accepts without a word, and that starts this Greyroom', () => {
    expect(verify()).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(root, dropIn), 'utf8')).toContain(
      `ExecStart="${realpathSync(process.execPath)}" "${realpathSync(cliPath)}" serve --rig`,
    );
  });

  test("the unit's exposure is at most 2.5 out of 10 on systemd's scale", () => {
    const args = ['security', '--offline=true', '--threshold=25', unit];
    expect(spawnSync('systemd-analyze', args).status).toBe(0);
  });

  test('the service has a user of its own, who may open serial ports', () => {
    const args = [`--root=${root}`, '--dry-run', 'greyroom.conf'];
    const { status, stderr } = spawnSync('systemd-sysusers', args, { encoding: 'utf8' });
    expect(status).toBe(0);
    expect(stderr).toMatch(/Creating user '?greyroom/);
    expect(stderr).toContain('dialout');
  });

  test('udev gives the hub the name that a rig expects', () => {
    writeFileSync(join(root, 'hub.yaml'), 'keypads: { driver: hub }');
    const rules = readFileSync(join(root, 'etc/udev/rules.d/70-greyroom.rules'), 'utf8');
    const [, name] = /SYMLINK\+="(.*?)"/.exec(rules);
    expect(loadRig(join(root, 'hub.yaml')).rig.keypads.port).toBe(`/dev/${name}`);
    const named = [
      ...rules.matchAll(/idVendor}=="(.*?)".*idProduct}=="(.*?)".*SYMLINK\+="(.*?)"/g),
    ];
    const nameOf = (...ids) =>
      named.find((rule) => ids.every((id, i) => rule[i + 1].split('|').includes(id)))?.[3];
    // A Mega, a copy with a CH340, and an Uno.
    expect([nameOf('2341', '0042'), nameOf('1a86', '7523'), nameOf('2341', '0043')]).toEqual([
      name,
      name,
      undefined,
    ]);
  });

  test('writes a rig that loads, and keeps it the next time', async () => {
    expect(loadRig(rig).rig.remote.designs).toEqual(['/srv/greyroom']);
    expect(readFileSync(join(root, dropIn), 'utf8')).toContain('\nReadWritePaths="-/srv/greyroom"');
    const mine = 'remote: { designs: ["/home/lab/100% tests"] }\n';
    writeFileSync(rig, mine);
    await greyroom(['install-service', '--root', root]);
    expect(readFileSync(rig, 'utf8')).toBe(mine);
    expect(readFileSync(join(root, dropIn), 'utf8')).toContain(
      '\nBindPaths="-/home/lab/100%% tests"',
    );
    expect(verify()).toMatchObject({ status: 0, stderr: '' });
  });

  test('gives a rig with a monitor a kiosk, and keeps its settings the next time', async () => {
    const own = scratch();
    const settings = join(own, 'etc/greyroom/weston.ini');
    writeFileSync(join(own, 'tv.yaml'), 'outputs: [{ name: tv, driver: monitor }]');
    const install = () =>
      greyroom(['install-service', '--root', own, '--rig', join(own, 'tv.yaml')]);
    await install();
    expect(readFileSync(settings, 'utf8')).toContain('idle-time=0');
    writeFileSync(settings, 'mine');
    await install();
    expect(readFileSync(settings, 'utf8')).toBe('mine');
    expect(readFileSync(join(own, dropIn), 'utf8')).toMatch(
      /Wants=greyroom-kiosk.*WAYLAND_DISPLAY/s,
    );
    const kiosk = join(own, 'etc/systemd/system/greyroom-kiosk.service');
    const args = ['verify', '--recursive-errors=no', kiosk];
    expect(spawnSync('systemd-analyze', args, { encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('refuses a rig that the service could not start with', async () => {
    const empty = scratch();
    writeFileSync(join(root, 'bad.yaml'), 'seats: 99');
    const args = ['install-service', '--root', empty, '--rig', join(root, 'bad.yaml')];
    expect((await greyroom(args)).status).toBe(2);
    expect(readdirSync(empty)).toEqual([]);
  });
});

test('only what the service needs of a home folder is opened to it', () => {
  const host = { node: '/home/lab/.nvm/bin/node', rig: '/srv/rig.yaml', folders: ['/mnt/clips'] };
  const text = serviceFiles(host)[dropIn];
  expect(text).toContain('BindReadOnlyPaths="-/home/lab/.nvm/bin/node"');
  expect(text).not.toMatch(/Paths="-\/(srv|mnt)/);
  expect(() => serviceFiles({ ...host, rig: '/a\nUser=root' })).toThrow('cannot hold "\\n"');
});
