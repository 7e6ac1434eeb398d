import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Question, type Stage, stages } from '../../../design/questionnaire.js';
import type { Forms } from '../../../show/viewer-views.js';
import { OfPanel } from '../after/of-panel.js';
import type { Answer } from '../client.js';
import { useDesk, useOfPanel } from '../desk.js';
import { Card, Dialog, Problems } from '../parts.js';
import { FormDialog, stageNames } from './form-dialog.js';
import { VisionCard, visionLooks } from './vision.js';

type Row = Forms['viewers'][number];

/** Who has consented and answered, the vision screening, and erasure. */
export function ViewersScreen(): VNode {
  const { state, run, tell } = useDesk();
  // Kept up here, since an erasure closes the record, and the list goes with it.
  const [account, setAccount] = useState<Answer>();
  async function erase(viewer: string): Promise<void> {
    const answer = await run('erase', { viewer });
    if (answer.unsent) return;
    tell(undefined);
    setAccount(answer);
  }
  return (
    <>
      <OfPanel>
        {({ panel }) => (
          <main class="viewers">
            <Roster key={`${panel} ${state.design?.file}`} {...{ panel, erase }} />
            {panel === state.panel && <VisionCard />}
          </main>
        )}
      </OfPanel>
      {account && (
        <Dialog
          title={account.ok ? 'What was erased' : 'The erasure was not confirmed'}
          close={() => setAccount(undefined)}
        >
          {(account.ok || !account.problems?.length) &&
            account.message.split('\n').map((line, i) => <p key={i}>{line}</p>)}
          {account.ok && !!account.problems?.length && <h3>What was not</h3>}
          <Problems problems={account.problems ?? []} />
        </Dialog>
      )}
    </>
  );
}

const consentLooks = { given: 'good', declined: 'bad', pending: 'warning' };

function Roster({ panel, erase }: { panel: number; erase: (id: string) => unknown }): VNode {
  const { state, can } = useDesk();
  const { data: forms, error } = useOfPanel<Forms>('forms', panel);
  const [editing, setEditing] = useState<string>();
  const title = `Viewers of panel ${panel}`;
  if (!forms?.viewers.length) {
    const nobody = state.design ? 'This panel has no viewers yet.' : 'No design is loaded.';
    return (
      <Card title={title}>
        <p class="empty">{error ?? (forms ? nobody : 'Reading the record…')}</p>
      </Card>
    );
  }
  const { consent, questions } = forms;
  const asked = stages.filter((stage) => questions.some(({ when }) => when === stage));
  const viewers = [...forms.viewers].sort((a, b) => (a.seat ?? 1e3) - (b.seat ?? 1e3));
  const edited = viewers.find(({ id }) => id === editing);
  const inRoom = panel === state.panel ? state.viewers : [];
  const screened = new Map(
    inRoom.flatMap(({ id, vision }) => (vision ? [[id, vision.outcome]] : [])),
  );
  const hasForm = consent !== null || questions.length > 0;
  return (
    <Card title={title} aside={<span class="tally">{summary(forms, asked)}</span>}>
      {!hasForm && <p class="hint">The design has no consent text and no questionnaire.</p>}
      {error && <p class="bad">This list is out of date. {error}</p>}
      <div class="scroll" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th class="figure">Seat</th>
              <th>Viewer</th>
              {consent !== null && <th>Consent</th>}
              {asked.map((stage) => (
                <th key={stage}>{stageNames[stage]}</th>
              ))}
              {screened.size > 0 && <th>Vision</th>}
              <td />
            </tr>
          </thead>
          <tbody>
            {viewers.map((viewer) => (
              <tr key={viewer.id}>
                <td class="figure">{viewer.seat ?? '–'}</td>
                <td class="name">
                  <bdi>{viewer.id}</bdi>
                </td>
                {consent !== null && (
                  <td class={consentLooks[viewer.consent ?? 'pending']}>
                    {viewer.consent === 'pending' ? 'not yet' : viewer.consent}
                  </td>
                )}
                {asked.map((stage) => (
                  <Answered key={stage} {...progressOf(viewer, questions, stage)} />
                ))}
                {screened.size > 0 && (
                  <td class={visionLooks[screened.get(viewer.id) ?? 'undecided']}>
                    {screened.get(viewer.id) ?? 'not screened'}
                  </td>
                )}
                <td class="figure">
                  {hasForm && (
                    <button
                      aria-label={`Form of ${viewer.id}`}
                      disabled={!can('answers')}
                      onClick={() => setEditing(viewer.id)}
                    >
                      Form…
                    </button>
                  )}{' '}
                  <button
                    class="danger"
                    aria-label={`Erase ${viewer.id}`}
                    disabled={!can('erase')}
                    onClick={() => erase(viewer.id)}
                  >
                    Erase…
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {edited && (
        <FormDialog
          key={editing}
          forms={forms}
          viewer={edited}
          close={() => setEditing(undefined)}
        />
      )}
    </Card>
  );
}

function progressOf({ answers }: Row, questions: Question[], stage: Stage): Progress {
  const asked = questions.filter(({ when }) => when === stage);
  return { done: asked.filter(({ id }) => Object.hasOwn(answers, id)).length, of: asked.length };
}

interface Progress {
  done: number;
  of: number;
}

function Answered({ done, of }: Progress): VNode {
  return (
    <td class={done === of ? 'good' : 'quiet'}>{`${done} of ${of}${done === of ? ' ✓' : ''}`}</td>
  );
}

function summary({ consent, questions, viewers }: Forms, asked: Stage[]): string {
  const of = (test: (viewer: Row) => boolean): string =>
    `${viewers.filter(test).length} of ${viewers.length}`;
  const finished = asked.map((stage) => {
    const isDone = (viewer: Row): boolean => {
      const { done, of } = progressOf(viewer, questions, stage);
      return done === of;
    };
    return `${of(isDone)} answered ${stage}`;
  });
  const consented = consent !== null && `${of((it) => it.consent === 'given')} consented`;
  return [consented, ...finished].filter(Boolean).join(' · ');
}
