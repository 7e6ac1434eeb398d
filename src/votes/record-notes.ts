// What a reader must know of the people and the words behind the votes of records.
import { distinct, groupBy } from '../analysis/group.js';
import type { Input } from '../analysis/study.js';
import { wordingOf } from '../analysis/wording.js';
import { list } from '../analysis/words.js';
import { quoted } from '../common/quoted.js';
import { counted } from '../common/counted.js';
import type { Problem } from '../common/problem.js';
import type { Question } from '../design/questionnaire.js';
import { failedVisionTest } from '../design/viewer.js';
import type { RecordContents } from '../record/contents.js';
import { decliners } from '../record/entries.js';

type Warning = false | Pick<Problem, 'message' | 'remedy'>;

const warnings = (all: Warning[], file?: string): Problem[] =>
  all.flatMap((it) => (it ? { severity: 'warning' as const, ...(file && { file }), ...it } : []));

export function notesOnViewers({ record, votes, file }: Input): Problem[] {
  if (!record || votes.length === 0) return [];
  const { design, profiles, withheld } = record;
  const voters = new Set(votes.map(({ viewer }) => viewer));
  const those = (test: (id: string) => boolean): string[] => [...voters].filter(test);
  const onChart = record.viewers.filter((it) => voters.has(it.id) && failedVisionTest(it));
  const onDisplay = those((id) => profiles.get(id)?.vision?.outcome === 'failed');
  const silent =
    design.consent && !record.rehearsal ? those((id) => !profiles.get(id)?.consent) : [];
  const declined = decliners(profiles).size;
  const left =
    withheld > 0
      ? `, and ${counted(withheld, 'vote')} of theirs ${withheld === 1 ? 'is' : 'are'} left out`
      : '';
  return warnings(
    [
      onChart.length > 0 && {
        message: `${list(onChart.map(({ id }) => id))} failed the vision screening, which does not reject their votes.`,
      },
      onDisplay.length > 0 && {
        message: `${list(onDisplay)} failed the ring test on the display, which is a screening aid and does not reject their votes.`,
        remedy: 'To leave them out, add --where vision_screening!=failed.',
      },
      declined > 0 && {
        message: `${counted(declined, 'viewer')} declined to take part${left}.`,
        remedy: 'To remove them from the record, use "greyroom erase".',
      },
      silent.length > 0 && {
        message: `No consent is on record for ${list(silent)}, whose votes count.`,
        remedy: 'Enter it in the console, or leave them out with --where consent_given=yes.',
      },
    ],
    file,
  );
}

/** Records whose votes are pooled, though their viewers were not asked the same. */
export function unlikeWording(records: RecordContents[]): Problem[] {
  if (records.length < 2) return [];
  const wordings = records.map(wordingOf);
  const languages = distinct(wordings.map(({ name }) => name));
  const scales = distinct(wordings.map(({ question, words }) => JSON.stringify([question, words])));
  const offered = (it: Question): string =>
    JSON.stringify('options' in it ? it.options.toSorted() : it.kind);
  const questions = groupBy(
    records.flatMap((record) => record.questions),
    ({ id }) => id,
  );
  const differing = [...questions].filter(([, all]) => distinct(all.map(offered)).length > 1);
  const remedy = 'Compare them in the agreement between panels, or analyse each by itself.';
  return warnings([
    languages.length > 1 && {
      message: `The records are in different languages (${list(languages)}), whose scale words need not mark the same steps. Their votes are pooled all the same.`,
      remedy,
    },
    languages.length === 1 &&
      scales.length > 1 && {
        message:
          'The records differ in the question or the words of their scale. Their votes are pooled all the same.',
        remedy,
      },
    differing.length > 0 && {
      message: `The records offer different answers to ${list(differing.map(([id]) => quoted(id)))}. Answers are grouped as they are written.`,
    },
  ]);
}
