import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { CommandName, ShowState } from '../../remote/api.js';
import { type Confirmation, confirmationFor } from './confirmations.js';
import { useDesk } from './desk.js';
import { Dialog, Points } from './parts.js';
import { doublePressMs } from './keys.js';

/** A command that waits for the technician's word. */
export interface Pending {
  name: CommandName;
  args: object;
  settle: (reply: Reply) => void;
}
export type Reply = 'confirmed' | 'cancelled' | 'lapsed';

const subjectOf = (state: ShowState, { about }: Confirmation): string =>
  JSON.stringify([state.clock, state.design?.file, state.panel, state.panic, about]);

/** Its words follow the state, and it goes once they would be about something else. */
export function Confirm({ name, args, settle }: Pending): VNode | null {
  const { state, can } = useDesk();
  const asked = can(name) ? confirmationFor(name, args, state) : undefined;
  const subject = asked && subjectOf(state, asked);
  const [first] = useState(subject);
  const lapsed = subject === undefined || subject !== first;
  useLayoutEffect(() => void (lapsed && settle('lapsed')), [lapsed]);

  // The second half of a double click may land on the button.
  const [armed, setArmed] = useState(!asked?.grave);
  useEffect(() => {
    const timer = setTimeout(() => setArmed(true), doublePressMs);
    return () => clearTimeout(timer);
  }, []);

  if (!asked || lapsed) return null;
  return (
    <Dialog
      class="confirm"
      title={asked.title}
      action={asked.action}
      grave={asked.grave}
      disabled={!armed}
      submit={() => (settle('confirmed'), Promise.resolve({ ok: true }))}
      close={() => settle('cancelled')}
    >
      {asked.effects.map((words, i) => (
        <p key={i}>{words}</p>
      ))}
      <Points class="warning" of={asked.warnings ?? []} />
    </Dialog>
  );
}
