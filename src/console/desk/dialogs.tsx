import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useDesk, useHistory } from './desk.js';
import { Dialog } from './parts.js';

interface Props {
  close: () => void;
}

export function NoteDialog({ close }: Props): VNode {
  const { run } = useDesk();
  return (
    <Dialog
      title="Add a note to the record"
      action="Add note"
      submit={(field) => run('note', { text: field('text') })}
      close={close}
    >
      <label>
        Note
        <input name="text" maxLength={2000} autocomplete="off" required />
      </label>
    </Dialog>
  );
}

export function SkipDialog({ close }: Props): VNode {
  const { state, run } = useDesk();
  const [meant] = useState(state.cell);
  return (
    <Dialog
      title={`Skip cell ${meant ?? ''}`}
      action="Skip"
      submit={(field) => run('skip', { reason: field('reason'), cell: meant ?? undefined })}
      close={close}
    >
      <p>This panel will not vote on it.</p>
      {state.cell !== meant && (
        <p class="warning" role="alert">
          The show has moved on from cell {meant}. No other cell will be skipped.
        </p>
      )}
      <label>
        Reason
        <input name="reason" maxLength={500} autocomplete="off" required />
      </label>
    </Dialog>
  );
}

export function ReplayDialog({ close, cell }: Props & { cell?: number }): VNode {
  const { state, run } = useDesk();
  const latest = useHistory(state.panel).data?.showings.at(-1);
  // Fixed as soon as it is known, since the show may move on while the reason is typed.
  const first = useRef(cell ?? state.current?.number);
  first.current ??= latest?.cell.number;
  return (
    <Dialog
      title="Replay a cell"
      action="Replay"
      submit={(field) =>
        run('replay', { cell: Number(field('cell')), reason: field('reason') || undefined })
      }
      close={close}
    >
      <p>Its votes stay in the record but out of the results, and it is shown again.</p>
      <div class="fields narrow-first">
        <label>
          Cell
          <input
            name="cell"
            type="number"
            min={1}
            defaultValue={String(first.current ?? '')}
            required
          />
        </label>
        <label>
          Reason (optional)
          <input name="reason" maxLength={500} autocomplete="off" autofocus />
        </label>
      </div>
    </Dialog>
  );
}
