import type { VNode } from 'preact';
import { useDesk } from '../desk.js';
import { HealthCard, Preview } from '../monitors.js';
import { Card } from '../parts.js';
import { SeatMap } from '../seat-map.js';
import { tally } from '../status.js';
import { CueCard } from './cue-list.js';
import { Now } from './now.js';

export function Run(): VNode {
  const { state } = useDesk();
  return (
    <main class="run">
      <Card title="Output" class="output" aside={<span class="quiet">Lights: {state.scene}</span>}>
        <Preview />
      </Card>
      <Now />
      <Card title="Seats" class="seats" aside={<span class="tally">{tally(state)}</span>}>
        <SeatMap />
      </Card>
      <div class="column side">
        <CueCard />
        <HealthCard />
      </div>
    </main>
  );
}
