import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { CueEntry, CueList } from '../../../show/cue-list.js';
import { useDesk, useDocument } from '../desk.js';
import { classes } from '../format.js';
import { counted } from '../../../common/counted.js';
import { Outcome } from '../outcome.js';
import { Card, CellName, Figure } from '../parts.js';
import { playheadOf, timesOf } from './cue-times.js';
import { LongList } from './long-list.js';

/** The panel's whole day: what has played, what is on, and what comes when. */
export function CueCard(): VNode {
  const { blind, panel, design } = useDesk().state;
  // A list from before blind mode came on must not stand while the next is fetched.
  return <Fetched key={`${blind} ${panel} ${design?.file}`} />;
}

function Fetched(): VNode {
  const { state } = useDesk();
  const { data, error } = useDocument<CueList>('cues', state.cuesRevision);
  if (data?.entries.length) return <Cues list={data} error={error} />;
  return (
    <Card title="Cue list" class="cues">
      <p class="empty">{error ?? (state.design ? 'Reading the plan…' : 'No design is loaded.')}</p>
    </Card>
  );
}

function Cues({ list, error }: { list: CueList; error?: string }): VNode {
  const { state, live } = useDesk();
  const { entries, exact } = list;
  const { playhead, next, rest, spoiled } = useMemo(() => {
    const toCome = entries.filter(({ status }) => status === 'to-come');
    return {
      playhead: playheadOf(entries),
      next: toCome[0],
      rest: toCome.find(({ kind }) => kind === 'rest'),
      spoiled: entries.filter((it) => it.kind === 'cell' && it.outcome === 'spoiled').length,
    };
  }, [list]);

  // While the show stands still, the times move on.
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setTimeout(() => setTicks(ticks + 1), 5000);
    return () => clearTimeout(timer);
  }, [ticks]);

  const timeOf = live ? timesOf(list, state, Date.now()) : () => '';
  const at = (entry: CueEntry): string => `${exact ? '' : '≈ '}${timeOf(entry)}`;
  const waits = state.phase !== 'running' && !state.rest?.secondsLeft;
  return (
    <Card
      title="Cue list"
      class="cues"
      aside={spoiled > 0 && <span class="bad">{spoiled} spoiled</span>}
    >
      {error && <p class="bad">This list is out of date. {error}</p>}
      <LongList
        label="Cues"
        length={entries.length}
        playhead={playhead}
        row={(i) => (
          <Row entry={entries[i]!} time={timeOf(entries[i]!)} next={entries[i] === next} />
        )}
      />
      {state.phase !== 'finished' && live && (
        <footer>
          <p class="hint">{waits && 'If it starts now:'}</p>
          <dl>
            {rest && <Figure name={state.rest ? 'Next rest' : 'Rest'} value={at(rest)} />}
            <Figure name="End" value={at(entries.at(-1)!)} />
          </dl>
        </footer>
      )}
    </Card>
  );
}

const breaks = { questions: 'Stop for questions', rest: 'Rest', end: 'End of the test' };

/** Beside times of day, 15:00 would be misread. */
const length = (seconds: number): string =>
  seconds % 60 === 0 ? `${seconds / 60} min` : `${Math.round(seconds)} s`;

function Row({ entry, time, next }: { entry: CueEntry; time: string; next: boolean }): VNode {
  const isCell = entry.kind === 'cell';
  return (
    <div class={classes('cue', entry.status, next && 'next', !isCell && 'break')}>
      <b>{isCell && entry.number}</b>
      {isCell ? (
        <CellName cell={entry} />
      ) : (
        <span class="cell-name">
          {breaks[entry.kind]} {entry.seconds > 0 && `of ${length(entry.seconds)}`}
        </span>
      )}
      <span class="push">
        <Fate entry={entry} next={next} />
      </span>
      <time>{time}</time>
    </div>
  );
}

function Fate({ entry, next }: { entry: CueEntry; next: boolean }): VNode | null {
  const { onPaper } = useDesk().state;
  if (entry.kind !== 'cell') return entry.status === 'on' ? <>now</> : null;
  const { status, again, outcome, cause, votes = 0 } = entry;
  if (status === 'on') return <>on screen</>;
  if (status === 'skipped') return <span class="tag warning">skipped</span>;
  if (status === 'to-come')
    return <>{[next && 'next', again && 'again'].filter(Boolean).join(', ')}</>;
  if (outcome !== 'good') return <Outcome showing={{ outcome: outcome ?? 'unfinished', cause }} />;
  return <span class="good">{onPaper && votes === 0 ? 'on paper' : counted(votes, 'vote')} ✓</span>;
}
