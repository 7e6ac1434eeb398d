import type { VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import type { Choices } from '../../../scaffold/setup/schemas.js';
import { type Change, useEditor } from './editor.js';

interface Props<Value> {
  label: string;
  path: Change['path'];
  value?: Value;
}

/** What was entered stands until the draft has caught up, and for as long as it is being typed. */
function useEntered<T>(value: T, typing = false): [T, (entered: T) => void] {
  const { busy } = useEditor();
  const [entered, enter] = useState<T>();
  useEffect(() => void (busy || typing || enter(undefined)), [busy, typing, entered]);
  return [entered ?? value, enter];
}

interface TextProps extends Props<string> {
  rows?: number;
  placeholder?: string;
  /** What goes into the design, if that is not the text itself. */
  read?: (typed: string) => unknown;
}

export const asNumber = (typed: string): unknown =>
  /^-?\d+(\.\d+)?$/.test(typed) ? Number(typed) : typed;

export function TextField(props: TextProps): VNode {
  const { label, path, value = '', rows, placeholder, read = (typed): unknown => typed } = props;
  const editor = useEditor();
  const [typing, setTyping] = useState(false);
  const [shown, enter] = useEntered(value, typing);
  const id = useId();
  const typedIn = (event: Event): string => (event.target as HTMLInputElement).value;
  const control = {
    ...{ id, placeholder, value: shown, dir: 'auto' as const, autocomplete: 'off' },
    onFocus: () => setTyping(true),
    onInput(event: Event) {
      enter(typedIn(event));
      if (typedIn(event).trim()) editor.change({ path, value: read(typedIn(event).trim()) });
    },
    // Only now, since a key that is removed and typed again would lose its place in the file.
    onBlur(event: Event) {
      if (!typedIn(event).trim() && (value || editor.busy)) editor.change({ path });
      setTyping(false);
    },
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? <textarea rows={rows} {...control} /> : <input {...control} />}
    </div>
  );
}

interface ChoiceProps extends Props<string> {
  choices: Choices;
  /** What it means to leave the key out, if it may be. */
  none?: string;
  /** Other changes that go with a choice. */
  also?: (value: string) => Change[];
}

export function ChoiceField({ label, path, value = '', choices, none, also }: ChoiceProps): VNode {
  const editor = useEditor();
  const [shown, enter] = useEntered(value);
  const id = useId();
  const offered = [...(none ? [{ value: '', label: none }] : []), ...choices];
  const own = offered.some((choice) => choice.value === value) ? [] : [{ value, label: value }];
  function choose({ target }: Event): void {
    const chosen = (target as HTMLSelectElement).value;
    enter(chosen);
    editor.change({ path, value: chosen || undefined }, ...(also?.(chosen) ?? []));
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={shown} onChange={choose}>
        {[...own, ...offered].map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    </div>
  );
}

export function TickField({ label, path, value = false }: Props<boolean>): VNode {
  const editor = useEditor();
  const [shown, enter] = useEntered(value);
  function tick({ target }: Event): void {
    const { checked } = target as HTMLInputElement;
    enter(checked);
    editor.change({ path, value: checked || undefined });
  }
  return (
    <label class="tick">
      <input type="checkbox" checked={shown} onChange={tick} />
      {label}
    </label>
  );
}
