import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useDesk } from './desk.js';
import { Dialog, Points } from './parts.js';

export function TopBar({ children }: { children: ComponentChildren }): VNode {
  const { state, status, can, run } = useDesk();
  const [explaining, setExplaining] = useState(false);
  const { design, blind } = state;
  const { grade, words, reasons } = status.light;
  return (
    <header class="top-bar">
      <h1 class="brand">Greyroom</h1>
      <nav role="tablist" aria-label="Screens">
        {children}
      </nav>
      <p class="loaded">
        {design && (
          <>
            <bdi>{design.name}</bdi>{' '}
            <span class="quiet">{`${design.method} · ${design.mode}`}</span>
          </>
        )}
      </p>
      {design?.rehearsal && <span class="tag warning">rehearsal</span>}
      {state.onPaper && <span class="tag">on paper</span>}
      <button
        class={`light ${grade}`}
        disabled={reasons.length === 0}
        onClick={() => setExplaining(true)}
      >
        {words}
      </button>
      <button
        class={blind ? 'blind' : 'blind off'}
        disabled={!can('blind')}
        onClick={() => void run('blind', { on: !blind })}
      >
        {blind ? 'Blind on' : 'Blind off'}
      </button>
      {explaining && (
        <Dialog title={words} close={() => setExplaining(false)}>
          <Points of={reasons} />
        </Dialog>
      )}
    </header>
  );
}
