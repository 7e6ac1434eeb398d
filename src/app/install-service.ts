import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { explainFileError, makeFolder } from '../common/files.js';
import { InputError, RunError } from '../common/problem.js';
import { loadRig } from '../rig/load.js';
import { activation, defaultDesigns, defaultRig, serviceFiles } from './service-files.js';
import { kioskSettings, openingDesigns, shipped } from './service-files.js';
import { outputDriverOf } from '../rig/output-drivers.js';
import { starterRig } from '../scaffold/starter/starter-rig.js';

export interface ServiceRequest {
  rig?: string;
  /** Folders of clips that the service must be able to read. */
  read?: string[];
  /** Only write the files, under this folder. */
  root?: string;
}

export interface InstalledService {
  files: string[];
  rig: string;
  enabled: boolean;
  /** The commands that are left for root to run. */
  next: string[];
}

export function installService(options: ServiceRequest): InstalledService {
  const live = options.root === undefined;
  if (live) checkHost();
  const root = options.root ?? '/';
  const needsRig = options.rig === undefined && !existsSync(join(root, defaultRig));
  const rig = resolve(options.rig ?? defaultRig);
  const { remote, outputs } = loadRig(needsRig ? undefined : (options.rig ?? join(root, rig))).rig;
  const designs = (needsRig ? [defaultDesigns] : remote.designs).map((path) =>
    resolve(dirname(rig), path),
  );
  const kiosk = outputs.some((output) => outputDriverOf(output).compositor);
  const { GREYROOM_SDI_DIR } = process.env;
  const files = serviceFiles({
    node: realpathSync(process.execPath),
    rig,
    kiosk,
    designs,
    folders: (options.read ?? []).map(existing),
    sdiFolder: GREYROOM_SDI_DIR && resolve(GREYROOM_SDI_DIR),
  });
  if (needsRig) files[defaultRig] = `${starterRig('1080p25')}  designs: [${defaultDesigns}]\n`;
  if (kiosk && !existsSync(join(root, kioskSettings))) files[kioskSettings] = shipped('weston.ini');

  // The service's own user must be able to read what root writes.
  process.umask(0o022);
  const written = Object.entries(files).map(([path, text]) => write(join(root, path), text));
  const usual = designs.includes(defaultDesigns);
  if (usual) makeFolder(join(root, defaultDesigns));
  const commands = [...activation, ...(usual ? openingDesigns : [])];
  if (live) commands.forEach(execute);
  const next = [...(live ? [] : commands), ['systemctl', 'restart', 'greyroom']].map((words) =>
    words.join(' '),
  );
  return { files: written, rig, enabled: live, next };
}

function checkHost(): void {
  const remedy = 'To see the files without installing them, give --root.';
  if (!existsSync('/run/systemd/system')) {
    throw new InputError({ message: 'This host does not run systemd.', remedy });
  }
  if (process.getuid?.() !== 0) {
    throw new InputError({ message: 'Installing a service needs root: use sudo.', remedy });
  }
}

function existing(folder: string): string {
  try {
    return realpathSync(folder);
  } catch (error) {
    throw explainFileError(error, folder);
  }
}

function write(file: string, text: string): string {
  try {
    makeFolder(dirname(file));
    writeFileSync(file, text);
    return file;
  } catch (error) {
    throw explainFileError(error, file);
  }
}

function execute([program, ...args]: string[]): void {
  const { status, error } = spawnSync(program!, args, { stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  const why = error ? ` (${error.message})` : '';
  throw new RunError(`"${program} ${args.join(' ')}" failed${why}. Mend that, and run this again.`);
}
