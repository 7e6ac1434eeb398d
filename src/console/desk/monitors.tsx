import type { VNode } from 'preact';
import { useDesk } from './desk.js';
import { Card } from './parts.js';
import { isDown } from './status.js';

export function Preview(): VNode {
  const { state, ...desk } = useDesk();
  // The last picture that came is no longer what the room sees.
  const down = isDown(state);
  const preview = down ? undefined : desk.preview;
  const why = down
    ? 'The output is down.'
    : state.design && desk.live
      ? 'Waiting for a picture…'
      : 'No picture';
  return (
    <div class="preview">
      {preview ? <img src={preview} alt="The first output" /> : <p class="empty">{why}</p>}
      {preview && state.signal && <p class="tone-mapped">Tone-mapped from {state.signal}</p>}
    </div>
  );
}

const order = ['bad', 'warning', 'unverified', 'good'];

export function HealthCard(): VNode {
  const { health } = useDesk().state;
  const worstFirst = health
    .map((part) => ({ ...part, look: part.unverified ? 'unverified' : part.grade }))
    .sort((a, b) => order.indexOf(a.look) - order.indexOf(b.look));
  return (
    <Card title="Health" class="health">
      {health.length === 0 && <p class="hint">Outputs start when a design is loaded.</p>}
      <ul class="scroll" tabIndex={0}>
        {worstFirst.map(({ name, kind, look, reason }) => (
          <li key={`${kind} ${name}`}>
            <span class={`light ${look}`} title={look}>
              {name}
            </span>
            <span class={look === 'bad' || look === 'warning' ? look : 'quiet'}>{reason}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
