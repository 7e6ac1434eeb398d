import type { Clock } from '../common/clock.js';
import type { Logger } from '../common/log.js';
import type { Problem } from '../common/problem.js';
import type { Viewer } from '../design/viewer.js';
import type { RemoteConfig } from '../rig/remote.js';
import type { Controller } from '../show/controller.js';
import type { DownloadName } from './api.js';
import type { DesignFolders } from './design-folders.js';
import type { Dispatch } from './dispatch.js';
import type { SetUp } from './http/setup-routes.js';
import type { StateFeed } from './state-feed.js';

/** As the flags `--pseudonyms` and `--by`. */
export interface Asked {
  pseudonyms?: boolean;
  by?: string;
}

/** Work that is too slow for the show's process. Bad input is an InputError. */
export interface Jobs {
  results(asked?: Asked): Promise<unknown>;
  download(name: DownloadName, asked?: Asked): Promise<Buffer>;
  readPanel(fileName: string, bytes: Buffer): Promise<{ viewers: Viewer[]; problems: Problem[] }>;
}

export interface RemoteOptions {
  controller: Controller;
  config: RemoteConfig;
  /** The rig's folder, which its paths are relative to. */
  folder: string;
  token: string;
  designs: DesignFolders;
  jobs: Jobs;
  setUp: SetUp;
  clock: Clock;
  log: Logger;
}

/** What HTTP and OSC share. */
export interface RemoteContext extends RemoteOptions {
  dispatch: Dispatch;
  feed: StateFeed;
}
