import { dirname, resolve } from 'node:path';
import { formatProblem, InputError, isError, type Problem } from '../common/problem.js';
import { inspectYaml, readYamlText, type YamlReading } from '../formats/yaml/read.js';
import { contentFindings, sizeFindings } from '../design/content-findings.js';
import type { Finding } from '../design/finding.js';
import { methodNamed } from '../design/methods/index.js';
import { pairFindings } from '../design/pair-findings.js';
import { type Design, designSchema, designSchemaFor } from '../design/schema.js';
import { settingFindings } from '../design/setting-findings.js';
import { clipSpec, referenceSpec, stimuliOf } from '../design/stimuli.js';
import { wordsOf } from '../design/wording.js';
import { wordingFindings } from '../design/wording-findings.js';
import { questionFindings } from './checks/questionnaire.js';

/** A design file, read without opening its clips. */
export interface DesignFile {
  file: string;
  /** Paths in the design are relative to this. */
  folder: string;
  text: string;
  design: Design;
  /** Gives a finding its file and line. */
  locate: (finding: Finding) => Problem;
}

export interface DesignReading {
  /** Absent if too little could be made of the file. With errors, it serves only further checks. */
  read?: DesignFile;
  /** The name, method or mode is a stand-in, so clips can be checked only one by one. */
  partial: boolean;
  problems: Problem[];
}

const { name, method, mode } = designSchema.shape;
const forgiving = designSchema.extend({
  name: name.catch('?'),
  method: method.catch('dsis-1'),
  mode: mode.catch('1080p25'),
});

export const withoutRepeats = (problems: Problem[]): Problem[] => [
  ...new Map(problems.map((problem) => [formatProblem(problem), problem])).values(),
];

/** A key such as `keypad.seat` may stand in the file as `seat`, within `keypad`. */
function asWritten(
  path: Finding['path'],
  placeOf: YamlReading<Design>['placeOf'],
): Finding['path'] {
  if (placeOf(path) !== placeOf(path.slice(0, -1))) return path;
  return path.flatMap((step): Finding['path'] =>
    typeof step === 'string' ? step.split('.') : [step],
  );
}

/** Throws only if the file cannot be read at all. */
export function inspectDesign(file: string, text = readYamlText(file)): DesignReading {
  const first = inspectYaml(text, file, designSchema);
  const named = first.value && methodNamed(first.value.method);
  const strict = named?.usual ? inspectYaml(text, file, designSchemaFor(named)) : first;
  const partial = strict.value === undefined;
  const { value: design, placeOf } = partial ? inspectYaml(text, file, forgiving) : strict;
  const { problems } = strict;
  if (!design) return { partial, problems };
  const locate = ({ path, ...problem }: Finding): Problem => ({
    ...problem,
    file,
    place: placeOf(asWritten(path, placeOf)),
  });
  const tooLarge = sizeFindings(design).map(locate);
  if (tooLarge.length > 0) return { partial, problems: [...problems, ...tooLarge] };
  const findings = [
    ...(partial ? [] : [contentFindings, settingFindings, pairFindings]),
    wordingFindings,
    questionFindings,
  ].flatMap((find) => find(design));
  // Programs find every caption in the record's copy of the design.
  design.captions = wordsOf(design).caption;
  return {
    read: { file, folder: dirname(resolve(file)), text, design, locate },
    partial,
    problems: withoutRepeats([...problems, ...findings.map(locate)]),
  };
}

/** Throws an InputError with every error in the file itself. Its clips need not exist yet. */
export function readDesign(file: string): DesignFile {
  const { read, problems } = inspectDesign(file);
  if (!read || problems.some(isError)) throw new InputError(problems.filter(isError));
  return read;
}

/** Every file that a design plays, once each. */
export function clipPathsOf({ design, folder }: DesignFile): string[] {
  const specs = stimuliOf(design).flatMap((stimulus) => [
    referenceSpec(design, folder, stimulus.source),
    clipSpec(design, folder, stimulus),
  ]);
  return [...new Set(specs.flatMap((spec) => (spec ? spec.path : [])))];
}
