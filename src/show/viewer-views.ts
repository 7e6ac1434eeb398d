import type { Answers, Question } from '../design/questionnaire.js';
import { type ConsentStatus, consentOf, progressAt } from './forms.js';
import type { LoadedTest } from './loaded-test.js';
import type { Show } from './show.js';
import type { ViewerView } from './state.js';

/** What a design asks its viewers, and what one panel has said. */
export interface Forms {
  panel: number;
  consent: string | null;
  questions: Question[];
  viewers: { id: string; seat?: number; consent: ConsentStatus | null; answers: Answers }[];
}

/** The panel in the room, with how far each viewer has got. It holds no answer. */
export function viewersOf({ journal, plan, showings, parts }: LoadedTest): ViewerView[] {
  const { record } = journal;
  const { design } = parts.loaded;
  const profiles = record.profiles();
  const votes = showings.votesByViewer(plan.panel, journal.revision);
  return record.viewers(plan.panel).map((viewer) => {
    const profile = profiles.get(viewer.id);
    const consent = consentOf(design, profile);
    const questions = design.questionnaire && {
      before: progressAt(design, 'before', profile),
      after: progressAt(design, 'after', profile),
    };
    return {
      ...viewer,
      votes: votes.get(viewer.id) ?? 0,
      ...(consent && { consent }),
      ...(questions && { questions }),
      ...(profile?.vision && { vision: profile.vision }),
    };
  });
}

export function formsOf({ test }: Show, panel = test?.plan.panel ?? 1): Forms {
  if (!test) return { panel, consent: null, questions: [], viewers: [] };
  const { record } = test.journal;
  const { design } = test.parts.loaded;
  const profiles = record.profiles();
  const viewers = record.viewers(panel).map(({ id, seat }) => {
    const profile = profiles.get(id);
    const answers: Answers = Object.fromEntries(profile?.answers ?? []);
    return { id, seat, consent: consentOf(design, profile), answers };
  });
  return { panel, consent: design.consent ?? null, questions: design.questionnaire ?? [], viewers };
}
