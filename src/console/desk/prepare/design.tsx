import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isError } from '../../../common/problem.js';
import { useDesk, useDocument } from '../desk.js';
import { duration } from '../format.js';
import { counted } from '../../../common/counted.js';
import { Card, Problems } from '../parts.js';

export function DesignCard(): VNode {
  const { state, can, run, show } = useDesk();
  const [refreshes, setRefreshes] = useState(0);
  const [loading, setLoading] = useState<string>();
  const { data } = useDocument<{ designs: string[] }>('designs', refreshes);
  const loaded = data?.designs
    .filter((name) => `/${state.design?.file}`.endsWith(`/${name}`))
    .sort((a, b) => b.length - a.length)[0];

  async function load(design: string): Promise<void> {
    setLoading(design);
    await run('load', { design });
    setLoading(undefined);
  }

  return (
    <Card
      title="Design"
      class="design"
      aside={
        <button class="link" onClick={() => setRefreshes(refreshes + 1)}>
          Refresh
        </button>
      }
    >
      {data?.designs.length === 0 && <p class="hint">The rig’s folders hold no designs.</p>}
      <div class="picks scroll">
        {data?.designs.map((name) => (
          <button
            key={name}
            aria-pressed={name === loaded}
            disabled={!can('load') || loading !== undefined}
            onClick={() => void load(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div>
        <button class="link" onClick={() => show('Set up')}>
          Set up a test, or change one
        </button>
      </div>
      <h3>Checks</h3>
      {loading && state.busy ? <p class="hint">Checking {loading} and its clips…</p> : <Checks />}
    </Card>
  );
}

function Checks(): VNode {
  const { design, problems, session, left } = useDesk().state;
  const errors = problems.filter(isError).length;
  const warnings = problems.filter(({ severity }) => severity === 'warning').length;
  return (
    <div class="scroll checks" tabIndex={0}>
      {errors > 0 && <p class="bad">Not loaded: {counted(errors, 'error')}.</p>}
      {errors === 0 && !design && <p class="hint">Pick a design to check and load it.</p>}
      {errors === 0 && design && (
        <p>
          <span class="good">✓ {design.name} passed.</span>{' '}
          {warnings > 0 && <span class="warning">{counted(warnings, 'warning')}. </span>}
          {session && (
            <span class="quiet">{`${counted(session.of, 'session')}, ${duration(left.test)} to show.`}</span>
          )}
        </p>
      )}
      <Problems problems={problems} />
    </div>
  );
}
