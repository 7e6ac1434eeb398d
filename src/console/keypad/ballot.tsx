import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Scale } from '../../design/scale.js';
import { fill } from '../../language/fill.js';
import { heightOf, Slider } from './slider.js';
import type { Keypad } from './use-keypad.js';
import { type KeypadWords, markIn } from './words.js';

interface Props extends Pick<Keypad, 'vote' | 'draft'> {
  scale: Scale;
  words: KeypadWords;
  stored: number[] | null;
  sending?: number[];
}

const mostButtons = 11;

export function Ballot({ keypad }: { keypad: Keypad }): VNode {
  const { state, waiting, vote, draft } = keypad;
  const [scale, open, { words }] = [state!.scale!, state!.vote!, keypad.texts];
  const sending = waiting?.showing === open.showing ? waiting.marks : undefined;
  const props = { scale, words, stored: open.marks, sending, vote, draft };
  const { kind, marks, min, max } = scale;
  const buttons = kind !== 'continuous' && marks === 1 && max - min < mostButtons;
  return (
    <div class="group" role="group" aria-label={words.keypad.mark} tabIndex={-1} data-first>
      {buttons ? <Buttons {...props} /> : <Sliders {...props} />}
    </div>
  );
}

function Buttons({ scale, words, stored, sending, vote }: Props): VNode {
  const rising = Array.from({ length: scale.max - scale.min + 1 }, (_, i) => scale.min + i);
  const values = scale.kind === 'choice' ? rising : rising.reverse();
  return (
    <div class={`buttons ${scale.kind}`}>
      {values.map((value) => {
        const label = markIn(words, scale, value);
        const word = scale.words.find((each) => each.value === value)?.word;
        return (
          <button
            key={value}
            class={sending?.[0] === value ? 'sending' : ''}
            aria-pressed={stored?.[0] === value}
            onClick={() => vote([value])}
          >
            <b class={label.length > 2 ? 'long' : ''}>{label}</b>{' '}
            {word !== label && <span dir="auto">{word}</span>}
          </button>
        );
      })}
    </div>
  );
}

function Sliders({ scale, words, stored, sending, vote, draft }: Props): VNode {
  // A slider starts with no mark, so that it suggests none.
  const unset = Array.from<number | undefined>({ length: scale.marks });
  const [marks, setMarks] = useState<typeof unset>(sending ?? stored ?? unset);
  const [stepped, setStepped] = useState(false);
  const latest = useRef(marks);
  const marksSet = (): number[] => latest.current.filter((mark) => mark !== undefined);

  function change(i: number, value: number): void {
    latest.current = latest.current.map((mark, j) => (j === i ? value : mark));
    setMarks(latest.current);
    draft(marksSet());
  }
  // Letting go of the last slider is the vote. A step is not: it may be the first of several, and
  // a window that waits for every seat would close on it.
  function send(): void {
    if (marksSet().length === scale.marks) vote(marksSet());
  }

  const settled = !sending && String(marks) === String(stored);
  const clips = scale.marks === 2 ? [words.caption.a, words.caption.b] : [undefined];
  const [first, second] = clips.map((clip, i) => (
    <Slider
      key={i}
      {...{ scale, words, clip }}
      name={clip ? fill(words.keypad.markFor, { clip }) : words.keypad.mark}
      value={marks[i]}
      onChange={(value) => change(i, value)}
      onRelease={send}
      onStep={() => setStepped(true)}
    />
  ));
  return (
    <div class={settled ? 'sliders stored' : 'sliders'}>
      {first}
      <div class="words" aria-hidden="true">
        {scale.words.map(({ value, word }) => (
          <span key={value} dir="auto" style={{ bottom: heightOf(scale, value) }}>
            {word}
          </span>
        ))}
      </div>
      {second}
      {stepped && (
        <button class="send" onClick={send}>
          {words.form.send}
        </button>
      )}
    </div>
  );
}
