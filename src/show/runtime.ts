import type { Problem } from '../common/problem.js';
import type { ReasonKind } from '../record/reasons.js';

export const phases = ['idle', 'ready', 'running', 'paused', 'rest', 'finished'] as const;
export type Phase = (typeof phases)[number];

/** What stopped the show, if the technician did not ask for a pause. */
export interface Stop {
  cause: 'panic' | 'interrupted' | 'fault';
  words?: string;
  /** Once all of these are seen to have gone, it is mended. */
  faults?: ReasonKind[];
  /** It holds only while this cell is still to be shown. */
  cell?: number;
}

/** All that the show knows of itself. What has been shown and voted is in the record alone. */
export interface RuntimeState {
  phase: Phase;
  /** The session that is running, or that ran last. */
  session: number;
  /** Why it is paused, or is about to be. */
  stop?: Stop;
  /** It will pause after the cell on screen. */
  pausing: boolean;
  restingSince: number;
  blind: boolean;
  rollCall: boolean;
  /** What stands on the outputs between cells: a pattern's name, "instructions", "vision" or a notice. */
  standing?: string;
  /** What a panic put on screen. The lights stay up until something else is put on screen. */
  panic?: 'grey' | 'black';
  /** Set by hand. It lasts until the scene that is due changes. */
  chosenScene?: string;
  dueScene?: string;
  /** What it is doing that GO must wait for. */
  busy?: string;
  /** What the latest load found. */
  problems: Problem[];
  closed: boolean;
}

type Settable = 'blind' | 'rollCall' | 'chosenScene' | 'busy' | 'problems';

export type Transition =
  | { type: 'unload' }
  | { type: 'seat-panel'; session: number; stop: Stop }
  | { type: 'go'; session: number }
  | { type: 'pause'; stop?: Stop }
  | { type: 'halt'; stop?: Stop }
  /** Nothing is playing. `next` is the session of the next cell, if there is one. */
  | { type: 'stop'; next?: number; at: number }
  | { type: 'panic'; level: 'grey' | 'black' }
  | { type: 'stand'; name?: string }
  | { type: 'scene-due'; scene: string }
  | { type: 'close' }
  | ({ type: 'set' } & Partial<Pick<RuntimeState, Settable>>);

function stopped(state: RuntimeState, next: number | undefined, at: number): Partial<RuntimeState> {
  const phase = next === undefined ? 'finished' : next > state.session ? 'rest' : 'paused';
  return {
    phase,
    pausing: false,
    stop: phase === 'paused' ? state.stop : undefined,
    restingSince: state.phase === 'rest' ? state.restingSince : at,
  };
}

/** What a transition changes. */
function changesOf(state: RuntimeState, transition: Transition): Partial<RuntimeState> {
  const atEase = { pausing: false, stop: undefined };
  switch (transition.type) {
    case 'unload':
      return { ...atEase, phase: 'idle' };
    case 'seat-panel':
      return { ...atEase, phase: 'ready', session: transition.session, stop: transition.stop };
    case 'go':
      return { ...atEase, phase: 'running', session: Math.max(state.session, transition.session) };
    case 'pause':
      return { pausing: true, stop: state.stop ?? transition.stop };
    case 'halt':
      return { ...atEase, phase: 'paused', stop: transition.stop };
    case 'stop':
      return stopped(state, transition.next, transition.at);
    case 'panic':
      return { panic: transition.level, standing: undefined, chosenScene: undefined };
    case 'stand':
      return { panic: undefined, standing: transition.name };
    case 'scene-due':
      return transition.scene === state.dueScene
        ? {}
        : { dueScene: transition.scene, chosenScene: undefined };
    case 'close':
      return { closed: true };
    case 'set':
      return Object.fromEntries(Object.entries(transition).filter(([key]) => key !== 'type'));
  }
}

/** Holds the state, which changes only by a transition. */
export class Runtime {
  state: Readonly<RuntimeState> = {
    phase: 'idle',
    session: 1,
    pausing: false,
    restingSince: 0,
    blind: true,
    rollCall: false,
    problems: [],
    closed: false,
  };

  apply(transition: Transition): void {
    this.state = { ...this.state, ...changesOf(this.state, transition) };
  }
}
