import { basename, dirname, parse, resolve } from 'node:path';
import { InputError, type Problem } from '../common/problem.js';
import { distinct, groupBy, present } from '../analysis/group.js';
import type { Choices } from '../analysis/settings.js';
import {
  claimName,
  type Input,
  isCatch,
  type Stimulus,
  type Study,
  studyLimits,
  type Vote,
} from '../analysis/study.js';
import { list } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import type { RecordContents } from '../record/contents.js';
import { alignTests } from './align.js';
import { unlikeWording } from './record-notes.js';
import { checkScalesAgree } from './unlike-scales.js';

/** Takes over the inputs' votes, and gives them the study's stimuli and viewers. */
export function mergeInputs(inputs: Input[], given: Choices = {}): Study {
  refuseMixture(inputs);
  refuseRescoring(inputs, given);
  const choices = mergeChoices(inputs, given);
  const labels = labelsOf(inputs);
  const notes = [...inputs.flatMap((input) => input.notes), ...copies(inputs)];
  notes.push(...checkScalesAgree(inputs, given));
  const stimuli = shareStimuli(inputs);
  const parts = inputs.length > 1 && choices.sameViewers !== false && areParts(inputs, stimuli);
  if (parts) notes.push(noteOnParts(inputs, choices));
  else {
    if (inputs.length > 1) nameGroups(inputs, labels);
    if (!choices.sameViewers) notes.push(...separateViewers(inputs, labels));
    if (!choices.sameViewers) nameTests(inputs, labels);
  }
  const votes = inputs.length > 1 ? inputs.flatMap((input) => input.votes) : inputs[0]!.votes;
  notes.push(...alignTests(votes, choices), ...anonymity(choices));
  checkSize('votes', votes.length);
  checkSize('stimuli', stimuli.length);
  checkSize('viewers', viewersOf(votes).length);
  const records = inputs.map(({ record }) => record).filter(present);
  const names = inputs.map(({ record, file }) => record?.design.name ?? parse(file).name);
  return {
    name: list(distinct(names), 3),
    rehearsal: inputs.some(({ rehearsal }) => rehearsal),
    choices,
    inputs,
    stimuli,
    votes,
    notes: [...notes, ...differentClips(records), ...unlikeWording(records)],
  };
}

export function viewersOf(votes: Vote[]): string[] {
  const viewers = new Set<string>();
  let last;
  for (const { viewer } of votes) if (viewer !== last) viewers.add((last = viewer));
  return [...viewers];
}

export function checkSize(
  unit: 'votes' | 'stimuli' | 'viewers',
  size: number,
  file?: string,
): void {
  if (size <= studyLimits[unit]) return;
  throw new InputError({
    file,
    message: `There are more than the limit of ${counted(studyLimits[unit], unit, unit)}.`,
    remedy: 'Analyse a part at a time.',
  });
}

function refuseMixture(inputs: Input[]): void {
  const rehearsal = inputs.find((input) => input.rehearsal);
  const real = inputs.find((input) => !input.rehearsal);
  if (rehearsal && real) {
    throw new InputError({
      file: rehearsal.file,
      message: `This is a rehearsal, which is never mixed with real votes such as those of ${real.file}.`,
      remedy: 'Analyse them apart.',
    });
  }
  const identity = ({ record, file, sheet }: Input): string =>
    record?.id ?? `${resolve(file)}\n${sheet}`;
  for (const [first, second] of groupBy(inputs, identity).values()) {
    if (!second) continue;
    throw new InputError({
      file: second.file,
      message: `This is ${first!.file} again, or a backup of it, so its votes would count twice.`,
      remedy: 'Name only one of them.',
    });
  }
}

/** Such as a record and its export, or one table as CSV and as xlsx. */
function copies(inputs: Input[]): Problem[] {
  const content = ({ votes }: Input): string =>
    votes
      .map((it) => `${it.viewer}\0${it.of.stimulus}\0${it.score}`)
      .sort()
      .join('\n');
  return [...groupBy(inputs, ({ votes }) => votes.length)]
    .filter(([size, alike]) => size > 0 && alike.length > 1)
    .flatMap(([, alike]) => [...groupBy(alike, content).values()])
    .flatMap(([first, ...rest]) =>
      rest.map(({ file }) => ({
        severity: 'warning' as const,
        file,
        message: `${basename(file)} has the very same votes as ${basename(first!.file)}, and both count.`,
        remedy: 'If one is a copy or an export of the other, name only one.',
      })),
    );
}

function refuseRescoring(inputs: Input[], { method, scale }: Choices): void {
  for (const { file, record, choices } of inputs) {
    const otherScale =
      scale && (scale.min !== choices.scale?.min || scale.max !== choices.scale.max);
    if (!record || !(otherScale || (method && method !== choices.method))) continue;
    const message = `A record has its own method and scale; this one is of ${choices.method}.`;
    throw new InputError({ file, message, remedy: 'Leave out --method and --scale.' });
  }
}

function mergeChoices(inputs: Input[], given: Choices): Choices {
  const merged: Record<string, unknown> = {};
  const entries = inputs.flatMap(({ file, choices }) =>
    Object.entries(choices).map(([key, value]) => ({ file, key, value })),
  );
  for (const [key, all] of groupBy(
    entries.filter(({ value }) => present(value)),
    (it) => it.key,
  )) {
    const [first, other] = [...groupBy(all, ({ value }) => JSON.stringify(value))];
    merged[key] = first![1][0]!.value;
    const apart = ['method', 'scale', 'levels'].includes(key);
    if (!other || (!apart && given[key as keyof Choices] !== undefined)) continue;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new InputError({
      file: other[1][0]!.file,
      message: `Its ${key} is ${other[0]}, but that of ${first![1][0]!.file} is ${first![0]}.`,
      remedy: apart ? 'Analyse them apart, by naming one file at a time.' : `Choose with ${flag}.`,
    });
  }
  const overrides = Object.entries(given).filter(([, value]) => present(value));
  return { ...merged, ...Object.fromEntries(overrides) };
}

