import { randomUUID } from 'node:crypto';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import Database from 'better-sqlite3';
import { explainFileError, makeFolder } from '../common/files.js';
import { InputError } from '../common/problem.js';
import { version } from '../common/version.js';
import type { LoadedDesign } from '../design/loaded.js';
import type { Rig } from '../rig/schema.js';
import { explainSqliteError, hasLog } from './damage.js';
import { openToWrite } from './database.js';
import { migrate } from './format.js';
import { lockRecord } from './lock.js';
import { selectJson, storedPlans } from './queries.js';
import { about } from './read.js';
import { TestRecord } from './record.js';
import { checkSameAudience, checkSameTest, noteChanges, noteRewording } from './same-test.js';

export interface Claim {
  loaded: Pick<LoadedDesign, 'file' | 'text' | 'design' | 'clips' | 'planFor'>;
  rig: Rig;
  rehearsal: boolean;
}

/** Opens or creates a record for the one controller that may show cells from it. */
export function claimRecord(file: string, claim: Claim): TestRecord {
  try {
    makeFolder(dirname(file));
  } catch (error) {
    throw explainFileError(error, dirname(file));
  }
  const unlock = lockRecord(file);
  let record: TestRecord | undefined;
  try {
    if (!existsSync(file) && !hasLog(file)) create(file, claim);
    const opened = (record = new TestRecord(openToWrite(file), file, unlock));
    opened.together(() => adopt(opened, claim));
    return opened;
  } catch (error) {
    if (record) record.close();
    else unlock();
    throw explainSqliteError(error, file);
  }
}

/** It takes its name only once it is whole, so an empty record is always a damaged one. */
function create(file: string, claim: Claim): void {
  const partial = join(dirname(file), `.new-${basename(file)}`);
  for (const suffix of ['', '-journal']) rmSync(partial + suffix, { force: true });
  const record = new TestRecord(new Database(partial), file);
  try {
    record.together(() => {
      migrate(record.db);
      const row = {
        id: randomUUID(),
        created_at: new Date().toISOString(),
        greyroom_version: version,
      };
      record.insert('about', { ...row, rehearsal: claim.rehearsal });
      adopt(record, claim);
    });
  } finally {
    record.db.close();
  }
  renameSync(partial, file);
}

/** Stores the design and the rig, where they differ from those that the record last saw. */
export function adopt(record: TestRecord, { loaded, rig, rehearsal }: Claim): void {
  const { db } = record;
  const at = new Date().toISOString();
  if (about(db).rehearsal !== rehearsal) {
    throw new InputError({
      file: record.file,
      message: 'Simulated and real votes cannot share a record.',
      remedy: 'Move this file away, or give another --data folder.',
    });
  }

  if (!rehearsal) checkSameAudience(record, rig);

  const clips = loaded.clips.map(({ path, hash }) => ({ path, hash }));
  const row = { file: resolve(loaded.file), text: loaded.text, clips: JSON.stringify(clips) };
  const latest = db.prepare('SELECT file, text, clips FROM designs ORDER BY id DESC LIMIT 1').get();
  const stored = storedPlans(db);
  const plans = stored.map(({ panel }) => loaded.planFor(panel));
  checkSameTest(record, loaded, stored, plans);
  // Another release may make other plans of the same text, and votes are read by the stored ones.
  if (JSON.stringify([latest, stored]) !== JSON.stringify([row, plans])) {
    noteRewording(record, loaded.design);
    record.insert('designs', { at, ...row, design: loaded.design });
    for (const plan of plans) record.addPlan(plan);
    if (stored[0] && record.summaries().length > 0) noteChanges(record, stored[0], plans[0]!);
  }

  const rigText = JSON.stringify(rig, (key, value: unknown) =>
    key === 'passcode' || key === 'password' ? undefined : value,
  );
  const [latestRig] = selectJson(db, 'SELECT rig FROM rigs ORDER BY id DESC LIMIT 1');
  if (JSON.stringify(latestRig) !== rigText) record.insert('rigs', { at, rig: rigText });
}
