import { resolve } from 'node:path';
import { systemClock } from '../common/clock.js';
import { latestDesignFile } from '../record/find.js';
import { designFolders } from '../remote/design-folders.js';
import { type Remote, startRemote } from '../remote/start.js';
import { loadToken } from '../remote/tokens.js';
import type { OpenShow } from '../show/open-show.js';
import { mustRun } from '../show/run-through.js';
import { childJobs } from './jobs.js';
import { type ControllerOptions, openController } from './open-controller.js';
import { openSetUp } from './setup/open-set-up.js';

export interface ServerOptions extends Omit<ControllerOptions, 'resolveDesign'> {
  /** If it fails its checks, nothing starts. By default, the data folder's latest. */
  design?: string;
  /** In place of the rig's. 0 picks a free port. */
  port?: number;
  oscPort?: number;
}

export interface Server extends Omit<Remote, 'close'> {
  controller: OpenShow;
  /** Absent when the token came from GREYROOM_TOKEN. */
  tokenFile?: string;
  close(): Promise<void>;
}

/** The controller, with the console, HTTP and OSC in front of it. */
export async function startServer({
  design,
  port,
  oscPort,
  ...options
}: ServerOptions): Promise<Server> {
  const { rig, log } = options;
  const { remote } = rig.rig;
  const config = {
    ...remote,
    port: port ?? remote.port,
    osc: { ...remote.osc, port: oscPort ?? remote.osc.port },
  };
  const dataFolder = resolve(options.dataFolder);
  const { token, file: tokenFile } = loadToken(dataFolder, process.env.GREYROOM_TOKEN);
  const folders = remote.designs.map((folder) => resolve(rig.folder, folder));
  const designs = designFolders(folders);
  const controller = await openController({
    ...options,
    dataFolder,
    resolveDesign: designs.resolve,
  });
  const closing = new AbortController();
  try {
    // Before anything listens, so that no client takes a test that is coming back for an idle one.
    if (design === undefined) await resume(controller, dataFolder);
    else await mustRun(controller, 'load', { design });
    const jobs = childJobs(controller, rig.file && resolve(rig.file), closing.signal);
    const setUp = openSetUp(controller, {
      rig,
      folders,
      dataFolder,
      rehearsal: controller.rehearsal,
    });
    const { folder } = rig;
    const server = await startRemote({
      controller,
      config,
      folder,
      token,
      designs,
      jobs,
      setUp,
      log,
      clock: systemClock,
    });
    return {
      ...server,
      controller,
      tokenFile,
      close() {
        server.close();
        closing.abort();
        setUp.close();
        return controller.close();
      },
    };
  } catch (error) {
    await controller.close();
    throw error;
  }
}

/** A service that restarts comes back to its test. If that cannot load, the state says why. */
async function resume(controller: OpenShow, dataFolder: string): Promise<void> {
  const { file, problems } = latestDesignFile(dataFolder, controller.rehearsal);
  const loaded = file && (await controller.dispatch('load', { design: file }, { via: 'cli' }));
  if (loaded && !loaded.ok) {
    const message = 'This design was the last in use. Its votes and its place are kept.';
    const remedy =
      'Mend the errors, and load it again. The console can decode clips, under Set up.';
    problems.push({ severity: 'note', file, message, remedy });
  }
  controller.report(problems);
}
