import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useErrorBoundary, useLayoutEffect, useState } from 'preact/hooks';
import type { Phase, ShowState } from '../../remote/api.js';
import { recall, remember } from '../storage.js';
import { OfPanel } from './after/of-panel.js';
import { Paper } from './after/paper.js';
import { ResultsScreen } from './after/results.js';
import { Review } from './after/review.js';
import type { Answer, Client } from './client.js';
import { useCommands } from './commands.js';
import { Confirm } from './confirm.js';
import { type Desk, DeskContext, type Screen } from './desk.js';
import { classes, when } from './format.js';
import { Cards } from './prepare/cards.js';
import { Prepare } from './prepare/prepare.js';
import { Run } from './run/run.js';
import { SetUp } from './setup/setup.js';
import { statusOf } from './status.js';
import { TopBar } from './top-bar.js';
import { Transport } from './transport.js';
import { ViewersScreen } from './viewers/viewers.js';

const screens: Record<Screen, () => VNode> = {
  'Set up': SetUp,
  Prepare,
  Keypads: Cards,
  Viewers: ViewersScreen,
  Run,
  Review: () => <OfPanel>{(history) => <Review {...history} />}</OfPanel>,
  Paper: () => <OfPanel>{(history) => <Paper {...history} />}</OfPanel>,
  Results: ResultsScreen,
};

const firstScreen = (phase: Phase): Screen =>
  phase === 'idle' || phase === 'ready' ? 'Prepare' : 'Run';

interface Props {
  state: ShowState;
  preview?: string;
  client: Client;
  live: boolean;
}

export function Shell({ state, preview, client, live }: Props): VNode {
  const [screen, setScreen] = useState(() => {
    const last = recall<Screen | ''>('sessionStorage', 'screen', '');
    return last && last in screens ? last : firstScreen(state.phase);
  });
  useLayoutEffect(() => remember('sessionStorage', 'screen', screen), [screen]);
  const [answer, tell] = useState<Answer>();
  const { run, commandsRun, pending } = useCommands(state, client, tell);
  const [chosen, choosePanel] = useState<number>();

  // A restart is told of until the show runs again, or the technician has acted.
  const [known, setKnown] = useState(state.clock);
  useEffect(() => void (live && setKnown(state.clock)), [commandsRun]);
  useEffect(() => void (state.phase === 'running' && setKnown(state.clock)), [state.phase]);

  useEffect(() => choosePanel(undefined), [state.design?.file]);

  useEffect(() => {
    if (state.phase === 'running' && ['Prepare', 'Keypads'].includes(screen)) setScreen('Run');
  }, [state.phase]);

  useEffect(() => {
    // Long enough to read.
    const ms = answer?.ok ? Math.max(2500, 70 * answer.message.length) : 8000;
    const timer = setTimeout(() => tell(undefined), ms);
    return () => clearTimeout(timer);
  }, [answer]);

  const desk: Desk = {
    ...{ state, preview, live, client, tell, run, commandsRun, choosePanel },
    status: statusOf(state, !live ? 'lost' : state.clock === known ? 'live' : 'restarted'),
    show: setScreen,
    chosenPanel: chosen ?? state.panel,
    can: (name) => live && state.allowed.includes(name),
  };
  const Shown = screens[screen];
  return (
    <DeskContext.Provider value={desk}>
      <div class={classes('shell', !live && 'lost')}>
        <TopBar>
          {(Object.keys(screens) as Screen[]).map((name) => (
            <button
              key={name}
              role="tab"
              aria-selected={name === screen}
              onClick={() => setScreen(name)}
            >
              {name}
            </button>
          ))}
        </TopBar>
        {!live && <Lost />}
        <Transport />
        <Guarded key={screen}>
          <Shown />
        </Guarded>
        {pending && <Confirm {...pending} />}
        <div class="toast" role="status">
          {answer && <p class={answer.ok ? 'done' : 'refused'}>{summary(answer)}</p>}
        </div>
      </div>
    </DeskContext.Provider>
  );
}

/** A pulled cable and a dead controller look the same from here. */
function Lost(): VNode {
  const [since] = useState(() => new Date().toISOString());
  return (
    <div class="lost-banner" role="alert">
      <b>Connection lost</b>
      <p>
        This page lost the controller at {when(since)}, and cannot tell whether the show is running
        or has stopped. Look at the screen in the room. Panic may not get through from here.
      </p>
      <p>Trying to reconnect…</p>
    </div>
  );
}

/** A screen that fails must not take GO and Panic with it. */
function Guarded({ children }: { children: ComponentChildren }): VNode {
  const [failure] = useErrorBoundary((error) => reportError(error)) as [unknown, unknown];
  if (!failure) return <>{children}</>;
  return <p class="empty">This screen has failed. Choose another, or reload the page.</p>;
}

function summary({ message }: Answer): string {
  const [first = '', ...rest] = message.split('\n');
  return rest.length > 0 ? `${first} (and ${rest.length} more)` : first;
}
