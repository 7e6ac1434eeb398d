import type { Problem } from '../common/problem.js';
import type { PressOutcome } from '../room/room.js';
import type { AimedPress } from './ballot.js';
import type { Controller, Unsubscribe } from './controller.js';
import { cueListOf } from './cue-list.js';
import { dispatch } from './dispatcher.js';
import { formsAt, submit, unstored } from './forms.js';
import { historyOf } from './history-view.js';
import type { ShowParts } from './parts.js';
import { Show } from './show.js';
import { stateOf } from './state-view.js';
import { formsOf } from './viewer-views.js';

const countdownMs = 250;

export interface OpenShow extends Controller {
  /** The outputs keep time, so a frame can be late. */
  readonly timed: boolean;
  /** Simulated viewers vote, so its records are a rehearsal's. */
  readonly rehearsal: boolean;
  /** Shows problems in the state, until a design is loaded. */
  report(problems: Problem[]): void;
  /** How many presses simulated viewers have made, once none is still on its way. */
  simulatedPresses(): Promise<number>;
}

/** Opens the room, and gives the controller of a show that has no design yet. */
export async function openShow(parts: ShowParts): Promise<OpenShow> {
  let opened: Show | undefined = undefined;
  const cast = (presses: AimedPress[]): PressOutcome[] =>
    // With no record yet, a keypad keeps its press and offers it again.
    opened?.test?.cast(presses) ?? presses.map(() => 'unstored');
  const castOrAnswer = (presses: AimedPress[]): PressOutcome[] =>
    opened?.vision?.running
      ? presses.map((press) => opened!.vision!.take(press) ?? cast([press])[0]!)
      : cast(presses);
  const answer = (seat: number): void => {
    if (opened?.state.rollCall) opened.keypads.answered.add(seat);
    opened?.changed();
  };
  const room = await parts.openRoom({
    presses: castOrAnswer,
    answered: answer,
    button: (name) => opened && void dispatch(opened, name, {}, { via: 'button' }),
    changed: () => opened?.changed(),
  });
  const show = (opened = new Show(parts, room));
  const { phones } = show.keypads;

  const countDown = (): void => {
    if (['running', 'rest'].includes(show.state.phase)) show.emit('change');
    stopCounting = parts.clock.after(countdownMs, countDown);
  };
  let stopCounting = parts.clock.after(countdownMs, countDown);

  return {
    timed: !parts.fast,
    rehearsal: show.rehearsal,
    report: (problems) =>
      show.runtime.apply({ type: 'set', problems: [...show.state.problems, ...problems] }),
    dispatch: (name, args, origin) => dispatch(show, name, args, origin),
    state: () => stateOf(show),
    history: (panel) => historyOf(show, panel),
    cues: () => cueListOf(show),
    forms: (panel) => formsOf(show, panel),
    design: () => show.test?.parts.loaded.design,
    onChange: (listener) => subscribe(show, 'change', listener),
    onAnnounce: (listener) => subscribe(show, 'announce', listener),
    onPreview(listener) {
      const unsubscribe = subscribe(show, 'preview', listener);
      show.stage.setPreview(true);
      return () => {
        unsubscribe();
        show.stage.setPreview(show.listenerCount('preview') > 0);
      };
    },
    connectKeypad(seat, phone) {
      const disconnect = phones.connect(seat, phone);
      show.changed();
      return () => {
        disconnect();
        show.changed();
      };
    },
    standingOf: (seat, phone) => phones.standing(seat, phone),
    join(seat, phone) {
      const refusal = show.test ? phones.join(seat, phone) : 'No test is loaded yet.';
      show.changed();
      return refusal;
    },
    clockName: show.clockName,
    answer,
    vote({ id, madeBy = Infinity, clock = show.clockName, ...vote }) {
      const at = clock === show.clockName ? Math.min(parts.clock.now(), madeBy) : madeBy;
      return cast([
        { ...vote, at, clock, id: `browser-${vote.seat}-${id}`, device: 'browser' },
      ])[0]!;
    },
    formsAt: (seat) => show.test?.journal.glance(() => formsAt(show.test!, seat)) ?? null,
    submit(submission) {
      const result = show.test ? submit(show.test, submission) : unstored;
      if (result.ok && submission.consent !== undefined) show.test!.run.takes.reseat();
      show.changed();
      return result;
    },
    answerRing(seat, ring, key) {
      const at = parts.clock.now();
      return show.vision?.take({ seat, marks: [key], at, device: 'browser' }, ring) === 'counted';
    },
    ringAnswerOf: (seat) => show.vision?.keyOf(seat),
    marksOf: (seat) => show.test?.voting?.window.marks.get(seat),
    recordFile: () => show.test?.parts.record.file,
    async simulatedPresses() {
      await show.test?.simulated?.settled();
      return show.test?.simulated?.pressed ?? 0;
    },
    async close() {
      stopCounting();
      await show.close();
    },
  };
}

/** A listener's failure is its own: it never reaches the show. */
function subscribe<Args extends unknown[]>(
  show: Show,
  event: 'change' | 'announce' | 'preview',
  listener: (...args: Args) => void,
): Unsubscribe {
  const guarded = (...args: unknown[]): void => {
    try {
      listener(...(args as Args));
    } catch (error) {
      show.parts.log.error({ err: error, event }, 'a listener failed');
    }
  };
  show.on(event, guarded);
  return () => show.off(event, guarded);
}
