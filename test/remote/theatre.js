// A real `greyroom serve` with a small test to show. The benchmark uses it too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'yaml';

const cli = join(import.meta.dirname, '../../dist/cli/main.js');
export const token = 'test-token-5f2c9e71';

/** This only catches a hang, and does so before the test's own limit, which cannot say where. */
export const patienceMs = 120_000;

/** Asks until the answer is truthy. */
export async function until(ask, awaited = () => String(ask)) {
  const hang = new Error();
  for (const start = performance.now(); performance.now() - start < patienceMs; await sleep(40)) {
    const answer = await ask();
    if (answer) return answer;
  }
  hang.message = `Waited in vain for ${awaited()}`;
  throw hang;
}

/** Writes a design of two sources by two conditions, with tiny clips. */
export function writeDesign(folder, changes = {}, file = 'design.yaml') {
  const design = {
    name: 'small',
    method: 'acr',
    mode: '576i50',
    sources: ['harbour', 'meadow'],
    conditions: [{ name: 'secret-high' }, { name: 'secret-low' }],
    reference: 'clips/{source}-original.y4m',
    clip: 'clips/{source}-{condition}.y4m',
    timing: { caption: '0.2s', vote: '0.2s' },
    stabilisation: 0,
    session: { length: '4h' },
    ...changes,
  };
  mkdirSync(join(folder, 'clips'), { recursive: true });
  [...design.sources, ...(design.training?.sources ?? [])].forEach((source, s) => {
    ['original', ...design.conditions.map(({ name }) => name)].forEach((condition, c) => {
      const frame = [Buffer.from('FRAME\n'), Buffer.alloc(64 * 48 * 1.5, 100 + 10 * s + c)];
      const header = Buffer.from('YUV4MPEG2 W64 H48 F25:1 Ip C420jpeg\n');
      const clip = Buffer.concat([header, ...Array(5).fill(frame).flat()]);
      writeFileSync(join(folder, `clips/${source}-${condition}.y4m`), clip);
    });
  });
  writeFileSync(join(folder, file), stringify(design));
  return join(folder, file);
}

/** The deep preroll rides out a busy machine. A cell may still be spoiled, and shown again. */
export function writeRig(folder, changes = {}) {
  writeFileSync(join(folder, 'rig.yaml'), stringify({ seats: 3, preroll: 30, ...changes }));
  return join(folder, 'rig.yaml');
}

/** Starts the server on free ports, and resolves once it listens. */
export async function serve(folder, args, env = { GREYROOM_TOKEN: token }, program = cli) {
  const flags = ['--data', join(folder, 'data'), '--port', '0', '--osc-port', '0', '--json'];
  const child = spawn(process.execPath, [program, 'serve', ...flags, ...args], {
    cwd: folder,
    env: { ...process.env, GREYROOM_TOKEN: '', ...env },
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => (printed[name] += text));
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  await until(() => printed.stdout.endsWith('}\n') || child.exitCode !== null || child.signalCode);
  const listening = JSON.parse(printed.stdout || '{}');
  if (!listening.url) throw new Error(`The server did not start:\n${printed.stderr}`);
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  return {
    ...listening,
    ...client(`http://127.0.0.1:${listening.port}`, token),
    printed,
    stop,
    pid: child.pid,
  };
}

export function client(url, bearer) {
  const request = (path, init = {}) =>
    fetch(url + path, { ...init, headers: { Authorization: `Bearer ${bearer}`, ...init.headers } });
  const json = async (path, init) => {
    const response = await request(path, init);
    return { ...(await response.json()), http: response.status };
  };
  const post = (path, body) => json(path, { method: 'POST', body: JSON.stringify(body) });
  const state = () => json('/api/state');
  return {
    request,
    json,
    post,
    state,
    command: (name, args) => post(`/api/commands/${name}`, args),
    stateWhen(test) {
      let now;
      return until(
        async () => test((now = await state())) && now,
        () => `${test}. The show is ${now.phase} at cell ${now.cell}: ${now.reason}`,
      );
    },
    async seatToken(seat) {
      const { cards } = await json('/api/keypad-cards');
      return cards.find((card) => card.seat === seat).url.split('#')[1];
    },
    /** Calls back with each server-sent event, until the returned function is called. */
    async follow(path, onEvent) {
      const stopping = new AbortController();
      const { body } = await request(path, { signal: stopping.signal });
      readEvents(body, onEvent).catch(() => undefined);
      return () => stopping.abort();
    },
  };
}

async function readEvents(body, onEvent) {
  let unread = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const events = (unread + text).split('\n\n');
    unread = events.pop();
    for (const event of events)
      onEvent(...event.split('\n').map((line) => line.replace(/^\w+: /, '')));
  }
}
