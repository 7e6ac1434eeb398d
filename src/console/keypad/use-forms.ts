import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Answers, checkAnswer, type Question } from '../../design/questionnaire.js';
import type { KeypadState } from '../../remote/api.js';
import { ask } from './ask.js';
import { openQueue } from './queue.js';
import type { Keypad } from './use-keypad.js';

interface Reply {
  id: string;
  sitter: string;
  consent?: boolean;
  answers?: Answers;
}

/** What one viewer has done on this page. It is held in memory alone, and only while they have the seat. */
interface Sitting {
  sitter?: string;
  typed: Map<string, string>;
  /** They have gone back to this question, or to the consent text. */
  backAt?: string;
  rereading?: boolean;
  news?: 'stored' | 'refused';
  fault?: string;
}

export interface Asked {
  question: Question;
  /** From 1, among those of its stage. */
  number: number;
  count: number;
  typed: string;
}

export interface Forms extends Pick<Sitting, 'news' | 'fault'> {
  consentDue: boolean;
  asked?: Asked;
  /** Sent, but not yet stored. */
  sending?: Reply;
  consent: (given: boolean) => void;
  reread: () => void;
  type: (text: string) => void;
  next: () => void;
  skip: () => void;
  back: () => void;
}

/** Each answer is sent by itself, and the next question comes only once it is stored. */
export function useForms(token: string, { state, texts }: Keypad): Forms {
  const [held, setHeld] = useState<Sitting>({ typed: new Map() });
  const queue = useMemo(
    () =>
      openQueue<Reply, KeypadState | 'refused'>(
        `replies ${token}`,
        (reply) => ask<KeypadState>(token, 'reply', reply),
        ({ sitter, answers }, outcome) => {
          const stored = answers && outcome !== 'refused' ? 'stored' : undefined;
          const news = outcome === 'refused' ? outcome : stored;
          setHeld((held) => {
            if (held.sitter !== undefined && held.sitter !== sitter) return { ...held };
            return { sitter, typed: held.typed, news };
          });
        },
      ),
    [token],
  );

  // Once cells have played, the news is of votes.
  useEffect(() => setHeld((held) => ({ ...held, news: undefined })), [state?.phase]);

  const forms = state?.forms;
  const isTheirs = forms && held.sitter === forms.sitter;
  const sitting: Sitting = isTheirs ? held : { sitter: forms?.sitter, typed: new Map() };
  const change = (changes: Partial<Sitting>): void =>
    setHeld({ ...sitting, fault: undefined, news: undefined, ...changes });
  const waiting = queue.waiting();
  const sending = forms && waiting?.sitter === forms.sitter ? waiting : undefined;

  function send(reply: Pick<Reply, 'consent' | 'answers'>): void {
    if (!forms || sending) return;
    queue.add({ sitter: forms.sitter, ...reply });
    change({});
  }

  const questions = texts.questions.filter(({ when }) => when === forms?.due);
  const question =
    questions.find(({ id }) => id === sitting.backAt) ??
    questions.find(({ id }) => !forms!.answered.includes(id));
  const index = questions.indexOf(question!);
  const typed = (question && sitting.typed.get(question.id)) ?? '';

  function next(): void {
    // Only Skip skips, so that a double tap cannot.
    const checked = checkAnswer({ ...question!, optional: false }, typed, texts.words.form);
    if ('fault' in checked) change(checked);
    else send({ answers: { [question!.id]: checked.answer } });
  }

  const rereading = forms?.consent === 'declined' && Boolean(sitting.rereading);
  return {
    ...{ sending, next, news: sitting.news, fault: sitting.fault },
    consentDue: texts.consent !== null && (forms?.due === 'consent' || rereading),
    asked: question && { question, typed, number: index + 1, count: questions.length },
    consent: (consent) => send({ consent }),
    reread: () => change({ rereading: true }),
    type: (text) => change({ typed: new Map(sitting.typed).set(question!.id, text) }),
    skip: () => send({ answers: { [question!.id]: null } }),
    back: () => change({ backAt: questions[index - 1]?.id }),
  };
}
