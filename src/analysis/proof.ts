import { counted } from '../common/counted.js';
import type { Role } from '../design/plan.js';
import {
  describeRoute,
  type FrameCounts,
  type OutputReport,
  type WireCounts,
} from '../video/frame-report.js';
import type { Outcome, RecordContents, RecordedEvent, Showing } from '../record/contents.js';
import { describeCorrection } from '../record/corrections.js';
import type { Reason } from '../record/reasons.js';
import { reachesViewers } from '../rig/outputs.js';
import { distinct, groupBy } from './group.js';
import { sum } from '../common/numbers.js';
import type { Study } from './study.js';

/** What a record shows of how its pictures reached the viewers. */
export interface Proof {
  file: string;
  /** Of every role, in the plans of the panels that sat. */
  cells: { planned: number; shown: number };
  /** For each watched output: in all showings, and in those whose votes count. */
  outputs: { output: string; all: FrameCounts; counted: FrameCounts }[];
  /** The same for each that had a loop-back, with its mean delay. */
  wires: { output: string; all: OnWire; counted: OnWire; delayMs?: number }[];
  /** How the cards were set. */
  setups: string[];
  /** Showings whose votes do not count. */
  setAside: SetAside[];
  /** False if every cell was played to virtual outputs, so that nobody saw it. */
  pictureLeft: boolean;
  /** What could not be observed, and in how many of the showings that count. */
  notVerified: { what: string; showings: number }[];
  /** Of the showings that count, how many the technician was blind to, was not, or may have been. */
  blind: { on: number; off: number; unknown: number };
  corrections: string[];
  /** How many times a viewer was erased. */
  erasures: number;
  /** Who was given a seat only after their session had begun. */
  latecomers: string[];
  /** For each panel, how many of the showings that count have no vote, as when sheets are not typed in. */
  unmarked: { panel: number; showings: number }[];
  /** The rests that the technician ended early. */
  shortRests: string[];
  /** What was changed in the design after the test had begun. */
  changes: string[];
  /** What the technician was warned of, and pressed GO in spite of. */
  warnings: string[];
  /** Why the record may lack rows. */
  doubts: string[];
  /** The cells of a panel that have no showing that counts. */
  missing: {
    panel: number;
    cell: number;
    source: string;
    condition: string;
    role: Role;
    skipped: string | null;
  }[];
}

export type OnWire = WireCounts & { scheduled: number };

export interface SetAside {
  panel: number;
  cell: number;
  source: string;
  condition: string;
  outcome: Outcome;
  cause: string | null;
  reasons: Reason[];
  shownAgain: boolean;
}

export const counts = ({ cell, outcome }: Showing): boolean =>
  outcome === 'good' && cell.role !== 'training' && cell.role !== 'stabilisation';

export const pictureLeft = ({ showings, rigs }: RecordContents): boolean =>
  showings.some(({ rig }) => reachesViewers(rigs[rig]!.outputs));

/** A rehearsal may also have real viewers, who saw no picture. */
export const isSimulated = ({ inputs }: Pick<Study, 'inputs'>): boolean =>
  inputs.some(({ rehearsal, unseen }) => rehearsal && !unseen);

export const erasureText = (erasures: number): string =>
  `${counted(erasures, 'viewer was', 'viewers were')} erased from the record, with any votes of theirs. It does not say who.`;

const notRecorded =
  'The lights and the projectors were not recorded by the Greyroom that ran the test.';

type Circumstances = Omit<
  Proof,
  'file' | 'cells' | 'outputs' | 'wires' | 'setups' | 'setAside' | 'pictureLeft' | 'missing'
>;

function circumstances(record: RecordContents): Circumstances {
  const { showings, events, corrections, doubts } = record;
  const voted = new Set(record.votes.map(({ showing }) => showing.id));
  const good = showings.filter(counts);
  const unverified = good.flatMap(({ unverified = [notRecorded] }) => unverified);
  const blindAs = (value?: boolean): number => good.filter(({ blind }) => blind === value).length;
  const details = (wanted: string): RecordedEvent['detail'][] =>
    events.filter(({ kind }) => kind === wanted).map(({ detail }) => detail);
  return {
    notVerified: [...groupBy(unverified, (what) => what)].map(([what, { length }]) => ({
      what,
      showings: length,
    })),
    blind: { on: blindAs(true), off: blindAs(false), unknown: blindAs(undefined) },
    corrections: corrections.map(describeCorrection),
    erasures: details('erasure').length,
    latecomers: details('latecomers').map(({ text }) => text as string),
    unmarked: [
      ...groupBy(
        good.filter(({ id }) => !voted.has(id)),
        ({ panel }) => panel,
      ),
    ].map(([panel, { length }]) => ({ panel, showings: length })),
    shortRests: details('short-rest').map(({ text }) => text as string),
    changes: details('change').map(({ text }) => text as string),
    warnings: distinct(details('warnings').flatMap(({ warnings }) => warnings as string[])),
    doubts: distinct(doubts),
  };
}

