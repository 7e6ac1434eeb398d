import type { Characterisation } from '../rig/characterisation.js';
import { type Content, markup } from '../formats/chart/markup.js';
import { failedVisionTest } from '../design/viewer.js';
import { resizesIn } from '../design/resized.js';
import { scaleOf } from '../design/voting.js';
import type { RecordContents } from '../record/contents.js';
import { outputDriverOf } from '../rig/output-drivers.js';
import type { Rig } from '../rig/schema.js';
import { distinct, groupBy, present } from '../analysis/group.js';
import { counts } from '../analysis/proof.js';
import { wordingOf } from '../analysis/wording.js';
import { least, most } from '../common/numbers.js';
import { list, rounded, shortPath } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import { facts, paragraph, strong, subheading, table } from './parts.js';
import { modeNamed, resolvingDistance } from '../video/modes.js';
import { describeLight, describeMetadata, signalName } from '../video/signal.js';

/** The test as it was run, from the record alone. */
export function describeRecord(record: RecordContents): Content {
  const { design, showings } = record;
  const rigs = distinct(showings.map(({ rig }) => rig)).map((index) => record.rigs[index]!);
  const days = distinct(showings.map(({ startedAt }) => startedAt.slice(0, 10))).sort();
  const { language, name, question, words, note } = wordingOf(record);
  const grades = words.map(({ value, word }) => `${value} ${word}`).join(', ');
  const asked = `“${question}”${scaleOf(design).kind === 'choice' ? '' : ` ${grades}`}`;
  const sessions = distinct(showings.map(({ panel, session }) => `${panel} ${session}`)).length;
  const devices = [
    ...groupBy(
      record.votes.filter(({ showing }) => counts(showing)),
      ({ device }) => device,
    ),
  ];
  return [
    subheading(`The test in ${shortPath(record.file)}`),
    facts([
      ['Design', `${design.name}, in ${design.mode}, with the seed ${design.seed}`],
      ['Description', design.description],
      ['Lab', list(distinct(rigs.map(({ lab }) => lab).filter(present)))],
      [
        'Dates (UTC)',
        days.length > 2 ? `${days[0]} to ${days.at(-1)}, on ${days.length} days` : list(days),
      ],
      [
        'Sources',
        list(
          design.sources.map(({ name }) => name),
          30,
        ),
      ],
      ['Language', note ? `${name}. ${note}` : name],
      ['Question', markup`<span lang="${language}">${asked}</span>`],
      ['Timing', `Captions of ${design.timing.caption} s, and ${design.timing.vote} s to vote`],
      ['Signal', signalText(record)],
      ['Resizing', resizesIn(record.plans).join('; ')],
      ['Order', orderText(record, sessions)],
      ['Panel', panelText(record)],
      ['Seating', seatingText(record)],
      ['Votes', list(devices.map(([device, own]) => `${counted(own.length, 'vote')} (${device})`))],
      ['Displays', distinct(rigs.flatMap(displayTexts)).join('; ')],
      [
        'Record',
        `${record.id}, made by Greyroom ${record.greyroomVersion}, with the hashes of ${counted(record.clips.length, 'clip')}`,
      ],
    ]),
    characterisations(record),
  ];
}

function signalText({ plans }: RecordContents): string | undefined {
  const signal = plans[0]?.signal;
  if (!signal?.hdr) return signal && signalName(signal);
  return `${signalName(signal)}, with no tone mapping by Greyroom. Every frame signalled ${describeMetadata(signal.hdr)}. ${describeLight(signal)}`;
}

function orderText({ plans, showings }: RecordContents, sessions: number): string {
  const panels = distinct(showings.map(({ panel }) => panel));
  const plan = plans.find(({ panel }) => panel === panels[0]);
  if (!plan) return '';
  const roles = groupBy(
    plan.sessions.flatMap(({ cells }) => cells),
    ({ role }) => role,
  );
  const cells = list([...roles].map(([role, { length }]) => `${length} ${role}`));
  const order =
    panels.length > 1
      ? `for ${panels.length} panels, each in a random order of its own. Cells for a panel`
      : 'in a random order. Cells';
  return `${counted(sessions, 'session')} ${order}: ${cells}`;
}

function panelText({ viewers, votes, profiles, rehearsal }: RecordContents): string {
  const ids = new Set(votes.map(({ viewer }) => viewer));
  const voted = viewers.filter(({ id }) => ids.has(id));
  const screened = voted.filter((it) => it.acuity !== undefined || it.colourVision !== undefined);
  const failed = screened.filter(failedVisionTest).map(({ id }) => id);
  const ringed = voted.some(({ id }) => profiles.get(id)?.vision);
  const eyes = groupBy(voted, ({ dominantEye }) => dominantEye);
  const experts = voted.filter(({ expert }) => expert).length;
  return [
    counted(ids.size, rehearsal ? 'simulated viewer' : 'viewer') +
      (experts > 0 ? `, with ${counted(experts, 'expert')}` : ''),
    screened.length > 0
      ? `Vision was screened for ${screened.length}; ${list(failed, 12) || 'none'} failed${failed.length > 0 ? ', which alone rejects nobody' : ''}`
      : ringed
        ? 'Vision was screened only with the ring test on the display, which is a screening aid'
        : 'No vision screening was recorded',
    (eyes.has('left') || eyes.has('right')) &&
      `The dominant eye is the right for ${eyes.get('right')?.length ?? 0}, and the left for ${eyes.get('left')?.length ?? 0}`,
  ]
    .filter(Boolean)
    .join('. ');
}

function seatingText({ votes, rigs, design }: RecordContents): string {
  const seats = distinct(
    votes.map(({ showing, seat }) => rigs[showing.rig]?.seats.find((it) => it.seat === seat)),
  );
  const distances = seats.map((seat) => seat?.distance).filter(present);
  const angles = seats
    .map((seat) => seat?.angle)
    .filter(present)
    .map(Math.abs);
  if (distances.length === 0) return '';
  const span = distinct([least(distances), most(distances)])
    .map(rounded)
    .join(' to ');
  return `${span} picture heights${angles.length > 0 ? `, up to ${Math.round(most(angles))}° off the axis` : ''}. A pixel spans a minute of arc at ${resolvingDistance(modeNamed(design.mode))} heights`;
}

const displayTexts = ({ outputs }: Rig): string[] =>
  outputs
    .filter(({ watched }) => watched)
    .map(({ name, display, driver, window }) => {
      const { link } = outputDriverOf({ driver });
      const shown = window ? `, showing ${window.width}×${window.height}` : '';
      return `${name}: ${display ?? 'model not recorded'}, ${link}${shown}`;
    });

function characterisations({ events }: RecordContents): Content {
  const all = events
    .filter(({ kind }) => kind === 'display')
    .map(({ detail }) => detail as Partial<Characterisation>);
  return [...groupBy(all, (it) => `${it.output} ${it.measuredAt}`).values()].map(([it]) => {
    const { output, meter, measuredAt, passed, checks } = it!;
    if (!checks) return undefined;
    const rows = checks
      .filter(({ result }) => result !== 'not measured')
      .map(({ label, measured, target, result }) => [
        label,
        measured,
        target,
        result === 'fail' ? strong(result) : result,
      ]);
    return [
      paragraph(
        `The display on ${output} was measured on ${measuredAt?.slice(0, 10)}${meter ? ` with ${meter}` : ''}, and`,
        strong(passed ? 'met its targets.' : 'missed a target.'),
      ),
      table(['', 'Measured', 'Target', 'Result'], rows),
    ];
  });
}
