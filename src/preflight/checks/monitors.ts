import { systemClock } from '../../common/clock.js';
import { messageOf, type Problem } from '../../common/problem.js';
import { Connection } from '../../monitor/connection.js';
import {
  chooseDisplay,
  describeDisplay,
  type Display,
  displaysOf,
} from '../../monitor/displays.js';
import { howToSetMode, mustShow, unevenness } from '../../monitor/displays.js';
import type { LoadedRig } from '../../rig/load.js';
import { outputDriverOf } from '../../rig/output-drivers.js';
import type { OutputConfig } from '../../rig/outputs.js';
import { type ModeName, modeNamed } from '../../video/modes.js';
import { type Finding, findingsOn } from '../doctor/finding.js';

const finding = findingsOn('monitor');

async function attachedDisplays(): Promise<Display[]> {
  const connection = new Connection(systemClock);
  try {
    return (await displaysOf(connection)).map(({ display }) => display);
  } finally {
    connection.close();
  }
}

function* judge(output: OutputConfig, displays: Display[], name?: ModeName): Iterable<Finding> {
  const about = `Output "${output.name}"`;
  try {
    const display = chooseDisplay(displays, output.monitor);
    const mode = name && modeNamed(name);
    if (mode) mustShow(display, mode);
    const uneven = mode && unevenness(display, mode);
    if (uneven) yield finding('warning', `${about}: ${uneven} ${howToSetMode(display, mode)}`);
    else yield finding('good', `${about} is ${describeDisplay(display)}.`);
    if (mode && (display.width > mode.width || display.height > mode.height)) {
      const size = `${mode.width}×${mode.height}`;
      const message = `${about}: ${size} will stand in the middle of ${display.width}×${display.height}, with black around it. Measure viewing distances by the picture's height. Leave the display at its own resolution, or it will scale the picture.`;
      yield finding('warning', message);
    }
  } catch (error) {
    yield finding('bad', `${about}: ${messageOf(error)}`);
  }
}

/** Whether the attached displays suit the rig's monitors. It opens no window. */
export async function examineMonitors(
  outputs: OutputConfig[],
  mode?: ModeName,
): Promise<Finding[]> {
  const monitors = outputs.filter((output) => outputDriverOf(output).compositor);
  if (monitors.length === 0) return [];
  try {
    const displays = await attachedDisplays();
    return [
      ...monitors.flatMap((output) => [...judge(output, displays, output.mode ?? mode)]),
      finding(
        'note',
        'Not tried: vsync, depth, scaling and HDR. They need a window, which "greyroom selftest" opens.',
      ),
      finding('note', ['Displays:', ...displays.map(describeDisplay)].join('\n')),
    ];
  } catch (error) {
    return [finding('bad', messageOf(error))];
  }
}

/** The same, for `check`. They are warnings, since a design is often checked away from its room. */
export const monitorProblems = async (
  { rig, file }: LoadedRig,
  mode: ModeName,
): Promise<Problem[]> =>
  (await examineMonitors(rig.outputs, mode))
    .filter(({ grade }) => grade === 'bad' || grade === 'warning')
    .map(({ message }) => ({ severity: 'warning', file, message }));
