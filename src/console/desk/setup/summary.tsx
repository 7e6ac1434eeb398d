import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isError, type Problem } from '../../../common/problem.js';
import type { RunningTime } from '../../../scaffold/setup/schemas.js';
import { duration } from '../format.js';
import { counted } from '../../../common/counted.js';
import { Card, Dialog, Problems } from '../parts.js';
import { Decoding } from './decoding.js';
import { useEditor } from './editor.js';
import { Saving } from './saving.js';

/** What the draft comes to, and what can be done with it. */
export function Summary(): VNode {
  const editor = useEditor();
  const { runningTime, problems, compressed } = editor.review!;
  const [refused, setRefused] = useState<{ text: string; problems: Problem[] }>();
  const { text } = editor.work!;
  const ofLoad = refused?.text === text ? refused.problems : [];
  const errors = problems.filter(isError).length;
  const again = (
    <button class="link" onClick={() => editor.check()}>
      {editor.busy ? 'Checking…' : 'Check again'}
    </button>
  );
  return (
    <div class="column summary">
      <Card title="Running time">
        {runningTime ? (
          <Time time={runningTime} />
        ) : (
          <p class="hint">
            It is known once the {errors > 0 ? 'errors are mended' : 'clips are decoded'}.
          </p>
        )}
      </Card>
      <Card title="Checks" class="findings" aside={again}>
        <div class="scroll" tabIndex={0} role="group" aria-label="Findings">
          <p role="status">
            {editor.fault ? (
              <span class="bad">{editor.fault}</span>
            ) : ofLoad.length > 0 ? (
              <span class="bad">Saved, but not loaded.</span>
            ) : errors > 0 ? (
              <span class="bad">It cannot be shown: {counted(errors, 'error')}.</span>
            ) : compressed > 0 ? (
              'Clips are checked once they are decoded.'
            ) : (
              'No error so far. Loading also reads every frame.'
            )}
          </p>
          <Decoding />
          <Problems problems={[...ofLoad, ...problems]} />
        </div>
      </Card>
      <Card title="Save" aside={<CloseButton />}>
        <Saving
          loadable={errors + compressed === 0}
          onRefused={(problems) => setRefused({ text: editor.work!.text, problems })}
        />
      </Card>
    </div>
  );
}

function Time({ time }: { time: RunningTime }): VNode {
  const { sessions, restSeconds, trainingCells, estimated, stretches, mayEndEarly } = time;
  const cells = sessions.reduce((sum, it) => sum + it.cells, 0);
  const screen = sessions.reduce((sum, it) => sum + it.seconds, 0);
  const rests = sessions.length - 1;
  const notes = [
    `${counted(cells, 'cell')} in ${counted(sessions.length, 'session')}, for each panel.`,
    rests > 0 &&
      `${duration(screen)} on screen, and ${counted(rests, 'rest')} of ${duration(restSeconds)}.`,
    trainingCells > 0 && `Training takes ${trainingCells} of the cells.`,
    stretches && 'Waiting for a seat adds to it.',
    mayEndEarly && 'It may end early.',
    estimated && 'Some clips’ lengths are estimated.',
  ];
  return (
    <>
      <p class="total">
        {estimated && <small>about </small>}
        {duration(screen + rests * restSeconds)}
      </p>
      {rests > 0 && rests < 12 && (
        <ol class="sessions" aria-label="Sessions">
          {sessions.map(({ seconds, cells }, i) => (
            <li key={i} style={{ flexGrow: seconds }} title={counted(cells, 'cell')}>
              {duration(seconds)}
            </li>
          ))}
        </ol>
      )}
      <p class="hint">{notes.filter(Boolean).join(' ')}</p>
    </>
  );
}

export function CloseButton(): VNode {
  const editor = useEditor();
  const [asking, setAsking] = useState(false);
  const close = (): Promise<{ ok: boolean }> => (editor.open(), Promise.resolve({ ok: true }));
  return (
    <>
      <button class="link" onClick={() => (editor.unsaved ? setAsking(true) : void close())}>
        Close the design
      </button>
      {asking && (
        <Dialog
          title="Close without saving?"
          action="Discard"
          submit={close}
          close={() => setAsking(false)}
        >
          <p>What you have not saved will be lost. Decoded clips are kept.</p>
        </Dialog>
      )}
    </>
  );
}
