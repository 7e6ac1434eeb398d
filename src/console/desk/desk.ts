import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { CommandArgs, CommandName, History, ShowState } from '../../remote/api.js';
import { wait } from '../events.js';
import type { Answer, Client } from './client.js';
import type { Status } from './status.js';

export type Screen =
  'Set up' | 'Prepare' | 'Keypads' | 'Viewers' | 'Run' | 'Review' | 'Paper' | 'Results';

/** What every part of the console can see and do. */
export interface Desk {
  state: ShowState;
  status: Status;
  preview?: string;
  live: boolean;
  client: Client;
  /** Whether a command fits the phase, and the controller can be reached. */
  can: (name: CommandName) => boolean;
  /** Sends a command, once confirmed if it needs that, and shows the answer. */
  run: <Name extends CommandName>(name: Name, args?: Partial<CommandArgs<Name>>) => Promise<Answer>;
  /** Shows an answer for a while, or takes it away. */
  tell: (answer?: Answer) => void;
  show: (screen: Screen) => void;
  /** How many commands this console has had answered. */
  commandsRun: number;
  /** The panel that Review and Paper show. It need not be the one in the room. */
  chosenPanel: number;
  choosePanel: (panel: number) => void;
}

export const DeskContext = createContext<Desk | undefined>(undefined);
export const useDesk = (): Desk => useContext(DeskContext)!;

interface Got<T> {
  data?: T;
  error?: string;
}

// The controller has better things to do than to answer at every change.
const restMs = 600;

/**
 * Gets a document, and again when `version` has changed or the connection is back: one request at
 * a time, with a rest.
 */
export function useDocument<T>(path: string, version?: unknown): Got<T> {
  const { client, live } = useDesk();
  const [got, setGot] = useState<Got<T>>({});
  const requests = useRef({
    queue: Promise.resolve(),
    signal: undefined as AbortSignal | undefined,
  });
  useEffect(() => {
    // A request that went down with the connection would hold up every later one.
    const connection = new AbortController();
    requests.current = { queue: Promise.resolve(), signal: connection.signal };
    return () => connection.abort();
  }, [path, live]);
  useEffect(() => {
    let wanted = live;
    const { queue, signal } = requests.current;
    requests.current.queue = queue.then(async () => {
      if (!wanted) return;
      await client.get<T>(path, signal).then(
        (data) => setGot({ data }),
        ({ message }: Error) => signal?.aborted || setGot(({ data }) => ({ data, error: message })),
      );
      await wait(restMs);
    });
    return () => void (wanted = false);
  }, [path, live, version]);
  return got;
}

/** A document on a panel. Every press may change it, so it is left alone while a vote is open. */
export function useOfPanel<T>(name: string, panel: number): Got<T> {
  const { state, commandsRun } = useDesk();
  const { vote, historyRevision, blind, design } = state;
  const revision = vote ? `vote ${vote.showing}` : historyRevision;
  return useDocument(`${name}?panel=${panel}`, [revision, commandsRun, blind, design?.file].join());
}

export const useHistory = (panel: number): Got<History> => useOfPanel('history', panel);
