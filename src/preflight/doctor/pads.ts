import { messageOf } from '../../common/problem.js';
import type { Rig } from '../../rig/schema.js';
import { inputDevices } from '../../room/usb/input-devices.js';
import { absenceOf, isPad, noPads } from '../../room/usb/pads.js';
import { type Finding, findingsOn } from './finding.js';

const finding = findingsOn('keypads');

const nothing = (): void => {};

/** Whether the rig's USB keypads are there. None is taken, and to open a MIDI node would take it. */
export function examinePads({ keypads }: Rig): Finding[] {
  if (!('pads' in keypads)) return [];
  if (keypads.pads.length === 0) return [finding('bad', noPads)];
  const devices = inputDevices();
  const nodes = devices.list();
  const faults = keypads.pads.flatMap((pad) => {
    let trouble = absenceOf(pad, nodes);
    try {
      for (const node of nodes.filter((it) => isPad(it, pad) && !pad.midi))
        devices
          .open(node, { key: nothing, control: nothing, overrun: nothing, gone: nothing })
          .close();
    } catch (error) {
      trouble = messageOf(error);
    }
    return trouble ? finding('bad', `The pad of seat ${pad.seat}: ${trouble}`) : [];
  });
  return faults.length > 0
    ? faults
    : [finding('good', 'Every pad is there, and this user may use it.')];
}
