import { readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { packagePath } from '../common/package-path.js';
import { InputError } from '../common/problem.js';

export const defaultRig = '/etc/greyroom/rig.yaml';
export const defaultDesigns = '/srv/greyroom';
const data = '/var/lib/greyroom';

export interface Host {
  /** All are absolute paths. */
  node: string;
  rig: string;
  /** Folders that the service must be able to read. */
  folders: string[];
  /** The rig's design folders, which the console's set-up writes to. */
  designs?: string[];
  /** Where `setup-sdi` was told to build. */
  sdiFolder?: string;
  /** The rig has a monitor, so the service needs a compositor. */
  kiosk?: boolean;
}

export const kioskSettings = '/etc/greyroom/weston.ini';
const kioskUnit = 'greyroom-kiosk.service';

export const shipped = (name: string): string =>
  readFileSync(packagePath(`systemd/${name}`), 'utf8');

/** The content of every file that makes the service, by the path that it is installed at. */
export function serviceFiles(host: Host): Record<string, string> {
  return {
    '/etc/systemd/system/greyroom.service': shipped('greyroom.service'),
    '/etc/systemd/system/greyroom.service.d/10-paths.conf': dropIn(host),
    '/etc/sysusers.d/greyroom.conf': shipped('greyroom.sysusers'),
    '/etc/udev/rules.d/70-greyroom.rules': shipped('70-greyroom.rules'),
    ...(host.kiosk && { [`/etc/systemd/system/${kioskUnit}`]: shipped(kioskUnit) }),
  };
}

/** What brings the files into force. None of it disturbs a service that is running. */
export const activation = [
  ['systemd-sysusers', 'greyroom.conf'],
  ['systemctl', 'daemon-reload'],
  ['systemctl', 'enable', 'greyroom.service'],
  ['udevadm', 'control', '--reload'],
  ['udevadm', 'trigger', '--subsystem-match=tty', '--subsystem-match=input'],
];

/** Lets the service write to the folder that the starter rig names, whoever owns it. */
export const openingDesigns = [
  ['chgrp', 'greyroom', defaultDesigns],
  ['chmod', 'g+rwxs', defaultDesigns],
];

const isInHome = (path: string): boolean => /^\/(home|root|run\/user)(\/|$)/.test(path);

function dropIn({ node, rig, folders, designs = [], sdiFolder, kiosk }: Host): string {
  const main = realpathSync(packagePath('dist/cli/main.js'));
  // The packages that Greyroom imports may lie anywhere in the outermost node_modules.
  const code = /^.*?\/node_modules(?=\/)/.exec(main)?.[0] ?? resolve(main, '../../..');
  const needed = [node, code, dirname(rig), ...folders, ...(sdiFolder ? [sdiFolder] : [])];
  const hidden = new Set(needed.filter((path) => isInHome(path) && !designs.includes(path)));
  const command = [quote(node), quote(main), 'serve', '--rig', quote(rig), '--data', data];
  return [
    '# Written by "greyroom install-service", which replaces it each time.',
    ...(kiosk ? ['[Unit]', `Wants=${kioskUnit}`, `After=${kioskUnit}`] : []),
    '[Service]',
    'ExecStart=',
    `ExecStart=${command.join(' ')}`,
    ...(sdiFolder ? [`Environment=${quote(`GREYROOM_SDI_DIR=${sdiFolder}`)}`] : []),
    ...(kiosk ? ['Environment=WAYLAND_DISPLAY=/run/greyroom-kiosk/wayland'] : []),
    ...[...hidden].map((path) => `BindReadOnlyPaths=${quote(`-${path}`)}`),
    ...designs.map((path) => `${isInHome(path) ? 'Bind' : 'ReadWrite'}Paths=${quote(`-${path}`)}`),
    '',
  ].join('\n');
}

function quote(path: string): string {
  const [bad] = /[\p{Cc}"'\\$:]/u.exec(path) ?? [];
  if (bad === undefined) return `"${path.replaceAll('%', '%%')}"`;
  throw new InputError({
    file: path,
    message: `A path for the service cannot hold ${JSON.stringify(bad)}.`,
    remedy: 'Rename it, or move it to a plainer path.',
  });
}
