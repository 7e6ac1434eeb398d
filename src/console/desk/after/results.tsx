import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DownloadName, Results } from '../../../remote/api.js';
import type { Refusal } from '../client.js';
import { useDesk, useDocument } from '../desk.js';
import { count } from '../format.js';
import { Card } from '../parts.js';
import { figuresOf, ScoreTable } from './score-table.js';

const downloads: [DownloadName, string][] = [
  ['report.html', 'Report'],
  ['votes.csv', 'Votes'],
  ['votes.xlsx', 'Votes'],
  ['record.sqlite', 'Copy of the record'],
  ['score-sheets.pdf', 'Blank score sheets'],
];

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
  const { data, error } = useDocument<Results>(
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
        {figures.title} of {count(data.viewers.length - rejected.length, 'viewer')}, with 95%
        intervals.
        {data.settings.higherIsBetter ? ' Higher' : ' Lower'} is better.
        {rejected.length > 0 && ` Screening rejected ${rejected.join(', ')}.`}
        {moreForAll && !data.detection
          ? ` About ${count(moreForAll, 'more viewer')} would bring every interval within ±${target}.`
          : ''}
      </p>
      <div class="scroll">
        <ScoreTable {...figures} />
      </div>
    </Card>
  );
}

function Downloads(): VNode {
  const { state, client, live, can, run, tell } = useDesk();
  const [busy, setBusy] = useState<DownloadName>();
  const { design, blind } = state;

  async function download(name: DownloadName): Promise<void> {
    setBusy(name);
    await client
      .download(name, `${design?.name}-${name}`)
      .catch((refusal: Refusal) => tell(refusal));
    setBusy(undefined);
  }

  return (
    <Card title="Downloads">
      <div class="picks">
        {downloads.map(([name, label]) => (
          <button
            key={name}
            disabled={
              !live || !design || busy !== undefined || (blind && name !== 'score-sheets.pdf')
            }
            onClick={() => void download(name)}
          >
            {label}{' '}
            <span class="quiet push">{busy === name ? 'making it…' : name.split('.')[1]}</span>
          </button>
        ))}
      </div>
      <h3>On the playout host</h3>
      <div class="chips">
        <button disabled={!can('backup')} onClick={() => void run('backup')}>
          Back up the record
        </button>
      </div>
    </Card>
  );
}
