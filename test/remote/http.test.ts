import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readRecord } from '../../src/record/read.js';
import { historySchema, stateSchema } from '../../src/remote/http/schemas.js';
import { commandSchemas } from '../../src/show/commands.js';
import { scratch } from '../support/scratch.js';
import { client, serve, token, until, writeDesign, writeRig } from './theatre.js';

const outside = scratch();
const folder = join(outside, 'rig');
let server, routes;

beforeAll(async () => {
  mkdirSync(folder);
  writeDesign(folder);
  symlinkSync(writeDesign(outside, { name: 'outside' }), join(folder, 'link.yaml'));
  symlinkSync(outside, join(folder, 'up'));
  server = await serve(folder, ['--rig', writeRig(folder, { remote: { names: ['booth.test'] } })]);
  expect(server.url).toBe(`http://booth.test:${server.port}`);
  server.url = `http://127.0.0.1:${server.port}`;
  const { paths } = await server.json('/api/openapi.json');
  routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => ({ path, method })),
  );
});
afterAll(() => server.stop());

/** fetch will not send a Host of our choosing, or a path that it would tidy. */
async function statusOf(path, headers) {
  const options = { port: server.port, host: '127.0.0.1', path };
  const sent = { Authorization: `Bearer ${token}`, ...headers };
  const [response] = await once(get({ ...options, headers: sent }), 'response');
  return response.resume().statusCode;
}

describe('the guards', () => {
  it('need the token on every route', async () => {
    expect(routes.length).toBeGreaterThan(30);
    for (const { path, method } of routes) {
      expect((await fetch(`${server.url}${path}?token=${token}`, { method })).status, path).toBe(
        401,
      );
      expect((await client(server.url, `${token}x`).request(path, { method })).status, path).toBe(
        401,
      );
    }
  });

  it("let a seat's token do nothing but vote, and only from its own seat", async () => {
    const card = await server.seatToken(1);
    for (const { path, method } of routes.filter(({ path }) => !path.startsWith('/api/keypad/'))) {
      expect((await client(server.url, card).request(path, { method })).status, path).toBe(403);
    }
    const neighbour = client(server.url, card.replace('1.', '2.'));
    expect((await neighbour.json('/api/keypad/state')).http).toBe(401);
    const vote = { showing: 1, id: 'a', marks: [3], seat: 2 };
    expect((await client(server.url, card).post('/api/keypad/vote', vote)).http).toBe(400);
  });

  it.each([
    [{ Host: 'localhost:1' }, 200],
    [{ Host: 'Booth.test', Origin: 'http://booth.test' }, 200],
    [{ Host: '[::1]:80' }, 200],
    [{ Host: 'elsewhere.test' }, 403],
    [{ Host: '127.0.0.1.elsewhere.test' }, 403],
    [{ Origin: 'http://elsewhere.test' }, 403],
    [{ Origin: 'http://127.0.0.1:1' }, 403],
    [{ Origin: 'null' }, 403],
  ])('answer %j with %i', async (headers, status) => {
    expect(await statusOf('/api/state', headers)).toBe(status);
  });

  it("keep paths within the rig's folders", async () => {
    expect((await server.json('/api/designs')).designs).toEqual(['design.yaml']);
    const names = [
      '../design.yaml',
      join(outside, 'design.yaml'),
      'link.yaml',
      'up/design.yaml',
      'a\0.yaml',
    ];
    for (const design of [...names, 'clips/meadow-original.y4m']) {
      const answer = await server.command('load', { design });
      expect(answer.http, design).toBe(400);
      expect(answer.message).toContain('no design of this name');
    }
    for (const path of [
      '/../cli/main.js',
      '/%2e%2e/cli/main.js',
      '/assets/..%2f..%2fcli/main.js',
      '/%',
    ]) {
      expect(await statusOf(path), path).toBe(404);
    }
  });

  it('answer a bad request with its cause', async () => {
    const note = (body) => server.json('/api/commands/note', { method: 'POST', body });
    expect(await note('{"text":')).toMatchObject({ http: 400, error: 'invalid' });
    expect(await note('{"txet":"a"}')).toMatchObject({ http: 400, error: 'invalid' });
    expect(await note(' '.repeat(2 ** 20 + 1))).toMatchObject({ http: 413, error: 'too-large' });
    expect(await server.json('/api/history?panel=one')).toMatchObject({ http: 400 });
    expect(await server.command('constructor')).toMatchObject({ http: 404, error: 'unknown' });
    expect(await server.json('/api/commands/go')).toMatchObject({ http: 405 });
    expect(await server.command('go')).toMatchObject({ http: 409, error: 'refused' });
  });

  it.each([
    ['skip', {}, '"reason" is missing.'],
    ['note', { text: ' ' }, '"text" is empty.'],
    ['note', { text: 'a'.repeat(2001) }, '"text" is beyond the limit of 2000 characters.'],
    ['go', { cell: 3 }, 'The request cannot take "cell".'],
    ['panel', { number: 0 }, '"number" must be at least 1.'],
    ['panic', { level: 'red' }, '"level" must be one of grey, black.'],
    ['seat-all', { viewers: [{ id: 7 }] }, '"viewers.0.id" must be text.'],
    ['projector', { action: 'on' }, 'The rig has no projector.'],
    ['blind?on=false', {}, 'Send "on" in a JSON body, not in the URL.'],
  ])('say in plain words what is wrong with %s (%#)', async (name, args, message) => {
    expect(await server.command(name, args)).toMatchObject({ http: 400, message });
  });
});

