import { groupBy } from '../../analysis/group.js';
import type { Stimulus, Vote } from '../../analysis/study.js';
import { list, stimulusCount } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { stimulusFields } from './names.js';
import type { Reading } from './reading.js';
import type { Entry, Labels } from './stimuli.js';

const nameOf = ({ labels }: Entry): string =>
  quoted(
    stimulusFields
      .map((field) => labels[field])
      .filter(Boolean)
      .join(' '),
  );

/** `full` has all that `part` has, and more. A source alone, or a condition alone, is no name. */
const completes = (full: Labels, part: Labels): boolean =>
  full !== part && stimulusFields.every((field) => !part[field] || part[field] === full[field]);

/**
 * Joins rows with a blank label, such as a bit rate, to the stimulus that their other labels name.
 * But a reference has no bit rate either; it is known by being rated beside its coded versions.
 * Gives the entries that are left, and moves the votes.
 */
export function joinBlanks(reading: Reading, entries: Entry[], votes: Vote[]): Entry[] {
  const key = ({ labels: { stimulus, source, condition } }: Entry): string =>
    entries[0]!.labels.stimulus && stimulus ? stimulus : `${stimulus}\0${source}\0${condition}`;
  const blanks = ({ labels }: Entry): number => stimulusFields.filter((it) => !labels[it]).length;
  const doubtful = [...groupBy(entries, key).values()].flatMap((family) => {
    const fewest = family.reduce((least, it) => Math.min(least, blanks(it)), Infinity);
    const whole = family.filter((it) => blanks(it) === fewest);
    return family
      .filter((it) => blanks(it) > fewest)
      .map((part) => ({ part, fits: whole.filter((it) => completes(it.labels, part.labels)) }))
      .filter(({ fits }) => fits.length > 0);
  });
  if (doubtful.length === 0) return entries;

  const votesOn = groupBy(votes, ({ of }) => of);
  const viewersOf = ({ stimulus }: Entry): string[] =>
    (votesOn.get(stimulus) ?? []).map(({ viewer }) => viewer);
  const joined = new Map<Stimulus, Entry>();
  for (const { part, fits } of doubtful) {
    const own = viewersOf(part);
    const lacking = fits.filter((it) => {
      const theirs = new Set(viewersOf(it));
      return own.filter((viewer) => theirs.has(viewer)).length * 2 < own.length;
    });
    const [only, other] = fits.length === 1 && part.labels.condition ? fits : lacking;
    const few = fits.every((it) => own.length * 2 <= viewersOf(it).length);
    if (only && !other && (few || fits.length === 1)) joined.set(part.stimulus, only);
    else if (only && few) {
      throw reading.error(
        `A label is blank, so this row could be of ${list(lacking.map(nameOf), 4).replace(' and ', ' or ')}.`,
        'Fill it in.',
        part.row,
      );
    } else if (part.labels.condition || part.labels.codec) {
      const message = `${nameOf(part)} has a blank where ${nameOf(fits[0]!)} has a label, and is kept apart.`;
      reading.say(
        'warning',
        message,
        `If that is a slip, fill it in, from row ${part.row.number}.`,
      );
    }
  }
  for (const [from, to] of joined)
    for (const vote of votesOn.get(from) ?? []) vote.of = to.stimulus;
  const gone = entries.filter(({ stimulus }) => joined.has(stimulus));
  if (gone.length > 0) {
    const example = `row ${gone[0]!.row.number} is taken as ${nameOf(joined.get(gone[0]!.stimulus)!)}`;
    const message = `A label is blank in some rows of ${stimulusCount(gone.length)}, and is filled from the other rows: ${example}.`;
    reading.say('warning', message, 'If that is wrong, fill it in.');
  }
  return entries.filter(({ stimulus }) => !joined.has(stimulus));
}
