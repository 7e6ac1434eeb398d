import type { VNode } from 'preact';
import type { Scale } from '../../design/scale.js';
import { type KeypadWords, markIn } from './words.js';

interface Props {
  name: string;
  /** Such as A, where there are two marks. */
  clip?: string;
  scale: Scale;
  words: KeypadWords;
  value?: number;
  onChange: (value: number) => void;
  onRelease: () => void;
  onStep: () => void;
}

const steps = new Map([
  ['ArrowUp', 1],
  ['ArrowRight', 1],
  ['ArrowDown', -1],
  ['ArrowLeft', -1],
  ['PageUp', 10],
  ['PageDown', -10],
]);

/** The buttons cross any scale in about this many steps. */
const mostSteps = 20;

export const heightOf = ({ min, max }: Scale, mark: number): string =>
  `${(100 * (mark - min)) / (max - min)}%`;

/** Upright, like the line on a paper sheet. A native range always has a value, so it will not do. */
export function Slider(props: Props): VNode {
  const { name, clip, scale, words, value, onChange, onRelease, onStep } = props;
  const { min, max } = scale;
  const middle = Math.round((min + max) / 2);
  const set = (mark: number): void => onChange(Math.min(max, Math.max(min, Math.round(mark))));

  function point(event: PointerEvent): void {
    const track = event.currentTarget as HTMLElement;
    if (event.type === 'pointerdown') track.setPointerCapture(event.pointerId);
    else if (!track.hasPointerCapture(event.pointerId)) return;
    const { bottom, height } = track.getBoundingClientRect();
    set(min + ((bottom - event.clientY) / height) * (max - min));
  }

  function press({ key }: KeyboardEvent): void {
    const by = steps.get(key);
    if (by) set((value ?? middle) + by);
  }

  const stepper = (by: 1 | -1, word: string): VNode => (
    <button
      aria-label={clip ? `${clip}: ${word}` : word}
      onClick={() => {
        set(value === undefined ? middle : value + by * Math.ceil((max - min) / mostSteps));
        onStep();
      }}
    >
      {by > 0 ? '+' : '−'}
    </button>
  );

  const text = value === undefined ? undefined : markIn(words, scale, value);
  const away = (word: { value: number }): number => Math.abs(word.value - (value ?? middle));
  const nearest = [...scale.words].sort((a, b) => away(a) - away(b))[0]?.word ?? '';
  return (
    <div class="slider">
      <b aria-live="polite" aria-atomic="true">
        {clip} {text ?? '–'}
      </b>
      {stepper(1, words.keypad.higher)}
      <div
        class="track"
        role="slider"
        tabIndex={0}
        aria-label={name}
        aria-orientation="vertical"
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={value ?? middle}
        aria-valuetext={text ? `${text} ${nearest}` : words.keypad.noMark}
        onPointerDown={point}
        onPointerMove={point}
        onLostPointerCapture={onRelease}
        onKeyDown={press}
        onKeyUp={({ key }) => steps.has(key) && onRelease()}
      >
        {value !== undefined && <i style={{ bottom: heightOf(scale, value) }} />}
      </div>
      {stepper(-1, words.keypad.lower)}
    </div>
  );
}
