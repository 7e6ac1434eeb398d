import { z } from 'zod';
import { maxPanels } from '../../design/viewer.js';
import type { RemoteContext } from '../context.js';
import { limits } from '../limits.js';
import { parsed } from './errors.js';
import { streamPool } from './event-stream.js';
import type { Route } from './route.js';
import { cueListSchema, formsSchema, historySchema, stateSchema } from './schemas.js';

const panel = z.coerce.number().int().min(1).max(maxPanels);
const panelQuery = z.object({
  panel: panel.optional().describe('By default, the panel in the room.'),
});

export function stateRoutes({ controller, feed, designs }: RemoteContext): Route[] {
  const openStream = streamPool(feed, limits.consoleStreams);
  const get = { method: 'get', holder: 'technician' } as const;
  return [
    {
      ...get,
      path: '/api/state',
      summary: 'The state of the show.',
      answer: stateSchema,
      handle: () => controller.state(),
    },
    {
      ...get,
      path: '/api/events',
      summary: 'A "state" event at once and on each change, and a "heartbeat" every second.',
      query: z.object({
        preview: z.boolean().optional().describe('Adds "preview" events: JPEGs in base64.'),
      }),
      answer: 'text/event-stream',
      handle(request, response) {
        const stream = openStream(response);
        stream.send('state', JSON.stringify(controller.state()));
        stream.onClose(feed.onState((state) => stream.send('state', JSON.stringify(state))));
        if (request.query.preview !== 'true') return;
        const show = (jpeg: Buffer): void => stream.send('preview', jpeg.toString('base64'));
        stream.onClose(controller.onPreview(show));
      },
    },
    {
      ...get,
      path: '/api/history',
      summary: "Each showing's timings, frame reports and voters, and the technician's log.",
      query: panelQuery,
      answer: historySchema,
      handle: (request) => controller.history(parsed(panelQuery, request.query).panel),
    },
    {
      ...get,
      path: '/api/cues',
      summary: 'What has played, what is on and what is to come, with the rests and the end.',
      answer: cueListSchema,
      handle: () => controller.cues(),
    },
    {
      ...get,
      path: '/api/forms',
      summary: "The design's consent text and questions, and each viewer's replies.",
      query: panelQuery,
      answer: formsSchema,
      handle: (request) => controller.forms(parsed(panelQuery, request.query).panel),
    },
    {
      ...get,
      path: '/api/designs',
      summary: "The designs in the rig's folders, by the names that the load command takes.",
      answer: z.object({ designs: z.array(z.string()) }),
      handle: async () => ({ designs: await designs.list() }),
    },
  ];
}
