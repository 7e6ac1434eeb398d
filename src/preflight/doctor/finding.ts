/** One thing that `doctor` found. It is bad only if the rig or the design cannot run with it. */
export interface Finding {
  topic: 'sdi' | 'monitor' | 'serial' | 'keypads' | 'kernels' | 'disk';
  grade: 'good' | 'note' | 'warning' | 'bad';
  /** With the remedy, where one is needed. */
  message: string;
}

export const findingsOn =
  (topic: Finding['topic']) =>
  (grade: Finding['grade'], message: string): Finding => ({ topic, grade, message });
