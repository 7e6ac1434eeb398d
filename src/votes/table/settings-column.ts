import { groupBy } from '../../analysis/group.js';
import type { Input } from '../../analysis/study.js';
import { parseSettings, settingsHeading } from '../exported-settings.js';
import type { Layout } from './layout.js';
import type { Reading } from './reading.js';

/** What one of our own exports says of its test. */
export function exportedSettings(
  reading: Reading,
  layout: Layout,
): Pick<Input, 'choices' | 'rehearsal' | 'unseen'> {
  const column = layout.fields.get('settings')?.[0];
  if (column === undefined) return { choices: {}, rehearsal: false };
  const [first, second] = groupBy(layout.body, ({ cells }) => cells[column]!.split('#', 1)[0]);
  if (second) {
    throw reading.error(
      `Its ${settingsHeading} differ from those above, as if two tests, or a rehearsal and a test, were joined.`,
      'Keep each in a file of its own.',
      second[1][0],
    );
  }
  const settings = parseSettings(first?.[0] ?? '');
  if (settings) return settings;
  throw reading.error(
    'These settings cannot be read.',
    'Export the votes again.',
    layout.body[0],
    column,
  );
}
