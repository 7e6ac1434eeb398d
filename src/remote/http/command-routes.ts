import type { Request } from 'express';
import { z } from 'zod';
import { commandSchemas } from '../../show/commands.js';
import type { RemoteContext } from '../context.js';
import { limits } from '../limits.js';
import { HttpError, parsed } from './errors.js';
import { addressOf } from './guards.js';
import type { Route } from './route.js';
import { doneSchema } from './schemas.js';

export function commandRoutes({ dispatch, jobs }: RemoteContext): Route[] {
  async function run(name: string, args: unknown, request: Request): Promise<object> {
    const via = request.get('Greyroom-Client') === 'console' ? 'console' : 'http';
    const result = await dispatch(name, args, { via, address: addressOf(request) });
    if (result.ok) return result;
    const problems = 'problems' in result ? result.problems : undefined;
    throw new HttpError(result.error, result.message, problems);
  }

  const commands = Object.entries(commandSchemas).map(([name, schema]): Route => ({
    method: 'post',
    path: `/api/commands/${name}`,
    holder: 'technician',
    summary: schema.description ?? name,
    body: { schema, maxBytes: limits.commandBytes },
    answer: doneSchema,
    handle(request) {
      // Passed over, `replay?cell=3` would set aside the votes on another cell.
      const stray = Object.keys(schema.shape).find((key) => key in request.query);
      if (stray) throw new HttpError('invalid', `Send "${stray}" in a JSON body, not in the URL.`);
      return run(name, request.body ?? {}, request);
    },
  }));

  const query = z.object({ name: z.string().min(1).max(255).catch('panel.csv') });
  const panelFile: Route = {
    method: 'post',
    path: '/api/panel-file',
    holder: 'technician',
    summary: 'Seat the viewers in a CSV or xlsx file: all of them, or none.',
    query: z.object({
      name: z.string().optional().describe("The file's name."),
      check: z.boolean().optional().describe('Only read the file, and give its viewers.'),
    }),
    body: { maxBytes: limits.panelFileBytes },
    answer: doneSchema.extend({ viewers: commandSchemas['seat-all'].shape.viewers.optional() }),
    async handle(request) {
      const bytes = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
      const { viewers, problems } = await jobs.readPanel(query.parse(request.query).name, bytes);
      if (request.query.check === 'true') {
        const message = 'The file is read. Nobody has been seated.';
        return { ok: true, message, problems, ...parsed(commandSchemas['seat-all'], { viewers }) };
      }
      return { ...(await run('seat-all', { viewers }, request)), problems };
    },
  };
  return [...commands, panelFile];
}
