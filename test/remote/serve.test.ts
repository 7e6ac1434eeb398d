import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { get } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { greyroom } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { client, serve, token, writeDesign, writeRig } from './theatre.js';

const freePorts = ['--port', '0', '--osc-port', '0'];

describe('serve', () => {
  it('makes a private token once, never prints it, and stops cleanly on either signal', async () => {
    const folder = scratch();
    const first = await serve(folder, [], { GREYROOM_LOG: 'trace' });
    const made = readFileSync(first.tokenFile, 'utf8').trim();
    expect(made).toMatch(/^[\w-]{32}$/);
    expect(statSync(first.tokenFile).mode & 0o777).toBe(0o600);
    expect(first.url).toBe(`http://127.0.0.1:${first.port}`);
    expect(await client(first.url, made).state()).toMatchObject({ phase: 'idle', cell: null });
    const card = await client(first.url, made).seatToken(2);
    expect(await first.stop('SIGINT')).toBe(0);
    expect(first.printed.stdout + first.printed.stderr).not.toContain(made);

    const second = await serve(folder, [], {});
    const seat = client(second.url, card);
    expect(await seat.json('/api/keypad/state')).toMatchObject({ seat: 2 });
    await seat.follow('/api/keypad/events', () => undefined);
    expect(await second.stop('SIGTERM')).toBe(0);
  });

  it('keeps the token and the passcode out of the record', async () => {
    const folder = scratch();
    const rig = writeRig(folder, { remote: { osc: { passcode: 'open-sesame' } } });
    const server = await serve(folder, [writeDesign(folder), '--rig', rig]);
    expect(await server.state()).toMatchObject({ phase: 'ready', cell: 1 });
    await server.command('note', { text: 'kept-in-the-record' });
    expect(await server.stop()).toBe(0);
    const data = join(folder, 'data');
    const files = readdirSync(data, { withFileTypes: true }).filter((entry) => entry.isFile());
    const stored = files.map(({ name }) => readFileSync(join(data, name), 'latin1')).join();
    expect(stored).toContain('kept-in-the-record');
    expect(stored + server.printed.stderr).not.toMatch(new RegExp(`${token}|open-sesame`));
  });

  it('comes back to its test, paused at the interrupted cell, when no design is named', async () => {
    const folder = scratch();
    const design = writeDesign(folder, { timing: { vote: '600s' } });
    const first = await serve(folder, [design, '--rig', writeRig(folder)]);
    await first.command('go');
    await first.stateWhen(({ current }) => current);
    expect(await first.stop()).toBe(0);
    const second = await serve(folder, ['--rig', writeRig(folder)]);
    expect(await second.state()).toMatchObject({
      phase: 'paused',
      reason: 'Cell 1 was interrupted. The controller was stopped.',
      design: { name: 'small' },
    });
    await second.stop();

    rmSync(design);
    const third = await serve(folder, []);
    expect(await third.state()).toMatchObject({
      phase: 'idle',
      problems: [{ severity: 'error' }, { severity: 'note', file: design }],
    });
    await third.stop();
  });

  it('exits with 2 when the design fails its checks', async () => {
    const folder = scratch();
    const design = writeDesign(folder);
    rmSync(join(folder, 'clips/meadow-secret-low.y4m'));
    const result = await greyroom(['serve', design, '--data', folder, ...freePorts]);
    expect(result.status).toBe(2);
    expect(result.stderr).toContain('meadow-secret-low.y4m');
  });

  it('exits with 2 when the data folder is a file', async () => {
    const file = writeRig(scratch());
    const result = await greyroom(['serve', '--data', file, ...freePorts], {
      env: { GREYROOM_TOKEN: token },
    });
    expect(result.status).toBe(2);
    expect(result.stderr).toContain(`${file}: A part of this path is a file, not a folder.`);
  });

  it.each(['--port', '--osc-port'])('names %s when that port is taken', async (flag) => {
    const taken = createServer().listen(0, '127.0.0.1');
    await once(taken, 'listening');
    const args = ['serve', '--data', scratch(), ...freePorts, flag, String(taken.address().port)];
    const result = await greyroom(args);
    taken.close();
    expect(result.status).toBe(1);
    expect(result.stderr).toContain(
      `in use. Stop the other program, or choose another with ${flag}.`,
    );
  });
});

describeWith(['openssl'], 'TLS', () => {
  it("serves with the rig's certificate, and refuses a wrong key", async () => {
    const folder = scratch();
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test';
    const files = '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
    execFileSync('openssl', `${request} ${files}`.split(' '), { cwd: folder, stdio: 'ignore' });
    const rig = writeRig(folder, { remote: { tls: { certificate: 'cert.pem', key: 'key.pem' } } });
    const server = await serve(folder, ['--rig', rig]);
    const options = { ca: readFileSync(join(folder, 'cert.pem')) };
    const headers = { Authorization: `Bearer ${token}` };
    const [response] = await once(
      get(`${server.url}/api/state`, { ...options, headers }),
      'response',
    );
    expect(response.statusCode).toBe(200);
    response.resume();
    await server.stop();

    writeRig(folder, { remote: { tls: { certificate: 'cert.pem', key: 'cert.pem' } } });
    const result = await greyroom(['serve', '--rig', rig, '--data', folder, ...freePorts]);
    expect(result.status).toBe(2);
    expect(result.stderr).toContain('its own PEM key');
  });
});
