import { useLayoutEffect, useRef } from 'preact/hooks';

/** Two presses within this time are taken for one. */
export const doublePressMs = 700;

interface Actions {
  go: () => void;
  panic: () => void;
}

/** Space is GO, except while typing. Esc is panic, except that it first closes any dialogs. */
export function useShowKeys(actions: Actions): void {
  const latest = useRef(actions);
  latest.current = actions;

  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const dialogs = document.querySelectorAll<HTMLDialogElement>('dialog[open]');
      const pressed = event.type === 'keydown' && !event.repeat && !event.isComposing;
      if (event.key === 'Escape' && pressed) {
        dialogs.forEach((dialog) => dialog.close());
        if (dialogs.length === 0) latest.current.panic();
      }
      const typing = (event.target as Element).matches('input, textarea, select');
      if (event.key !== ' ' || typing || dialogs.length > 0) return;
      // Otherwise Space would also press whichever button has the focus.
      event.preventDefault();
      if (pressed && !event.ctrlKey && !event.metaKey && !event.altKey) latest.current.go();
    }
    const listening = new AbortController();
    addEventListener('keydown', onKey, { signal: listening.signal });
    addEventListener('keyup', onKey, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}
