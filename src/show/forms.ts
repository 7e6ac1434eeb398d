import { sha256 } from '../common/sha256.js';
import { InputError } from '../common/problem.js';
import { type Answers, checkAnswer, questionsAt, type Stage } from '../design/questionnaire.js';
import type { Design } from '../design/schema.js';
import { isStandIn, standInId } from '../design/viewer.js';
import { wordsOf } from '../design/wording.js';
import type { Words } from '../language/words.js';
import type { NewEntry, Profile } from '../record/entries.js';
import type { TestRecord } from '../record/record.js';
import type { LoadedTest } from './loaded-test.js';
import { Seating } from './seating.js';

export const consents = ['given', 'declined', 'pending'] as const;
export type ConsentStatus = (typeof consents)[number];

/** What a seat's phone needs to know of its viewer's consent and answers. */
export interface SeatForms {
  /** Stands for whoever has the seat, and the consent text. When it changes, drop what was typed. */
  sitter: string;
  /** Null if the design asks for none. */
  consent: ConsentStatus | null;
  /** What to put to them now. While cells play, nothing. */
  due: 'consent' | Stage | null;
  /** The ids of the questions that they have answered or skipped. */
  answered: string[];
}

/** Consent, answers by the ids of their questions, or both. */
export interface Reply {
  consent?: boolean;
  answers?: Record<string, unknown>;
}

export interface Submission extends Reply {
  seat: number;
  phone?: string;
  /** The same on each retry. */
  id: string;
  sitter: string;
}

export type Submitted =
  { ok: true } | { ok: false; error: 'invalid' | 'refused' | 'unstored'; message: string };

/** A yes holds only for the text that it was given to. A no holds for any. */
export function consentOf(design: Design, profile?: Profile): ConsentStatus | null {
  const { given, text = '' } = profile?.consent ?? {};
  if (given === false) return 'declined';
  if (design.consent === undefined) return given ? 'given' : null;
  const unwrapped = (words: string): string => words.replace(/\s+/g, ' ');
  return given && unwrapped(text) === unwrapped(design.consent) ? 'given' : 'pending';
}

const answeredIn = (profile?: Profile): string[] => [...(profile?.answers.keys() ?? [])];

/** How many of the questions of one stage a viewer has answered or skipped. */
export function progressAt(
  design: Design,
  stage: Stage,
  profile?: Profile,
): { answered: number; of: number } {
  const [questions, answered] = [questionsAt(design, stage), answeredIn(profile)];
  return {
    answered: questions.filter(({ id }) => answered.includes(id)).length,
    of: questions.length,
  };
}

/** Its errors never quote an answer. */
function checked(design: Design, given: Record<string, unknown>, words: Words['form']): Answers {
  const { questionnaire = [] } = design;
  const ids = questionnaire.map(({ id }) => id).join(', ');
  return Object.fromEntries(
    Object.entries(given).map(([id, answer]) => {
      const question = questionnaire.find((it) => it.id === id);
      if (!question) {
        const remedy = ids
          ? `Choose from ${ids}.`
          : 'Add a questionnaire to it, and load it again.';
        throw new InputError({ message: `The design has no question "${id}".`, remedy });
      }
      const result = checkAnswer(question, answer, words);
      if ('fault' in result) throw new InputError({ message: `${id}: ${result.fault}` });
      return [id, result.answer];
    }),
  );
}

/** Stores a viewer's reply, or throws an InputError. Call it within a commit. */
export function addReply(
  record: TestRecord,
  design: Design,
  origin: Pick<NewEntry, 'panel' | 'viewer' | 'by' | 'id'>,
  { consent, answers = {} }: Reply,
): void {
  if (consent !== undefined) {
    if (design.consent === undefined) {
      const remedy = 'Add "consent" to it, and load it again.';
      throw new InputError({ message: 'The design has no consent text.', remedy });
    }
    record.addEntry({ ...origin, consent: { given: consent, text: design.consent } });
  }
  if (Object.keys(answers).length === 0) return;
  const status = consentOf(design, record.profiles().get(origin.viewer));
  const typedIn = origin.by === 'technician';
  // The technician may hold a signed form that is still to be entered.
  if (status === 'declined' || (status === 'pending' && !typedIn)) {
    throw new InputError({ message: 'This viewer has not consented, so no answer is taken.' });
  }
  const { form } = wordsOf(typedIn ? {} : design);
  record.addEntry({ ...origin, answers: checked(design, answers, form) });
}

/** Nothing, for a seat that nobody can be in. */
export function formsAt({ journal, plan, parts }: LoadedTest, seat: number): SeatForms | undefined {
  const { record } = journal;
  const { design } = parts.loaded;
  const seating = Seating.of(record, plan.panel);
  if (!seating.admits(seat)) return undefined;
  const viewer = seating.idAt(seat) ?? standInId(plan.panel, seat);
  const profile = record.profiles().get(viewer);
  const consent = consentOf(design, profile);
  const { phase } = parts.runtime.state;
  const stages: Stage[] = phase === 'finished' ? ['before', 'after'] : ['before'];
  const open = stages.find((stage) => {
    const { answered, of } = progressAt(design, stage, profile);
    return answered < of;
  });
  const due = consent === 'pending' ? 'consent' : open;
  // An erased stand-in's id goes to the next who sits there.
  const erasures = isStandIn(viewer) ? record.events('erasure').length : 0;
  const who = JSON.stringify([record.file, plan.panel, viewer, erasures, design.consent]);
  return {
    sitter: sha256(who).slice(0, 16),
    consent,
    due: (phase !== 'running' && consent !== 'declined' && due) || null,
    answered: answeredIn(profile),
  };
}

/** Takes a reply from a seat's phone. It returns once that is on disk. */
export function submit(test: LoadedTest, submission: Submission): Submitted {
  const { journal, plan, parts } = test;
  const { seat, phone, sitter } = submission;
  const { phones } = parts.keypads;
  const id = `browser-${seat}-${submission.id}`;
  const store = (record: TestRecord): Submitted => {
    if (record.hasEntry(id)) return { ok: true };
    if (phones.standing(seat, phone) !== 'holds' || formsAt(test, seat)?.sitter !== sitter) {
      return { ok: false, error: 'refused', message: `Seat ${seat} has changed hands.` };
    }
    const viewer = Seating.of(record, plan.panel).viewerAt(seat, record, false)!;
    addReply(
      record,
      parts.loaded.design,
      { panel: plan.panel, viewer, by: 'phone', id },
      submission,
    );
    return { ok: true };
  };
  try {
    const result = journal.write(store);
    if (!result) return unstored;
    if (result.ok && phones.standing(seat, phone) === 'holds') phones.settle([{ seat, phone }]);
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, error: 'invalid', message: error.message };
  }
}

export const unstored: Submitted = {
  ok: false,
  error: 'unstored',
  message: 'It could not be stored. Send it again.',
};
