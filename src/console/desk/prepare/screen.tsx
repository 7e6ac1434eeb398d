import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useDesk } from '../desk.js';
import { Preview } from '../monitors.js';
import { Card } from '../parts.js';

export function ScreenCard(): VNode {
  const { state, can, run } = useDesk();
  const instructing = state.onScreen === 'instructions';
  const open = state.health.some(({ kind, grade }) => kind === 'output' && grade !== 'bad');
  const grey = open && !state.onScreen && state.phase !== 'running' && state.panic !== 'black';
  return (
    <Card title="Screen" class="screen">
      <Preview />
      <div class="column">
        <div class="chips">
          <button
            aria-pressed={grey}
            disabled={!can('pattern')}
            onClick={() => void run('pattern', { name: 'off' })}
          >
            Plain grey
          </button>
          <button
            aria-pressed={instructing}
            disabled={!can('instructions')}
            onClick={() => void run('instructions', { on: !instructing })}
          >
            Viewers’ instructions
          </button>
        </div>
        <h3>Test patterns</h3>
        <Patterns />
      </div>
    </Card>
  );
}

/** A series such as grey-10, grey-20 is one row. Patterns with no number have the family "". */
const familyOf = (name: string): string => /^(.+)-\d+$/.exec(name)?.[1] ?? '';

function Patterns(): VNode {
  const { state, can, run } = useDesk();
  const [output, setOutput] = useState<string>();
  const outputs = state.health.filter(({ kind }) => kind === 'output').map(({ name }) => name);
  return (
    <>
      {outputs.length > 1 && (
        <div class="chips">
          <span class="quiet">On</span>
          {[undefined, ...outputs].map((name) => (
            <button key={name ?? ''} aria-pressed={output === name} onClick={() => setOutput(name)}>
              {name ?? 'every output'}
            </button>
          ))}
        </div>
      )}
      {[...new Set(state.patterns.map(familyOf))].map((family) => (
        <div key={family} class={family ? 'chips series' : 'chips'}>
          {family && <span class="quiet">{family}</span>}
          {state.patterns
            .filter((name) => familyOf(name) === family)
            .map((name) => (
              <button
                key={name}
                aria-label={name}
                aria-pressed={state.onScreen === name}
                disabled={!can('pattern')}
                onClick={() => void run('pattern', { name, output })}
              >
                {family ? name.slice(family.length + 1) : name}
              </button>
            ))}
        </div>
      ))}
    </>
  );
}
