import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Preparation } from '../../../scaffold/setup/schemas.js';
import { useDesk, useDocument } from '../desk.js';
import { counted } from '../../../common/counted.js';
import { Bar, Problems } from '../parts.js';
import { useEditor } from './editor.js';

/** Decoding goes on in the controller, whichever page is open. */
export function Decoding(): VNode | null {
  const { client, tell } = useDesk();
  const editor = useEditor();
  const [asked, setAsked] = useState(0);
  const [starting, setStarting] = useState(false);
  const got = useDocument<Preparation>('setup/preparation', asked);
  const { state, file, done = 0, of = 0, part = 0, clip, problems = [] } = got.data ?? {};
  const busy = state === 'decoding' || state === 'waiting';
  const { compressed } = editor.review!;

  useEffect(() => {
    setStarting(false);
    if (busy) setAsked(asked + 1);
  }, [got]);
  useEffect(() => void (state && state !== 'idle' && editor.check()), [state, done, starting]);

  async function send(action: 'prepare' | 'cancel'): Promise<void> {
    setStarting(true);
    const { file, text } = await editor.settled();
    const answer = await client.post(`setup/${action}`, JSON.stringify({ file, text }));
    if (answer.ok === false) tell(answer);
    setAsked((count) => count + 1);
  }

  const own = file === editor.work!.file;
  if (!busy && compressed === 0 && !(own && problems.length > 0)) return null;
  return (
    <section class="decoding" aria-label="Decoding">
      {busy && (
        <>
          <p>
            Decoding {done + 1} of {of}
            {!own && ', for another design'} <bdi class="quiet">{clip?.split('/').pop()}</bdi>
          </p>
          <Bar part={(done + part) / of} />
          <button onClick={() => void send('cancel')}>Cancel decoding</button>
        </>
      )}
      {!busy && compressed > 0 && (
        <>
          <p class="hint">
            {own && state === 'cancelled' && 'Cancelled. '}
            Compressed clips are decoded once, beside their files, before they can play.
          </p>
          <button class="primary" disabled={starting} onClick={() => void send('prepare')}>
            Decode {counted(compressed, 'clip')}
          </button>
        </>
      )}
      {own && <Problems problems={problems} />}
    </section>
  );
}
