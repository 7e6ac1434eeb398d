import { dirname } from 'node:path';
import { counted } from '../../common/counted.js';
import { InputError, messageOf, type Problem, problemsOf, RunError } from '../../common/problem.js';
import { isStandIn } from '../../design/viewer.js';
import { profiles } from '../entries.js';
import type { Db } from '../format.js';
import { lockRecord } from '../lock.js';
import { column } from '../queries.js';
import { about, latestDesign, withRecord } from '../read.js';
import { TestRecord } from '../record.js';
import { lastPresses } from '../votes.js';
import { filesAround } from './copies.js';
import type { Edit } from './erased.js';
import { ownedRows } from './owned-rows.js';
import { type Identity, identityIn, idsIn, Person } from './person.js';
import { awaitsSweep, rewrite, sweep } from './rewrite.js';
import { traces } from './traces.js';

/** Neither `lines` nor `problems` names the viewer. */
export interface Erasure {
  /** What was erased. */
  lines: string[];
  files: string[];
  /** What was not reached. */
  problems: Problem[];
}

interface Survey {
  /** Those that have something to erase, the record itself last. */
  targets: { file: string; identity: Identity }[];
  /** Such as "24 votes and their consent". Absent if only an earlier erasure is left to finish. */
  holdings?: string;
  problems: Problem[];
}

function findIn(db: Db, known: Identity): { edits: Edit[]; mentions: number } {
  const person = new Person(db, identityIn(db, known));
  const edits = [...ownedRows(db, person).edits, ...traces(db, person)];
  return { edits, mentions: person.mentions.size };
}

function holdingsOf(db: Db, identity: Identity): string {
  const id = identity.ids[0]!;
  const { mentions } = findIn(db, identity);
  const votes = column<number>(db, 'SELECT id FROM showings').filter((showing) =>
    lastPresses(db, showing).some(({ viewer }) => viewer === id),
  );
  const { consent, answers, vision } = profiles(db).get(id) ?? {};
  const all = [
    'their id and details',
    consent && 'their consent',
    answers?.size && counted(answers.size, 'answer'),
    vision && 'their vision result',
    counted(votes.length, 'vote'),
  ];
  const texts = counted(
    mentions,
    "note, reason or other viewer's answer that names",
    "notes, reasons or other viewers' answers that name",
  );
  return `${all.filter(Boolean).join(', ')}${mentions > 0 ? `, and ${texts} them` : ''}`;
}

const warning = (file: string, message: string, remedy: string): Problem => ({
  severity: 'warning',
  ...{ file, message, remedy },
});

function leftInRecord(db: Db, file: string, identity: Identity): Problem[] {
  const person = new Person(db, identity);
  const heirs = ownedRows(db, person).heirs.map((heir) =>
    warning(
      file,
      `A correction gave "${heir}" some of what was stored under this id, and that stays.`,
      'If they are the same person, erase that id too.',
    ),
  );
  // A short id is found in any design by chance.
  const comments = column<string>(db, `SELECT text FROM designs`).join('\n');
  if (identity.ids[0]!.length < 3 || !person.isNamedIn(comments)) return heirs;
  const message = 'The id also stands in the text of the design, which is kept as it was written.';
  return [...heirs, warning(file, message, 'See whether it means the viewer there.')];
}

