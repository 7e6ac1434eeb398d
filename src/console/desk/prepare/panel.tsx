import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Problem } from '../../../common/problem.js';
import { failedVisionTest, maxPanels, type Viewer } from '../../../design/viewer.js';
import type { Answer } from '../client.js';
import { useDesk } from '../desk.js';
import { Card, Dialog, Problems } from '../parts.js';
import { SeatMap } from '../seat-map.js';
import { tally } from '../status.js';
import { ViewerDialog } from './viewer-dialog.js';

export function PanelCard(): VNode {
  const { state, client, can, run, tell } = useDesk();
  const [editing, setEditing] = useState<{ seat?: number; id?: string }>();
  const [changing, setChanging] = useState(false);
  const [problems, setProblems] = useState<Problem[]>([]);
  const chooser = useRef<HTMLInputElement>(null);
  const unseated = state.viewers.filter(({ seat }) => seat === undefined);
  const flagged = state.viewers.filter(failedVisionTest).map(({ id }) => id);

  async function upload(): Promise<void> {
    const file = chooser.current?.files?.[0];
    if (!file) return;
    const path = `panel-file?check=true&name=${encodeURIComponent(file.name)}`;
    const read: Answer & { viewers?: Viewer[] } = await client.post(path, file);
    // So that the same file can be chosen again once it is mended.
    if (chooser.current) chooser.current.value = '';
    if (!read.ok) tell(read);
    const seated = read.ok ? await run('seat-all', { viewers: read.viewers }) : undefined;
    setProblems(seated?.unsent ? [] : [...(seated?.problems ?? []), ...(read.problems ?? [])]);
  }

  const pick = (seat: number): void =>
    setEditing({ seat, id: state.viewers.find((viewer) => viewer.seat === seat)?.id });
  return (
    <Card
      title={`Panel ${state.panel}`}
      class="panel"
      aside={<span class="tally">{tally(state)}</span>}
    >
      <div class="chips">
        <button
          aria-pressed={state.rollCall}
          disabled={!can('roll-call')}
          onClick={() => void run('roll-call', { on: !state.rollCall })}
        >
          {state.rollCall ? 'End roll call' : 'Start roll call'}
        </button>
        <button disabled={!can('seat-all')} onClick={() => chooser.current?.click()}>
          Import CSV or xlsx…
        </button>
        <button
          aria-pressed={state.onPaper}
          disabled={!can('on-paper')}
          onClick={() => void run('on-paper', { on: !state.onPaper })}
        >
          Votes on paper
        </button>
        <button disabled={!can('panel')} onClick={() => setChanging(true)}>
          Change panel…
        </button>
        <input
          ref={chooser}
          type="file"
          accept=".csv,.tsv,.txt,.xlsx"
          hidden
          onChange={() => void upload()}
        />
      </div>
      <SeatMap onPick={can('seat') ? pick : undefined} />
      <p class="hint">
        {state.design
          ? 'Pick a seat to put a viewer in it, or to change who is there.'
          : 'Load a design, then seat its panel.'}
      </p>
      {flagged.length > 0 && problems.length === 0 && (
        <p class="warning">! Failed the vision screening: {flagged.join(', ')}</p>
      )}
      {unseated.length > 0 && (
        <div class="chips">
          <span class="quiet">No seat:</span>
          {unseated.map(({ id }) => (
            <button key={id} disabled={!can('seat')} onClick={() => setEditing({ id })}>
              {id}
            </button>
          ))}
        </div>
      )}
      <Problems problems={problems} />
      {editing && (
        <ViewerDialog
          key={JSON.stringify(editing)}
          {...editing}
          close={() => setEditing(undefined)}
        />
      )}
      {changing && <PanelDialog close={() => setChanging(false)} />}
    </Card>
  );
}

function PanelDialog({ close }: { close: () => void }): VNode {
  const { state, run } = useDesk();
  return (
    <Dialog
      title="Change panel"
      action="Change"
      submit={(field) => run('panel', { number: Number(field('number')) })}
      close={close}
    >
      <p>
        Each panel has its own viewers and running order. One that has begun carries on where it
        stopped.
      </p>
      <label>
        Panel
        <input
          name="number"
          type="number"
          min={1}
          max={maxPanels}
          defaultValue={String(state.panel + 1)}
          required
        />
      </label>
    </Dialog>
  );
}
