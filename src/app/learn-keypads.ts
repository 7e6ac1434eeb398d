import { readFileSync, realpathSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { systemClock } from '../common/clock.js';
import { writeWhole } from '../common/files.js';
import { InputError, RunError } from '../common/problem.js';
import { editYaml } from '../formats/yaml/edit.js';
import { parseYaml } from '../formats/yaml/read.js';
import { savedLike } from '../formats/yaml/saved-like.js';
import type { Pad } from '../rig/keypads.js';
import { loadRig } from '../rig/load.js';
import { rigSchema } from '../rig/schema.js';
import { inputDevices } from '../room/usb/input-devices.js';
import { learnPads, type Lesson, type Teacher } from '../room/usb/learn.js';

/** The rig's text with these pads for its keypads. Throws if the rest of the rig rules them out. */
function withPads(text: string, file: string, pads: Pad[]): string {
  const edited = editYaml(text, file, [{ path: ['keypads'], value: { driver: 'usb', pads } }]);
  parseYaml(edited, file, rigSchema);
  return edited;
}

/** Learns which pad is at which seat, and writes that into the rig. */
export async function learnKeypads(
  file: string,
  { seats: chosen, ...lesson }: Partial<Omit<Lesson, 'kept'>>,
  teacher: Teacher,
  { devices = inputDevices(), clock = systemClock } = {},
): Promise<{ pads: Pad[]; without: number[] }> {
  const { rig, text } = loadRig(file);
  const all = rig.seats.map(({ seat }) => seat);
  const stranger = chosen?.find((seat) => !all.includes(seat));
  if (stranger !== undefined) {
    const message = `The room has no seat ${stranger}.`;
    throw new InputError({ file, message, remedy: 'Add it to "seats", or name another.' });
  }
  const seats = [...new Set(chosen ?? all)];
  const known = 'pads' in rig.keypads ? rig.keypads.pads : [];
  const kept = known.filter(({ seat }) => !seats.includes(seat));
  // A rig that cannot take them is refused before anyone walks round the room.
  withPads(text, file, kept);
  const learned = await learnPads({ ...lesson, seats, kept }, devices, teacher, clock);
  if (learned.length === 0) throw new RunError('No seat was given a pad, so the rig is as it was.');
  const pads = [...kept, ...learned].sort((a, b) => a.seat - b.seat);
  const edited = savedLike(withPads(loadRig(file).text, file, pads), readFileSync(file));
  const { mode } = statSync(file);
  await writeWhole(realpathSync(file), (path) => writeFile(path, edited, { mode }));
  return { pads, without: all.filter((seat) => !pads.some((pad) => pad.seat === seat)) };
}
