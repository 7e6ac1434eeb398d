import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ShowingView } from '../../../remote/api.js';
import { marksText } from '../../marks.js';
import { useDesk } from '../desk.js';
import { ReplayDialog } from '../dialogs.js';
import { counted } from '../../../common/counted.js';
import { Outcome } from '../outcome.js';
import { Card } from '../parts.js';
import { Figures } from './figures.js';

const faultsListed = 12;

/** One showing's proof of presentation. */
export function ShowingCard({ showing }: { showing: ShowingView }): VNode {
  const { state, can } = useDesk();
  const [replaying, setReplaying] = useState(false);
  const { cell, segments, scheduledFirstFrame, actualFirstFrame, votes } = showing;
  const scale = state.design?.scale;
  const replay = showing.outcome === 'good' && showing.panel === state.panel && (
    <button class="link" disabled={!can('replay')} onClick={() => setReplaying(true)}>
      Replay…
    </button>
  );
  return (
    <Card
      title={`Cell ${cell.number}, session ${showing.session}, vote ${showing.column}`}
      class="showing"
      aside={replay}
    >
      <div class="scroll" tabIndex={0}>
        <p>
          <Outcome showing={showing} /> {showing.cause}
        </p>
        {showing.unverified?.map((words) => (
          <p key={words} class="quiet">
            <span class="tag">not verified</span> {words}
          </p>
        ))}
        <p class="quiet">
          Due on output frame {scheduledFirstFrame}
          {actualFirstFrame !== undefined && `, and began on frame ${actualFirstFrame}`}.
        </p>
        <FrameReports showing={showing} />
        <Figures
          head={['Segment', 'First frame', 'Frames']}
          rows={segments.map(({ name, firstFrame, frames }) => [name, firstFrame, frames])}
        />
        <h3>{counted(votes.length, 'vote')}</h3>
        <p class="voters">
          {[...votes]
            .sort((a, b) => a.viewer.localeCompare(b.viewer, 'en', { numeric: true }))
            .map(({ viewer, device, marks }) => (
              <span key={viewer} title={device}>
                <bdi>{viewer}</bdi> {marks && scale && <b>{marksText(scale, marks)}</b>}
              </span>
            ))}
        </p>
      </div>
      {replaying && <ReplayDialog cell={cell.number} close={() => setReplaying(false)} />}
    </Card>
  );
}

function FrameReports({ showing: { outputs } }: { showing: ShowingView }): VNode {
  if (outputs.length === 0) return <p class="quiet">It has no frame reports.</p>;
  const fault = (frames: number): VNode => (
    <span class={frames > 0 ? 'bad' : 'quiet'}>{frames}</span>
  );
  const rows = outputs.map((report) => [
    report.watched ? report.output : `${report.output} (not watched)`,
    `${report.shown} of ${report.scheduled}`,
    ...[report.late, report.dropped, report.repeated].map(fault),
    `${report.offsetMs.toFixed(1)} ms`,
  ]);
  return (
    <>
      <Figures head={['Output', 'Shown', 'Late', 'Dropped', 'Repeated', 'Offset']} rows={rows} />
      {outputs.map(
        ({ output, scheduled, wire }) =>
          wire && (
            <p key={output} class={wire.first ? 'warning' : 'quiet'}>
              {`${output}: ${wire.verified} of ${scheduled} frames verified on the wire`}
            </p>
          ),
      )}
      {outputs.map(({ output, faults, referenceLocked }) => {
        const notes = faults
          .slice(0, faultsListed)
          .map(({ frame, result }) => `frame ${frame} ${result}`);
        if (faults.length > faultsListed) notes.push(`and ${faults.length - faultsListed} more`);
        if (referenceLocked === false) notes.unshift('not locked to the reference');
        return (
          notes.length > 0 && <p key={output} class="warning">{`${output}: ${notes.join(', ')}`}</p>
        );
      })}
    </>
  );
}
