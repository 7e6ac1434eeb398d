import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem } from '../../../common/problem.js';
import type { Results } from '../../../remote/api.js';
import { useDesk, useDocument } from '../desk.js';
import { counted } from '../../../common/counted.js';
import { Card, Problems } from '../parts.js';
import { Downloads } from './downloads.js';
import { figuresOf, ScoreTable } from './score-table.js';

export function ResultsScreen(): VNode {
  const { state, can, run } = useDesk();
  const { design, blind } = state;
  return (
    <main class="results">
      {design && !blind ? (
        <Scores />
      ) : (
        <Card title="Results">
          <div class="empty">
            <p>{design ? 'Blind mode hides conditions and scores.' : 'No design is loaded.'}</p>
            {design && (
              <button disabled={!can('blind')} onClick={() => void run('blind', { on: false })}>
                Turn blind mode off…
              </button>
            )}
          </div>
        </Card>
      )}
      <Downloads />
    </main>
  );
}

function Scores(): VNode {
  const { state } = useDesk();
  const [refreshes, setRefreshes] = useState(0);
  const { data, error } = useDocument<Results & { notes: Problem[] }>(
    'results',
    [refreshes, state.phase, state.design?.file].join(),
  );
  const refresh = (
    <button class="link" onClick={() => setRefreshes(refreshes + 1)}>
      Refresh
    </button>
  );
  if (!data || error) {
    return (
      <Card title="Results" aside={refresh}>
        <p class="empty">{error ?? 'Analysing the record…'}</p>
      </Card>
    );
  }
  const figures = figuresOf(data, state.design?.scale);
  const { target, moreForAll } = data.precision;
  const rejected = data.viewers.filter((viewer) => viewer.rejected).map(({ viewer }) => viewer);
  return (
    <Card title="Results" aside={refresh}>
      <p class="hint">
        {figures.title} of {counted(data.viewers.length - rejected.length, 'viewer')}, with 95%
        intervals.
        {data.settings.higherIsBetter ? ' Higher' : ' Lower'} is better.
        {rejected.length > 0 && ` Screening rejected ${rejected.join(', ')}.`}
        {moreForAll && !data.detection
          ? ` About ${counted(moreForAll, 'more viewer')} would bring every interval within ±${target}.`
          : ''}
      </p>
      <div class="scroll scores" tabIndex={0}>
        <Problems problems={data.notes.filter(({ severity }) => severity !== 'note')} />
        <ScoreTable {...figures} />
      </div>
    </Card>
  );
}
