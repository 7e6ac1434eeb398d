import { useRef, useState } from 'preact/hooks';
import type { ShowState } from '../../remote/api.js';
import type { Client } from './client.js';
import type { Pending, Reply } from './confirm.js';
import { confirmationFor } from './confirmations.js';
import type { Desk } from './desk.js';

type Commands = Pick<Desk, 'run' | 'commandsRun'> & { pending?: Pending & { key: number } };

/** Every command of the console passes through here, so no route can get round a confirmation. */
export function useCommands(state: ShowState, client: Client, tell: Desk['tell']): Commands {
  const [commandsRun, setCommandsRun] = useState(0);
  const [pending, setPending] = useState<Commands['pending']>();
  // A caller may have waited for a file or a request since it was drawn.
  const latest = useRef({ state, pending, asked: 0 }).current;
  latest.state = state;

  const ask = (command: Omit<Pending, 'settle'>): Promise<Reply> =>
    new Promise((resolve) => {
      const key = ++latest.asked;
      const settle = (reply: Reply): void => {
        if (latest.pending?.key === key) setPending((latest.pending = undefined));
        resolve(reply);
      };
      setPending((latest.pending = { ...command, settle, key }));
    });

  const run: Desk['run'] = async (name, args = {}) => {
    // One question at a time, and none outlives a panic.
    latest.pending?.settle('cancelled');
    const reply = confirmationFor(name, args, latest.state) && (await ask({ name, args }));
    if (reply && reply !== 'confirmed') {
      const message = 'Things changed while the question was open. Nothing was done.';
      if (reply === 'lapsed') tell({ ok: false, message });
      return { ok: false, unsent: true, message: 'Nothing was done.' };
    }
    const answer = await client.post(`commands/${name}`, JSON.stringify(args));
    // GO's reply repeats the warnings, which have just been read.
    tell(
      reply && answer.ok && name === 'go' ? { ok: true, message: 'The show is running.' } : answer,
    );
    setCommandsRun((count) => count + 1);
    return answer;
  };
  return { run, commandsRun, pending };
}
