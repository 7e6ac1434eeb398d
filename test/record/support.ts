import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadDesign } from '../../src/preflight/load-design.js';
import { loadRig } from '../../src/rig/load.js';
import { tinyDesign } from '../support/designs.js';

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
