import type { Table } from '../../formats/table/file.js';
import { distinct } from '../../analysis/group.js';
import { type Choices, isForcedChoice, scoreRange, scoringOf } from '../../analysis/settings.js';
import type { Input } from '../../analysis/study.js';
import { list, shellWord, stimulusCount } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { counted } from '../../common/counted.js';
import { checkScores } from './doubtful-scores.js';
import { viewersOf } from '../merge.js';
import { choicesInput } from '../choices/input.js';
import { numberRows } from './blocks.js';
import { chosen } from './chosen.js';
import { refuseSilentPooling } from './pooling.js';
import { surveyQuestions } from './questions.js';
import { spread } from './spread.js';
import { describeLayout, findLayout } from './layout.js';
import { fillDown, warnOfTwins } from './labels.js';
import { exportedSettings } from './settings-column.js';
import { votingRows } from './rows.js';
import { Reading, type TableOptions } from './reading.js';
import { readVotes } from './votes.js';

/** The votes of one table, with notes on how it was read. `given` is from the command line. */
export function tableInput(table: Table, options: TableOptions = {}, given: Choices = {}): Input {
  return (
    choicesInput(new Reading(table, options), given) ??
    readingInput(new Reading(table, options), given)
  );
}

/** As `tableInput`, for a table whose header may be known already. */
export function readingInput(reading: Reading, given: Choices): Input {
  const { table } = reading;
  const found = findLayout(reading);
  const shape = describeLayout(reading, found);
  const voting = { ...found, body: fillDown(reading, found, votingRows(reading, found)) };
  const exported = exportedSettings(reading, voting);
  const wanted = chosen(reading, numberRows(reading, voting));
  const source = { file: table.file, sheet: table.sheet, ...exported };
  if (wanted.body.length === 0 && voting.body.length > 0) {
    return { ...source, stimuli: [], votes: [], notes: reading.notes.slice(-1) };
  }
  refuseSilentPooling(reading, wanted);
  const layout = spread(reading, wanted);
  if (layout.anonymous) source.choices.anonymous = true;
  const { stimuli, votes, seen, missing } = readVotes(reading, layout);
  if (votes.length === 0) {
    throw reading.error(`${shape} It holds no votes.`, 'Check the file.');
  }
  const method = given.method ?? exported.choices.method;
  const scale = given.scale ?? exported.choices.scale;
  const stated = scale ?? (isForcedChoice({ method }) ? { min: 0, max: 1 } : undefined);
  const meaning = isForcedChoice({ method }) ? scoringOf({ method }).meaning : undefined;
  checkScores(reading, seen, stated && scoreRange({ method, scale: stated }), meaning);
  const viewers = viewersOf(votes);
  warnOfTwins(reading, viewers);
  // A slip in a source or a condition is mostly in its stimuli too, and one warning is enough.
  (['stimulus', 'source', 'condition', 'codec'] as const).some((field) =>
    warnOfTwins(reading, distinct(stimuli.flatMap((it) => it[field] ?? []))),
  );
  const questions =
    layout.kind === 'transposed' ? [] : surveyQuestions(stimuli.map((it) => it.stimulus));
  if (questions.length > 0 && !layout.fields.has('settings')) {
    const message = `Counted as stimuli, though they read like a questionnaire: ${list(questions.map(quoted), 4)}.`;
    reading.say(
      'warning',
      message,
      `To leave one out, add --where ${shellWord(`stimulus!=${questions[0]}`)}.`,
    );
  }
  const by = source.choices.anonymous ? '' : ` by ${counted(viewers.length, 'viewer')}`;
  const total = `${counted(votes.length, 'vote')}${by} on ${stimulusCount(stimuli.length)}`;
  const blanks =
    missing > 0 && !layout.anonymous ? `; ${counted(missing, 'cell')} had no vote` : '';
  reading.say('note', `${shape} Found ${total}${blanks}.`);
  const notes = [reading.notes.at(-1)!, ...reading.notes.slice(0, -1)];
  return { ...source, stimuli, votes, notes };
}
