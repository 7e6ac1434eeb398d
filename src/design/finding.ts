import type { Problem } from '../common/problem.js';

/** A problem with a key of the design. Whoever read the file turns `path` into a line. */
export interface Finding extends Pick<Problem, 'severity' | 'message' | 'remedy'> {
  path: (string | number)[];
}

const finding =
  (severity: Problem['severity']) =>
  (path: Finding['path'], message: string, remedy: string): Finding => ({
    severity,
    path,
    message,
    remedy,
  });

export const error = finding('error');
export const warning = finding('warning');
export const note = finding('note');
