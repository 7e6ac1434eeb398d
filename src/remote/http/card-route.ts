import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { wordsOf } from '../../design/wording.js';
import type { Words } from '../../language/words.js';
import { isLoopback } from '../addresses.js';
import type { KeypadCards } from '../api.js';
import type { RemoteContext } from '../context.js';
import type { Route } from './route.js';
import { cardsSchema } from './schemas.js';

/** The cards, with what viewers read on them in the loaded design's language. */
export type PrintedCards = KeypadCards & { language: string; words: Words['card'] };

const printedSchema = cardsSchema.extend({
  language: z.string().describe("The viewers', as a BCP 47 tag."),
  words: z.record(z.string(), z.string()).describe('What is printed on each card.'),
});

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
    answer: printedSchema,
    async handle(): Promise<PrintedCards> {
      const cards = await (made ??= makeCards());
      const { language, card: words } = wordsOf(controller.design() ?? {});
      return { reachable: !isLoopback(config.listen), cards, language, words };
    },
  };
}
