import { withoutNeedless } from '../design/adaptive.js';
import type { Question } from '../design/questionnaire.js';
import { reachesViewers } from '../rig/outputs.js';
import type { Rig } from '../rig/schema.js';
import type { RecordContents, Showing } from './contents.js';
import { copiedInUse, explainSqliteError, mayBePartial } from './damage.js';
import { openToRead } from './database.js';
import { decliners, profiles } from './entries.js';
import type { Db } from './format.js';
import * as query from './queries.js';
import { causeOf, type Reason } from './reasons.js';
import { secretOf } from './secret.js';
import { corrections, lastPresses } from './votes.js';

/** Runs `read` on one consistent state of a record, even while a show is adding to it. */
export function withRecord<T>(file: string, read: (db: Db) => T, how?: { glance: boolean }): T {
  const db = openToRead(file, how);
  try {
    return db.transaction(read)(db);
  } catch (error) {
    throw explainSqliteError(error, file);
  } finally {
    db.close();
  }
}

type About = Pick<RecordContents, 'id' | 'createdAt' | 'greyroomVersion' | 'rehearsal'>;

export function about(db: Db): About {
  const [row] = query.select<About>(
    db,
    'SELECT id, created_at AS createdAt, greyroom_version AS greyroomVersion, rehearsal FROM about',
  );
  return { ...row!, rehearsal: Boolean(row!.rehearsal) };
}

export function latestDesign(
  db: Db,
): Pick<RecordContents, 'design' | 'designFile' | 'clips'> | undefined {
  return query.selectJson<RecordContents>(
    db,
    `SELECT json_object('design', json(design), 'designFile', file, 'clips', json(clips))
     FROM designs ORDER BY id DESC LIMIT 1`,
  )[0];
}

/** Those of the latest design, and then any that only an earlier form of it asked. */
export function questions(db: Db): Question[] {
  const sql = `SELECT coalesce(design -> 'questionnaire', '[]') FROM designs ORDER BY id DESC`;
  const all = query.selectJson<Question[]>(db, sql).flat();
  return all.filter(({ id }, i) => all.findIndex((it) => it.id === id) === i);
}

export const rigs = (db: Db): Rig[] => query.selectJson(db, 'SELECT rig FROM rigs ORDER BY id');

/** Format 1 let a try-out on a virtual output go on into the real test. */
function withoutUnseen(showings: Showing[], rigs: Rig[]): Showing[] {
  const seen = ({ rig }: Showing): boolean => reachesViewers(rigs[rig]!.outputs);
  if (!showings.some(seen)) return showings;
  const reasons: Reason[] = [{ kind: 'virtual', words: 'It was played to a virtual output.' }];
  return showings.map((showing) =>
    seen(showing) || showing.outcome !== 'good'
      ? showing
      : { ...showing, outcome: 'spoiled', reasons, cause: causeOf(reasons) },
  );
}

export function readRecord(file: string): RecordContents {
  return withRecord(file, (db) => {
    const [facts, plans, allRigs, events] = [
      about(db),
      query.plans(db),
      rigs(db),
      query.events(db),
    ];
    const stored = query.showings(db, plans);
    const showings = facts.rehearsal ? stored : withoutUnseen(stored, allRigs);
    const shownOrSkipped = (panel: number): Set<number> =>
      new Set([
        ...stored.filter((it) => it.panel === panel).map(({ cell }) => cell.number),
        ...events.flatMap(({ kind, detail }) =>
          kind === 'skip' && detail.panel === panel ? (detail.cell as number) : [],
        ),
      ]);
    const known = profiles(db);
    const declined = decliners(known);
    const cast = showings
      .filter((showing) => showing.outcome === 'good')
      .flatMap((showing) => lastPresses(db, showing.id).map((press) => ({ showing, ...press })));
    const votes = cast.filter(({ viewer }) => !declined.has(viewer));
    return {
      file,
      ...facts,
      ...latestDesign(db)!,
      rigs: allRigs,
      plans: plans.map((plan) => withoutNeedless(plan, shownOrSkipped(plan.panel))),
      viewers: query.viewers(db),
      questions: questions(db),
      profiles: known,
      secret: secretOf(db),
      showings,
      votes,
      withheld: cast.length - votes.length,
      events,
      corrections: corrections(db),
      doubts: [
        ...(mayBePartial(db, file) ? [copiedInUse] : []),
        ...events.filter(({ kind }) => kind === 'doubt').map(({ detail }) => detail.text as string),
      ],
    };
  });
}
