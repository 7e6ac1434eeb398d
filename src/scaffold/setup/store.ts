// Opens and saves designs.
import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, linkSync, renameSync, rmSync, statSync } from 'node:fs';
import { accessSync, closeSync, constants, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { sha256 } from '../../common/sha256.js';
import { counted } from '../../common/counted.js';
import { decodeText, explainFileError, readLimited } from '../../common/files.js';
import { InputError, problemsOf } from '../../common/problem.js';
import { maxYamlBytes } from '../../formats/yaml/read.js';
import { savedLike } from '../../formats/yaml/saved-like.js';
import { clipPathsOf, inspectDesign } from '../../preflight/read-design.js';
import { recordPath } from '../../record/find.js';
import { select } from '../../record/queries.js';
import { withRecord } from '../../record/read.js';
import { findDesign, looksLikeDesign, noSuchDesign, realPath } from '../design-files.js';
import { checkNotHidden, designPath, type Surroundings } from './bounds.js';
import type { Answered, Sent } from './schemas.js';

const bytesOf = (file: string): Buffer | undefined =>
  existsSync(file) ? readLimited(file, maxYamlBytes) : undefined;

export function openDesign({ design }: Sent<'open'>, around: Surroundings): Answered<'open'> {
  const file = findDesign(around.folders, design);
  const bytes = file && bytesOf(file);
  const text = bytes ? decodeText(bytes) : '';
  // A rig may hold a passcode.
  if (!file || !bytes || !looksLikeDesign(text)) throw noSuchDesign(design);
  const { read } = inspectDesign(file, text);
  checkNotHidden(around, [file, ...(read ? clipPathsOf(read) : [])]);
  return { file, text, version: sha256(bytes) };
}

export function saveDesign(sent: Sent<'save'>, around: Surroundings): Answered<'save'> {
  const file = designPath(around, sent.file);
  const refuse = (message: string, remedy: string): InputError =>
    new InputError({ file, message, remedy });
  checkNotHidden(around, [file]);
  const text = sent.text.replace(/\r\n?/g, '\n');
  if (!looksLikeDesign(text)) throw refuse('The design has no "method".', 'Choose one.');
  const old = bytesOf(file);
  const oldText = old && decodeText(old);
  if (oldText?.trim() && !looksLikeDesign(oldText))
    throw refuse('This file is not a design, and is never replaced.', 'Choose another name.');
  const bytes = old ? savedLike(text, old) : Buffer.from(text);
  if (bytes.length > maxYamlBytes) throw refuse('A design may have at most 1 MB.', 'Shorten it.');
  if (old?.equals(bytes)) return { saved: true, version: sha256(old) };

  const names = [text, oldText].map((it) => it && inspectDesign(file, it).read?.design.name);
  const warnings = [
    ...(old && sha256(old) !== sent.version ? [overwriteWarning(file, sent.version)] : []),
    ...[...new Set(names)].flatMap((name) => (name ? votesWarning(name, around) : [])),
  ];
  // What was accepted holds only for the file as it was then.
  const confirm = sha256([old && sha256(old), ...warnings].join());
  if (warnings.length > 0 && sent.confirm !== confirm) return { saved: false, warnings, confirm };
  if (!replace(realPath(file) ?? file, bytes, old)) return saveDesign(sent, around);
  return { saved: true, version: sha256(bytes) };
}

const overwriteWarning = (file: string, version?: string): string =>
  version === undefined
    ? `Another design is saved as ${basename(file)}. It will be lost.`
    : `${basename(file)} has been changed since you opened it. Those changes will be lost.`;

/** A test that has been shown may have votes on paper, which the record does not know of yet. */
function votesWarning(name: string, { dataFolder, rehearsal }: Surroundings): string[] {
  const record = recordPath(dataFolder, name, rehearsal);
  if (!existsSync(record)) return [];
  const sql = `SELECT (SELECT count(*) FROM showings) AS shown, count(*) AS votes
    FROM (SELECT DISTINCT showing, viewer FROM presses WHERE outcome = 'counted')`;
  const consequence =
    'Under that name, a design that changes what viewers see or are asked will not load, even after a restart in the middle of the test. Under another name, it is a new test with a record of its own.';
  try {
    const { shown, votes } = withRecord(
      record,
      (db) => select<{ shown: number; votes: number }>(db, sql)[0]!,
      { glance: true },
    );
    const fact = votes > 0 ? `already has ${counted(votes, 'vote')}` : 'has already begun';
    return shown > 0 ? [`"${name}" ${fact}. ${consequence}`] : [];
  } catch (error) {
    return [
      `"${name}" may have votes, but its record cannot be read. ${problemsOf(error)[0]!.message}`,
    ];
  }
}

/** The whole of the new file or the whole of the old, even after a power cut. False if `old` is stale. */
function replace(file: string, bytes: Buffer, old?: Buffer): boolean {
  const partial = join(dirname(file), `.partial-${randomUUID()}`);
  try {
    if (old) accessSync(file, constants.W_OK);
    writeFileSync(partial, bytes, { flag: 'wx', flush: true });
    if (old) chmodSync(partial, statSync(file).mode);
    if (old || !linked(partial, file)) {
      const now = bytesOf(file);
      if (now && !old?.equals(now)) return false;
      renameSync(partial, file);
    }
    const folder = openSync(dirname(file), 'r');
    fsyncSync(folder);
    closeSync(folder);
    return true;
  } catch (error) {
    throw explainFileError(error, file);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Unlike a rename, a link never takes the place of another file. But not every disk has links. */
function linked(partial: string, file: string): boolean {
  try {
    linkSync(partial, file);
    return true;
  } catch {
    return false;
  }
}
