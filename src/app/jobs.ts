import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { constants, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../common/package-path.js';
import { InputError, type Problem, RunError } from '../common/problem.js';
import { takeTurns } from '../common/turns.js';
import type { DownloadName } from '../remote/api.js';
import type { Asked, Jobs } from '../remote/context.js';
import type { Controller } from '../show/controller.js';

const main = packagePath('dist/cli/main.js');
const panelReader = packagePath('dist/app/read-panel-job.js');
const timeoutMs = 300_000;

/** Runs our own commands, one at a time and at a low priority, so that no frame waits. */
export function childJobs(
  controller: Controller,
  rigFile: string | undefined,
  signal: AbortSignal,
): Jobs {
  const queue = takeTurns();

  function inTurn<T>(job: (folder: string) => Promise<T>): Promise<T> {
    return queue(async () => {
      const folder = await mkdtemp(join(tmpdir(), 'greyroom-'));
      return job(folder).finally(() => rm(folder, { recursive: true, force: true }));
    });
  }

  /** The command that makes a download, and the file that it leaves in `folder`. */
  function recipe(name: DownloadName, folder: string): { args: string[]; file: string } {
    const { design, panel } = controller.state();
    const record = controller.recordFile() ?? '';
    const output = ['-o', join(folder, name)];
    const rig = rigFile ? ['--rig', rigFile] : [];
    const args = {
      'report.html': ['analyse', record, '--report', folder],
      'votes.csv': ['export', record, '--format', 'csv', ...output],
      'votes.xlsx': ['export', record, '--format', 'xlsx', ...output],
      'score-sheets.pdf': ['sheets', design?.file ?? '', ...rig, `--panel=${panel}`, '-o', folder],
      'record.sqlite': ['backup', record, ...output],
    }[name];
    const file = name === 'score-sheets.pdf' ? `panel-${panel}-${name}` : name;
    return { args, file: join(folder, file) };
  }

  return {
    results: (asked) =>
      inTurn(() => run([main, 'analyse', controller.recordFile() ?? '', ...flags(asked)], signal)),
    download: (name, asked) =>
      inTurn(async (folder) => {
        const { args, file } = recipe(name, folder);
        await run([main, ...args, ...flags(asked)], signal);
        return readFile(file);
      }),
    readPanel: (name, bytes) =>
      inTurn(async (folder) => {
        const file = join(folder, 'upload');
        await writeFile(file, bytes);
        const request = JSON.stringify({ file, name, panel: controller.state().panel });
        return run([panelReader, request], signal);
      }),
  };
}

const flags = ({ pseudonyms, by }: Asked = {}): string[] => [
  ...(pseudonyms ? ['--pseudonyms'] : []),
  ...(by ? [`--by=${by}`] : []),
  '--json',
];

/** The JSON that a child prints, or its error. */
function run<T>(args: string[], signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const options = { signal, timeout: timeoutMs, maxBuffer: 2 ** 27 };
    const child = execFile(process.execPath, args, options, (failure, stdout) => {
      const printed = parse(stdout);
      if (!failure && printed) resolve(printed as T);
      else if (printed?.problems) reject(new InputError(printed.problems));
      else reject(new RunError(printed?.error ?? 'The job was stopped before it had finished.'));
    });
    try {
      if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // It has already ended, and the callback says how.
    }
  });
}

function parse(stdout: string): { error?: string; problems?: Problem[] } | undefined {
  try {
    return JSON.parse(stdout) as object;
  } catch {
    return undefined;
  }
}
