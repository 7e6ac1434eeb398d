import type { Problem } from '../../common/problem.js';
import { inspectYaml, readTree } from '../../formats/yaml/read.js';
import { type Entry, entriesAlong } from '../../formats/yaml/tree.js';
import { fields, type Review } from './schemas.js';

interface Form {
  /** There are none unless each question is at its place in the file, by which it would be changed. */
  fields?: Review['fields'];
  /** Adds the question to a problem's line, since a form shows no lines. */
  named: (problem: Problem) => Problem;
}

const linesOf = ({ line, keys, items = [] }: Entry): number[] => [
  line,
  ...[...(keys?.values() ?? items)].flatMap(linesOf),
];

export function formOf(text: string, file: string): Form {
  const { value } = inspectYaml(text, file, fields);
  const questions =
    (value && entriesAlong(readTree(text, file).root, ['questionnaire'])[1]?.items) ?? [];
  function named(problem: Problem): Problem {
    const holds = (entry: Entry): boolean =>
      linesOf(entry).some((it) => problem.place === `line ${it}`);
    const [question, ...others] = problem.file === file ? questions.filter(holds) : [];
    if (!question || others.length > 0) return problem;
    return { ...problem, place: `${problem.place}, question ${questions.indexOf(question) + 1}` };
  }
  return {
    fields: questions.length === (value?.questionnaire?.length ?? 0) ? value : undefined,
    named,
  };
}
