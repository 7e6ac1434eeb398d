import type { VNode } from 'preact';
import { useLayoutEffect, useReducer } from 'preact/hooks';
import { useDesk } from '../desk.js';
import { Card } from '../parts.js';
import { ClipsCard } from './clips.js';
import { Editor, EditorContext, useEditor } from './editor.js';
import { MethodCard } from './methods.js';
import { QuestionsCard } from './questions.js';
import { ConsentCard, SettingsCard, TextCard } from './settings.js';
import { Start } from './start.js';
import { CloseButton, Summary } from './summary.js';

// The draft stays while another screen is shown.
let kept: Editor | undefined;

export function SetUp(): VNode {
  const { client, state, live } = useDesk();
  const editor = (kept ??= new Editor(client));
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const playing = state.phase === 'running';
  Object.assign(editor, { client, onChange: redraw });

  // Blind mode may hide a draft that was on screen, so nothing stays until it has been checked again.
  useLayoutEffect(() => {
    editor.review = undefined;
    if (!playing) editor.check();
  }, [playing, state.blind, state.design?.file]);
  useLayoutEffect(() => void (live && editor.fault && editor.check()), [live]);

  return (
    <EditorContext.Provider value={{ editor }}>
      {playing ? <Playing /> : !editor.work ? <Start /> : editor.review ? <Form /> : <Checking />}
    </EditorContext.Provider>
  );
}

const Playing = (): VNode => (
  <main class="setup">
    <p class="empty">
      Set-up waits while cells play, so that it cannot cost a frame. Your draft is kept, and
      decoding goes on at the next pause.
    </p>
  </main>
);

function Checking(): VNode {
  const { fault, busy } = useEditor();
  return (
    <main class="setup">
      <div class="empty">
        <p role="status">{busy || !fault ? 'Checking the design and its clips…' : fault}</p>
        <CloseButton />
      </div>
    </main>
  );
}

function Form(): VNode {
  const { fields } = useEditor().review!;
  return (
    <main class="setup editing">
      <div class="column scroll">
        <ClipsCard />
        {fields ? (
          <>
            <MethodCard />
            <SettingsCard fields={fields} />
            <ConsentCard consent={fields.consent} />
            <QuestionsCard questions={fields.questionnaire ?? []} />
          </>
        ) : (
          <Card title="Settings">
            <p>They come back once the errors in the file’s text are mended, below.</p>
          </Card>
        )}
        <TextCard key="text" />
      </div>
      <Summary />
    </main>
  );
}
