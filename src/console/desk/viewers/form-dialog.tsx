import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  type Answer,
  checkAnswer,
  type Question,
  type Stage,
  stages,
} from '../../../design/questionnaire.js';
import { english } from '../../../language/catalogue.js';
import type { Forms } from '../../../show/viewer-views.js';
import { useDesk } from '../desk.js';
import { Dialog } from '../parts.js';

export const stageNames: Record<Stage, string> = {
  before: 'Before the test',
  after: 'After the test',
};

interface Props {
  forms: Forms;
  viewer: Forms['viewers'][number];
  close: () => void;
}

/** Sends only what was changed, so that it undoes nothing that the viewer's phone sends meanwhile. */
export function FormDialog({ forms, viewer, close }: Props): VNode {
  const { state, run } = useDesk();
  const [chosen, choose] = useState<string>();
  const [typed, setTyped] = useState(new Map<string, Answer>());
  const [tried, setTried] = useState(false);
  const { panel, questions } = forms;
  const consent = chosen ?? viewer.consent;
  const stored = new Map(Object.entries(viewer.answers));
  const valueOf = ({ id }: Question): Answer | undefined =>
    (typed.has(id) ? typed : stored).get(id);
  const storedAt = (id: string): Answer => (stored.has(id) ? stored.get(id)! : '');
  const changed = questions.filter(
    ({ id }) => consent !== 'declined' && typed.has(id) && typed.get(id) !== storedAt(id),
  );
  const faultOf = (question: Question): string | undefined => {
    const result =
      changed.includes(question) && checkAnswer(question, valueOf(question), english.form);
    return result && 'fault' in result ? result.fault : undefined;
  };

  async function save(): Promise<{ ok: boolean }> {
    setTried(true);
    if (changed.some(faultOf)) return { ok: false };
    if (consent !== viewer.consent) {
      const answer = await run('consent', { viewer: viewer.id, panel, given: consent === 'given' });
      if (!answer.ok) return answer;
    }
    if (changed.length === 0) return { ok: true };
    const answers = Object.fromEntries(changed.map(({ id }) => [id, typed.get(id) ?? null]));
    return run('answers', { viewer: viewer.id, panel, answers });
  }

  const lang = state.design?.language;
  return (
    <Dialog title={`Form of ${viewer.id}`} action="Save" submit={save} close={close} class="form">
      {forms.consent !== null && (
        <>
          <p class="consent-text scroll" lang={lang} tabIndex={0}>
            {forms.consent}
          </p>
          <label>
            Consent
            <select value={consent ?? ''} onChange={(event) => choose(event.currentTarget.value)}>
              {viewer.consent === 'pending' && <option value="pending">not yet</option>}
              <option value="given">given</option>
              <option value="declined">declined</option>
            </select>
          </label>
        </>
      )}
      {consent === 'declined' ? (
        <p class="hint">
          No vote or answer is taken from a viewer who has declined. What is stored already stays
          until you erase them.
        </p>
      ) : (
        stages.flatMap((stage) =>
          questions
            .filter(({ when }) => when === stage)
            .flatMap((question, i) => [
              i === 0 && <h3 key={stage}>{stageNames[stage]}</h3>,
              <Entry
                key={`question ${question.id}`}
                {...{ question, lang }}
                value={valueOf(question)}
                fault={tried ? faultOf(question) : undefined}
                set={(value) => setTyped(new Map(typed).set(question.id, value))}
              />,
            ]),
        )
      )}
    </Dialog>
  );
}

interface EntryProps {
  question: Question;
  lang?: string;
  /** Null if it was skipped. */
  value?: Answer;
  fault?: string;
  set: (value: Answer) => void;
}

function Entry({ question, lang, value, fault, set }: EntryProps): VNode {
  const field = {
    value: String(value ?? ''),
    disabled: value === null,
    'aria-invalid': fault !== undefined,
    onInput: (event: Event) => set((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <div class="entry">
      <label>
        <span lang={lang}>{question.text}</span>
        {question.kind === 'choice' ? (
          <select lang={lang} {...field}>
            <option value="" />
            {question.options.map((option) => (
              <option key={option} value={option}>
                {option}
              </option>
            ))}
          </select>
        ) : (
          <input
            {...field}
            autocomplete="off"
            placeholder={question.kind === 'number' ? `${question.min} to ${question.max}` : ''}
          />
        )}
      </label>
      {question.optional && (
        <label class="tick">
          <input
            type="checkbox"
            checked={value === null}
            onChange={() => set(value === null ? '' : null)}
          />
          Skipped
        </label>
      )}
      {fault && (
        <p class="bad" role="alert">
          {fault}
        </p>
      )}
    </div>
  );
}
