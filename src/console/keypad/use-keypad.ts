import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isStandIn } from '../../design/viewer.js';
import type { KeypadState, KeypadTexts, Moment } from '../../remote/api.js';
import { follow, type Link, wait } from '../events.js';
import { ask } from './ask.js';
import { ControllerTime } from './controller-time.js';
import { openOutbox, type Outcome, type Press } from './outbox.js';
import { keypadPath } from './phone.js';
import { firstTexts, keepWords } from './words.js';

export interface Keypad {
  link: Link;
  /** The link has been down for so long that the page can vouch for nothing. */
  longLost: boolean;
  state?: KeypadState;
  texts: KeypadTexts;
  /** The viewer's id, unless it is only a stand-in's. */
  name?: string;
  /** Sent, but not yet stored. */
  waiting?: Press;
  last?: Press & { outcome: Outcome };
  vote: (marks: number[]) => void;
  /** Notes marks that are set but not yet let go of. They are sent if the vote closes on them. */
  draft: (marks: number[]) => void;
  answer: () => void;
  answerRing: (key: number) => void;
  join: () => void;
  joinRefused: boolean;
}

type Unsent = Omit<Press, 'id' | 'madeAt'>;

const [readAgainMs, retryMs, longLostMs] = [15_000, 1000, 15_000];

function useControllerTime(token: string, clock: string | undefined): ControllerTime {
  const [time] = useState(() => new ControllerTime());
  useEffect(() => {
    let wanted = clock !== undefined;
    const read = (): Promise<Moment | undefined> =>
      ask<Moment>(token, 'clock').then((answer) => (answer === 'refused' ? undefined : answer));
    void (async () => {
      while (wanted) await wait((await time.learn(read)) ? readAgainMs : retryMs);
    })();
    return () => void (wanted = false);
  }, [token, clock]);
  return time;
}

function useLongLost(link: Link): boolean {
  const [long, setLong] = useState(false);
  useEffect(() => {
    setLong(false);
    const timer = link === 'lost' ? setTimeout(() => setLong(true), longLostMs) : undefined;
    return () => clearTimeout(timer);
  }, [link]);
  return long && link === 'lost';
}

export function useKeypad(token: string): Keypad {
  const [link, setLink] = useState<Link>('connecting');
  const [state, setState] = useState<KeypadState>();
  const [texts, setTexts] = useState(firstTexts);
  const [last, setLast] = useState<Keypad['last']>();
  const [, setPresses] = useState(0);
  const [joinRefused, setJoinRefused] = useState(false);
  const drafted = useRef<Unsent>(undefined);
  const time = useControllerTime(token, state?.clock);

  const outbox = useMemo(
    () =>
      openOutbox(token, (press, outcome) => {
        setLast({ ...press, outcome });
        if (outcome === 'counted') setState((state) => withMarks(state, press));
      }),
    [token],
  );

  useEffect(() => {
    const event = (name: string, data: string): void => {
      if (name === 'state') setState(JSON.parse(data) as KeypadState);
      if (name === 'texts') setTexts(keepWords(JSON.parse(data) as KeypadTexts));
    };
    return follow(keypadPath('events'), token, { event, link: setLink });
  }, [token]);

  const name = state?.viewer && !isStandIn(state.viewer) ? state.viewer : undefined;
  // The next viewer in this seat must not see the last one's mark.
  useEffect(() => {
    setLast(undefined);
    setJoinRefused(false);
  }, [name, state?.standing, state?.phase === 'ready']);

  // News of a vote lasts until the next opens.
  const showing = state?.vote?.showing;
  useEffect(
    () => setLast((last) => (showing && last?.showing !== showing ? undefined : last)),
    [showing],
  );

  function pressOf(marks: number[]): Unsent | undefined {
    if (!state?.vote) return undefined;
    const { showing, column } = state.vote;
    const waiting = outbox.waiting();
    const standing = waiting?.showing === showing ? waiting.marks : state.vote.marks;
    // A double tap is one press.
    if (String(standing) === String(marks)) return undefined;
    return { showing, column, marks, madeBy: time.latest(state.clock) };
  }

  function send(press: Unsent | undefined): void {
    drafted.current = undefined;
    if (press) outbox.add(press);
    setPresses((count) => count + 1);
  }

  // It is timed by the finger's last move, so it counts if that was within the window.
  useEffect(() => send(drafted.current), [showing]);

  // If it is lost, the button stays, and the viewer taps again.
  const answer = (): void => void ask(token, 'answer', {});
  const answerRing = (key: number): void =>
    void ask(token, 'ring', { ring: state?.vision?.ring, key });
  const join = (): void =>
    void ask(token, 'join', {}).then((it) => setJoinRefused(it === 'refused'));

  return {
    ...{ link, state, texts, name, last, answer, answerRing, join, joinRefused },
    longLost: useLongLost(link),
    waiting: outbox.waiting(),
    vote: (marks) => send(pressOf(marks)),
    draft: (marks) => void (drafted.current = pressOf(marks)),
  };
}

const withMarks = (state: KeypadState | undefined, { showing, marks }: Press): typeof state =>
  state?.vote?.showing === showing ? { ...state, vote: { ...state.vote, marks } } : state;
