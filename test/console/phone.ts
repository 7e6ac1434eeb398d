import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, onTestFinished } from 'vitest';
import { openDoors } from '../support/doors.js';
import { accessibilityFaults, cable, openPage } from './browser.js';

/** A theatre's keypad links, behind a cable that can be pulled. */
export async function wiredLinks(theatre) {
  const remote = await openDoors(theatre);
  const wire = await cable(remote.port);
  return { wire, linkOf: (seat) => remote.keypadLink(seat).replace(remote.url, wire.url) };
}

/** A small phone, worked by touch. */
export async function openPhone(browser, url, faults, locale = 'en-GB') {
  const phone = { viewport: { width: 360, height: 600 }, isMobile: true, hasTouch: true, locale };
  const newPage = (options) => browser.newPage({ ...options, ...phone });
  const page = await openPage({ newPage }, url, faults);
  onTestFinished(() => page.close());
  return Object.assign(page, {
    sees: (text) => page.getByText(text).first().waitFor(),
    button: (name) => page.getByRole('button', { name }),
    status: () => page.getByRole('status').innerText(),
  });
}

/** Of a screenshot, as a share of white's. */
async function meanLuminance(png) {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  const light = Array.from({ length: 256 }, (_, code) =>
    code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4,
  );
  let sum = 0;
  for (let i = 0; i < data.length; i += 4) {
    sum += 0.2126 * light[data[i]] + 0.7152 * light[data[i + 1]] + 0.0722 * light[data[i + 2]];
  }
  return sum / (data.length / 4);
}

/** What is cut off, runs out of its box, or is too small for a finger. It runs in the page. */
function layoutFaults() {
  const faults = [];
  for (const element of document.querySelectorAll('main, main *:not(svg *, header span)')) {
    const box = element.getBoundingClientRect();
    const scrolls = element.closest('.scrolls');
    const name = element.outerHTML.slice(0, 80);
    if (box.left < 0 || box.right > innerWidth || (!scrolls && box.bottom > innerHeight + 1)) {
      faults.push(`off the screen: ${name}`);
    }
    const holdsText = element.matches('button, p, h1, h2, label, .words span');
    const [wide, tall] = ['Width', 'Height'].map(
      (side) => element[`scroll${side}`] - element[`client${side}`],
    );
    if (holdsText && (wide > 1 || tall > 3)) faults.push(`overflows: ${name}`);
    // WCAG 2.2 asks for 24 pixels. Only a scale of eleven grades comes near that.
    const least = element.matches(
      '.grades > :first-child:nth-last-child(n + 9), .grades > :first-child:nth-last-child(n + 9) ~ *',
    )
      ? 30
      : 44;
    if (element.matches('button, label, .track') && Math.min(box.width, box.height) < least) {
      faults.push(`small: ${name}`);
    }
  }
  const boxes = [...document.querySelectorAll('button, .track')].map((it) =>
    it.getBoundingClientRect(),
  );
  const overlap = (a, b) =>
    a !== b &&
    a.left < b.right - 1 &&
    b.left < a.right - 1 &&
    a.top < b.bottom - 1 &&
    b.top < a.bottom - 1;
  if (boxes.some((a) => boxes.some((b) => overlap(a, b)))) faults.push('two controls overlap');
  return faults;
}

/**
 * Checks the page as it stands. With `thorough`, that includes axe-core and the light that it gives.
 * GREYROOM_PICTURES names a folder for a picture of each state.
 */
export async function inspect(page, name, { thorough = true, brightest = 0.025 } = {}) {
  expect.soft(await page.evaluate(layoutFaults), name).toEqual([]);
  const folder = process.env.GREYROOM_PICTURES;
  if (!thorough && !folder) return;
  const png = await page.screenshot();
  const luminance = await meanLuminance(png);
  if (folder) writeFileSync(join(folder, `${name} ${(100 * luminance).toFixed(2)}%.png`), png);
  expect.soft(luminance, name).toBeGreaterThan(0);
  expect.soft(luminance, name).toBeLessThan(brightest);
  if (thorough) expect.soft(await accessibilityFaults(page), name).toEqual([]);
}
