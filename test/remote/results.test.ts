import { expect, test } from 'vitest';
import { z } from 'zod';
import { analyse } from '../../src/analysis/analyse.js';
import { openApiDocument } from '../../src/remote/http/openapi.js';
import { resultRoutes } from '../../src/remote/http/result-routes.js';
import { resultsSchema } from '../../src/remote/http/results/results.js';
import { loadStudy } from '../../src/votes/load.js';
import { flickerRecord, range, recorded, simulated } from '../analysis/support.js';
import { withPeople } from '../record/support.js';

// Built from the document alone, as a client's validator is.
const { paths, components } = JSON.parse(
  JSON.stringify(openApiDocument(resultRoutes({}))).replaceAll('#/components/schemas', '#/$defs'),
);
const { schema } = paths['/api/results'].get.responses[200].content['application/json'];
const documented = z.fromJSONSchema({ ...schema, $defs: components.schemas });

const ofRecord = async (folder) => analyse(await loadStudy([await folder]));
const varied = (cell, viewer) => [1 + ((cell.number + viewer) % 2)];

function codecs() {
  const stimuli = range(8).map((i) => ({
    ...{ condition: `c${i}`, codec: `k${i % 2}`, bitrate: 1e6 * ((i >> 1) + 1), mark: 1 + i / 2 },
  }));
  const lab = (_, v) => ({ lab: `lab ${v % 2}` });
  const study = simulated(stimuli, 4, ({ mark }, v) => mark + v / 10, { anchor: 'c0' }, lab);
  study.metrics = [1, 2].map((power) => ({
    name: `m${power}`,
    scores: new Map(study.stimuli.map((it) => [it.stimulus, it.mark ** power])),
  }));
  // A simulated stimulus carries its mark.
  for (const stimulus of study.stimuli) delete stimulus.mark;
  return analyse(study);
}

const person = {
  id: 'v1',
  mark: 3,
  consent: true,
  answers: { age: 30 },
  vision: { outcome: 'passed' },
};

test.each([
  ['ratings', () => ofRecord(withPeople([person], { method: 'acr-hr' })), 'profiles'],
  ['forced choices', () => ofRecord(flickerRecord()), 'detection'],
  [
    'choices against a reference',
    () => ofRecord(recorded({ method: 'pair', catch: 2 }, varied)),
    'scales',
  ],
  [
    'any pairs',
    () => ofRecord(recorded({ method: 'pair', pairs: 'all' }, varied)),
    'scaleDifferences',
  ],
  ['codecs', codecs, 'bdRate'],
])('the OpenAPI document describes the results of %s', async (_, make, telling) => {
  const results = JSON.parse(JSON.stringify(await make()));
  expect(Object.keys(results[telling]).length).toBeGreaterThan(0);
  const answer = { ...results, groups: [{ group: 'all', ...results }] };
  expect(documented.safeParse(answer).error).toBeUndefined();
  expect(documented.safeParse({ ...answer, stimuli: [{ mos: 'high' }] }).success).toBe(false);
  // Parsing drops what the schema lacks.
  expect(resultsSchema.parse(answer)).toEqual(answer);
});

test('a file that cannot have pseudonyms is not sent without them', async () => {
  const backup = resultRoutes({}).find(({ path }) => path.endsWith('record.sqlite'));
  await expect(backup.handle({ query: { pseudonyms: 'true' } })).rejects.toThrow('own ids');
});
