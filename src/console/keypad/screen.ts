// What the page says, for each state that it can be in.
import { fill } from '../../language/fill.js';
import type { KeypadState } from '../../remote/api.js';
import type { Forms } from './use-forms.js';
import type { Keypad } from './use-keypad.js';
import { markIn } from './words.js';

export type Screen =
  | { kind: 'join' | 'ballot' | 'ring' | 'roll-call' | 'consent' | 'question' }
  /** Clips are playing, so a `quiet` notice is small, and is not read out. */
  | { kind: 'notice' | 'quiet' | 'declined'; text: string };

const notice = (text: string): Screen => ({ kind: 'notice', text });

function whileLive(state: KeypadState, { texts }: Keypad, forms: Forms): Screen {
  const { keypad: words, consent, vision } = texts.words;
  const { phase, seat, training } = state;
  const isOver = phase === 'finished' && !texts.questions.some(({ when }) => when === 'after');
  const noVote = notice(phase === 'finished' ? words.finished : fill(words.noViewer, { seat }));
  if (state.standing !== 'holds') return isOver || !state.admitted ? noVote : { kind: 'join' };
  if (state.rollCall && !state.answered) return { kind: 'roll-call' };
  if (state.admitted && state.vision) {
    return state.vision.included ? { kind: 'ring' } : notice(vision.wait);
  }
  if (forms.consentDue) return { kind: 'consent' };
  if (!state.admitted && state.viewer) return { kind: 'declined', text: consent.declined };
  if (!state.admitted) return noVote;
  if (state.vote) return { kind: 'ballot' };
  if (forms.asked) return { kind: 'question' };
  if (state.rollCall) return { kind: 'roll-call' };
  if (phase === 'running') return { kind: 'quiet', text: training ? words.training : words.watch };
  return notice(training === 'questions' ? words.trainingOver : words[phase]);
}

export function screenOf(keypad: Keypad, forms: Forms): Screen {
  const { link, longLost, state } = keypad;
  const words = keypad.texts.words.keypad;
  if (link === 'refused') return notice(words.badLink);
  if (link === 'connecting') return notice(words.connecting);
  const screen = state && whileLive(state, keypad, forms);
  if (screen && link === 'live') return screen;
  // What is entered here is kept and sent later, and a test that is over stays over.
  const lasts = screen?.kind === 'consent' || screen?.kind === 'question';
  if (lasts || (screen?.kind === 'notice' && state?.phase === 'finished')) return screen;
  if (longLost) return notice(words.lostLong);
  if (screen?.kind === 'ballot') return screen;
  return { kind: screen?.kind === 'quiet' ? 'quiet' : 'notice', text: words.reconnecting };
}

/** It says "stored" only on the server's word. */
export function statusOf(keypad: Keypad, forms: Forms, { kind }: Screen): string {
  const { link, state, waiting, joinRefused } = keypad;
  const { keypad: words, form, vision } = keypad.texts.words;
  if (link === 'refused') return '';
  if (waiting ?? forms.sending) return link === 'lost' ? words.stillSending : words.sending;
  if (forms.fault) return forms.fault;
  if (link === 'lost' && ['ballot', 'consent', 'question'].includes(kind))
    return words.reconnecting;
  if (kind === 'join') return joinRefused ? words.seatTaken : '';
  if (kind === 'ring') return state?.vision?.key ? vision.stored : '';
  if (forms.news === 'refused') return form.notStored;
  if (kind === 'consent' || kind === 'question') return '';
  return forms.news ? form.stored : newsOfVote(keypad);
}

function newsOfVote({ state, last, texts }: Keypad): string {
  if (!state?.scale || state.standing !== 'holds' || !state.admitted) return '';
  const { vote, scale } = state;
  const words = texts.words.keypad;
  const about = (column: string, marks: number[]): Record<'column' | 'marks', string> => ({
    column,
    marks: marks.map((mark) => markIn(texts.words, scale, mark)).join(' / '),
  });
  if (last && last.outcome !== 'counted' && (!vote || vote.showing === last.showing)) {
    const press = about(last.column, last.marks);
    if (last.marks.length < scale.marks) return fill(words.needsBoth, press);
    return fill(last.outcome === 'outside' ? words.tooLate : words.refused, press);
  }
  if (vote && !vote.marks && scale.marks === 2) return words.markBoth;
  const stored = vote ?? last;
  return stored?.marks ? fill(words.stored, about(stored.column, stored.marks)) : '';
}
