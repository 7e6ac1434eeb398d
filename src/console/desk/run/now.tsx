import type { VNode } from 'preact';
import type { CellView, ShowState } from '../../../remote/api.js';
import { useDesk } from '../desk.js';
import { classes, duration } from '../format.js';
import { Bar, Card, CellName, Figure } from '../parts.js';

/** The countdown of the segment or the rest, and how far the session has come. */
export function Now(): VNode {
  const { state } = useDesk();
  const { current, next, session, left, vote } = state;
  const cell = current ?? next;
  const { title, label, seconds } = countdown(state);
  const place = session && `Panel ${state.panel} · session ${session.number} of ${session.of}`;
  return (
    <Card
      title={title}
      class={classes('now', current && 'playing', vote && 'voting', state.rest && 'resting')}
      aside={<span class="quiet">{place}</span>}
    >
      {cell ? (
        <>
          <p class="cell-title">
            <b>Cell {cell.number}</b> <CellName cell={cell} />{' '}
            {cell.referenceAt && <span class="tag">reference: {cell.referenceAt}</span>}
            {cell.against && (
              <span class="tag">
                <bdi>{cell.against.condition}</bdi>: {cell.against.place}
              </span>
            )}
          </p>
          <p class="countdown">
            <span>{label}</span> <time role="timer">{duration(seconds)}</time>
          </p>
          <Segments cell={cell} current={current} />
        </>
      ) : (
        <p class="empty">{state.design ? 'No cells are left.' : 'No design is loaded.'}</p>
      )}
      {session && (
        <div class="progress">
          <dl>
            <Figure name="Cells done" value={`${session.cellsDone} of ${session.cells}`} />
            <Figure name="Session left" value={duration(left.session)} />
          </dl>
          <Bar part={session.cellsDone / session.cells} />
        </div>
      )}
    </Card>
  );
}

function countdown({ current, next, rest, vote }: ShowState): {
  title: string;
  label: string;
  seconds: number;
} {
  if (vote) {
    // Past its own length, a vote waits for the last seats until the design's limit.
    const label = `Vote ${vote.column}${current?.segmentSecondsLeft ? '' : ', waiting'}`;
    return { title: 'On screen', label, seconds: vote.secondsLeft };
  }
  if (current) {
    const label = current.segments[current.segment]?.name ?? '';
    return { title: 'On screen', label, seconds: current.segmentSecondsLeft };
  }
  if (rest) return { title: 'After the rest', label: 'Rest', seconds: rest.secondsLeft };
  return {
    title: next ? 'Standing by' : 'Nothing to show',
    label: 'Length',
    seconds: next?.seconds ?? 0,
  };
}

function Segments({ cell, current }: { cell: CellView; current: ShowState['current'] }): VNode {
  const played = (i: number, seconds: number): number => {
    if (!current || i > current.segment) return 0;
    return i < current.segment ? 1 : 1 - current.segmentSecondsLeft / seconds;
  };
  return (
    <ol class="segments" key={current?.showing}>
      {cell.segments.map(({ name, seconds, kind }, i) => (
        <li
          key={i}
          class={classes(kind, i === current?.segment && 'active')}
          style={{ flexGrow: seconds }}
          title={name}
        >
          <Bar part={played(i, seconds)} />
          <span>{name}</span>
        </li>
      ))}
    </ol>
  );
}
