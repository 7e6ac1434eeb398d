import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem } from '../../../common/problem.js';
import type { Refusal } from '../client.js';
import { useDesk } from '../desk.js';
import { Dialog } from '../parts.js';
import { ask } from './ask.js';
import { useEditor } from './editor.js';

interface Props {
  loadable: boolean;
  onRefused: (problems: Problem[]) => void;
}

export function Saving({ loadable, onRefused }: Props): VNode {
  const { client, tell, run, can, show, live } = useDesk();
  const editor = useEditor();
  const [doing, setDoing] = useState<string>();
  const [typed, setTyped] = useState<string>();
  const [question, setQuestion] = useState<{
    warnings: string[];
    confirm: string;
    load: boolean;
  }>();
  const cut = editor.work!.file.lastIndexOf('/') + 1;
  const [folder, name] = [editor.work!.file.slice(0, cut), editor.work!.file.slice(cut)];

  async function save(load: boolean, confirm?: string): Promise<void> {
    setQuestion(undefined);
    setDoing('Saving…');
    const { file, text, saved } = await editor.settled();
    const version = saved?.file === file ? saved.version : undefined;
    const answer = await ask(client, 'save', { file, text, version, confirm });
    if (!answer.saved) return setQuestion({ ...answer, load });
    editor.update({ saved: { file, text, version: answer.version } });
    if (!load) return tell({ ok: true, message: `Saved ${file}.` });
    setDoing('Saved. Loading it…');
    const loaded = await run('load', { design: file });
    if (!loaded.ok) return onRefused(loaded.problems ?? []);
    if (editor.work?.text === text) editor.open();
    show('Prepare');
  }
  const start = (load: boolean, confirm?: string): void =>
    void save(load, confirm)
      .catch((refusal: Refusal) => tell(refusal))
      .finally(() => setDoing(undefined));

  // The design's paths are relative to its folder, so only the name can change.
  const badName = typed !== undefined && !/^[^-./\\][^/\\]*$/.test(typed.trim());
  function rename(): void {
    if (typed === undefined || badName) return;
    editor.update({
      file: folder + typed.trim() + (/\.ya?ml$/i.test(typed.trim()) ? '' : '.yaml'),
    });
    setTyped(undefined);
  }

  const idle = live && doing === undefined && !badName;
  return (
    <>
      <label>
        <span class="folder" title={folder}>
          File name, in {folder}
        </span>
        <input
          value={typed ?? name}
          aria-invalid={badName}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onBlur={rename}
          maxLength={60}
          autocomplete="off"
        />
      </label>
      {badName && <p class="bad">Give a name with no slash, and no dot or dash at its start.</p>}
      <div class="place">
        <button disabled={!idle} onClick={() => start(false)}>
          Save
        </button>
        <button
          class="primary"
          disabled={!idle || !loadable || !can('load')}
          onClick={() => start(true)}
        >
          Save and load
        </button>
        <span class="hint" role="status">
          {doing ?? (editor.unsaved ? 'Not saved' : 'Saved')}
        </span>
      </div>
      {question && (
        <Dialog
          title={`Save ${name}?`}
          action="Save anyway"
          submit={() => (start(question.load, question.confirm), Promise.resolve({ ok: true }))}
          close={() => setQuestion(undefined)}
        >
          {question.warnings.map((warning) => (
            <p key={warning} class="warning">
              {warning}
            </p>
          ))}
          <p>To keep the file as it is, cancel and give another file name.</p>
        </Dialog>
      )}
    </>
  );
}
