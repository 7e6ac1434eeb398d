import { setImmediate } from 'node:timers/promises';
import { wordsOf } from '../../design/wording.js';
import { isLoopback } from '../addresses.js';
import type { KeypadCards } from '../api.js';
import type { RemoteContext } from '../context.js';
import type { Route } from './route.js';
import { cardsSchema } from './schemas.js';

export function cardRoute(
  { controller, config }: RemoteContext,
  keypadLink: (seat: number) => string,
): Route {
  async function makeCards(): Promise<KeypadCards['cards']> {
    const { default: qrcode } = await import('../../common/bundled/qrcode.js');
    const cards: KeypadCards['cards'] = [];
    for (const { seat, row, place } of controller.state().seats) {
      const url = keypadLink(seat);
      const svg = await qrcode.toString(url, { type: 'svg' });
      cards.push({ seat, row, place, url, qr: `data:image/svg+xml;base64,${btoa(svg)}` });
      // Votes and frame reports go first.
      await setImmediate();
    }
    return cards;
  }

  let made: Promise<KeypadCards['cards']> | undefined;
  return {
    method: 'get',
    path: '/api/keypad-cards',
    holder: 'technician',
    summary: "Each seat's keypad link, and its QR code.",
    answer: cardsSchema,
    async handle(): Promise<KeypadCards> {
      const cards = await (made ??= makeCards());
      const { language, card: words } = wordsOf(controller.design() ?? {});
      return { reachable: !isLoopback(config.listen), cards, language, words };
    },
  };
}
