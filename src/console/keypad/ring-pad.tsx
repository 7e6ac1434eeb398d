import type { VNode } from 'preact';
import type { Keypad } from './use-keypad.js';

/** In the order of their keys, as on the screen. */
const directions = ['up', 'right', 'down', 'left'] as const;

/** A button is marked only on the server's word, so a tap that was lost is seen to be. */
export function RingPad({ keypad }: { keypad: Keypad }): VNode {
  const words = keypad.texts.words.vision;
  const { ring, key } = keypad.state!.vision!;
  return (
    <div class="ring-pad" role="group" aria-label={words.question} tabIndex={-1} data-first>
      {directions.map((direction, i) => (
        <button
          key={direction}
          style={{ gridArea: direction }}
          disabled={ring === 0}
          aria-pressed={key === i + 1}
          onClick={() => keypad.answerRing(i + 1)}
        >
          <svg viewBox="-5 -5 10 10" aria-hidden="true">
            <path
              d="M1-4.9A5 5 0 1 1-1-4.9V-2.83A3 3 0 1 0 1-2.83Z"
              transform={`rotate(${90 * i})`}
            />
          </svg>
          {i + 1} {words[direction]}
        </button>
      ))}
    </div>
  );
}
