import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Answered } from '../../../scaffold/setup/schemas.js';
import { useDesk, useDocument } from '../desk.js';
import { counted } from '../../../common/counted.js';
import { Card } from '../parts.js';
import { ask } from './ask.js';
import { useEditor, type Work } from './editor.js';

/** Opens what a request gives, and meanwhile says what is going on. */
function useOpening(): [open: (doing: string, work: Promise<Work>) => void, busy: boolean, VNode] {
  const editor = useEditor();
  const [status, setStatus] = useState<{ doing?: string; fault?: string }>({});
  const open = (doing: string, work: Promise<Work>): void => {
    setStatus({ doing });
    work.then(
      (opened) => editor.work ?? editor.open(opened),
      ({ message }: Error) => setStatus({ fault: message }),
    );
  };
  const words = (
    <p role="status" class={status.fault ? 'bad' : 'hint'}>
      {status.fault ?? status.doing}
    </p>
  );
  return [open, status.doing !== undefined, words];
}

export function Start(): VNode {
  return (
    <main class="setup starting">
      <Folders />
      <Designs />
    </main>
  );
}

function Folders(): VNode {
  const { client, live, state } = useDesk();
  const [listing, setListing] = useState<Answered<'folder'> & { alone?: boolean }>();
  const [fault, setFault] = useState<string>();
  const [open, busy, status] = useOpening();

  async function enter(folder?: string): Promise<void> {
    try {
      const found = await ask(client, 'folder', { folder });
      const [only, ...others] = found.folders;
      const alone =
        folder === undefined ? !!only && others.length + found.notes.length === 0 : listing?.alone;
      const shown =
        folder === undefined && alone ? await ask(client, 'folder', { folder: only!.path }) : found;
      setListing({ ...shown, alone });
      setFault(undefined);
    } catch (error) {
      setFault((error as Error).message);
    }
  }
  useEffect(() => void (live && enter(listing?.folder)), [live, state.blind]);

  const { folder, parent, folders = [], clips = 0, notes = [], alone } = listing ?? {};
  const refresh = (
    <button class="link" onClick={() => void enter(folder)}>
      Refresh
    </button>
  );
  return (
    <Card title="New test" aside={refresh}>
      <p>Go into the folder that has the test’s clips, in it or in folders of its own.</p>
      <div class="place">
        <button disabled={!folder || (alone && !parent)} onClick={() => void enter(parent)}>
          ↑ Up
        </button>
        <b>{folder ?? (listing ? 'The rig’s design folders' : 'Looking…')}</b>
      </div>
      <div class="picks scroll">
        {folders.map(({ name, path }) => (
          <button key={path} onClick={() => void enter(path)}>
            <bdi>{name}</bdi>
            <span class="push quiet" aria-hidden="true">
              ›
            </span>
          </button>
        ))}
      </div>
      {folder && (
        <p class="hint">
          {counted(clips, 'clip file')} and {counted(folders.length, 'folder')} here.
        </p>
      )}
      {notes.map((note) => (
        <p key={note} class="warning">
          {note}
        </p>
      ))}
      {fault && (
        <p class="bad" role="alert">
          {fault}
        </p>
      )}
      <div class="place">
        <button
          class="primary"
          disabled={!folder || busy}
          onClick={() => open('Measuring the clips…', ask(client, 'guess', { folder: folder! }))}
        >
          Use this folder
        </button>
        {status}
      </div>
      <p class="hint">
        Only the rig’s design folders can be reached. For clips on another disk, add their folder to
        “remote.designs” in the rig.
      </p>
    </Card>
  );
}

function Designs(): VNode {
  const { client } = useDesk();
  const { data } = useDocument<{ designs: string[] }>('designs');
  const [open, busy, status] = useOpening();
  const read = (design: string): Promise<Work> =>
    ask(client, 'open', { design }).then((saved) => ({
      file: saved.file,
      text: saved.text,
      saved,
    }));
  return (
    <Card title="Change a design">
      {data?.designs.length === 0 && <p class="hint">The rig’s folders hold no designs yet.</p>}
      <div class="picks scroll">
        {data?.designs.map((name) => (
          <button key={name} disabled={busy} onClick={() => open(`Opening ${name}…`, read(name))}>
            {name}
          </button>
        ))}
      </div>
      {status}
    </Card>
  );
}
