// docs/guides/privacy.md says what this hides, and what it leaves.
import { createHmac, randomBytes } from 'node:crypto';
import { byName, mapValues, present } from '../analysis/group.js';
import { groupOf } from '../analysis/people/bands.js';
import type { Input, Vote } from '../analysis/study.js';
import { InputError, type Problem } from '../common/problem.js';
import type { Question } from '../design/questionnaire.js';
import type { RecordContents, RecordedEvent } from '../record/contents.js';
import type { Profile } from '../record/entries.js';
import { replaceTyped, withListed } from '../record/mentions.js';

const withheld = '(withheld)';

type Rename = (id: string) => string;

/** Digits after a letter: no spreadsheet takes that for a number, and no reader for a word. */
function renamer(secret: string, taken: Set<string>, known = new Map<string, string>()): Rename {
  return (id) => {
    for (let turn = 0; !known.has(id); turn++) {
      const digest = createHmac('sha256', secret).update(`${turn} ${id}`).digest();
      const name = `p${String(digest.readUIntBE(0, 6) % 1e10).padStart(10, '0')}`;
      if (!taken.has(name)) known.set(id, name);
      taken.add(name);
    }
    return known.get(id)!;
  };
}

/** Replaces every id, and takes out the details that would give a viewer away. */
export function withPseudonyms(inputs: Input[], sameViewers = false): Input[] {
  const taken = new Set<string>();
  const shared = sameViewers ? new Map<string, string>() : undefined;
  const ofTables = renamer(randomBytes(32).toString('hex'), taken, shared);
  const hidden = inputs.map((input) => {
    refuseTellingGroups(input);
    return hide(input, input.record ? renamer(input.record.secret, taken, shared) : ofTables);
  });
  hidden[0]!.notes.push(noteOn(inputs));
  return hidden;
}

function noteOn(inputs: Input[]): Problem {
  const tables = inputs.some(({ record }) => !record)
    ? ' Those for a table are drawn afresh each time, since only a record has a key for them.'
    : '';
  const message = `Viewers have pseudonyms. Seats and free text are left out, and a number that a viewer gave is given as its band.${tables}`;
  return { severity: 'note', message };
}

function refuseTellingGroups({ file, votes }: Input): void {
  const tells = (what: (vote: Vote) => unknown): boolean =>
    votes.every((vote) => vote.of.group?.split(', ').includes(String(what(vote)))) &&
    votes.some((vote) => what(vote) !== what(votes[0]!));
  if (!tells(({ viewer }) => viewer) && !tells(({ cast }) => cast?.seat)) return;
  const message =
    "The groups are named after the viewers' ids or seats, which pseudonyms are to hide.";
  throw new InputError({ file, message, remedy: 'Group by something else.' });
}

function hide(input: Input, rename: Rename): Input {
  const { record } = input;
  const questions = (input.questions ?? []).filter(({ kind }) => kind !== 'text');
  const blurred = mapValues(record?.profiles ?? new Map<string, Profile>(), (it) =>
    blur(it, questions),
  );
  const places = new Map(input.stimuli.map((stimulus, i) => [stimulus, i]));
  const placeOf = ({ of }: Vote): number => places.get(of) ?? places.size;
  const votes = input.votes.map((vote) => ({
    ...vote,
    viewer: rename(vote.viewer),
    ...(vote.profile && { profile: blurred.get(vote.viewer) ?? vote.profile }),
    ...(vote.cast && { cast: { ...vote.cast, seat: undefined } }),
  }));
  // They came in the order of their seats, their names or their speed.
  votes.sort((a, b) => placeOf(a) - placeOf(b) || byName(a.viewer, b.viewer));
  return {
    ...input,
    questions,
    votes,
    record: record && hideRecord({ ...record, profiles: blurred }, rename),
  };
}

function blur(profile: Profile, questions: Question[]): Profile {
  const answered = questions.filter(({ id }) => present(profile.answers.get(id)));
  const answers = new Map(answered.map((it) => [it.id, groupOf(it, profile.answers.get(it.id))]));
  return { ...profile, answers };
}

/** For the report. What the technician typed may name anyone, in any way, so it all goes. */
function hideRecord(record: RecordContents, rename: Rename): RecordContents {
  const untyped = (text: string): string => replaceTyped(text, () => withheld);
  const renamed = (text: unknown): string => withListed(text as string, (ids) => ids.map(rename))!;
  const hideEvent = ({ kind, detail }: RecordedEvent): RecordedEvent['detail'] => ({
    ...detail,
    ...(kind === 'skip' && { reason: withheld }),
    ...(kind === 'latecomers' && { text: renamed(detail.text) }),
    ...(kind === 'warnings' && { warnings: (detail.warnings as string[]).map(renamed) }),
  });
  return {
    ...record,
    viewers: record.viewers
      .map((viewer) => ({ ...viewer, id: rename(viewer.id) }))
      .sort((a, b) => byName(a.id, b.id)),
    profiles: new Map([...record.profiles].map(([id, profile]) => [rename(id), profile])),
    votes: record.votes.map((vote) => ({ ...vote, viewer: rename(vote.viewer) })),
    showings: record.showings.map((showing) => ({
      ...showing,
      cause: showing.cause && untyped(showing.cause),
      reasons: showing.reasons.map(({ kind, words }) => ({ kind, words: untyped(words) })),
    })),
    events: record.events.map((event) => ({ ...event, detail: hideEvent(event) })),
    corrections: record.corrections.map((correction) => ({
      ...correction,
      ...{ viewer: rename(correction.viewer), was: 'someone else' },
      ...{ seat: undefined, reason: undefined },
    })),
  };
}
