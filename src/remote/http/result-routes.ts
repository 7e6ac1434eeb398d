import { z } from 'zod';
import { type DownloadName, downloadNames } from '../api.js';
import type { RemoteContext } from '../context.js';
import { HttpError, parsed } from './errors.js';
import { resultsSchema } from './results/results.js';
import type { Route } from './route.js';

const query = z.object({
  pseudonyms: z.stringbool().optional().describe("Replaces the viewers' ids."),
  by: z
    .string()
    .max(100)
    .regex(/^\P{Cc}*$/u)
    .optional()
    .describe('Keeps the groups of a question or a column apart.'),
});

/** What is made `ofVotes` takes the query. */
const downloads: Record<
  DownloadName,
  { summary: string; type: string; reveals: boolean; ofVotes?: true }
> = {
  'report.html': {
    summary: 'The report, as one page.',
    type: 'text/html',
    reveals: true,
    ofVotes: true,
  },
  'votes.csv': {
    summary: 'The valid votes, as CSV.',
    type: 'text/csv',
    reveals: true,
    ofVotes: true,
  },
  'votes.xlsx': {
    summary: 'The valid votes, as a workbook.',
    type: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    reveals: true,
    ofVotes: true,
  },
  'score-sheets.pdf': {
    summary: "The viewers' paper score sheets.",
    type: 'application/pdf',
    reveals: false,
  },
  'record.sqlite': {
    summary: 'A backup of the record.',
    type: 'application/vnd.sqlite3',
    reveals: true,
  },
};

export function resultRoutes({ controller, jobs }: RemoteContext): Route[] {
  async function make<T>(reveals: boolean, job: () => Promise<T>): Promise<T> {
    const check = (): void => {
      const { design, blind } = controller.state();
      if (!design) throw new HttpError('refused', 'No design is loaded. Load one first.');
      if (!blind || !reveals) return;
      throw new HttpError('refused', 'Blind mode hides conditions and scores. Turn it off first.');
    };
    check();
    const made = await job();
    // Blind mode may have come back on while the job ran.
    check();
    return made;
  }

  const get = { method: 'get', holder: 'technician' } as const;
  const results: Route = {
    ...get,
    path: '/api/results',
    summary: 'What "greyroom analyse --json" gives for the record. Refused in blind mode.',
    query,
    answer: resultsSchema,
    handle: (request) => make(true, () => jobs.results(parsed(query, request.query))),
  };
  const files = downloadNames.map((name): Route => {
    const { summary, type, reveals, ofVotes } = downloads[name];
    return {
      ...get,
      path: `/api/downloads/${name}`,
      summary: reveals ? `${summary} Refused in blind mode.` : summary,
      answer: type,
      ...(ofVotes && { query }),
      async handle(request, response) {
        const asked = parsed(query, request.query);
        if (asked.pseudonyms && !ofVotes) {
          throw new HttpError(
            'invalid',
            `${name} always has the viewers' own ids. Download the votes or the report instead.`,
          );
        }
        const bytes = await make(reveals, () => jobs.download(name, ofVotes && asked));
        response.attachment(name).type(type).send(bytes);
      },
    };
  });
  return [results, ...files];
}