function survey(file: string, id: string): Survey {
  const alone = { ids: [id], corrections: [] };
  const holds = (db: Db, { ids }: Identity): boolean => idsIn(db).some((it) => ids.includes(it));
  const main = withRecord(file, (db) => {
    const identity = identityIn(db, alone);
    return {
      ...{ identity, id: about(db).id, name: latestDesign(db)!.design.name, ids: idsIn(db) },
      holdings: holds(db, identity) ? holdingsOf(db, identity) : undefined,
      unfinished: awaitsSweep(db),
      problems: leftInRecord(db, file, identity),
    };
  });
  const { problems } = main;
  let { holdings } = main;
  const targets: Survey['targets'] = [];
  // A stand-in's id means someone else in any other record.
  const named = { ids: main.identity.ids.filter((it) => !isStandIn(it)), corrections: [] };
  const look = (db: Db, other: string): void => {
    const { id: record, rehearsal } = about(db);
    const identity = record === main.id ? main.identity : named;
    if (record !== main.id && !(rehearsal && latestDesign(db)!.design.name === main.name)) {
      if (!holds(db, named)) return;
      const message = 'This is another record, which has a viewer of that id. It is left as it is.';
      problems.push(warning(other, message, 'If that is the same person, erase them from it too.'));
      return;
    }
    if (holds(db, identity)) holdings ??= holdingsOf(db, identity);
    // A backup may be from before they were seated, and still have a note that names them.
    const due = holdings !== undefined && findIn(db, identity).edits.length > 0;
    if (due || awaitsSweep(db)) targets.push({ file: other, identity });
  };
  for (const other of filesAround(file)) {
    try {
      withRecord(other, (db) => look(db, other));
    } catch (error) {
      const message = `This was not reached, and may still hold the viewer. ${problemsOf(error)[0]!.message}`;
      problems.push(warning(other, message, 'Delete it, unless you need it.'));
    }
  }
  if (main.holdings ?? main.unfinished) targets.push({ file, identity: main.identity });
  if (targets.length > 0) return { targets, holdings, problems };
  const alike = main.ids.find((it) => it.toLowerCase() === id.toLowerCase());
  const remedy = alike ? `Write "${alike}".` : 'Check the id. They may have been erased already.';
  throw new InputError([
    { severity: 'error', file, message: 'There is no viewer of that id in the record.', remedy },
    ...problems,
  ]);
}

const where = ({ targets }: Survey, file: string): string => {
  const copies = targets.filter((it) => it.file !== file).length;
  const others = copies > 0 && `${counted(copies, 'copy', 'copies')} in ${dirname(file)}`;
  return [copies < targets.length && file, others].filter(Boolean).join(' and ');
};

/** Says what `eraseViewer` would do, and changes nothing. The record may be open. */
export function describeErasure(file: string, id: string): string {
  const found = survey(file, id);
  return found.holdings === undefined
    ? `No viewer has that id. An erasure was cut short, and will be finished in ${where(found, file)}.`
    : `This erases a viewer from ${where(found, file)}: ${found.holdings}. It cannot be undone.`;
}

function eraseFrom(file: string, editsOf: (db: Db) => Edit[]): void {
  let record: TestRecord | undefined;
  try {
    record = TestRecord.open(file);
    rewrite(record, editsOf);
    sweep(record);
  } catch (error) {
    const why = (
      error instanceof InputError ? error.problems[0]!.message : messageOf(error)
    ).replace(/^The record cannot be opened: |\.$/g, '');
    throw new RunError(
      `${file}: The erasure is not finished: ${why}. Nothing of anyone else is lost. See that the file is writable, closed in other programs and on a disk with space, then erase again.`,
    );
  } finally {
    record?.close();
  }
}

/**
 * Erases a viewer from a record that no controller has open, and from its copies in the data
 * folder. The record goes last, since it alone knows all the ids and seats that were theirs: so
 * whenever this is cut short, running it again completes it.
 */
export function eraseViewer(file: string, id: string): Erasure {
  const unlock = lockRecord(file, 'Erase the viewer from its console, or stop it first.');
  try {
    const found = survey(file, id);
    const { targets, holdings, problems } = found;
    for (const target of targets) {
      // The rehearsal beside the record may have a controller of its own.
      const beside = target.file !== file && dirname(target.file) === dirname(file);
      const release = beside ? lockRecord(target.file) : undefined;
      try {
        eraseFrom(target.file, (db) => (holdings ? findIn(db, target.identity).edits : []));
      } finally {
        release?.();
      }
    }
    const done = holdings
      ? `A viewer is erased from ${where(found, file)}: ${holdings}.`
      : `No viewer has that id now. An erasure that was cut short is finished in ${where(found, file)}.`;
    return {
      lines: [done, 'The record notes that an erasure took place, but not whose.'],
      files: targets.map((it) => it.file),
      problems: [...problems, outOfReach],
    };
  } finally {
    unlock();
  }
}

const outOfReach: Problem = {
  severity: 'note',
  message:
    'Out of reach are exports, reports, panel files, paper sheets, logs, and any copy of the record outside the data folder.',
  remedy: 'Delete those, or make them again.',
};
