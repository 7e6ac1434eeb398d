// What the viewers whose votes count have said of themselves.
import type { Answer, Question } from '../../design/questionnaire.js';
import { decliners, type Profile } from '../../record/entries.js';
import { screeningAid, type VisionResult } from '../../vision/result.js';
import { byName, distinct, groupBy, present } from '../group.js';
import { mean } from '../stats/moments.js';
import { least, most, sum } from '../../common/numbers.js';
import type { Study, Vote } from '../study.js';
import { groupOf, groupsOf } from './bands.js';

export interface ConsentSummary {
  given: number;
  /** Their votes count. */
  notRecorded: number;
  /** Their votes do not. */
  declined: number;
  /** Each text that was agreed to. */
  texts: { text: string; viewers: number }[];
}

export interface QuestionSummary extends Pick<Question, 'id' | 'text' | 'when' | 'kind'> {
  answered: number;
  unanswered: number;
  /** Of each option, or each band of a number. */
  groups: { group: string; viewers: number }[];
  numbers: Record<'min' | 'median' | 'mean' | 'max', number> | null;
  /** Free answers, in alphabetical order. */
  texts: string[];
}

export interface VisionSummary extends Record<VisionResult['outcome'], number> {
  notScreened: number;
  note: string;
}

export interface ViewerProfile {
  viewer: string;
  consent: true | null;
  answers: Record<string, Answer>;
  vision: VisionResult | null;
}

/** Consent and vision are null, and the lists empty, where the records have none. */
export interface People {
  consent: ConsentSummary | null;
  questionnaire: QuestionSummary[];
  vision: VisionSummary | null;
  profiles: ViewerProfile[];
}

/** Each viewer who has a vote, by name, with what their record holds of them. */
export const profilesOf = (votes: Vote[]): [viewer: string, profile: Profile][] =>
  [
    ...groupBy(
      votes.filter(({ profile }) => profile),
      ({ viewer }) => viewer,
    ),
  ]
    .map(([viewer, [first]]): [string, Profile] => [viewer, first!.profile!])
    .sort(([a], [b]) => byName(a, b));

export function summarisePeople({ votes, inputs, questions = [] }: Study): People {
  const viewers = profilesOf(votes);
  const all = viewers.map(([, profile]) => profile);
  const records = inputs.flatMap(({ record }) => record ?? []);
  const texts = all.map(({ consent }) => consent?.text).filter(present);
  const declined = sum(records.map(({ profiles }) => decliners(profiles).size));
  const asked = texts.length + declined > 0 || records.some(({ design }) => design.consent);
  const consent = asked && {
    ...{ given: texts.length, notRecorded: all.length - texts.length, declined },
    texts: [...groupBy(texts, (it) => it)].map(([text, { length }]) => ({ text, viewers: length })),
  };
  const outcomes = groupBy(all, ({ vision }) => vision?.outcome);
  const having = (outcome?: VisionResult['outcome']): number => outcomes.get(outcome)?.length ?? 0;
  const vision = having(undefined) < all.length && {
    ...{ passed: having('passed'), failed: having('failed'), undecided: having('undecided') },
    ...{ notScreened: having(undefined), note: screeningAid },
  };
  return {
    consent: consent || null,
    questionnaire: questions.map((question) => summariseAnswers(question, all)),
    vision: vision || null,
    profiles: (consent || vision || questions.length > 0 ? viewers : []).map(([viewer, it]) => ({
      viewer,
      consent: it.consent ? true : null,
      answers: Object.fromEntries(questions.map(({ id }) => [id, it.answers.get(id) ?? null])),
      vision: it.vision ?? null,
    })),
  };
}

function summariseAnswers(question: Question, profiles: Profile[]): QuestionSummary {
  const { id, text, when, kind } = question;
  const answers = profiles.map((it) => it.answers.get(id)).filter(present);
  const found = groupBy(kind === 'text' ? [] : answers, (answer) => groupOf(question, answer));
  const numbers = answers.filter((it) => typeof it === 'number').sort((a, b) => a - b);
  const middle = numbers.slice((numbers.length - 1) >> 1, (numbers.length >> 1) + 1);
  return {
    ...{ id, text, when, kind },
    answered: answers.length,
    unanswered: profiles.length - answers.length,
    groups: distinct([...groupsOf(question), ...found.keys()]).map((group) => ({
      group,
      viewers: found.get(group)?.length ?? 0,
    })),
    numbers:
      numbers.length > 0
        ? { min: least(numbers), median: mean(middle), mean: mean(numbers), max: most(numbers) }
        : null,
    texts: kind === 'text' ? answers.map(String).sort(byName) : [],
  };
}
