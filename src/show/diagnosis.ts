import type { Showing } from '../record/contents.js';
import type { ReasonKind } from '../record/reasons.js';
import { isOnMonitor, monitorRemedy } from '../video/frame-report.js';

/** A cell that is spoiled this often will not come right by itself. */
export const spoilLimit = 3;

export const remedies: Partial<Record<ReasonKind, string>> = {
  wire: 'Check the cables to the display and back, and run "greyroom selftest" on the rig.',
  lights: 'Leave the scenes to the show, and check the hub or the desk.',
  clip: 'Or skip the cell.',
  shutter: 'Open the shutter.',
  projector: 'Switch the projector on, wait until it is warm, and see to any fault.',
  signal: "Check the projector's input and its cable, and that it is not frozen.",
  'no-votes':
    'Check the keypads with a roll call, and that the viewers have seats. If they vote on paper, switch on "Votes on paper".',
};

function remedyForFrames(spoiled: Showing[]): string {
  const reports = spoiled
    .filter(({ reasons }) => reasons[0]?.kind === 'frames')
    .flatMap(({ outputs }) => outputs.filter(({ watched }) => watched));
  const count = (kind: 'late' | 'dropped' | 'repeated'): number =>
    reports.reduce((sum, report) => sum + report[kind], 0);
  if (count('repeated') > count('late') + count('dropped'))
    return 'Its clips are not read or converted fast enough. Run "greyroom doctor" on the design, and move the clips to a faster disk.';
  const lossy = reports.filter(({ late, dropped }) => late + dropped > 0);
  return lossy.some(({ setup }) => isOnMonitor(setup))
    ? monitorRemedy
    : 'Frames reach the card too late. Close other programs on this computer, or raise the preroll in the rig.';
}

/** The cause of the latest of some spoiled showings, and what to try. */
export function diagnose(spoiled: Showing[]): string {
  const { cause, reasons } = spoiled.at(-1)!;
  const advice = [...new Set(reasons.map(({ kind }) => kind))]
    .map((kind) => (kind === 'frames' ? remedyForFrames(spoiled) : remedies[kind]))
    .filter(Boolean);
  return `${cause} ${advice.join(' ') || 'Mend that cause, or skip the cell.'}`;
}
