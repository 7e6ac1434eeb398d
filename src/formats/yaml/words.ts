import { quoted } from '../../common/quoted.js';
import type { Problem } from '../../common/problem.js';
import { chooseFrom, nearest, suggest } from '../../common/suggest.js';
import type { Fault } from './faults.js';
import type { Entry, Path } from './tree.js';

type Words = Pick<Problem, 'message' | 'remedy'>;

const typeWords: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, such as [a, b]',
  tuple: 'a list, such as [a, b]',
  object: 'keys with values, such as { key: value }',
  record: 'keys with values, such as { key: value }',
};

/** Such as `"vote"`, or `Entry 2 of "sources"`. */
function subjectOf(path: Path): string {
  const last = path.at(-1);
  if (last === undefined) return 'The file';
  if (typeof last !== 'number') return quoted(String(last));
  return `Entry ${last + 1} of ${subjectOf(path.slice(0, -1)).replace(/^[ET]/, (c) => c.toLowerCase())}`;
}

function shown({ keys, items, typed }: Entry): string {
  if (keys) return 'a set of keys';
  return items ? 'a list' : typed ? quoted(typed) : 'empty';
}

/** A fault in plain words. `entry` is absent where a key is missing. */
export function explainFault(fault: Fault, entry: Entry | undefined): Words {
  const subject = subjectOf(fault.path);
  if (fault.kind === 'unknown-key') return unknownKey(String(fault.path.at(-1)), fault.known);
  if (fault.kind === 'wrong-value' && !entry) {
    const choices = fault.choices.length > 0 ? ` ${chooseFrom(fault.choices)}` : '';
    return { message: `${subject} is missing.`, remedy: fault.own ?? `Add it.${choices}` };
  }
  if (fault.own) return { message: fault.own };
  const message = `${subject} cannot be ${entry ? shown(entry) : 'left out'}.`;
  switch (fault.kind) {
    case 'wrong-value':
      return { message, remedy: wanted(fault.types, fault.choices, entry?.typed) };
    case 'out-of-range':
      return outOfRange(fault.issue, subject, message);
    case 'not-multiple':
      return { message, remedy: `Give a multiple of ${fault.divisor}.` };
    default:
      return { message, remedy: 'Check its form: `greyroom schema` describes every key.' };
  }
}

function unknownKey(key: string, known: string[]): Words {
  const message = `${quoted(key)} is not a key here.`;
  if (/^\d/.test(key)) return { message, remedy: 'If it follows a decimal comma, use a point.' };
  if (/^\w+:\S/.test(key)) return { message, remedy: 'Put a space after the colon.' };
  return { message, remedy: suggest(key, known) };
}

function wanted(types: string[], choices: string[], typed?: string): string {
  if (choices.length === 0) return `Give ${types.map((t) => typeWords[t] ?? t).join(', or ')}.`;
  const guess = typed ? nearest(typed, choices) : undefined;
  return `${guess === undefined ? '' : `Did you mean "${guess}"? `}${chooseFrom(choices)}`;
}

function outOfRange(
  issue: (Fault & { kind: 'out-of-range' })['issue'],
  subject: string,
  message: string,
): Words {
  const big = issue.code === 'too_big';
  const bound = big ? issue.maximum : issue.minimum;
  const unit = ({ string: 'characters', array: 'entries' } as Record<string, string>)[issue.origin];
  if (!unit) {
    const [inclusive, exclusive] = big ? ['at most', 'less than'] : ['at least', 'more than'];
    return {
      message,
      remedy: `Give ${issue.inclusive === false ? exclusive : inclusive} ${bound}.`,
    };
  }
  if (!big && bound === 1) return { message: `${subject} is empty.`, remedy: 'Fill it in.' };
  return {
    message: `${subject} has too ${big ? 'many' : 'few'} ${unit}.`,
    remedy: `Give at ${big ? 'most' : 'least'} ${bound}.`,
  };
}
