import { groupOf } from '../analysis/people/bands.js';
import { givenScore } from '../analysis/scores.js';
import type { Study, Vote } from '../analysis/study.js';
import type { Answer } from '../design/questionnaire.js';
import type { CellValue, Rows } from '../formats/table/write.js';
import { formatSettings, settingsHeading } from './exported-settings.js';

export type Columns = Record<string, (vote: Vote) => CellValue>;

export const stimulusDetails: Columns = {
  role: ({ role }) => role,
  codec: ({ of }) => of.codec,
  bitrate_bps: ({ of }) => of.bitrate,
  level: ({ of }) => of.level,
  greyroom_group: ({ of }) => of.group,
};

export const viewerDetails: Columns = {
  consent_given: ({ profile }) => profile?.consent && 'yes',
  vision_screening: ({ profile }) => profile?.vision?.outcome,
  screened_acuity: ({ profile }) => profile?.vision?.atLeast,
};

export const voteDetails: Columns = {
  lab: ({ lab }) => lab,
  display: ({ display }) => display,
  panel: ({ panel }) => panel,
  greyroom_test: ({ test }) => test,
  session: ({ cast }) => cast?.session,
  cell: ({ cast }) => cast?.cell,
  seat: ({ cast }) => cast?.seat,
  distance: ({ distance }) => distance,
  dominant_eye: ({ dominantEye }) => dominantEye,
  test_side: ({ testSide }) => testSide,
  first_mark: ({ cast }) => cast?.marks[0],
  second_mark: ({ cast }) => cast?.marks[1],
  device: ({ cast }) => cast?.device,
  response_ms: ({ cast }) => cast?.responseMs,
  ...viewerDetails,
};

/** A column for each question, and one more for the band of a number. */
export function answerColumns({ questions = [] }: Study): Columns {
  const ids = questions.map(({ id }) => id);
  const columns: Columns = {};
  for (const question of questions) {
    const answerOf = ({ profile }: Vote): Answer | undefined => profile?.answers.get(question.id);
    columns[question.id] = (vote) => answerOf(vote) ?? undefined;
    if (question.kind !== 'number' || ids.includes(`${question.id}_band`)) continue;
    columns[`${question.id}_band`] = (vote) =>
      typeof answerOf(vote) === 'number' ? groupOf(question, answerOf(vote)) : undefined;
  }
  return columns;
}

/** A column that would be empty is left out. */
export const filled = (columns: Columns, votes: Vote[]): Columns =>
  Object.fromEntries(
    Object.entries(columns).filter(([, of]) => votes.some((vote) => of(vote) !== undefined)),
  );

export const names: Columns = {
  source: ({ of }) => of.source,
  condition: ({ of }) => of.condition,
  stimulus: ({ of }) => of.stimulus,
};

export const longColumns: Columns = {
  viewer: ({ viewer }) => viewer,
  ...names,
  ...stimulusDetails,
  ...voteDetails,
};

/** A vote a row. */
export function longRows(study: Study): Rows {
  const settings = formatSettings(study);
  const columns: Columns = {
    viewer: ({ viewer }) => viewer,
    ...names,
    score: givenScore,
    ...filled({ ...stimulusDetails, ...voteDetails, ...answerColumns(study) }, study.votes),
    [settingsHeading]: () => settings,
  };
  const cells = Object.values(columns);
  return [Object.keys(columns), ...study.votes.map((vote) => cells.map((of) => of(vote)))];
}
