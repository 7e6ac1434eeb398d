import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Problem } from '../../../common/problem.js';
import type { Scale } from '../../../design/scale.js';
import { isComplete, markText, parseMark } from '../../marks.js';
import { recall, remember } from '../../storage.js';
import { useDesk } from '../desk.js';
import { classes } from '../format.js';
import { counted } from '../../../common/counted.js';
import { Card, Problems } from '../parts.js';
import type { Column } from './columns.js';

interface Props {
  panel: number;
  viewer: string;
  columns: Column[];
  scale: Scale;
  onSaved: () => void;
}

/** What is typed in each box, by column. */
type Typed = Record<string, string[]>;

const moves = new Map([
  ['Enter', 1],
  [' ', 1],
  ['ArrowRight', 1],
  ['ArrowLeft', -1],
]);

/** One viewer's sheet. What is typed survives a change of screen and a reload, until it is saved. */
export function Sheet({ panel, viewer, columns, scale, onSaved }: Props): VNode {
  const { state, can, run } = useDesk();
  const draft = `sheet ${state.design?.name} ${panel} ${viewer}`;
  const [typed, setTyped] = useState(recall<Typed>('sessionStorage', draft, {}));
  const [problems, setProblems] = useState<Problem[]>([]);
  const form = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => form.current?.querySelector('input')?.focus(), []);

  const boxes = (column: string): string[] => typed[column] ?? Array<string>(scale.marks).fill('');
  const filled = columns
    .filter(({ column }) => boxes(column).some((text) => text !== ''))
    .map(({ column, showing }) => ({
      viewer,
      column,
      marks: showing ? boxes(column).flatMap((text) => parseMark(scale, text) ?? []) : [],
    }));
  const wrong = filled
    .filter(({ marks }) => marks.length < scale.marks)
    .map(({ column }) => column);

  function keep(next: Typed): void {
    remember('sessionStorage', draft, next);
    setTyped(next);
  }

  function move(from: Element, by: number): void {
    const stops = [...form.current!.querySelectorAll<HTMLElement>('input, button')];
    stops[stops.indexOf(from as HTMLElement) + by]?.focus();
  }

  function type(box: HTMLInputElement, column: string, i: number): void {
    const text = box.value.trim();
    keep({ ...typed, [column]: boxes(column).map((old, j) => (j === i ? text : old)) });
    if (isComplete(scale, text)) move(box, 1);
  }

  function onKey(event: KeyboardEvent): void {
    const box = event.currentTarget as HTMLInputElement;
    const by = event.key === 'Backspace' && box.value === '' ? -1 : moves.get(event.key);
    if (!by) return;
    event.preventDefault();
    move(box, by);
  }

  async function save(): Promise<void> {
    if (wrong.length > 0 || filled.length === 0) return;
    const answer = await run('paper', { marks: filled, panel });
    setProblems(answer.problems ?? []);
    if (!answer.ok) return;
    keep({});
    onSaved();
  }

  return (
    <Card title={`Sheet of ${viewer}`} class="sheet">
      <p class="hint">
        Type{' '}
        {scale.kind === 'choice'
          ? `${markText(scale, 1)} or ${markText(scale, 2)}`
          : `marks from ${markText(scale, scale.min)} to ${markText(scale, scale.max)}`}
        . Enter moves on, and leaves a missed vote empty. A mark typed over a stored one corrects
        it.
      </p>
      <div ref={form} class="scroll">
        <div class="boxes">
          {columns.map(({ column, session, showing }, at) => {
            const counts = showing?.outcome === 'good';
            const stored = showing?.votes.find((vote) => vote.viewer === viewer);
            return (
              <div
                key={column}
                class={classes(
                  session !== columns[at - 1]?.session && 'first',
                  !counts && 'void',
                  wrong.includes(column) && 'wrong',
                )}
              >
                <b>{column}</b>
                {boxes(column).map((text, i) => (
                  <input
                    key={i}
                    aria-label={`Vote ${column}${scale.marks === 2 ? ` ${'AB'[i]}` : ''}`}
                    value={text}
                    placeholder={stored && (stored.marks ? markText(scale, stored.marks[i]!) : '✓')}
                    inputMode={scale.kind === 'choice' || scale.min < 0 ? 'text' : 'numeric'}
                    autocomplete="off"
                    onFocus={(event) => event.currentTarget.select()}
                    onInput={(event) => type(event.currentTarget, column, i)}
                    onKeyDown={onKey}
                  />
                ))}
                {!counts && <small>{showing ? 'not counted' : 'not shown'}</small>}
              </div>
            );
          })}
        </div>
        <div class="chips">
          <button
            class="primary"
            disabled={!can('paper')}
            onClick={() => void save()}
            onKeyDown={keepSpace}
          >
            Save {counted(filled.length - wrong.length, 'vote')} <kbd>Enter</kbd>
          </button>
          {wrong.length > 0 && (
            <span class="bad">
              Mend vote {wrong.join(', ')} first: off the scale, half typed, or not shown.
            </span>
          )}
        </div>
        <Problems problems={problems} />
      </div>
    </Card>
  );
}

/** A typist who runs off the end of the sheet must not start the show. */
const keepSpace = (event: KeyboardEvent): void =>
  void (event.key === ' ' && event.stopPropagation());
