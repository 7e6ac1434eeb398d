import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { patienceMs } from '../remote/theatre.js';
import { findProgram } from '../support/debian.js';

export const launch = () =>
  chromium.launch({
    executablePath: findProgram('chromium'),
    args: ['--disable-gpu', '--disable-quic'],
  });

/**
 * The pages' only interval timer counts the controller's silence. The test runs it by hand, or a
 * busy machine would pass for a lost connection, and GO would be ignored.
 */
function holdIntervals() {
  const held = new Set();
  globalThis.setInterval = (tick) => (held.add(tick), tick);
  globalThis.clearInterval = (tick) => held.delete(tick);
  globalThis.tickIntervals = () => held.forEach((tick) => tick());
}

export const passSilence = (page, seconds) =>
  page.evaluate((ticks) => {
    for (let i = 0; i < ticks; i++) globalThis.tickIntervals();
  }, seconds * 2);

/** A page that notes errors and requests to other hosts. */
export async function openPage(browser, url, faults) {
  // Each has a window of its own, as on a device of its own: a tab behind another is hardly drawn.
  const page = await browser.newPage({ reducedMotion: 'reduce' });
  page.setDefaultTimeout(patienceMs);
  await page.addInitScript(holdIntervals);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (line) => line.text().includes('Content Security Policy') && faults.push(line.text()),
  );
  page.on('request', (request) => {
    if (!/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(request.url());
  });
  await page.goto(url);
  return page;
}

/** What axe-core holds to be serious or critical in a page as it stands, a line for each element. */
export async function accessibilityFaults(page) {
  // The pages' security policy would refuse a script tag.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    globalThis.axe.run({ resultTypes: ['violations'] }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    );
}

/**
 * A network cable in front of the server. Pulled, it carries nothing and reports no error. With
 * `oneWay`, requests still arrive, and only their answers are lost.
 */
export async function cable(port) {
  let fault;
  const sockets = new Set();
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    near.on('data', (bytes) => (!fault || fault.oneWay) && far.write(bytes));
    far.on('data', (bytes) => !fault && near.write(bytes));
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', String).on('close', () => [near, far].forEach((each) => each.destroy()));
    }
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    pull: (options = {}) => (fault = options),
    plug() {
      fault = undefined;
      // Streams with a gap in them are of no use.
      sockets.forEach((socket) => socket.destroy());
      sockets.clear();
    },
  };
}
