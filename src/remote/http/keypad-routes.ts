import type { Request } from 'express';
import { z } from 'zod';
import type { Design } from '../../design/schema.js';
import type { ShowState } from '../../show/state.js';
import type { KeypadState, Moment } from '../api.js';
import type { RemoteContext } from '../context.js';
import { keypadStateOf, keypadTextsOf } from '../keypad-view.js';
import { limits } from '../limits.js';
import { rateLimit } from '../rate-limit.js';
import type { Tokens } from '../tokens.js';
import { HttpError, parsed } from './errors.js';
import { streamPool } from './event-stream.js';
import { bearerOf } from './guards.js';
import {
  keypadStateSchema,
  keypadTextsSchema,
  momentSchema,
  phoneQuery as query,
  replySchema,
  ringSchema,
  voteSchema,
} from './keypad-schemas.js';
import type { Route } from './route.js';

/** Room for every question's longest answer, in any script. */
const replyBytes = 2 ** 17;

const phoneOf = (request: Request): string | undefined => parsed(query, request.query).phone;

export function keypadRoutes({ controller, feed, clock }: RemoteContext, tokens: Tokens): Route[] {
  const rate = rateLimit(limits.presses, clock);
  const { clockName } = controller;
  const pools = new Map(
    controller.state().seats.map(({ seat }) => [seat, streamPool(feed, limits.streamsPerSeat)]),
  );

  /** The seat whose token this is, which spends one of its turns. */
  function seatOf(request: Request): number {
    const seat = tokens.seatOf(bearerOf(request)) ?? 0;
    if (!pools.has(seat)) throw new HttpError('forbidden', `This room has no seat ${seat}.`);
    if (rate.take(String(seat))) return seat;
    throw new HttpError('limited', 'Too many presses. Try again in a second.');
  }

  const viewOf = (seat: number, phone?: string, state = controller.state()): KeypadState =>
    keypadStateOf(controller, state, seat, phone);

  return [
    {
      method: 'get',
      path: '/api/keypad/state',
      holder: 'seat',
      summary: 'What this seat may know of the show.',
      query,
      answer: keypadStateSchema,
      handle: (request) => viewOf(seatOf(request), phoneOf(request)),
    },
    {
      method: 'get',
      path: '/api/keypad/texts',
      holder: 'seat',
      summary: "The loaded design's words, consent text and questions.",
      answer: keypadTextsSchema.nullable(),
      handle(request) {
        seatOf(request);
        const design = controller.design();
        return design ? keypadTextsOf(design) : null;
      },
    },
    {
      method: 'get',
      path: '/api/keypad/events',
      holder: 'seat',
      summary:
        '"texts", "state" and "heartbeat" events for this seat, which is present while they flow.',
      query,
      answer: 'text/event-stream',
      handle(request, response) {
        const [seat, phone] = [seatOf(request), phoneOf(request)];
        const stream = pools.get(seat)!(response);
        let design: Design | undefined;
        const send = (state: ShowState): void => {
          const loaded = controller.design();
          if (loaded && loaded !== design)
            stream.send('texts', JSON.stringify(keypadTextsOf(loaded)));
          design = loaded;
          stream.send('state', JSON.stringify(viewOf(seat, phone, state)));
        };
        stream.onClose(controller.connectKeypad(seat, phone));
        stream.onClose(feed.onState(send));
        send(controller.state());
      },
    },
    {
      method: 'get',
      path: '/api/keypad/clock',
      holder: 'seat',
      summary: "The controller's clock, by which a keypad says when a press was made.",
      answer: momentSchema,
      handle(request): Moment {
        seatOf(request);
        return { clock: clockName, ms: clock.now() };
      },
    },
    {
      method: 'post',
      path: '/api/keypad/vote',
      holder: 'seat',
      summary: 'Vote. The answer comes once the vote is on disk. Retry until there is one.',
      query,
      body: { schema: voteSchema, maxBytes: limits.voteBytes },
      answer: z.object({ outcome: z.enum(['counted', 'outside', 'invalid']) }),
      handle(request) {
        const seat = seatOf(request);
        const { madeBy, ...press } = parsed(voteSchema, request.body);
        const when = { madeBy: madeBy?.ms, clock: madeBy?.clock };
        const outcome = controller.vote({ ...press, ...when, seat, phone: phoneOf(request) });
        if (outcome !== 'unstored') return { outcome };
        throw new HttpError('unstored', 'The vote could not be stored. Send it again.');
      },
    },
    {
      method: 'post',
      path: '/api/keypad/reply',
      holder: 'seat',
      summary:
        'Give consent, or answers. The answer comes once they are on disk. Retry until there is one.',
      query,
      body: { schema: replySchema, maxBytes: replyBytes },
      answer: keypadStateSchema,
      handle(request) {
        const [seat, phone] = [seatOf(request), phoneOf(request)];
        const result = controller.submit({ ...parsed(replySchema, request.body), seat, phone });
        if (!result.ok) throw new HttpError(result.error, result.message);
        return viewOf(seat, phone);
      },
    },
    {
      method: 'post',
      path: '/api/keypad/ring',
      holder: 'seat',
      summary: 'Say where the gap is in a ring of the vision screening.',
      query,
      body: { schema: ringSchema, maxBytes: limits.voteBytes },
      answer: keypadStateSchema,
      handle(request) {
        const [seat, phone] = [seatOf(request), phoneOf(request)];
        const { ring, key } = parsed(ringSchema, request.body);
        const holds = controller.standingOf(seat, phone) === 'holds';
        if (holds && controller.answerRing(seat, ring, key)) return viewOf(seat, phone);
        throw new HttpError('refused', `Ring ${ring} takes no answer from this keypad.`);
      },
    },
    {
      method: 'post',
      path: '/api/keypad/answer',
      holder: 'seat',
      summary: 'Answer the roll call.',
      query,
      answer: keypadStateSchema,
      handle(request) {
        const [seat, phone] = [seatOf(request), phoneOf(request)];
        if (controller.standingOf(seat, phone) === 'holds') controller.answer(seat);
        return viewOf(seat, phone);
      },
    },
    {
      method: 'post',
      path: '/api/keypad/join',
      holder: 'seat',
      summary: 'Say that this phone is in the seat, in place of any other.',
      query: query.required(),
      answer: keypadStateSchema,
      handle(request) {
        const [seat, { phone }] = [seatOf(request), parsed(query.required(), request.query)];
        const refusal = controller.join(seat, phone);
        if (refusal) throw new HttpError('refused', refusal);
        return viewOf(seat, phone);
      },
    },
  ];
}
