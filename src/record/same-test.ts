// What may and may not change once a test has begun.
import { counted } from '../common/counted.js';
import { InputError } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import type { Plan } from '../design/plan.js';
import type { Question } from '../design/questionnaire.js';
import type { Design } from '../design/schema.js';
import { reachesViewers } from '../rig/outputs.js';
import type { Rig } from '../rig/schema.js';
import { modeNamed } from '../video/modes.js';
import { perSecond } from '../video/rate.js';
import { decisions } from './queries.js';
import { latestDesign, questions, rigs } from './read.js';
import type { TestRecord } from './record.js';

/** Votes that were cast with no picture must never end up among real ones. */
export function checkSameAudience(record: TestRecord, rig: Rig): void {
  const latest = record.summaries().at(-1);
  const real = reachesViewers(rig.outputs);
  if (!latest || reachesViewers(rigs(record.db)[latest.rig]!.outputs) === real) return;
  throw new InputError({
    file: record.file,
    message: real
      ? 'The cells in this record were played to a virtual output, so its votes cannot be mixed with real ones.'
      : 'This record is of a real test, and the rig has only virtual outputs for its viewers.',
    remedy: real
      ? 'Move this file away, or give another --data folder.'
      : 'Use the rig of the test, or give another --data folder for a try-out.',
  });
}

/** What may change in the middle of a test, but bears on how viewers vote. */
export function noteChanges(record: TestRecord, before: Plan, after: Plan): void {
  const seconds = ({ voteLimitFrames, mode }: Plan): string =>
    voteLimitFrames === undefined
      ? 'none'
      : `${Number((voteLimitFrames / perSecond(modeNamed(mode).rate)).toFixed(2))} s`;
  const settings: Record<string, (plan: Plan) => string> = {
    instructions: ({ instructions }) => `"${instructions.join(' ')}"`,
    voteLimit: seconds,
    rest: ({ restSeconds }) => `${restSeconds} s`,
  };
  const { panel, column } = record.summaries().at(-1)!;
  for (const [setting, read] of Object.entries(settings)) {
    const [from, to] = [read(before), read(after)];
    const text = `After "VOTE ${column}" of panel ${panel}, the design's ${setting} changed from ${from} to ${to}.`;
    if (from !== to) record.addEvent('change', { setting, text });
  }
}

/** What was agreed to or answered under another wording must not pass for a reply to this one. */
export function noteRewording(record: TestRecord, { consent, questionnaire = [] }: Design): void {
  const wording = (question: Question): string =>
    `"${question.text}"${'options' in question ? ` (${question.options.join(', ')})` : ''}`;
  const profiles = [...record.profiles().values()];
  const earlier = latestDesign(record.db)?.design.consent;
  const agreed = profiles.filter((it) => it.consent?.given && it.consent.text === earlier).length;
  if (agreed > 0 && consent !== undefined && consent !== earlier) {
    const text = `The consent text changed after ${counted(agreed, 'viewer')} had agreed to it.`;
    record.addEvent('change', { setting: 'consent', text });
  }
  for (const before of questions(record.db)) {
    const after = questionnaire.find(({ id }) => id === before.id);
    const answered = profiles.filter(({ answers }) => (answers.get(before.id) ?? null) !== null);
    if (!after || answered.length === 0 || wording(after) === wording(before)) continue;
    const text = `After ${counted(answered.length, 'viewer')} had answered it, the question "${before.id}" changed from ${wording(before)} to ${wording(after)}.`;
    record.addEvent('change', { setting: 'questionnaire', text });
  }
}

/** What viewers would see and be asked. Clips go by their content, and fonts not at all, so that a test can move. */
function essence(plan: Plan, clips: { path: string; hash: string }[]): string {
  const hashes = new Map(clips.map(({ path, hash }) => [path, hash]));
  return JSON.stringify(
    [plan.mode, plan.signal, plan.scale, plan.sessions, plan.adaptive],
    (key, value: unknown) =>
      key === 'path' ? hashes.get(value as string) : key === 'fonts' ? undefined : value,
  );
}

/** Once a cell has been shown or chosen, a design may change only in ways that leave its plans alone. */
export function checkSameTest(
  record: TestRecord,
  loaded: Pick<LoadedDesign, 'file' | 'design' | 'clips'>,
  before: Plan[],
  after: Plan[],
): void {
  const stored = latestDesign(record.db);
  if (!stored || record.summaries().length + decisions(record.db).length === 0) return;
  const hashes = new Map(stored.clips.map(({ path, hash }) => [path, hash]));
  const changed = loaded.clips.filter(({ path, hash }) => (hashes.get(path) ?? hash) !== hash);
  if (changed.length > 0) {
    throw new InputError(
      changed.map(({ path }) => ({
        severity: 'error',
        file: path,
        message: `This clip has changed since ${record.file} began.`,
        remedy: 'Put the first clip back, or give another --data folder for a new test.',
      })),
    );
  }
  const samePlan = (plan: Plan, i: number): boolean =>
    essence(plan, stored.clips) === essence(after[i]!, loaded.clips);
  if (stored.design.method === loaded.design.method && before.every(samePlan)) return;
  throw new InputError({
    file: loaded.file,
    message: `This design gives another plan than the one that ${record.file} began with.`,
    remedy: 'Undo the change, or give a new test another name or another --data folder.',
  });
}
