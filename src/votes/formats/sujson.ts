import { z } from 'zod';
import { distinct, present } from '../../analysis/group.js';
import type { Choices } from '../../analysis/settings.js';
import type { Input } from '../../analysis/study.js';
import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { counted } from '../../common/counted.js';
import { InputError } from '../../common/problem.js';
import { headerKey } from '../../formats/table/file.js';
import { checked, clipNames, datasetInput, type DatasetVote, parseJson } from './dataset.js';
import type { LoadOptions, VoteFile, VoteFormat } from './format.js';

/** suJSON, in which trials tie subjects to scores, and scores to clips, by ids. */
export const sujson: VoteFormat = {
  name: 'sujson',
  reader: {
    recognises: (file) =>
      /^\s*\{/.test(file.text()) && ['"pvs"', '"trials"'].every((it) => file.text().includes(it)),
    read: (file, options, given) => [read(file, options, given)],
  },
};

const id = z.union([z.number(), z.string()]).transform(String);
const ids = z.union([id.transform((it) => [it]), z.array(id)]);
const listOf = <T extends z.ZodRawShape>(
  shape: T,
): z.ZodArray<z.ZodObject<T & { id: typeof id }>> => z.array(z.object({ ...shape, id }));
const named = { name: id.nullish(), characteristics: z.record(z.string(), z.unknown()).nullish() };

const schema = z.object({
  src: listOf(named).default([]),
  hrc: listOf(named).default([]),
  subjects: listOf(named).default([]),
  questions: listOf({ question: z.string().nullish() }).default([]),
  pvs: listOf({
    src_id: id.nullish(),
    hrc_id: id.nullish(),
    path: id.nullish(),
    file_name: id.nullish(),
  }),
  trials: z.array(z.object({ subject_id: id, pvs_id: ids.nullish(), score_id: ids })),
  scores: listOf({ question_id: id.nullish(), pvs_id: ids.nullish(), score: id.nullish() }),
});

function read({ path: file, text }: VoteFile, options: LoadOptions, given: Choices): Input {
  const data = checked(schema, parseJson(text(), file), file, 'suJSON');
  const byId = <T extends { id: string }>(items: T[]): Map<string | null | undefined, T> =>
    new Map(items.map((it) => [it.id, it]));
  const [sources, conditions, subjects] = [byId(data.src), byId(data.hrc), byId(data.subjects)];
  const paths = data.pvs.map((it) => it.file_name ?? it.path ?? `pvs${it.id}`);
  // Two clips under one name are still two.
  const names = distinct(paths).length === paths.length ? clipNames(paths) : [];
  const clips = byId(
    data.pvs.map(({ id: own, src_id: src, hrc_id: hrc }, i) => {
      const { name, characteristics: coding } = conditions.get(hrc) ?? {};
      const cells = {
        stimulus: names[i] ?? `pvs${own}`,
        source: sources.get(src)?.name ?? (src && `src${src}`),
        condition: name ?? (hrc && `hrc${hrc}`),
        codec: id.safeParse(coding?.codec).data,
        bitrate: id.safeParse(coding?.bit_rate ?? coding?.bitrate).data,
      };
      return { id: own, cells };
    }),
  );
  const scores = byId(data.scores);
  const unique = distinct(data.subjects.map(({ name }) => name)).length === data.subjects.length;
  const votes = data.trials.flatMap((trial, i) =>
    trial.score_id.flatMap((scoreId): DatasetVote[] => {
      const score = scores.get(scoreId);
      const [pvs, other] = score?.pvs_id ?? trial.pvs_id ?? [];
      const clip = clips.get(pvs);
      if (!score || !clip) {
        const message = `There is no ${score ? `pvs ${pvs}` : `score ${scoreId}`}.`;
        throw new InputError({ file, place: `trials[${i}]`, message, remedy: 'Correct the id.' });
      }
      if (present(other)) return [];
      const viewer = (unique && subjects.get(trial.subject_id)?.name) || trial.subject_id;
      const cells = { viewer, ...clip.cells, score: score.score, question: score.question_id };
      return [{ place: `score ${scoreId}`, cells }];
    }),
  );
  refuseSeveralQuestions(file, votes, data.questions, options);
  const input = datasetInput({ file, format: 'suJSON' }, votes, options, given);
  const left = data.scores.length - votes.length;
  if (left > 0 && input.votes.length > 0) {
    const message = `Left out ${counted(left, 'score')} on pairs, or of no trial, such as a MOS.`;
    input.notes.push({ severity: 'note', file, message });
  }
  return input;
}

function refuseSeveralQuestions(
  file: string,
  votes: DatasetVote[],
  questions: z.infer<typeof schema>['questions'],
  { where = [], by = [], pool = [] }: LoadOptions,
): void {
  const asked = distinct(votes.map(({ cells }) => String(cells.question)));
  const flags = [...where.map(({ column }) => column), ...by, ...pool].map(headerKey);
  if (asked.length < 2 || flags.includes('question')) return;
  const wording = (own: string): string => questions.find((it) => it.id === own)?.question ?? '';
  throw new InputError({
    file,
    message: `The scores answer several questions: ${list(asked.map((it) => `${it} ${quoted(wording(it))}`))}.`,
    remedy: `Choose one with --where question=${asked[0]}, or keep them apart with --by question.`,
  });
}
