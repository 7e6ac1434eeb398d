import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Phase, ShowState } from '../../remote/api.js';
import { OfPanel } from './after/of-panel.js';
import { Paper } from './after/paper.js';
import { ResultsScreen } from './after/results.js';
import { Review } from './after/review.js';
import type { Answer, Client } from './client.js';
import { type Desk, DeskContext, type Screen } from './desk.js';
import { classes } from './format.js';
import { Cards } from './prepare/cards.js';
import { Prepare } from './prepare/prepare.js';
import { Run } from './run/run.js';
import { SetUp } from './setup/setup.js';
import { TopBar } from './top-bar.js';
import { Transport } from './transport.js';

const screens: Record<Screen, () => VNode> = {
  'Set up': SetUp,
  Prepare,
  Keypads: Cards,
  Run,
  Review: () => <OfPanel Screen={Review} />,
  Paper: () => <OfPanel Screen={Paper} />,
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
  const [screen, setScreen] = useState(firstScreen(state.phase));
  const [answer, tell] = useState<Answer>();
  const [commandsRun, setCommandsRun] = useState(0);
  const [chosen, choosePanel] = useState<number>();

  useEffect(() => choosePanel(undefined), [state.design?.file]);

  useEffect(() => {
    if (state.phase === 'running' && screen === 'Prepare') setScreen('Run');
  }, [state.phase]);

  useEffect(() => {
    // Long enough to read.
    const ms = answer?.ok ? Math.max(2500, 70 * answer.message.length) : 8000;
    const timer = setTimeout(() => tell(undefined), ms);
    return () => clearTimeout(timer);
  }, [answer]);

  const desk: Desk = {
    ...{ state, preview, live, client, tell, commandsRun, choosePanel },
    show: setScreen,
    chosenPanel: chosen ?? state.panel,
    can: (name) => live && state.allowed.includes(name),
    async run(name, args = {}) {
      const answer = await client.post(`commands/${name}`, JSON.stringify(args));
      tell(answer);
      setCommandsRun((count) => count + 1);
      return answer;
    },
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
        {!live && (
          <p class="lost-banner" role="alert">
            <b>Connection lost</b> The show carries on without this page, and what you see here is
            out of date. Reconnecting…
          </p>
        )}
        <Transport />
        <Shown />
        <div class="toast" role="status">
          {answer && <p class={answer.ok ? 'done' : 'refused'}>{summary(answer)}</p>}
        </div>
      </div>
    </DeskContext.Provider>
  );
}

function summary({ message }: Answer): string {
  const [first = '', ...rest] = message.split('\n');
  return rest.length > 0 ? `${first} (and ${rest.length} more)` : first;
}
