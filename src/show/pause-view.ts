import { type ReasonKind, reasonKinds } from '../record/reasons.js';
import type { Observation } from '../room/room.js';
import { remedies } from './diagnosis.js';
import type { Stop } from './runtime.js';
import type { Show } from './show.js';
import type { PauseCause } from './state.js';

const isOfProjector = (kind: string): boolean => ['shutter', 'projector', 'signal'].includes(kind);

const projectorFault = ({ stage }: Show): Observation | undefined =>
  stage.room.observations().find(({ state }) => isOfProjector(state));

/** Whether a fault can be seen to have gone. Lost frames, for one, cannot until cells play again. */
function hasGone(show: Show, kind: ReasonKind): boolean {
  const { stage, test } = show;
  if (kind === 'record') return !test!.journal.failure;
  if (kind === 'output') return !stage.playout?.trouble();
  if (kind === 'clip') return test!.run.clipCheck.mended;
  if (!isOfProjector(kind)) return false;
  const projectors = stage.room.health().filter((part) => part.kind === 'projector');
  return projectors.every(({ grade }) => grade === 'good') && !projectorFault(show);
}

function stopNow(show: Show, stop: Stop | undefined): { cause: PauseCause; words?: string } {
  const { run } = show.test!;
  if (show.state.phase === 'paused' && run.stopsForQuestions) {
    return { cause: 'training', words: 'Training is over. Take any questions, then press GO.' };
  }
  const isDue = (cell: number): boolean =>
    !run.progress.skipped.has(cell) && !run.progress.goodShowingOf(cell);
  if (!stop || (stop.cell !== undefined && !isDue(stop.cell))) return { cause: 'asked' };
  const { faults = [] } = stop;
  const now = projectorFault(show);
  if (now && faults.some(isOfProjector) && !faults.includes(now.state as ReasonKind)) {
    return { cause: 'fault', words: `${now.words} ${remedies[now.state as ReasonKind]}` };
  }
  if (faults.length === 0 || !faults.every((kind) => hasGone(show, kind))) return stop;
  const words = `${reasonKinds[faults[0]!].title}. That has been put right, and GO carries on.`;
  return { cause: 'mended', words };
}

/** What a show that is running waits for, while nothing is on screen. */
function awaited({ state, stage, test }: Show): string | undefined {
  if (state.phase !== 'running' || !test?.run.takes.empty) return undefined;
  const seconds = Math.round(stage.lights.msLeft() / 1000);
  if (seconds > 1) return `The lights will be down in ${seconds} s.`;
  const choosing = test.run.progress.order[0]?.cell.open && 'The next pairs are being chosen.';
  return stage.lights.awaited()?.words ?? choosing;
}

/** Why the show stands still. It is worked out afresh each time, so it cannot outlast its cause. */
export function pauseOf(show: Show): { cause?: PauseCause; words?: string } {
  const { state, stage, test } = show;
  const fault = test?.journal.failure ?? stage.playout?.trouble();
  const holding = test && (state.phase === 'paused' || state.pausing);
  if (!holding) return { words: state.busy ?? fault ?? awaited(show) };
  const { cause, words } = stopNow(show, state.stop);
  // A diagnosis says all that the fault does, and what to try.
  const told = fault && !(cause === 'fault' && words?.includes(fault)) ? fault : words;
  return { cause: fault ? 'fault' : cause, words: state.busy ?? told };
}
