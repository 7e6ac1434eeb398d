import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatProblem, type Problem } from '../../common/problem.js';
import type { CellView } from '../../remote/api.js';
import { useDesk } from './desk.js';
import { classes } from './format.js';

interface CardProps {
  title: string;
  /** Set beside the title. */
  aside?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, aside, class: name, children }: CardProps): VNode {
  return (
    <section class={classes('card', name)} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

/** Reads a form's field, trimmed. */
export type Field = (name: string) => string;

export const onSubmit =
  (action: (field: Field) => unknown) =>
  (event: Event): void => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    action((name) => ((data.get(name) as string | null) ?? '').trim());
  };

interface DialogProps {
  title: string;
  /** Without one, the dialog only tells something. */
  action?: string;
  /** The dialog stays open unless this succeeds, so that nothing typed is lost. */
  submit?: (field: Field) => Promise<{ ok: boolean }>;
  close: () => void;
  /** The action cannot be undone. */
  grave?: boolean;
  disabled?: boolean;
  class?: string;
  extra?: ComponentChildren;
  children: ComponentChildren;
}

/** It is not modal, so that the panic button stays within reach. */
export function Dialog(props: DialogProps): VNode {
  const { title, action, submit, close, grave, disabled, extra, children } = props;
  const { design, panel } = useDesk().state;
  const dialog = useRef<HTMLDialogElement>(null);
  const busy = useRef(false);
  useLayoutEffect(() => {
    const [own, opener] = [dialog.current!, document.activeElement as HTMLElement | null];
    own.show();
    // On a button, a second Space or Enter would answer a question that nobody has read.
    if (!document.activeElement?.matches('input, select, textarea')) own.focus();
    return () =>
      void (own.contains(document.activeElement) && queueMicrotask(() => opener?.focus()));
  }, []);

  // What was typed for one test or panel must not be sent to another.
  const subject = `${panel} ${design?.file}`;
  const first = useRef(subject).current;
  useLayoutEffect(() => void (subject !== first && action && close()), [subject]);

  async function send(field: Field): Promise<void> {
    if (busy.current || !submit) return;
    busy.current = true;
    if ((await submit(field)).ok) close();
    busy.current = false;
  }

  return (
    <dialog ref={dialog} class={props.class} aria-label={title} tabIndex={-1} onClose={close}>
      <form onSubmit={onSubmit(send)}>
        <h2>{title}</h2>
        {children}
        <footer>
          {extra}
          <button type="button" class="push" onClick={close}>
            {action ? 'Cancel' : 'Close'} <kbd>Esc</kbd>
          </button>
          {action && (
            <button class={grave ? 'grave' : 'primary'} disabled={disabled}>
              {action}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}

export function Points({ of, class: name }: { of: readonly string[]; class?: string }): VNode {
  return (
    <ul class={classes('points', name)}>
      {of.map((words, i) => (
        <li key={i}>{words}</li>
      ))}
    </ul>
  );
}

export function Problems({ problems }: { problems: readonly Problem[] }): VNode {
  return (
    <ul class="problems">
      {problems.map((problem, i) => (
        <li key={i}>
          <span class={`tag ${problem.severity}`}>{problem.severity}</span>
          <span>
            {formatProblem({ ...problem, file: problem.file?.split('/').slice(-2).join('/') })}
          </span>
        </li>
      ))}
    </ul>
  );
}

/** A cell's source, with its condition and role where there is something to tell. */
export function CellName({ cell }: { cell: Omit<CellView, 'segments'> }): VNode {
  if (cell.open) return <span class="cell-name quiet">pair still to be chosen</span>;
  return (
    <span class="cell-name">
      <bdi>{cell.source}</bdi> {cell.condition && <bdi class="quiet">{cell.condition}</bdi>}{' '}
      {cell.against && (
        <span class="quiet">
          and <bdi>{cell.against.condition}</bdi>{' '}
        </span>
      )}
      {cell.role !== 'test' && <span class="tag">{cell.role}</span>}
    </span>
  );
}

export function Bar({ part }: { part: number }): VNode {
  return (
    <span class="bar">
      <i style={{ width: `${100 * Math.min(1, Math.max(0, part || 0))}%` }} />
    </span>
  );
}

export function Figure({ name, value }: { name: string; value: string }): VNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{value}</dd>
    </div>
  );
}