describe('a session over HTTP', () => {
  const events = [];
  const upload = (body) => server.json('/api/panel-file?name=panel.csv', { method: 'POST', body });

  it('loads a design, and seats a panel from a file, whole or not at all', async () => {
    await server.follow('/api/events?preview=true', (name, data) => events.push({ name, data }));
    expect(await server.command('load', { design: 'design.yaml' })).toMatchObject({ ok: true });
    const bad = await upload('id,seat\nv1,1\nv2,one\n');
    expect(bad).toMatchObject({ http: 400, problems: [{ file: 'panel.csv' }] });
    const body = 'id,seat\nv1,1\n';
    const read = await server.json('/api/panel-file?check=true', { method: 'POST', body });
    expect(read).toMatchObject({ ok: true, viewers: [{ id: 'v1', seat: 1 }] });
    expect((await server.state()).viewers).toEqual([]);
    expect(await upload('\ufeffid;seat;acuity\r\nv1;1;1,2\r\nv2;2;1\r\nv3;3;1\r\n')).toMatchObject({
      ok: true,
    });
    expect((await server.state()).viewers[0]).toMatchObject({ id: 'v1', seat: 1, acuity: 1.2 });
  });

  it('runs to the end while junk arrives, and tells nothing in blind mode', async () => {
    await server.command('go');
    for (const junk of [
      '\0\xff\xfe',
      'GET / HTTP/9\r\n\r\n',
      'POST /api/commands/panic HTTP/1.1\r\nHost',
    ]) {
      await once(connect(server.port, '127.0.0.1').on('error', String).end(junk).resume(), 'close');
    }
    await server.stateWhen(({ phase }) => phase === 'finished');
    await until(() => events.some(({ data }) => data.includes('"phase":"finished"')));
    const history = await (await server.request('/api/history')).json();
    expect(history.showings.filter(({ outcome }) => outcome === 'good')).toHaveLength(4);
    const states = events
      .filter(({ name }) => name === 'state')
      .map(({ data }) => JSON.parse(data));
    expect(JSON.stringify([states, history])).not.toMatch(/secret-|referenceAt|"marks":\[/);
    // Parsing drops what a schema lacks, so these also show that the OpenAPI document is whole.
    for (const state of states) expect(stateSchema.parse(state)).toEqual(state);
    expect(historySchema.parse(history)).toEqual(history);
    for (const path of [
      'results',
      'downloads/report.html',
      'downloads/votes.csv',
      'downloads/votes.xlsx',
      'downloads/record.sqlite',
    ]) {
      expect(await server.json(`/api/${path}`), path).toMatchObject({
        http: 409,
        error: 'refused',
      });
    }
  });

  it('has sent a preview and a heartbeat', async () => {
    const first = (wanted) => until(() => events.find(({ name }) => name === wanted));
    expect(Buffer.from((await first('preview')).data, 'base64').toString('hex', 0, 2)).toBe('ffd8');
    expect(Number((await first('heartbeat')).data)).toBeGreaterThan(0);
  });

  it('gives results and downloads once blind mode is off', async () => {
    const download = async (name) =>
      Buffer.from(await (await server.request(`/api/downloads/${name}`)).arrayBuffer());
    expect((await download('score-sheets.pdf')).toString('latin1', 0, 4)).toBe('%PDF');
    const marks = [1, 2, 3, 4].map((column) => ({
      viewer: 'v1',
      column: String(column),
      marks: [4],
    }));
    expect(await server.command('paper', { marks })).toMatchObject({ ok: true });
    await server.command('blind', { on: false });
    expect((await server.json('/api/results')).stimuli.map(({ condition }) => condition)).toContain(
      'secret-low',
    );
    expect(String(await download('votes.csv'))).toContain('secret-low');
    expect(String(await download('report.html'))).toContain('secret-low');
    expect((await download('votes.xlsx')).toString('latin1', 0, 2)).toBe('PK');
    const copy = join(outside, 'copy.sqlite');
    writeFileSync(copy, await download('record.sqlite'));
    const go = readRecord(copy).events.find(
      ({ kind, detail }) => kind === 'command' && detail.name === 'go',
    );
    expect(JSON.stringify(go)).toMatch(/"via":"http".*"address":"127.0.0.1"/);
  });
});

it('describes every command in OpenAPI', async () => {
  const { openapi, paths, components } = await server.json('/api/openapi.json');
  expect(openapi).toBe('3.1.0');
  for (const name of Object.keys(commandSchemas))
    expect(paths).toHaveProperty([`/api/commands/${name}`, 'post']);
  expect(paths['/api/commands/skip'].post.requestBody).toMatchObject({
    required: true,
    content: {
      'application/json': { schema: { required: ['reason'], additionalProperties: false } },
    },
  });
  expect(components.schemas.State.properties.phase.enum).toContain('rest');
});
