import { type Draft, draftSchema, type Preparation } from '../../scaffold/setup/schemas.js';
import { preparationSchema, type RequestName, requests } from '../../scaffold/setup/schemas.js';
import type { RemoteContext } from '../context.js';
import { parsed } from './errors.js';
import type { Route } from './route.js';

/** docs/guides/set-up.md states them. */
export const setUpLimits = {
  requestBytes: 3 * 2 ** 20,
  waiting: 32,
  taskSeconds: 300,
  idleSeconds: 120,
  heapMegabytes: 1024,
};

/** The work behind the set-up screen, none of which is done in the show's process. */
export interface SetUp {
  ask(name: RequestName, sent: unknown): Promise<unknown>;
  preparation(): Preparation;
  prepare(draft: Draft): Promise<Preparation>;
  cancel(): Preparation;
}

export function setUpRoutes({ setUp }: RemoteContext): Route[] {
  const maxBytes = setUpLimits.requestBytes;
  const asked = Object.entries(requests).map(([name, { summary, sent, answer }]): Route => ({
    method: 'post',
    path: `/api/setup/${name}`,
    holder: 'technician',
    summary,
    body: { schema: sent, maxBytes },
    answer,
    handle: ({ body = {} }) => setUp.ask(name as RequestName, parsed<unknown>(sent, body)),
  }));
  const decoding = { holder: 'technician', answer: preparationSchema } as const;
  return [
    ...asked,
    {
      ...decoding,
      method: 'post',
      path: '/api/setup/prepare',
      summary: 'Start to decode the compressed clips of a draft.',
      body: { schema: draftSchema, maxBytes },
      handle: ({ body = {} }) => setUp.prepare(parsed(draftSchema, body)),
    },
    {
      ...decoding,
      method: 'get',
      path: '/api/setup/preparation',
      summary: 'How far the decoding has come.',
      handle: () => setUp.preparation(),
    },
    {
      ...decoding,
      method: 'post',
      path: '/api/setup/cancel',
      summary: 'Stop decoding. The clips that are done are kept.',
      handle: () => setUp.cancel(),
    },
  ];
}
