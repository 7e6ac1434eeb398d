import { rivalFinder, rivalOf, shareOf } from '../../analysis/pairs/choices.js';
import { givenScore } from '../../analysis/scores.js';
import { comparesPairs, hasAnyPairs, isForcedChoice } from '../../analysis/settings.js';
import { conditionName, type Stimulus, type Study, type Vote } from '../../analysis/study.js';
import { InputError } from '../../common/problem.js';
import { formatCsv, type Rows } from '../../formats/table/write.js';
import {
  answerColumns,
  type Columns,
  filled,
  longRows,
  stimulusDetails,
  voteDetails,
} from '../export-columns.js';
import { formatSettings, settingsHeading } from '../exported-settings.js';
import type { VoteFormat } from './format.js';

/** A choice a row, under the headings of pwcmp's own example. `csv` and `xlsx` read it. */
export const choices: VoteFormat = {
  name: 'pwcmp',
  writer: { holdsPairs: true, format: (study) => formatCsv(choiceRows(study)) },
};

/** A vote a row, unless a vote means nothing without both of its conditions. */
export const usualRows = (study: Study): Rows =>
  hasAnyPairs(study.votes, study.choices) ? choiceRows(study) : longRows(study);

function choiceRows(study: Study): Rows {
  if (!comparesPairs(study.choices)) {
    throw new InputError({
      message: 'These votes are not comparisons of pairs.',
      remedy: 'Use another --format.',
    });
  }
  const settings = formatSettings(study);
  const findRival = rivalFinder(study.stimuli);
  const rivalIn = (vote: Vote): Stimulus =>
    findRival(vote) ?? { stimulus: '', source: vote.of.source, condition: rivalOf(vote) };
  // A and B are as they were shown, where that is known.
  const isFirst = ({ cast }: Vote): boolean => cast?.first ?? true;
  const sided = (heading: string, of: (it: Stimulus) => string | number | undefined): Columns => {
    const both: Columns = {
      [`${heading}_A`]: (vote) => of(isFirst(vote) ? vote.of : rivalIn(vote)),
      [`${heading}_B`]: (vote) => of(isFirst(vote) ? rivalIn(vote) : vote.of),
    };
    return Object.keys(filled(both, study.votes)).length > 0 ? both : {};
  };
  const { role, greyroom_group } = stimulusDetails;
  const details = Object.entries(voteDetails).filter(([heading]) => !/_(mark|side)$/.test(heading));
  const columns: Columns = {
    observer: ({ viewer }) => viewer,
    scene: ({ of }) => of.source,
    ...sided('condition', conditionName),
    is_A_selected: (vote) => {
      const share = shareOf(vote, study.choices);
      return isFirst(vote) ? share : 1 - share;
    },
    ...(!isForcedChoice(study.choices) && {
      grade: (vote: Vote) => (isFirst(vote) ? 0 - givenScore(vote) : givenScore(vote)),
    }),
    ...sided('codec', ({ codec }) => codec),
    ...sided('bitrate_bps', ({ bitrate }) => bitrate),
    ...sided('level', ({ level }) => level),
    ...filled(
      {
        role: role!,
        greyroom_group: greyroom_group!,
        ...Object.fromEntries(details),
        ...answerColumns(study),
      },
      study.votes,
    ),
    [settingsHeading]: () => settings,
  };
  const cells = Object.values(columns);
  return [Object.keys(columns), ...study.votes.map((vote) => cells.map((of) => of(vote)))];
}
