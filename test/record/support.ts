import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cellsIn } from '../../src/design/plan.js';
import { loadDesign } from '../../src/preflight/load-design.js';
import { loadRig } from '../../src/rig/load.js';
import { tinyDesign } from '../support/designs.js';
import { addShowing, newRecord } from '../support/records.js';
import { scratch } from '../support/scratch.js';

export const forms = {
  consent: 'I agree that my votes are published without my name.',
  questionnaire: [
    { id: 'age', kind: 'number', text: 'How old are you?', min: 18, max: 99, whole: true },
    { id: 'glasses', kind: 'choice', text: 'Do you wear glasses?', options: ['yes', 'no'] },
    { id: 'remarks', kind: 'text', text: 'Any remarks?', when: 'after', optional: true },
  ],
};

export const loadTiny = (keys) => loadDesign(tinyDesign(keys).file, loadRig());

/** The files under a folder whose bytes match. */
export const filesWith = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .filter((name) => pattern.test(readFileSync(join(folder, name), 'latin1')))
    .sort();

/**
 * A data folder in which simulated viewers, seated in the order given, have voted on every cell.
 * Each has an `id` and a `mark`, and may have `consent`, `answers` and `vision`.
 */
export async function withPeople(people, keys = {}, more = () => {}) {
  const loaded = await loadTiny({ sources: ['park', 'crew'], ...forms, ...keys });
  const [folder, plan] = [scratch(), loaded.planFor(1)];
  const record = newRecord(folder, loaded);
  record.together(() => {
    record.addViewers(
      1,
      people.map(({ id }, i) => ({ id, seat: i + 1 })),
    );
    for (const { id, consent, answers, vision } of people) {
      const enter = (entry) => record.addEntry({ panel: 1, viewer: id, by: 'phone', ...entry });
      if (consent !== undefined)
        enter({ consent: { given: consent, text: loaded.design.consent } });
      if (answers) enter({ answers });
      if (vision) enter({ vision: { distance: 3, ...vision } });
    }
    for (const cell of cellsIn(plan)) {
      addShowing(
        record,
        plan,
        cell,
        Object.fromEntries(people.map(({ id, mark }) => [id, [mark]])),
      );
    }
    more(record, plan);
  });
  record.close();
  return folder;
}
