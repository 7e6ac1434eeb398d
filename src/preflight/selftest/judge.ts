import { sum } from '../../common/numbers.js';
import { carriedCodes } from '../../picture/patterns/codes.js';
import { outputDriverOf } from '../../rig/output-drivers.js';
import type { OutputConfig } from '../../rig/outputs.js';
import {
  doubtsOf,
  isOnMonitor,
  monitorRemedy,
  describeWireFaults,
  type OutputReport,
  type WireReport,
} from '../../video/frame-report.js';
import type { Packing } from '../../video/modes.js';
import type { Finding } from '../doctor/finding.js';
import type { Step } from './play.js';

export type Check = Pick<Finding, 'grade' | 'message'>;

const check = (grade: Check['grade'], message: string): Check => ({ grade, message });

const byEye = check(
  'note',
  'Not verified: what the display makes of the picture. Judge that by eye, from the first chart.',
);

/** What the steps that were played show of one output. */
export function judgeOutput(config: OutputConfig, steps: Step[]): Check[] {
  const reports = new Map(
    steps.map(({ name, outputs }) => [name, outputs.find(({ output }) => output === config.name)!]),
  );
  const stall = reports.get('stall');
  reports.delete('stall');
  if (reports.size === 0) return [];
  const calm = [...reports.values()];
  return [
    ...(outputDriverOf(config).real
      ? []
      : [check('note', 'It is virtual: no picture left the computer.')]),
    ...ofFrames(calm),
    ...doubtsOf(calm[0]!.setup).map((doubt) => check('warning', doubt)),
    ...(outputDriverOf(config).compositor ? [byEye] : ofWire(config, reports)),
    ...(stall ? [ofStall(stall)] : []),
    ...ofTiming(calm, reports.get('hold')),
  ];
}

function ofFrames(reports: OutputReport[]): Check[] {
  const [scheduled, shown, late, repeated] = (
    ['scheduled', 'shown', 'late', 'repeated'] as const
  ).map((key) => sum(reports.map((report) => report[key]))) as [number, number, number, number];
  const dropped = scheduled - shown - repeated;
  if (late + dropped + repeated === 0)
    return [check('good', `All ${scheduled} frames were shown on time.`)];
  const remedy = reports.some(({ setup }) => isOnMonitor(setup))
    ? monitorRemedy
    : 'Close other programs, or raise "preroll" in the rig.';
  const lost = `Of ${scheduled} frames, ${late} were late and ${dropped} were dropped. ${remedy}`;
  const slow = `${repeated} frames were not drawn in time. Close other programs, and run "greyroom check" on your design to see whether this host keeps up with it.`;
  return [
    ...(late + dropped > 0 ? [check('bad', lost)] : []),
    ...(repeated > 0 ? [check('bad', slow)] : []),
  ];
}

function ofWire({ packing }: OutputConfig, reports: Map<Step['name'], OutputReport>): Check[] {
  const wires = [...reports].flatMap(([step, { wire }]) => (wire ? [{ step, ...wire }] : []));
  if (wires.length === 0) {
    return [
      check('note', 'Not verified: what went down the cable. That needs a card with a "loopback".'),
    ];
  }
  const faulty = wires.filter(({ first }) => first);
  const faults = faulty.map((wire) => {
    return check(
      'bad',
      `Frames on the loop-back in "${wire.step}": ${describeWireFaults(wire)}. ${wire.first!.why ?? ''}`.trim(),
    );
  });
  const codes = wires.find(({ step }) => step === 'codes');
  const { delayMs, unseen } = wires.findLast(({ verified }) => verified > 0) ?? {};
  const verified = sum(wires.map((wire) => wire.verified));
  return [
    ...faults,
    ...ofCodes(packing, codes),
    ...(verified > 0
      ? [
          check(
            faulty.length > 0 ? 'note' : 'good',
            `${verified} frames were verified on the wire. They came back after ${delayMs} ms.`,
          ),
        ]
      : []),
    ...(unseen
      ? [check('note', `Not verified: the ${unseen} of HDR, which the input does not show.`)]
      : []),
  ];
}

function ofCodes(packing: Packing, { first, verified = 0 }: Partial<WireReport> = {}): Check[] {
  const whole = check(
    'good',
    `Every code from ${carriedCodes(packing).join(' to ')} came back unchanged, in each component.`,
  );
  if (first?.part === 'pixels') {
    return [
      check(
        'bad',
        'The code values did not come back as they were sent. Check the cable, the rig\'s "link" and "level", and anything between the output and the input.',
      ),
    ];
  }
  if (first?.part === 'metadata') {
    return [
      whole,
      check(
        'bad',
        'The signalling changes on the way back. Cable the input straight from the card, to see whether the display or a converter does that.',
      ),
    ];
  }
  return [
    verified > 0
      ? whole
      : check(
          'bad',
          'The code values were not checked, since no frame of them was known to come back. See that the input is cabled from this output, through nothing that drops timecode.',
        ),
  ];
}

const ofStall = ({ late, dropped }: OutputReport): Check =>
  late + dropped > 0
    ? check(
        'good',
        `Playout was stopped on purpose, and the ${late + dropped} frames that this cost were reported.`,
      )
    : check(
        'bad',
        'Playout was stopped on purpose, but no frame was reported as lost. These reports cannot be trusted: run no test on this output.',
      );

function ofTiming(reports: OutputReport[], hold?: OutputReport): Check[] {
  const locks = new Set(reports.map(({ referenceLocked }) => referenceLocked));
  const together =
    hold?.setup && 'grouped' in hold.setup && hold.setup.grouped ? ', in a playback group' : '';
  return [
    ...(locks.has(true) && locks.has(false)
      ? [check('warning', 'The lock to its reference came and went.')]
      : []),
    ...(hold && (hold.offsetMs !== 0 || together)
      ? [check('note', `It ran ${hold.offsetMs} ms after the first watched output${together}.`)]
      : []),
  ];
}
