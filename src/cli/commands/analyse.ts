import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Analysed, analyseStudy, notesOf, writeReports } from '../../app/analyse-study.js';
import { loadStudy } from '../../votes/load.js';
import type { Choices } from '../../analysis/settings.js';
import { intervalKinds } from '../../analysis/stats/summary.js';
import type { Study } from '../../analysis/study.js';
import type { Measures } from '../../metrics/load.js';
import { InputError } from '../../common/problem.js';
import { parseNumber } from '../../formats/table/file.js';
import { priors } from '../../scaling/scale.js';
import {
  addInputOptions,
  inputChoicesOf,
  type InputFlags,
  loadOptionsOf,
} from '../analysis-options.js';
import { summaryText } from '../analysis-summary.js';
import { aboveZero, examples } from '../options.js';
import { printProblems, printResult } from '../print.js';
import { withProgress } from '../progress.js';

type Flags = InputFlags & Choices & Measures & { report?: string; json?: boolean; title?: string };

const upTo =
  (max: number) =>
  (text: string): number => {
    const value = parseNumber(text);
    if (value !== undefined && value >= 0 && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from 0 to ${max}.`);
  };

export function define(command: Command): void {
  command
    .description('work out the results, from records or from tables of votes')
    .argument(
      '<input...>',
      'data folders, records, tables, workbooks, or data sets of sureal or suJSON',
    )
    .option('--report <dir>', 'write an HTML report there, with CSV, JSON and SVG')
    .option('--pseudonyms', "replace the ids of a record's viewers, and leave out free text")
    .option('--title <text>', "of the results; by default the design's name, or the file's")
    .optionsGroup("Statistics, by default as the design's analysis says:")
    .addOption(
      new Option('--screening <rule>', 'how to reject viewers; otherwise none').choices([
        'none',
        'bt500',
        'correlation',
      ]),
    )
    .option('--correlation-ceiling <r>', 'for correlation screening; otherwise 0.7', upTo(1))
    .option('--max-false-alarm-rate <share>', 'reject by catch trials', upTo(1))
    .option('--max-repeat-difference <points>', 'reject by repeats', upTo(200))
    .option('--max-missed-controls <share>', 'reject by control cells', upTo(1))
    .option('--anchor <condition>', 'test the others against it; 0 on a scale with no reference')
    .addOption(
      new Option('--prior <kind>', 'on the distances of a scale of pairs; otherwise weak').choices(
        priors,
      ),
    )
    .option('--baseline <codec>', 'measure the other codecs against this one')
    .option(
      '--target-interval <points>',
      'say how many viewers would bring ±95% to this',
      aboveZero,
    )
    .option(
      '--lossless-margin <points>',
      'otherwise an eighth of the scale; in flicker, 0.25',
      upTo(200),
    )
    .addOption(
      new Option('--interval <kind>', 'for charts and overlap; otherwise t').choices(intervalKinds),
    );
  command
    .optionsGroup('Objective measures:')
    .option(
      '--metrics <file>',
      'a table of scores, a folder of libvmaf logs, or "psnr" for a record; repeat for several',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--siti', "measure SI and TI of a record's sources");
  addInputOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'analyse greyroom-data --report report',
        'analyse lab-a lab-b --screening bt500 --anchor mpeg2-10',
        'analyse greyroom-data --by glasses --where age=18..44',
        'analyse votes.xlsx --sheet "Day 1" --missing -99',
        'analyse votes.csv --where lab=North --by device',
      ),
    )
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const options = { ...loadOptionsOf(flags), byDesign: true };
  const study = await loadStudy(paths, options, choicesOf(flags));
  const table = study.inputs.find(({ record }) => !record);
  if (flags.pseudonyms && table) {
    throw new InputError({
      file: table.file,
      message: 'The notes on how a table was read may quote its ids.',
      remedy: 'Export it with --pseudonyms, and analyse that file.',
    });
  }
  const named = { ...study, name: flags.title ?? study.name };
  const whole = await analyseStudy(named, (it) => measured(it, flags));
  const shown = whole.groups.size > 0 ? [...whole.groups.values()] : [whole];
  printProblems(notesOf(whole));
  if (flags.report !== undefined) await writeReports(flags.report, whole);
  const groups = [...whole.groups].map(([group, it]) => ({ group, ...jsonOf(it) }));
  printResult(flags, { ...jsonOf(whole), ...(groups.length > 0 && { groups }) }, () =>
    shown.flatMap(textOf).join('\n\n'),
  );
}

const jsonOf = ({ results, report }: Analysed): object => ({ ...results, report });

const textOf = ({ study, results, report }: Analysed): string[] => [
  summaryText(results, study),
  ...(report ? [`The report is ${report}`] : []),
];

async function measured(study: Study, measures: Measures): Promise<Study> {
  if (!measures.metrics && !measures.siti) return study;
  // The readers of clips are slow to load, and seldom needed.
  const { withMeasures } = await import('../../metrics/load.js');
  return withProgress('', 1, (advanceTo) =>
    withMeasures(study, measures, (name, done, total) => advanceTo(done, total, name)),
  );
}

const choicesOf = (flags: Flags): Choices => ({
  ...inputChoicesOf(flags),
  screening: flags.screening,
  correlationCeiling: flags.correlationCeiling,
  maxFalseAlarmRate: flags.maxFalseAlarmRate,
  maxRepeatDifference: flags.maxRepeatDifference,
  maxMissedControls: flags.maxMissedControls,
  anchor: flags.anchor,
  prior: flags.prior,
  baseline: flags.baseline,
  targetInterval: flags.targetInterval,
  losslessMargin: flags.losslessMargin,
  interval: flags.interval,
});
