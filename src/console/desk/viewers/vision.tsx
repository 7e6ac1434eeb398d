import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem } from '../../../common/problem.js';
import { useDesk } from '../desk.js';
import { Bar, Card, onSubmit, Problems } from '../parts.js';
import { SeatMap } from '../seat-map.js';
import { tally } from '../status.js';

export const visionLooks = { passed: 'good', failed: 'bad', undecided: 'warning' };

export function VisionCard(): VNode {
  const { state, can, run, tell } = useDesk();
  const { vision } = state;
  const [problems, setProblems] = useState<Problem[]>([]);
  // What it warns of is too long to read in passing.
  const start = onSubmit(async (field) => {
    const [distance, seat] = ['distance', 'seat'].map((name) => Number(field(name)) || undefined);
    const { ok, message, problems } = await run('vision', { on: true, distance, seat });
    setProblems(problems ?? (ok ? [] : [{ severity: 'error', message }]));
    tell(undefined);
  });
  return (
    <Card
      title="Vision screening"
      class="vision"
      aside={vision?.running && <span class="tally">{tally(state)}</span>}
    >
      <p class="hint">
        Rings with a gap appear on the test display, and viewers give the gap’s side on their
        keypads. <b>This is only a screening aid, not an eye examination.</b>
      </p>
      {vision?.running ? (
        <>
          <p class="chips">
            <b>{vision.ring > 0 ? `Ring ${vision.ring} of ${vision.rings}` : 'Starting…'}</b>
            <button
              class="push"
              disabled={!can('vision')}
              onClick={() => void run('vision', { on: false })}
            >
              Stop the screening…
            </button>
          </p>
          <Bar part={vision.ring / vision.rings} />
          <SeatMap />
        </>
      ) : (
        <form class="start" onSubmit={start}>
          <label>
            Distance in picture heights
            <input
              name="distance"
              type="number"
              min={0.1}
              step="any"
              placeholder="each seat’s own"
            />
          </label>
          <label>
            Seat
            <input name="seat" type="number" min={1} placeholder="all" />
          </label>
          <button disabled={!can('vision')}>Start the screening</button>
        </form>
      )}
      <Problems problems={problems} />
      {vision?.stopped && <p class="warning">It ended with no results. {vision.stopped}</p>}
      {!!vision?.results.length && (
        <ul class="problems scroll" tabIndex={0}>
          {[...vision.results]
            .sort((a, b) => Number(a.outcome === 'passed') - Number(b.outcome === 'passed'))
            .map(({ seat, viewer, outcome, text }) => (
              <li key={seat}>
                Seat {seat}, <bdi>{viewer}</bdi>: <span class={visionLooks[outcome]}>{text}</span>
              </li>
            ))}
        </ul>
      )}
    </Card>
  );
}
