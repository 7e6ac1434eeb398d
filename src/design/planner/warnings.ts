import type { Problem } from '../../common/problem.js';
import type { Design } from '../schema.js';
import { REPEAT_GAP, sameStimulus } from './rules.js';
import { sessionLimitFrames } from './sessions.js';
import { totalFrames, type Trial } from './trials.js';

type Breach = (trial: Trial, before: Trial[]) => boolean;

const rules: [message: string, remedy: string, breach: Breach][] = [
  [
    'The same source comes twice running',
    'Add sources, so that none has more than half of the cells.',
    (trial, before) => before.at(-1)?.source === trial.source,
  ],
  [
    'The same condition comes twice running',
    'More sources or conditions would avoid it.',
    (trial, before) => before.at(-1)?.condition === trial.condition,
  ],
  [
    `A repeat has fewer than ${REPEAT_GAP} cells between it and its first showing`,
    'Ask for fewer repeats, or add stimuli.',
    (trial, before) =>
      trial.role === 'repeat' &&
      before.some((other) => other.role === 'test' && sameStimulus(other, trial)),
  ],
];

const trainingRemedy =
  'These are training cells, whose votes do not count. More training stimuli would avoid it.';

/** The rules that a running order breaks, read from the order itself. */
export function orderWarnings(design: Design, sessions: Trial[][]): Problem[] {
  const cells = sessions.flatMap((trials) =>
    trials.map((trial, i) => ({ trial, before: trials.slice(Math.max(0, i - REPEAT_GAP), i) })),
  );
  const warnings = rules.flatMap(([message, remedy, breach]): Problem[] => {
    const numbers = cells.flatMap(({ trial, before }, i) => (breach(trial, before) ? [i + 1] : []));
    if (numbers.length === 0) return [];
    const inTraining = numbers.every((number) => cells[number - 1]!.trial.role === 'training');
    return [
      {
        severity: 'warning',
        message: `${message}, at ${listed('cell', numbers)}.`,
        remedy: inTraining ? trainingRemedy : remedy,
      },
    ];
  });
  const limit = sessionLimitFrames(design);
  const long = sessions.flatMap((trials, i) => (totalFrames(trials) > limit ? [i + 1] : []));
  if (long.length > 0) {
    warnings.push({
      severity: 'warning',
      message: `The opening cells and one test do not fit the session length, in ${listed('session', long)}.`,
      remedy: 'Raise session.length, or ask for fewer training or stabilisation cells.',
    });
  }
  return warnings;
}

function listed(noun: string, numbers: number[]): string {
  const more = numbers.length > 6 ? ` and ${numbers.length - 6} more` : '';
  return `${noun}${numbers.length > 1 ? 's' : ''} ${numbers.slice(0, 6).join(', ')}${more}`;
}