/** The shortest kind of name that tells all the inputs apart. */
function labelsOf(inputs: Input[]): string[] {
  const kinds: ((input: Input) => string | undefined)[] = [
    ({ votes }) => (votes.every(({ lab }) => lab === votes[0]!.lab) ? votes[0]?.lab : undefined),
    ({ file }) => parse(file).name,
    ({ file }) => basename(dirname(resolve(file))),
    ({ sheet }) => sheet,
  ];
  const found = kinds
    .map((kind) => inputs.map(kind).filter(present))
    .find((labels) => distinct(labels).length === inputs.length);
  return found ?? inputs.map((_, i) => `input ${i + 1}`);
}

function shareStimuli(inputs: Input[]): Stimulus[] {
  if (inputs.length === 1) return inputs[0]!.stimuli;
  const shared = new Map<string, Stimulus>();
  for (const { stimuli, votes } of inputs) {
    for (const stimulus of stimuli) {
      if (!shared.has(stimulus.stimulus)) shared.set(stimulus.stimulus, stimulus);
    }
    for (const vote of votes) if (!isCatch(vote)) vote.of = shared.get(vote.of.stimulus)!;
  }
  return [...shared.values()];
}

/** As when a lab keeps a file for each session. */
const areParts = (inputs: Input[], shared: Stimulus[]): boolean =>
  inputs.every(({ record, votes }) => !record && votes.every(({ lab }) => !lab)) &&
  inputs.flatMap(({ stimuli }) => stimuli).length === shared.length;

const hasPanel = ({ votes }: Input): boolean => votes.some((it) => it.viewer !== votes[0]!.viewer);

function noteOnParts(inputs: Input[], { sameViewers }: Choices): Problem {
  const message =
    'The files share no stimulus, so they are taken as parts of one test, in which an id is one person.';
  if (sameViewers || !inputs.every(hasPanel)) return { severity: 'note', message };
  return {
    severity: 'warning',
    message: `${message} If their panels differ, nothing aligns them, and a difference between the files may be one between their panels.`,
    remedy: 'Say which it is, with --same-viewers or --no-same-viewers.',
  };
}

/** The records of one design are one test. A file for each viewer is none. */
function nameTests(inputs: Input[], labels: string[]): void {
  const names = inputs.map(({ record }, i) => record?.design.name ?? labels[i]!);
  if (distinct(names).length < 2 || !inputs.every(hasPanel)) return;
  inputs.forEach(({ votes }, i) => votes.forEach((vote) => (vote.test ??= names[i])));
}

function anonymity({ anonymous, screening = 'none' }: Choices): Problem[] {
  if (!anonymous) return [];
  const message = 'The votes do not say who gave them, so nothing is known of any viewer.';
  if (screening === 'none') return [{ severity: 'note', message }];
  throw new InputError({ message, remedy: 'Leave out --screening.' });
}

/** Panel 1 of one input is not panel 1 of the next, and a file of several viewers is a panel. */
function nameGroups(inputs: Input[], labels: string[]): void {
  inputs.forEach(({ votes }, i) => {
    if (votes.every(({ viewer, panel }) => !panel && viewer === votes[0]!.viewer)) return;
    for (const vote of votes) vote.panel = [labels[i], vote.panel].filter(present).join('/');
  });
}

/** An id that is in two inputs, or in two labs, is two people. */
function separateViewers(inputs: Input[], labels: string[]): Problem[] {
  if (inputs.length === 1 && inputs[0]!.votes.every(({ lab }) => !lab)) return [];
  const people = inputs.flatMap(({ votes }, i) => {
    const labs = groupBy(votes, ({ lab }) => lab);
    return [...labs].flatMap(([lab, own]) => {
      const prefix = [inputs.length > 1 && labels[i], labs.size > 1 && lab].filter(Boolean);
      return [...groupBy(own, ({ viewer }) => viewer)].map(([id, cast]) => ({ id, prefix, cast }));
    });
  });
  const clash = [...groupBy(people, ({ id }) => id).values()].find(({ length }) => length > 1);
  if (!clash) return [];
  const taken = new Map<string, number>();
  for (const { id, prefix, cast } of people) {
    const name = claimName(taken, [...prefix, id].join('/'));
    for (const vote of cast) vote.viewer = name;
  }
  const examples = clash.slice(0, 2).map(({ cast }) => cast[0]!.viewer);
  return [
    {
      severity: 'note',
      message: `An id in several files or labs is taken as several people, such as ${list(examples)}.`,
      remedy: 'If each id is one person, add --same-viewers.',
    },
  ];
}

function differentClips(records: RecordContents[]): Problem[] {
  return [...groupBy(records, ({ design }) => design.name).values()].flatMap(([first, ...rest]) => {
    const known = new Set(first!.clips.map(({ hash }) => hash));
    return rest
      .filter(({ clips }) => clips.some(({ hash }) => !known.has(hash)))
      .map(({ file }) => ({
        severity: 'warning' as const,
        file,
        message: `Some of its clips are not those of ${first!.file}, though the test has the same name.`,
      }));
  });
}
