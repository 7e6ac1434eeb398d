import { join } from 'node:path';
import { analyse, type Results } from '../analysis/analyse.js';
import { groupBy, mapValues } from '../analysis/group.js';
import { claimName, type Study } from '../analysis/study.js';
import { list } from '../analysis/words.js';
import { formatProblem, type Problem } from '../common/problem.js';
import { studiesByGroup } from '../votes/selection.js';

export interface Analysed {
  study: Study;
  results: Results;
  /** The page's path. */
  report?: string;
}

/**
 * The results of a study, and of each group that `--by` made. `measured` adds the objective
 * measures, which are judged within each group, where a clip has one name and one mean.
 */
export async function analyseStudy(
  whole: Study,
  measured: (study: Study) => Promise<Study>,
): Promise<Analysed & { groups: Map<string, Analysed> }> {
  const analysed = (study: Study): Analysed => ({ study, results: analyse(study) });
  const groups = new Map<string, Analysed>();
  for (const [group, study] of studiesByGroup(whole)) {
    groups.set(group, analysed(await measured(study)));
  }
  return { ...analysed(groups.size > 0 ? whole : await measured(whole)), groups };
}

/** Each note once. One that does not hold for every group names its own. */
export function notesOf({
  results,
  groups,
}: Analysed & { groups: Map<string, Analysed> }): Problem[] {
  const notes =
    groups.size > 0
      ? [...groups].flatMap(([group, it]) => it.results.notes.map((note) => ({ group, note })))
      : results.notes.map((note) => ({ group: '', note }));
  return [...groupBy(notes, ({ note }) => formatProblem(note)).values()].map((same) => {
    const { note } = same[0]!;
    if (same.length >= groups.size) return note;
    return { ...note, message: `For ${list(same.map(({ group }) => group))}: ${note.message}` };
  });
}

/** Writes the report of the whole, with a folder in it for each group's, and notes their paths. */
export async function writeReports(
  folder: string,
  whole: Analysed & { groups: Map<string, Analysed> },
): Promise<void> {
  // Its charts are slow to load, and an analysis without a report has no use for them.
  const { writeReport } = await import('../report/write.js');
  const groups = mapValues(whole.groups, ({ results }) => results);
  whole.report = await writeReport(folder, whole.study, whole.results, groups);
  const taken = new Map<string, number>();
  for (const [group, it] of whole.groups) {
    // An answer may be only a sign, such as ○ or ×.
    const unwanted = /[\p{L}\p{N}]/u.test(group) ? /[^\p{L}\p{N}]+/gu : /[\0-\x7f\p{C}\p{Z}]+/gu;
    const plain = group.toLowerCase().replace(unwanted, '-');
    const own = join(folder, claimName(taken, `group-${plain.slice(0, 60)}`));
    it.report = await writeReport(own, it.study, it.results);
  }
}
