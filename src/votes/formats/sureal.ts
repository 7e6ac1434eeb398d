import { z } from 'zod';
import { distinct, groupBy } from '../../analysis/group.js';
import { byViewer, givenScore, presentations } from '../../analysis/scores.js';
import { type Choices, isReference, scoringOf, settle } from '../../analysis/settings.js';
import { type Input, isCatch, type Study, type Vote } from '../../analysis/study.js';
import { REFERENCE } from '../../design/stimuli.js';
import { answerColumns, filled, stimulusDetails, viewerDetails } from '../export-columns.js';
import { formatDetails } from '../exported-details.js';
import { formatSettings, settingsHeading } from '../exported-settings.js';
import { checked, clipNames, datasetInput, type DatasetVote, parseJson } from './dataset.js';
import type { LoadOptions, VoteFile, VoteFormat } from './format.js';

/** A data set of Netflix's sureal, in JSON or in Python. */
export const sureal: VoteFormat = {
  name: 'sureal',
  reader: {
    recognises: (file) => isPython(file) || /"dis_videos"\s*:/.test(file.text()),
    read: async (file, options, given) => [await read(file, options, given)],
  },
  writer: {
    ending: '.json',
    format: (study) => `${JSON.stringify(surealDataset(study), null, 2)}\n`,
  },
};

const isPython = ({ path, text }: VoteFile): boolean =>
  /\.py$/i.test(path) || /^dis_videos\s*[:=]/m.test(text());

const word = z.union([z.number(), z.string()]);
const repeats = z.union([word.nullable().transform((it) => [it]), z.array(word.nullable())]);
const video = z.object({
  content_id: word.nullish(),
  asset_id: word.nullish(),
  path: z.string().nullish().catch(undefined),
  os: z.union([z.array(repeats), z.record(z.string(), repeats)], {
    error:
      "It needs each viewer's vote, as a list or by name; a mean or a choice between two is not read",
  }),
  /** Our own export's: what sureal has no place for, and passes over. */
  greyroom: z
    .object({ details: z.array(z.string()).default([]) })
    .catchall(word.nullable())
    .optional(),
});
const schema = z.object({
  dataset_name: z.string().catch(''),
  ref_score: z.number().nullish().catch(undefined),
  ref_videos: z
    .array(
      z.object({
        content_id: word,
        content_name: word.nullish(),
        path: z.string().nullish().catch(undefined),
      }),
    )
    .default([]),
  dis_videos: z.array(video),
  greyroom_catch_trials: z.array(video).default([]),
  [settingsHeading]: z.string().optional(),
});

async function read(source: VoteFile, options: LoadOptions, given: Choices): Promise<Input> {
  const [file, text, format] = [source.path, source.text(), 'a data set of sureal'];
  const value =
    /^\s*\{/.test(text) || !isPython(source)
      ? parseJson(text, file)
      : (await import('../../formats/python/data.js')).pythonData(
          text,
          file,
          Object.keys(schema.shape),
        );
  const data = checked(schema, value, file, 'sureal');
  const videos = [...data.dis_videos, ...data.greyroom_catch_trials];
  const lengths = distinct(
    videos.flatMap(({ os }) => (Array.isArray(os) && os.length > 0 ? os.length : [])),
  );
  const sources = new Map(data.ref_videos.map((it) => [it.content_id, it]));
  const paths = videos.map(({ path, asset_id: asset }, i) => path ?? `asset${asset ?? i}`);
  const names = clipNames(paths);
  const votes = videos.flatMap(({ content_id: content, path, os, greyroom }, i) => {
    const own = sources.get(content!);
    const { details = [], ...exported } = greyroom ?? {};
    const labels = greyroom
      ? { stimulus: path, ...exported }
      : {
          stimulus: names[i],
          source: own?.content_name ?? (own?.path ? clipNames([own.path])[0] : content),
          condition: path && path === own?.path ? REFERENCE : undefined,
        };
    const cast = Array.isArray(os)
      ? os.map((it, at) => [`${at + 1}`, it] as const)
      : Object.entries(os);
    return cast.flatMap(([viewer, scores]) =>
      scores.map((score, turn): DatasetVote => {
        const settings = (data[settingsHeading] ?? '') + (details[turn] ?? '');
        const cells = { viewer, ...labels, score, [settingsHeading]: settings };
        return { place: `dis_videos[${i}]`, cells };
      }),
    );
  });
  const input = datasetInput({ file, format }, votes, options, given);
  // An export of version 0.1.0 has no settings to say so.
  input.rehearsal ||= data.dataset_name.endsWith(' (rehearsal)');
  // A place in lists of several lengths cannot be one viewer's.
  if (lengths.length > 1) input.choices.anonymous = true;
  const scale = [
    { min: 1, max: 5 },
    { min: 0, max: 10 },
    { min: 0, max: 100 },
  ].find(
    ({ min, max }) =>
      max === data.ref_score && input.votes.every(({ score }) => score >= min && score <= max),
  );
  if (scale && data[settingsHeading] === undefined) input.choices.scale = scale;
  return input;
}

/** sureal knows a hidden reference by its path, and takes a viewer's repeats as a list. */
function surealDataset(study: Study): object {
  const settings = settle(study);
  const rated = [
    ...groupBy(
      study.votes.filter((vote) => !isCatch(vote)),
      ({ of }) => of,
    ),
  ];
  const sources = distinct(rated.map(([{ source }]) => source));
  const ids = new Map(sources.map((source, id) => [source, id]));
  const references = new Map(
    rated.filter(([it]) => isReference(it, settings)).map(([it]) => [it.source, it.stimulus]),
  );
  return {
    dataset_name: study.rehearsal ? `${study.name} (rehearsal)` : study.name,
    ref_score: scoringOf(settings).none(settings.scale),
    ref_videos: sources.map((source, id) => ({
      content_id: id,
      content_name: source ?? study.name,
      path: references.get(source) ?? `${source ?? study.name} (source)`,
    })),
    dis_videos: rated.map(([{ source }, votes], id) => ({
      asset_id: id,
      content_id: ids.get(source),
      ...videoOf(votes),
    })),
    greyroom_catch_trials: [
      ...groupBy(study.votes.filter(isCatch), ({ of }) => of.stimulus).values(),
    ].map(videoOf),
    ...viewersIn(study),
    [settingsHeading]: formatSettings(study),
  };
}

/** Consent, vision results and answers, if there are any. */
function viewersIn(study: Study): object {
  const columns = Object.entries(
    filled({ ...viewerDetails, ...answerColumns(study) }, study.votes),
  );
  if (columns.length === 0) return {};
  const viewers = [...byViewer(study.votes)].map(
    ([viewer, [vote]]) =>
      [viewer, Object.fromEntries(columns.map(([heading, of]) => [heading, of(vote!)]))] as const,
  );
  return { greyroom_viewers: Object.fromEntries(viewers) };
}

function videoOf(votes: Vote[]): object {
  const first = votes[0]!;
  const { stimulus, source, condition } = first.of;
  const more = Object.entries(stimulusDetails).filter(([heading]) => heading !== 'role');
  return {
    path: stimulus,
    os: Object.fromEntries(
      [...byViewer(votes)].map(([viewer, own]) => [
        viewer,
        own.length > 1 ? own.map(givenScore) : givenScore(own[0]!),
      ]),
    ),
    greyroom: {
      source,
      condition,
      ...Object.fromEntries(more.map(([heading, of]) => [heading, of(first)])),
      details: presentations(votes).map(formatDetails),
    },
  };
}
