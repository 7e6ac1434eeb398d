import { byName, distinct, groupBy, present } from '../analysis/group.js';
import { rivalFinder } from '../analysis/pairs/choices.js';
import { groupsOf } from '../analysis/people/bands.js';
import { byStimulus } from '../analysis/scores.js';
import { isCatch, type Stimulus, type Study, ungrouped, type Vote } from '../analysis/study.js';
import { list } from '../analysis/words.js';
import { quoted } from '../common/quoted.js';
import { counted } from '../common/counted.js';
import { InputError } from '../common/problem.js';
import { headerKey, parseNumber } from '../formats/table/file.js';

/** `--where`: the column has one of these values or, if negated, none of them. */
export interface Filter {
  column: string;
  values: string[];
  negated?: boolean;
}

/** Which votes to read, and which to keep apart. */
export interface Selection {
  where?: Filter[];
  by?: string[];
}

/** Adds `COLUMN=VALUE` or `COLUMN!=VALUE`. Several values of one column are alternatives. */
export function withFilter(filters: Filter[], text: string): Filter[] | undefined {
  const [, name, not, value] = /^([^=]+?)(!?)==?(.*)$/.exec(text) ?? [];
  // Headings are matched without their signs, so "age>=30" would be taken for "age=30".
  if (name === undefined || /[<>]\s*$/.test(name)) return undefined;
  const [column, negated] = [name.trim(), Boolean(not)];
  const same = filters.find((it) => it.column === column && it.negated === negated);
  const values = [...(same?.values ?? []), value!.trim()];
  return [...filters.filter((it) => it !== same), { column, values, negated }];
}

/** Case does not matter, nor how a number is written. */
export function matcher({ values, negated = false }: Filter): (cell: string) => boolean {
  const plain = (text: string): unknown => parseNumber(text) ?? text.normalize().toLowerCase();
  const wanted = new Set(values.map(plain));
  return (cell) => wanted.has(plain(cell)) !== negated;
}

export function noMatch(filter: Filter, found: string[]): { message: string; remedy: string } {
  const { column, values, negated } = filter;
  return {
    message: `No vote has ${column} ${negated ? 'other than ' : ''}${values.map(quoted).join(' or ')}.`,
    remedy: `Correct --where; the values are ${list(distinct(found).map(quoted), 12)}.`,
  };
}

/**
 * Makes a stimulus of its own for each group that rated it. Its source is the group's own too, so
 * that references, curves and comparisons stay within the group. An export has such names already.
 */
export function splitByGroup(
  votes: Vote[],
  groups: string[],
  known: Stimulus[],
  rename = true,
): Stimulus[] {
  const copies = new Map<string, Map<Stimulus, Stimulus>>();
  const copyOf = (of: Stimulus, group: string): Stimulus => {
    const own = copies.get(group) ?? copies.set(group, new Map<Stimulus, Stimulus>()).get(group)!;
    if (!own.has(of)) {
      const named = (name: string): string => (rename ? `${name} (${group})` : name);
      const source = of.source && named(of.source);
      own.set(of, { ...of, stimulus: named(of.stimulus), source, group });
    }
    return own.get(of)!;
  };
  const [rated, rivalIn] = [new Set<Stimulus>(), rivalFinder(known)];
  votes.forEach((vote, i) => {
    const [rival, group] = [rivalIn(vote), groups[i] || 'blank'];
    vote.of = copyOf(vote.of, group);
    if (isCatch(vote)) return;
    rated.add(vote.of);
    if (rival) rated.add(copyOf(rival, group));
  });
  return [...rated];
}

const mostGroups = 100;

/** A study for each group that `--by` made, with the stimuli's own names; none if it made none. */
export function studiesByGroup(study: Study): [group: string, study: Study][] {
  if (!study.stimuli.some(({ group }) => present(group))) return [];
  const groups = [...groupBy(study.votes, ({ of }) => of.group ?? 'blank')];
  if (groups.length > mostGroups) {
    const message = `There are ${counted(groups.length, 'group')}, and the limit is ${mostGroups}.`;
    throw new InputError({ message, remedy: 'Give --by a column with fewer values.' });
  }
  // The answers to a question come as it offers them, and then any others.
  const offered = (study.questions ?? [])
    .filter(({ id }) => headerKey(id) === headerKey(study.by?.join() ?? ''))
    .flatMap(groupsOf);
  const placeOf = (group: string): number => offered.indexOf(group) + 1 || offered.length + 1;
  return groups
    .sort(([a], [b]) => placeOf(a) - placeOf(b) || byName(a, b))
    .map(([group, own]) => {
      const members = [
        ...study.stimuli.filter((it) => it.group === group),
        ...byStimulus(own).keys(),
      ];
      const plain = new Map(members.map((it) => [it, ungrouped(it)]));
      const stimuli = study.stimuli.flatMap((it) => plain.get(it) ?? []);
      const votes = own.map((vote) => ({ ...vote, of: plain.get(vote.of)! }));
      return [group, { ...study, name: `${study.name} (${group})`, stimuli, votes }];
    });
}
