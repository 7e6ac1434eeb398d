// `--where` and `--by` on records, whose columns are those of their export.
import { byName, distinct, groupBy, present } from '../analysis/group.js';
import { rivalFinder, rivalOf } from '../analysis/pairs/choices.js';
import { groupOf, noAnswer, withBands } from '../analysis/people/bands.js';
import { profilesOf } from '../analysis/people/summary.js';
import { fewestViewers, hasAnyPairs, parseRange } from '../analysis/settings.js';
import type { Input, Vote } from '../analysis/study.js';
import { list } from '../analysis/words.js';
import { quoted } from '../common/quoted.js';
import { counted } from '../common/counted.js';
import { InputError, type Problem } from '../common/problem.js';
import type { Answer, Question } from '../design/questionnaire.js';
import { headerKey } from '../formats/table/file.js';
import { filled, longColumns } from './export-columns.js';
import { viewersOf } from './merge.js';
import { type Filter, matcher, noMatch, splitByGroup } from './selection.js';

/** The questions of all the records, with the same bands in each. */
export function sharedQuestions(records: Input[]): Question[] {
  const profiles = records.flatMap(({ votes }) => profilesOf(votes)).map(([, profile]) => profile);
  const asked = records.flatMap(({ record }) => record!.questions);
  return [...groupBy(asked, ({ id }) => id)].map(([id, [question]]) =>
    withBands(
      question!,
      profiles.map(({ answers }) => answers.get(id)),
    ),
  );
}

interface Column {
  read: (vote: Vote) => string;
  question?: Question;
}

const answerTo = ({ id }: Question, { profile }: Vote): Answer => profile?.answers.get(id) ?? null;

function columnOf({ file, votes, questions = [] }: Input, name: string, flag: string): Column {
  const named = (it: string): boolean => headerKey(it) === headerKey(name);
  const question = questions.find(({ id }) => named(id));
  if (question) return { question, read: (vote) => groupOf(question, answerTo(question, vote)) };
  const [, of] = Object.entries(longColumns).find(([it]) => named(it)) ?? [];
  if (of) return { read: (vote) => String(of(vote) ?? '') };
  const names = [...questions.map(({ id }) => id), ...Object.keys(filled(longColumns, votes))];
  const remedy = `Give ${flag} one of ${list(names, 40)}.`;
  throw new InputError({ file, message: `There is no column ${quoted(name)}.`, remedy });
}

/** An answer may be named as it was given, by its band, or by a range that holds it. */
function answerMatcher(question: Question, filter: Filter): (vote: Vote) => boolean {
  const isNamed = matcher({ ...filter, negated: false });
  const ranges = filter.values.map(parseRange).filter(present);
  return (vote) => {
    const answer = answerTo(question, vote);
    const found =
      isNamed(String(answer ?? '')) ||
      isNamed(groupOf(question, answer)) ||
      (typeof answer === 'number' && ranges.some(({ min, max }) => min <= answer && answer <= max));
    return found !== Boolean(filter.negated);
  };
}

/** An input of which nothing is chosen has only a note that says so. */
export function chosenVotes(input: Input, where: Filter[]): Input {
  const { file } = input;
  let { votes, stimuli } = input;
  const notes = [...input.notes];
  for (const filter of where) {
    const { read, question } = columnOf(input, filter.column, '--where');
    const [matches, all] = [matcher(filter), votes];
    // A pair is chosen only if both of its conditions are.
    const both = headerKey(filter.column) === 'condition' && hasAnyPairs(all, input.choices);
    const passes = question
      ? answerMatcher(question, filter)
      : (vote: Vote) => matches(read(vote)) && (!both || matches(rivalOf(vote)));
    votes = all.filter(passes);
    const rated = new Set([...votes.map(({ of }) => of), ...votes.map(rivalFinder(stimuli))]);
    stimuli = stimuli.filter((it) => rated.has(it));
    if (votes.length === 0) {
      const note = { severity: 'warning' as const, file, ...noMatch(filter, all.map(read)) };
      return { ...input, votes, stimuli, notes: [note] };
    }
    const silent = question ? all.filter((vote) => answerTo(question, vote) === null) : [];
    if (!silent[0] || filter.values.some((it) => [noAnswer, ''].includes(it))) continue;
    const message = `${counted(viewersOf(silent).length, 'viewer')} gave no answer to ${quoted(question!.id)}, and --where ${passes(silent[0]) ? 'keeps' : 'leaves out'} their votes.`;
    notes.push({ severity: 'warning', file, message });
  }
  return { ...input, votes, stimuli, notes };
}

export function splitRecord(input: Input, by: string[]): Input {
  if (by.length === 0) return input;
  const columns = by.map((name) => columnOf(input, name, '--by'));
  const free = columns.find(({ question }) => question?.kind === 'text')?.question;
  if (free) {
    const message = `The answers to ${quoted(free.id)} are free text, which makes no groups.`;
    throw new InputError({ file: input.file, message, remedy: 'Give --by a choice or a number.' });
  }
  const groups = input.votes.map((vote) => columns.map(({ read }) => read(vote)).join(', '));
  return { ...input, stimuli: splitByGroup(input.votes, groups, input.stimuli) };
}

/** Where answers make the groups: how large they are, and where their bands come from. */
export function notesOnGroups(records: Input[], by: string[]): Problem[] {
  const [first] = records;
  const questions = first ? by.flatMap((it) => columnOf(first, it, '--by').question ?? []) : [];
  if (questions.length === 0 || records.every(({ votes }) => votes.length === 0)) return [];
  const members = records.flatMap(({ votes }) =>
    [...groupBy(votes, ({ of }) => of.group!)].flatMap(([group, own]) =>
      viewersOf(own).map(() => group),
    ),
  );
  const sizes = [...groupBy(members, (it) => it)].sort(([a], [b]) => byName(a, b));
  const told = (some: typeof sizes): string =>
    list(
      some.map(([group, { length }]) => `${quoted(group)} (${counted(length, 'viewer')})`),
      12,
    );
  const fewest = fewestViewers(first!.choices);
  const small = sizes.filter(([, { length }]) => length < fewest);
  const asked = records.flatMap(({ record }) => record!.questions);
  const unbanded = questions.filter(({ id }) => {
    const own = asked.find((it) => it.id === id)!;
    return own.kind === 'number' && !own.bands;
  });
  const names = list(distinct(questions.map(({ id }) => quoted(id))));
  const notes: (Problem | false)[] = [
    { severity: 'note', message: `By ${names}, the groups are ${told(sizes)}.` },
    unbanded.length > 0 && {
      severity: 'note',
      message: `The design gives no bands for ${list(unbanded.map(({ id }) => quoted(id)))}, so Greyroom chose them.`,
      remedy: 'To keep them the same as more viewers answer, give the question "bands".',
    },
    small.length > 0 && {
      severity: 'warning',
      message: `With under ${fewest} viewers, the means of a group are loose, and may tell what one person voted: ${told(small)}.`,
    },
  ];
  return notes.filter((it) => it !== false);
}
