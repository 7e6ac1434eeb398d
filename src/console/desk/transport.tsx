import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useDesk } from './desk.js';
import { NoteDialog, ReplayDialog, SkipDialog } from './dialogs.js';
import { classes } from './format.js';
import { doublePressMs, useShowKeys } from './keys.js';
import { CellName } from './parts.js';

const dialogs = { replay: ReplayDialog, skip: SkipDialog, note: NoteDialog };

/** GO, panic and what stands by. It is on every screen. */
export function Transport(): VNode {
  const { state, status, can, run } = useDesk();
  const [open, setOpen] = useState<keyof typeof dialogs>();
  const lastGo = useRef(-Infinity);

  function go(): void {
    if (!can('go') || performance.now() - lastGo.current < doublePressMs) return;
    lastGo.current = performance.now();
    void run('go');
  }
  // Panic is always tried, even when the connection seems lost.
  const panic = (): void => void run('panic');
  useShowKeys({ go, panic });

  const Open = open && dialogs[open];
  return (
    <section class="transport" aria-label="Transport">
      <button class="go" disabled={!can('go')} onClick={go}>
        GO <kbd>Space</kbd>
      </button>
      <div class="standing">
        <h2 class={status.tone}>{status.headline}</h2>
        {status.detail && <p>{status.detail}</p>}
        {status.next && state.next && (
          <p>
            {status.next}: cell {state.next.number} · <CellName cell={state.next} />
          </p>
        )}
      </div>
      <div class="controls">
        <button
          class={classes(state.pausing && 'armed')}
          disabled={!can('pause') || state.pausing}
          onClick={() => void run('pause')}
        >
          Pause after cell
        </button>
        <button
          disabled={!can('replay') || !(state.begun || state.skipped)}
          onClick={() => setOpen('replay')}
        >
          Replay…
        </button>
        <button disabled={!can('skip')} onClick={() => setOpen('skip')}>
          Skip…
        </button>
        <button disabled={!can('note')} onClick={() => setOpen('note')}>
          Note…
        </button>
      </div>
      <button class="panic" onClick={panic}>
        Panic <kbd>Esc</kbd>
      </button>
      {Open && <Open close={() => setOpen(undefined)} />}
    </section>
  );
}
