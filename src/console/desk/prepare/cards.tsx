import type { VNode } from 'preact';
import { fill } from '../../../language/fill.js';
import type { PrintedCards } from '../../../remote/http/card-route.js';
import { useDesk, useDocument } from '../desk.js';
import { Card } from '../parts.js';

/** A card for each seat, to print and cut out. */
export function Cards(): VNode {
  const { state } = useDesk();
  const { data, error } = useDocument<PrintedCards>(
    'keypad-cards',
    `${state.design?.file} ${state.design?.language}`,
  );
  return (
    <main class="keypads">
      <Card
        title="Browser keypads"
        aside={
          <button class="primary" disabled={!data} onClick={() => print()}>
            Print the cards
          </button>
        }
      >
        <p class="hint">
          Put each card on its seat. Whoever scans it can vote and answer for that seat, and do
          nothing else.
          {!state.design && ' Load the design first, so that the cards are in its language.'}
        </p>
        {data?.reachable === false && (
          <p class="warning">
            Phones cannot reach these links, as the controller listens on this computer only. Set{' '}
            <code>remote.listen</code> in the rig.
          </p>
        )}
        {!data && <p class="empty">{error ?? 'Making the cards…'}</p>}
        <div class="qr-cards scroll">
          {data?.cards.map(({ seat, row, place, url, qr }) => (
            <article key={seat} lang={data.language}>
              <h3>{fill(data.words.seat, { seat })}</h3>
              <p class="quiet">{fill(data.words.place, { row, place })}</p>
              <img src={qr} alt={fill(data.words.code, { seat })} />
              <p class="printed">{data.words.scan}</p>
              {/* One tab for all: with six pages open, a browser has no connection left for GO. */}
              <a href={url} target="keypad" lang="en">
                Open this keypad
              </a>
              <p class="printed quiet">{state.rig}</p>
            </article>
          ))}
        </div>
      </Card>
    </main>
  );
}
