import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { History, ShowingView } from '../../../remote/api.js';
import { useDesk } from '../desk.js';
import { classes, when } from '../format.js';
import { counted } from '../../../common/counted.js';
import { Outcome, whyOf } from '../outcome.js';
import { Card, CellName } from '../parts.js';
import { CorrectionDialog } from './correction.js';
import { ShowingCard } from './showing.js';

const lostFrames = ({ outputs }: ShowingView): number =>
  outputs.reduce((sum, { late, dropped, repeated }) => sum + late + dropped + repeated, 0);

export function Review({ panel, viewers, showings, log }: History): VNode {
  const { can } = useDesk();
  const [correcting, setCorrecting] = useState(false);
  const [picked, pick] = useState<number>();
  const [onlyFaults, setOnlyFaults] = useState(false);
  const faulty = showings.filter(({ outcome }) => outcome !== 'good' && outcome !== 'unfinished');
  const listed = onlyFaults ? faulty : showings;
  const shown = listed.find(({ id }) => id === picked) ?? listed.at(-1);
  const filter = (
    <div class="chips">
      <button aria-pressed={!onlyFaults} onClick={() => setOnlyFaults(false)}>
        All {showings.length}
      </button>
      <button aria-pressed={onlyFaults} onClick={() => setOnlyFaults(true)}>
        Not counted {faulty.length}
      </button>
    </div>
  );
  const correct = (
    <button
      class="link"
      disabled={!can('correct') || showings.length === 0}
      onClick={() => setCorrecting(true)}
    >
      Correct who voted…
    </button>
  );
  return (
    <main class="review">
      <Card title="Cells shown" class="showings" aside={filter}>
        {shown ? (
          <Showings listed={listed} picked={shown.id} pick={pick} />
        ) : (
          <p class="empty">
            {onlyFaults ? 'No cell was spoiled or set aside.' : 'No cell has been shown yet.'}
          </p>
        )}
      </Card>
      <div class="column">
        {shown && <ShowingCard showing={shown} />}
        <Card title="Notes and events" class="log" aside={correct}>
          {log.length === 0 && <p class="hint">Notes, skips and faults appear here.</p>}
          <ol class="scroll" tabIndex={0}>
            {[...log].reverse().map(({ at, kind, text }, i) => (
              <li key={i}>
                <time class="quiet">{when(at)}</time> <span class="tag">{kind}</span>{' '}
                <bdi>{text}</bdi>
              </li>
            ))}
          </ol>
        </Card>
      </div>
      {correcting && (
        <CorrectionDialog {...{ panel, viewers }} close={() => setCorrecting(false)} />
      )}
    </main>
  );
}

function Showings(props: {
  listed: ShowingView[];
  picked: number;
  pick: (id: number) => void;
}): VNode {
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            <th>Started</th>
            <th class="figure">Cell</th>
            <th>Source</th>
            <th class="figure">Votes</th>
            <th>Outcome</th>
          </tr>
        </thead>
        <tbody>
          {props.listed.map((showing) => (
            <tr
              key={showing.id}
              class={classes('pickable', showing.id === props.picked && 'picked')}
              onClick={() => props.pick(showing.id)}
            >
              <td>
                <button class="link">{when(showing.startedAt)}</button>
              </td>
              <td class="figure">{showing.cell.number}</td>
              <td>
                <CellName cell={showing.cell} />
              </td>
              <td class="figure">{showing.votes.length}</td>
              <td>
                <Outcome showing={showing} />{' '}
                {showing.outcome === 'good' && !!showing.unverified?.length && (
                  <span class="tag" title={showing.unverified.join('\n')}>
                    not all verified
                  </span>
                )}{' '}
                <span class="quiet">
                  {whyOf(showing) ??
                    (lostFrames(showing) > 0 &&
                      counted(lostFrames(showing), 'unseen faulty frame'))}
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
