import type { VNode } from 'preact';
import type { Grid, GridClip } from '../../../scaffold/setup/schemas.js';
import { counted } from '../../../common/counted.js';
import { Card } from '../parts.js';
import { useEditor } from './editor.js';
import { Thumbnail } from './thumbnail.js';

const stateWords = { ready: 'ready', compressed: 'to decode', missing: 'missing', faulty: 'error' };

export function ClipsCard(): VNode | null {
  const { review, work } = useEditor();
  const { guesses = [], leftOut = [] } = work!;
  const { grid } = review!;
  if (!grid) return null;
  const clips = grid.sources.flatMap(({ clips }) => clips);
  const missing = clips.filter((clip) => clip?.state === 'missing').length;
  const gaps = clips.filter((clip) => !clip).length;
  const tally = (
    <span class="hint">
      {counted(grid.sources.length, 'source')}, {counted(clips.length - gaps, 'clip')}
      {missing > 0 && <b class="bad">, {missing} missing</b>}
      {gaps > 0 && <b class="warning">, {counted(gaps, 'gap')}</b>}
    </span>
  );
  return (
    <Card title="Clips" aside={tally}>
      <Table grid={grid} />
      {guesses.length > 0 && (
        <>
          <h3>What was guessed, before any change of yours</h3>
          <ul class="guesses">
            {guesses.map((guess) => (
              <li key={guess}>{guess}</li>
            ))}
          </ul>
        </>
      )}
      {leftOut.length > 0 && (
        <p class="warning">
          Left out, for want of a reference or of a clip to go with it:{' '}
          {leftOut.slice(0, 20).join(', ')}
          {leftOut.length > 20 && ` and ${leftOut.length - 20} more`}.
        </p>
      )}
    </Card>
  );
}

function Table({ grid: { conditions, sources } }: { grid: Grid }): VNode {
  const editor = useEditor();
  const trainers = sources.filter(({ training }) => training).length;

  function toggle({ path: from, training }: Grid['sources'][number]): void {
    if (!training) editor.change({ from, path: ['training', 'sources'] });
    else
      editor.change(
        { from, path: ['sources'] },
        ...(trainers === 1 ? [{ path: ['training'] }] : []),
      );
  }

  return (
    <div class="clip-grid scroll" tabIndex={0} role="group" aria-label="Sources and conditions">
      <table>
        <thead>
          <tr>
            <th scope="col">Source</th>
            {conditions.map((name) => (
              <th key={name} scope="col">
                <bdi>{name}</bdi>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sources.map((source) => (
            <tr key={source.name}>
              <th scope="row">
                <bdi>{source.name}</bdi>
                <button
                  aria-pressed={source.training}
                  aria-label={`${source.training ? 'Training' : 'Use for training'}: ${source.name}`}
                  disabled={editor.shifting || (!source.training && sources.length - trainers < 2)}
                  onClick={() => toggle(source)}
                >
                  {source.training ? '✓ Training' : 'Use for training'}
                </button>
              </th>
              {source.clips.map((clip, i) => (
                <td key={conditions[i]}>
                  <Clip clip={clip} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Clip({ clip }: { clip: GridClip | null }): VNode {
  if (!clip) return <span class="clip gap">No clip: left out</span>;
  const { state, mix } = clip;
  return (
    <span class={`clip ${state}`} title={clip.clip.path}>
      <Thumbnail clip={state === 'missing' ? undefined : clip.clip} />
      <small>
        {stateWords[state]}
        {mix && ', before mixing'}
      </small>
    </span>
  );
}
