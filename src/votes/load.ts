import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Choices } from '../analysis/settings.js';
import type { Input, Study } from '../analysis/study.js';
import { decodeText, explainFileError, readLimited } from '../common/files.js';
import { InputError } from '../common/problem.js';
import { headerKey } from '../formats/table/file.js';
import { tableLimits } from '../formats/table/limits.js';
import type { LoadOptions, VoteFile } from './formats/format.js';
import { voteFormats } from './formats/index.js';
import { mergeInputs } from './merge.js';
import { withPseudonyms } from './pseudonyms.js';
import { notesOnViewers } from './record-notes.js';
import { chosenVotes, notesOnGroups, sharedQuestions, splitRecord } from './record-selection.js';

/** One study from data folders, records and files of votes. */
export async function loadStudy(
  paths: readonly string[],
  options: LoadOptions = {},
  choices: Choices = {},
): Promise<Study> {
  const read: Input[] = [];
  for (const path of paths) {
    const file = voteFile(path);
    const { reader } = voteFormats.find((it) => it.reader?.recognises(file))!;
    read.push(...(await reader!.read(file, options, choices)));
  }
  const questions = sharedQuestions(read.filter(isRecord));
  const by = options.by ?? (options.byDesign ? groupingOf(read, options) : []);
  // A table's reader has done this already, as it bears on how the table is read.
  const selected = read.map((it) =>
    it.record ? splitRecord(chosenVotes({ ...it, questions }, options.where ?? []), by) : it,
  );
  const kept = options.where ? withVotes(selected) : selected;
  const inputs = options.pseudonyms ? withPseudonyms(kept, choices.sameViewers) : kept;
  for (const input of inputs) input.notes.push(...notesOnViewers(input));
  inputs.at(-1)!.notes.push(...notesOnGroups(inputs.filter(isRecord), by));
  const study = mergeInputs(inputs, choices);
  // A table may be named after its viewer.
  const name = options.pseudonyms && !inputs.every(isRecord) ? 'votes' : study.name;
  return { ...study, name, by, questions: inputs.find(isRecord)?.questions };
}

const isRecord = ({ record }: Input): boolean => record !== undefined;

/** The question that the design of every input names. */
function groupingOf(inputs: Input[], { pool = [] }: LoadOptions): string[] {
  const [id, ...others] = inputs.map(({ record }) => record?.design.analysis.by);
  const agreed = id !== undefined && others.every((it) => it === id);
  return agreed && !pool.map(headerKey).includes(headerKey(id)) ? [id] : [];
}

/** An input of which `--where` chooses nothing has a note that says so. */
function withVotes(inputs: Input[]): Input[] {
  const kept = inputs.filter(({ votes }) => votes.length > 0);
  const notes = inputs.filter((it) => !kept.includes(it)).flatMap((it) => it.notes);
  if (!kept[0]) throw new InputError(notes.map((note) => ({ ...note, severity: 'error' })));
  kept[0].notes.push(...notes);
  return kept;
}

function voteFile(path: string): VoteFile {
  try {
    const stats = statSync(path);
    const start = Buffer.alloc(stats.isFile() ? 16 : 0);
    if (stats.isFile()) {
      const descriptor = openSync(path, 'r');
      readSync(descriptor, start);
      closeSync(descriptor);
    }
    let whole: Buffer | undefined;
    let decoded: string | undefined;
    const bytes = (): Buffer => (whole ??= readLimited(path, tableLimits.bytes));
    const text = (): string => (decoded ??= decodeText(bytes()));
    return { path, start, isFolder: stats.isDirectory(), bytes, text };
  } catch (error) {
    throw explainFileError(error, path);
  }
}
