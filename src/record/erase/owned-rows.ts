// Removes a person's presses, entries and corrections, and leaves every other one with its owner.
import { type Entry, placedEntry, storedEntries } from '../entries.js';
import type { Db } from '../format.js';
import { questions } from '../read.js';
import { type CorrectionRow, correctionRows, ownerOf, type Placed } from '../votes.js';
import { type Edit, erasedId, erasedText } from './erased.js';
import { type Person, placed, storedPresses } from './person.js';

export interface OwnedRows {
  edits: Edit[];
  /** Who has rows that were first stored under the person's id. */
  heirs: string[];
}

interface Rewriting {
  corrections: CorrectionRow[];
  viewerOf(item: Placed): string | undefined;
}

/**
 * A correction that names the person may have moved other people's rows too. Those rows take
 * their owner's name, and it goes. Where the remaining corrections would then move them on again,
 * as after a chain of renamings, it has to stay, without the name.
 */
function rewriting(person: Person, own: CorrectionRow[], others: Placed[]): Rewriting {
  const rightful = (item: Placed): string | undefined => {
    const owner = ownerOf(item, own);
    return person.is(owner) ? ownerOf(item, person.identity.corrections) : owner;
  };
  const rest = own.filter(({ viewer, was }) => !person.is(viewer) && !person.is(was));
  const viewerOf = (item: Placed): string | undefined =>
    person.is(item.viewer) || ownerOf(item, rest) !== rightful(item) ? rightful(item) : item.viewer;
  if (others.every((it) => ownerOf({ ...it, viewer: viewerOf(it) }, rest) === rightful(it))) {
    return { corrections: rest, viewerOf };
  }
  const nameless = <T>(id: T): T | string => (person.is(id) ? erasedId : id);
  return {
    corrections: own.map((it) => ({ ...it, viewer: nameless(it.viewer), was: nameless(it.was) })),
    viewerOf: (it) => (person.is(ownerOf(it, own)) ? rightful(it) : nameless(it.viewer)),
  };
}

export function ownedRows(db: Db, person: Person): OwnedRows {
  const edits: Edit[] = [];
  const presses = storedPresses(db).filter((press) => {
    const theirs = press.viewer === undefined ? person.satAt(press) : person.owns(placed(press));
    if (theirs) edits.push({ table: 'presses', row: press.row });
    return !theirs;
  });
  const entries = storedEntries(db).filter((entry) => {
    const theirs = person.owns(placedEntry(entry));
    if (theirs) edits.push({ table: 'events', row: entry.row });
    return !theirs;
  });
  const own = correctionRows(db);
  const others = [...presses.map(placed), ...entries.map(placedEntry)];
  const rewritten = rewriting(person, own, others);

  for (const press of presses) {
    const viewer = rewritten.viewerOf(placed(press));
    if (viewer !== press.viewer) edits.push({ table: 'presses', row: press.row, set: { viewer } });
  }
  const free = new Set(questions(db).flatMap(({ id, kind }) => (kind === 'text' ? id : [])));
  // The next correction may take the number of one that has gone.
  const lastCorrection = rewritten.corrections.at(-1)?.id ?? 0;
  for (const entry of entries) {
    const kept = {
      ...withoutMentions(entry, person, free),
      viewer: rewritten.viewerOf(placedEntry(entry)),
      afterCorrection: Math.min(entry.afterCorrection, lastCorrection),
    };
    if (JSON.stringify(kept) === JSON.stringify(entry)) continue;
    const detail = { ...kept, row: undefined, at: undefined };
    edits.push({ table: 'events', row: entry.row, set: { detail } });
  }
  for (const before of own) {
    const after = rewritten.corrections.find(({ id }) => id === before.id);
    const [table, row] = ['corrections', before.id];
    if (!after) edits.push({ table, row });
    else if (after.viewer !== before.viewer || after.was !== before.was) {
      edits.push({ table, row, set: { viewer: after.viewer, was: after.was, reason: null } });
    } else if (person.isNamedIn(before.reason ?? '')) {
      edits.push({ table, row, set: { reason: erasedText } });
    }
  }
  const heirs = others.flatMap((it) => (person.is(it.viewer) && ownerOf(it, own)) || []);
  return { edits, heirs: [...new Set(heirs)].filter((id) => !person.is(id)) };
}

/** One viewer's free answer may speak of another. */
function withoutMentions(entry: Entry, person: Person, free: Set<string>): Entry {
  if (!('answers' in entry)) return entry;
  const answers = Object.entries(entry.answers).map(([id, answer]) =>
    free.has(id) && typeof answer === 'string' && person.isNamedIn(answer)
      ? ([id, erasedText] as const)
      : ([id, answer] as const),
  );
  return { ...entry, answers: Object.fromEntries(answers) };
}
