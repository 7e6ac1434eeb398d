import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { fill, sentences } from '../../language/fill.js';
import { recall, remember } from '../storage.js';
import { Ballot } from './ballot.js';
import { Consent, QuestionForm } from './forms.js';
import { RingPad } from './ring-pad.js';
import { type Screen, screenOf, statusOf } from './screen.js';
import { type Forms, useForms } from './use-forms.js';
import { type Keypad, useKeypad } from './use-keypad.js';

const levels = 3;

interface View {
  heading?: string;
  line?: string;
  controls?: VNode;
  /** Tells one ballot or question from the next. */
  key?: string | number;
}

function viewOf(screen: Screen, keypad: Keypad, forms: Forms): View {
  const { words, consent } = keypad.texts;
  const state = keypad.state!;
  const large = (text: string, onClick: () => void, pressed?: boolean): VNode => (
    <button class="here" aria-pressed={pressed} onClick={onClick}>
      {text}
    </button>
  );
  switch (screen.kind) {
    case 'notice':
      return { line: screen.text };
    case 'quiet':
      return {};
    case 'declined': {
      const again = <button onClick={forms.reread}>{words.consent.readAgain}</button>;
      return { line: screen.text, controls: state.forms && consent ? again : undefined };
    }
    case 'join': {
      const why = state.standing === 'displaced' ? words.keypad.displaced : words.keypad.newPanel;
      return {
        controls: large(
          sentences(why, fill(words.keypad.takeSeat, { seat: state.seat })),
          keypad.join,
        ),
      };
    }
    case 'roll-call': {
      const text = state.answered ? words.keypad.thanks : words.keypad.rollCall;
      return { controls: large(text, keypad.answer, state.answered) };
    }
    case 'ballot':
      return {
        heading: fill(words.keypad.vote, { column: state.vote!.column }),
        line: state.scale!.question,
        controls: <Ballot keypad={keypad} />,
        key: state.vote!.showing,
      };
    case 'ring': {
      const { ring, rings } = state.vision!;
      const { title, question, aid } = words.vision;
      return {
        heading: ring > 0 ? fill(words.vision.ring, { number: ring, count: rings }) : title,
        line: ring > 0 ? question : aid,
        controls: <RingPad keypad={keypad} />,
      };
    }
    case 'consent':
      return {
        heading: words.consent.title,
        controls: <Consent text={consent!} words={words} forms={forms} />,
        key: state.forms?.sitter,
      };
    case 'question': {
      const { question, number, count } = forms.asked!;
      return {
        heading: words.form[question.when],
        line: fill(words.form.progress, { number, count }),
        controls: <QuestionForm words={words} forms={forms} />,
        key: `${state.forms?.sitter} ${question.id}`,
      };
    }
  }
}

export function Page({ token }: { token: string }): VNode {
  const keypad = useKeypad(token);
  const forms = useForms(token, keypad);
  const [glow, setGlow] = useState(recall('localStorage', 'glow', 0));
  const { state, name, link } = keypad;
  const { language, keypad: words } = keypad.texts.words;
  const screen = screenOf(keypad, forms);
  const { heading, line, controls, key } = viewOf(screen, keypad, forms);

  useLayoutEffect(() => {
    document.documentElement.lang = language;
    document.title = words.title;
  }, [language, words]);

  // Or a screen reader would be left on an element that has gone.
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    main.current!.querySelector<HTMLElement>('[data-first], .here')?.focus({ preventScroll: true });
  }, [screen.kind, key]);

  function nextGlow(): void {
    const next = (glow + 1) % levels;
    remember('localStorage', 'glow', next);
    setGlow(next);
  }

  const seat = state && link !== 'refused' ? [fill(words.seat, { seat: state.seat }), name] : [];
  const training = screen.kind === 'ballot' && state!.training === 'cell';
  return (
    <main ref={main} class={`${screen.kind} glow-${glow}`}>
      <header>
        <span>{!training && seat.filter(Boolean).join(' · ')}</span>
        <button
          onClick={nextGlow}
          aria-label={fill(words.brightnessLevel, { level: glow + 1, levels })}
        >
          {words.brightness}
        </button>
      </header>
      <div class="headline" aria-live="polite" aria-atomic="true">
        {heading && <h1>{heading}</h1>}
        {training && <p class="training">{words.training}</p>}
        {line && <p dir="auto">{line}</p>}
      </div>
      <div class="controls" key={`${screen.kind} ${key}`}>
        {screen.kind === 'quiet' ? <p>{screen.text}</p> : controls}
      </div>
      <p class="status" role="status">
        {statusOf(keypad, forms, screen)}
      </p>
    </main>
  );
}