function skipReason({ events }: RecordContents, panel: number, cell: number): string | null {
  const latest = events.findLast(
    ({ kind, detail }) =>
      (kind === 'skip' || kind === 'replay') && detail.panel === panel && detail.cell === cell,
  );
  return latest?.kind === 'skip' ? (latest.detail.reason as string) : null;
}

export function proofOf(record: RecordContents): Proof {
  const { file, plans, showings } = record;
  const keyOf = ({ panel, cell }: Pick<Showing, 'panel' | 'cell'>): string =>
    `${panel} ${cell.number}`;
  const good = new Set(showings.filter(({ outcome }) => outcome === 'good').map(keyOf));
  const sat = new Set(showings.map(({ panel }) => panel));
  const planned = plans
    .filter(({ panel }) => sat.has(panel))
    .flatMap(({ panel, sessions }) =>
      sessions.flatMap(({ cells }) => cells.map((cell) => ({ panel, cell }))),
    );
  const reports = showings.flatMap((showing) =>
    showing.outputs.filter(({ watched }) => watched).map((it) => ({ ...it, showing })),
  );
  return {
    file,
    cells: { planned: planned.length, shown: good.size },
    outputs: [...groupBy(reports, ({ output }) => output)].map(([output, all]) => ({
      output,
      all: total(all),
      counted: total(all.filter(({ showing }) => counts(showing))),
    })),
    wires: [...groupBy(reports, ({ output }) => output)]
      .filter(([, all]) => all.some(({ wire }) => wire))
      .map(([output, all]) => ({
        output,
        all: onWire(all),
        counted: onWire(all.filter(({ showing }) => counts(showing))),
        delayMs: meanDelay(all),
      })),
    setups: distinct(
      reports.flatMap(({ output, setup }) =>
        setup ? `"${output}" went out ${describeRoute(setup)}.` : [],
      ),
    ),
    setAside: showings
      .filter(({ outcome }) => outcome !== 'good')
      .map((showing) => ({
        panel: showing.panel,
        cell: showing.cell.number,
        source: showing.cell.source,
        condition: showing.cell.condition,
        outcome: showing.outcome,
        cause: showing.cause ?? null,
        reasons: showing.reasons,
        shownAgain: good.has(keyOf(showing)),
      })),
    pictureLeft: pictureLeft(record),
    ...circumstances(record),
    missing: planned
      .filter((turn) => !good.has(keyOf(turn)))
      .map(({ panel, cell: { number, source, condition, role } }) => {
        return {
          panel,
          cell: number,
          source,
          condition,
          role,
          skipped: skipReason(record, panel, number),
        };
      }),
  };
}

function total(reports: FrameCounts[]): FrameCounts {
  const of = (key: keyof FrameCounts): number => sum(reports.map((report) => report[key]));
  return {
    scheduled: of('scheduled'),
    shown: of('shown'),
    late: of('late'),
    dropped: of('dropped'),
    repeated: of('repeated'),
  };
}

function onWire(reports: OutputReport[]): OnWire {
  const of = (key: keyof WireCounts): number => sum(reports.map(({ wire }) => wire?.[key] ?? 0));
  return {
    scheduled: total(reports).scheduled,
    verified: of('verified'),
    missing: of('missing'),
    repeated: of('repeated'),
    altered: of('altered'),
  };
}

function meanDelay(all: OutputReport[]): number | undefined {
  const reports = all.filter(({ wire }) => wire?.delayMs !== undefined);
  const { verified } = onWire(reports);
  const delays = reports.map(({ wire }) => (wire?.delayMs ?? 0) * (wire?.verified ?? 0));
  return verified > 0 ? sum(delays) / verified : undefined;
}
