import { InputError, type Problem, problemsOf } from '../common/problem.js';
import type { Scale } from '../design/scale.js';
import { findColumn, isMissing, placeIn, readTables } from '../formats/table/file.js';
import type { Table, TableRow } from '../formats/table/file.js';
import { maxPanels } from '../design/viewer.js';
import { addPaperMarks, type PaperMark, type PaperResult } from '../record/paper-marks.js';
import type { TestRecord } from '../record/record.js';
import { findLayout, type Layout, type Slot } from './mark-layouts.js';
import { marksWanted, parseLabel, parseMark } from './mark-values.js';
import { Findings, panelNames, parseOrdinal } from './rows.js';
import { quoted } from '../common/quoted.js';

const mostMarks = 200_000;

export interface MarksOptions {
  /** For rows that do not give theirs. */
  panel?: number;
  sheet?: string;
}

/** Adds every mark in a CSV or xlsx file, or refuses every bad row and adds none. */
export async function importMarks(
  record: TestRecord,
  file: string,
  options: MarksOptions = {},
): Promise<PaperResult & { viewers: number; problems: Problem[] }> {
  const plans = record.plans();
  if (!plans[0]) {
    const message = 'No cell has been shown yet.';
    throw new InputError({ file: record.file, message, remedy: 'Run the test first.' });
  }
  const findings = new Findings();
  const known = idMatcher(plans.flatMap(({ panel }) => record.viewers(panel).map(({ id }) => id)));
  const read = readMarks(await readTables(file, options.sheet), plans[0].scale, findings);
  const marks = read.map((mark) => ({
    ...mark,
    viewer: known(mark.viewer),
    panel: mark.panel ?? options.panel,
  }));
  // The record has its say even on a file with bad rows, so that all of them are named at once.
  return record.together(() => {
    let result: PaperResult | undefined;
    try {
      result = addPaperMarks(record, marks, file);
    } catch (error) {
      for (const problem of onceARow(problemsOf(error))) findings.add(problem);
    }
    findings.throwIfBad();
    if (marks.length === 0) {
      throw new InputError({ file, message: 'It has no marks.', remedy: 'Fill it in, and save.' });
    }
    const viewers = new Set(marks.map(({ viewer }) => viewer)).size;
    return { ...result!, viewers, problems: findings.problems };
  });
}

/** A spreadsheet drops the zeros of "007", and a typist the capital of "V7". */
function idMatcher(ids: string[]): (typed: string) => string {
  const loose = (id: string): string => id.toLowerCase().replace(/^0*(\d+)(\.0+)?$/, '$1');
  const alike = new Map<string, Set<string>>();
  for (const id of ids) alike.set(loose(id), (alike.get(loose(id)) ?? new Set<string>()).add(id));
  return (typed) => {
    const [only, another] = alike.get(loose(typed)) ?? [];
    return only !== undefined && another === undefined ? only : typed;
  };
}

/** An unknown viewer is one fault, however many marks their row has. */
function onceARow(problems: Problem[]): Problem[] {
  const key = ({ place = '', message }: Problem): string =>
    place.replace(/, column \w+$/, '') + message;
  const seen = new Set<string>();
  return problems.filter((problem) => !seen.has(key(problem)) && seen.add(key(problem)));
}

function readMarks(tables: Table[], scale: Scale, findings: Findings): PaperMark[] {
  const layouts = tables.flatMap((table) => {
    const layout = findLayout(table, findings);
    if (!layout) findings.warn(table, [], 'This sheet has no table of marks, and is not read.');
    return layout ?? [];
  });
  const { file } = tables[0]!;
  if (layouts.length === 0) {
    throw new InputError({
      file,
      message: 'No row has the headings of a table of marks.',
      remedy: 'Use the template from "greyroom sheets", or the headings viewer, column and mark.',
    });
  }
  const marks: PaperMark[] = [];
  for (const layout of layouts) {
    const panelColumn = findColumn(layout.header.cells, panelNames);
    for (const row of layout.rows) {
      marks.push(...readRow(layout, row, panelColumn, scale, findings));
      if (marks.length <= mostMarks) continue;
      const message = `It has more than the limit of ${mostMarks.toLocaleString('en')} marks.`;
      throw new InputError({ file, message, remedy: 'Split it into several files.' });
    }
  }
  return marks;
}

function readRow(
  { table, slots }: Layout,
  row: TableRow,
  panelColumn: number | undefined,
  scale: Scale,
  findings: Findings,
): PaperMark[] {
  const filled = slots.filter(({ cells }) => cells.some((cell) => !isMissing(row.cells[cell]!)));
  if (!filled[0]) return [];
  const textOf = (key: string | number): string =>
    typeof key === 'string' ? key : row.cells[key]!.replace(/\s+/g, ' ');
  const refuse = (key: string | number, what: string, remedy: string): [] => {
    const message = textOf(key)
      ? `${quoted(textOf(key))} is not a ${what}.`
      : `The ${what} is missing.`;
    findings.error(table, [row, Number(key)], message, remedy);
    return [];
  };
  const panelText = textOf(panelColumn ?? '');
  const panel = parseOrdinal(panelText, 'panel', maxPanels);
  if (panelText && !panel) return refuse(panelColumn!, 'panel', "Give the panel's number.");
  if (!textOf(filled[0].viewer)) return refuse(filled[0].viewer, 'viewer', 'Give their id.');
  const label = parseLabel(textOf(filled[0].column));
  if (!label || label.part !== undefined) {
    return refuse(filled[0].column, 'vote number', 'Give the N of "VOTE N", such as 7 or R1.');
  }
  return filled.flatMap((slot) => {
    const marks = readVote(table, row, slot, scale, findings);
    const { column } = parseLabel(textOf(slot.column))!;
    const place = placeIn(table, row, slot.cells[0]);
    return marks ? { viewer: textOf(slot.viewer), column, marks, panel, place } : [];
  });
}

function readVote(
  table: Table,
  row: TableRow,
  { cells }: Slot,
  scale: Scale,
  findings: Findings,
): number[] | undefined {
  const given = cells.map((cell) => row.cells[cell]!).filter((text) => !isMissing(text));
  const together = scale.marks === 2 && cells.length === 1;
  const texts = together ? given[0]!.split(/ ?[/;] ?| /, 3) : given;
  if (texts.length !== scale.marks) {
    const [message, remedy] =
      scale.marks === 2
        ? ['This vote needs a mark for A and a mark for B.', 'Give both, or neither.']
        : ['This vote has two marks, and the test takes one.', 'Use the template of this test.'];
    findings.error(table, [row, cells[0]], message, remedy);
    return undefined;
  }
  const marks = texts.map((text) => parseMark(text, scale, table.decimalMark));
  if (marks.every((mark) => mark !== undefined)) return marks;
  const bad = marks.indexOf(undefined);
  const message = `${quoted(texts[bad]!)} is not a mark on the scale.`;
  findings.error(table, [row, cells[bad] ?? cells[0]], message, `Give ${marksWanted(scale)}.`);
  return undefined;
}
