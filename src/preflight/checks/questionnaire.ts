import { error, type Finding } from '../../design/finding.js';
import type { Design } from '../../design/schema.js';
import { headerKey } from '../../formats/table/cells.js';
import { longColumns } from '../../votes/export-columns.js';
import { fieldOf } from '../../votes/table/names.js';

/** The headings that an export of pairs adds, as header keys. */
const ofPairs = /^(isaselected|(condition|codec|bitrate(bps)?|level)[ab])$/;

/** A question's id heads a column beside the votes, which must read back as nothing else. */
export function questionFindings({ questionnaire = [] }: Design): Finding[] {
  const taken = Object.keys(longColumns).map(headerKey);
  return questionnaire.flatMap(({ id }, i) => {
    const path = ['questionnaire', i, 'id'];
    const twin = questionnaire.slice(0, i).find((other) => headerKey(other.id) === headerKey(id));
    if (twin) {
      const message = `"${id}" would head the same column as the question "${twin.id}".`;
      return error(path, message, 'Give each question an id of its own.');
    }
    const key = headerKey(id);
    const isTaken =
      taken.includes(key) || ofPairs.test(key) || fieldOf(id) || id in Object.prototype;
    if (!isTaken) return [];
    const message = `"${id}" already has a meaning as a column of votes.`;
    return error(path, message, `Give another id, such as "q_${id}".`);
  });
}
