import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DownloadName } from '../../../remote/api.js';
import type { Forms } from '../../../show/viewer-views.js';
import type { Refusal } from '../client.js';
import { useDesk, useDocument } from '../desk.js';
import { Card } from '../parts.js';

interface Download {
  name: DownloadName | 'results.json';
  /** Its route, if that is not under downloads/. */
  path?: string;
  label: string;
  /** It can be made with pseudonyms. */
  renames?: true;
  groups?: true;
  /** It tells nothing that blind mode hides. */
  open?: true;
}

const downloads: Download[] = [
  { name: 'report.html', label: 'Report', renames: true, groups: true },
  { name: 'results.json', path: 'results', label: 'Results', renames: true, groups: true },
  { name: 'votes.csv', label: 'Votes', renames: true },
  { name: 'votes.xlsx', label: 'Votes', renames: true },
  { name: 'record.sqlite', label: 'Copy of the record' },
  { name: 'score-sheets.pdf', label: 'Blank score sheets', open: true },
];

export function Downloads(): VNode {
  const { state, client, live, can, run, tell } = useDesk();
  const { design, blind } = state;
  const [busy, setBusy] = useState<string>();
  const [pseudonyms, setPseudonyms] = useState(false);
  const [chosen, choose] = useState('');
  const questions = useDocument<Forms>('forms', design?.file).data?.questions ?? [];
  const groupings = questions.filter(({ kind }) => kind !== 'text').map(({ id }) => id);
  const by = groupings.includes(chosen) ? chosen : '';

  async function download({ name, path = `downloads/${name}`, groups }: Download): Promise<void> {
    const query = new URLSearchParams({
      ...(pseudonyms && { pseudonyms: 'true' }),
      ...(groups && by && { by }),
    });
    const saveAs = [design?.name, pseudonyms && 'pseudonyms', name].filter(Boolean).join('-');
    setBusy(name);
    await client.download(`${path}?${query}`, saveAs).catch((refusal: Refusal) => tell(refusal));
    setBusy(undefined);
  }

  const offered = ({ open, renames }: Download): boolean =>
    Boolean(live && design && !busy && (open || !blind) && (renames || !pseudonyms));
  return (
    <Card title="Downloads">
      <label class="tick">
        <input type="checkbox" checked={pseudonyms} onChange={() => setPseudonyms(!pseudonyms)} />
        Replace ids with pseudonyms
      </label>
      {groupings.length > 0 && (
        <label>
          Group the report by
          <select value={by} onChange={(event) => choose(event.currentTarget.value)}>
            <option value="">as the design says</option>
            {groupings.map((id) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </label>
      )}
      <div class="picks">
        {downloads.map((file) => (
          <button key={file.name} disabled={!offered(file)} onClick={() => void download(file)}>
            {file.label}{' '}
            <span class="quiet push">
              {busy === file.name ? 'making it…' : file.name.split('.')[1]}
            </span>
          </button>
        ))}
      </div>
      {pseudonyms && <p class="hint">The record and the sheets always hold the real ids.</p>}
      <h3>On the playout host</h3>
      <div class="chips">
        <button disabled={!can('backup')} onClick={() => void run('backup')}>
          Back up the record
        </button>
      </div>
    </Card>
  );
}
