import type { ShowState } from '../../show/state.js';
import type { RemoteContext } from '../context.js';
import { limits } from '../limits.js';
import type { OscValue } from '../../formats/osc/packets.js';
import type { Peer } from './peer.js';

/** The state as single values, which a button can show or compare. */
export function statusOf(state: ShowState): Record<string, OscValue> {
  const { current, rest, health } = state;
  const voters = state.seats.filter(({ awaited, voted }) => awaited || voted);
  const worst = (['bad', 'warning'] as const).find((grade) =>
    health.some((part) => part.grade === grade && !part.unverified),
  );
  return {
    phase: state.phase,
    pause: state.pause?.cause ?? '',
    cell: state.cell ?? 0,
    column: (current ?? state.next)?.column ?? '',
    segment: current?.segments[current.segment]?.name ?? '',
    countdown: Math.max(0, Math.ceil(current?.segmentSecondsLeft ?? rest?.secondsLeft ?? 0)),
    left: Math.ceil(state.left.session),
    session: state.session?.number ?? 0,
    'can-go': Number(state.allowed.includes('go')),
    pausing: Number(state.pausing),
    voting: Number(state.vote !== null),
    votes: voters.filter(({ voted }) => voted).length,
    viewers: voters.length,
    blind: Number(state.blind),
    scene: state.scene,
    health: worst ?? 'good',
    verified: Number(!health.some((part) => part.unverified)),
  };
}

export interface Feedback {
  /** False if there is no room for another subscriber. */
  subscribe(peer: Peer): boolean;
  unsubscribe(peer: Peer): void;
  /** Any message keeps a subscription alive. */
  heard(peer: Peer): void;
  close(): void;
}

// UDP may lose a change, and a surface may start late, so all is sent again now and then.
const beatsBetweenRefreshes = 5;

/** Sends the status and a heartbeat to subscribers, and to the rig's `standing` surfaces. */
export function startFeedback(context: RemoteContext, standing: Peer['send'][]): Feedback {
  const { controller, feed, clock } = context;
  const subscribers = new Map<string, { peer: Peer; heardAt: number }>();
  let status = statusOf(controller.state());

  const toAll: Peer['send'] = (address, values) => {
    for (const send of standing) send(address, values);
    for (const { peer } of subscribers.values()) peer.send(address, values);
  };
  function sendStatus(send: Peer['send'], known: Record<string, OscValue> = {}): void {
    for (const [name, value] of Object.entries(status)) {
      if (known[name] !== value) send(`/greyroom/status/${name}`, [value]);
    }
  }

  const stopStates = feed.onState((state) => {
    const known = status;
    status = statusOf(state);
    sendStatus(toAll, known);
  });
  const stopBeats = feed.onHeartbeat((count) => {
    for (const [id, { peer, heardAt }] of subscribers) {
      if (!peer.connected && clock.now() - heardAt > limits.oscSilenceMs) subscribers.delete(id);
    }
    toAll('/greyroom/heartbeat', [count]);
    if (count % beatsBetweenRefreshes === 1) sendStatus(toAll);
  });

  return {
    subscribe(peer) {
      if (!subscribers.has(peer.id) && subscribers.size >= limits.oscSubscribers) return false;
      subscribers.set(peer.id, { peer, heardAt: clock.now() });
      sendStatus((address, values) => peer.send(address, values));
      return true;
    },
    unsubscribe: (peer) => void subscribers.delete(peer.id),
    heard(peer) {
      if (subscribers.has(peer.id)) subscribers.set(peer.id, { peer, heardAt: clock.now() });
    },
    close() {
      stopStates();
      stopBeats();
    },
  };
}
