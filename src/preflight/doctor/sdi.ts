import { usualLead } from '../../decklink/open-playback.js';
import { type DeviceFacts, type ModeTry, probe, type Probed } from '../../decklink/probe.js';
import { bundledVersion } from '../../decklink/setup/sdk.js';
import { outputDriverOf } from '../../rig/output-drivers.js';
import type { OutputConfig } from '../../rig/outputs.js';
import { describeSetup } from '../../video/frame-report.js';
import type { ModeName } from '../../video/modes.js';
import type { Signal } from '../../video/signal.js';
import { type Finding, findingsOn } from './finding.js';

export interface SdiReport {
  driver?: { name: string } & Pick<Probed, 'version' | 'sdk' | 'outputInterface'>;
  devices: DeviceFacts[];
  findings: Finding[];
  /** Those of the findings that only list the devices. */
  listing?: Finding[];
}

const finding = findingsOn('sdi');

/** Lists the devices, and opens each of the rig's outputs as playout would. */
export async function examineSdi(
  all: OutputConfig[],
  mode?: ModeName,
  signal?: Signal,
): Promise<SdiReport> {
  const outputs = all
    .filter((output) => outputDriverOf(output).card)
    .map((output) => ({ ...output, mode: output.mode ?? mode }));
  const driver = outputs[0]?.driver ?? 'decklink';
  const found = await probe({ driver, outputs, signal });
  const unneeded = outputs.length > 0 ? [] : [finding('good', 'This rig needs no card.')];
  if ('failure' in found) {
    const grade = outputs.length > 0 ? 'bad' : 'note';
    return { devices: [], findings: [...unneeded, finding(grade, found.failure)] };
  }
  const { version, sdk, outputInterface, devices, trials } = found;
  const which = outputDriverOf({ driver }).real
    ? 'The DeckLink driver'
    : 'The virtual card, not a real one,';
  const listing = describeDevices(devices).map((text) => finding('note', text));
  return {
    listing,
    driver: { name: driver, version, sdk, outputInterface },
    devices,
    findings: [
      ...unneeded,
      finding('good', `${which} answers with API version ${version}.`),
      finding('note', describeInterfaces(found)),
      ...listing,
      ...trials.flatMap(judge),
    ],
  };
}

function describeInterfaces({ version, sdk, outputInterface, devices }: Probed): string {
  const inUse = `The addon uses the interfaces of SDK ${sdk} (output ${outputInterface}).`;
  if (sdk !== bundledVersion) return `${inUse} A newer SDK would add nothing that Greyroom uses.`;
  const untold = (key: keyof DeviceFacts): boolean =>
    devices.every((device) => device[key] === undefined);
  const gains = [
    'a check that each mode fits its link',
    untold('playbackGroups') && 'playback groups, which start outputs on the same frame',
    untold('minimumPreroll') && `the card's minimum preroll, which is now taken to be ${usualLead}`,
  ].filter(Boolean);
  const needs = parseInt(version) < 11 ? 'A newer Desktop Video and SDK' : 'A newer SDK';
  return `${inUse} ${needs} would add ${gains.join('; ')}. To build with one, run "greyroom setup-sdi --sdk DIR".`;
}

/** Devices with the same modes share one list of them. */
function describeDevices(devices: DeviceFacts[]): string[] {
  return [...new Set(devices.map(listModes))].map((modes) =>
    [...devices.filter((device) => listModes(device) === modes).map(title), modes].join('\n'),
  );
}

function title(device: DeviceFacts): string {
  const { index, name, id, label, duplex, input, output } = device;
  const sides = !output ? 'input only' : !input ? 'output only' : duplex && `${duplex} duplex`;
  const traits = [
    duplex === 'inactive' ? 'inactive in this profile' : sides,
    device.referenceInput && 'reference input',
    device.hdr && 'HDR',
    device.busy && 'in use',
  ];
  const names = [name, id && `id ${id}`, label && `label "${label}"`];
  return `Device ${index}: ${[...names, ...traits].filter(Boolean).join(', ')}`;
}

function listModes({ modes }: DeviceFacts): string {
  if (Object.values(modes).flat().length === 0) return 'No mode can be played.';
  return Object.entries(modes)
    .map(([packing, names]) => `Modes in ${packing}: ${names.join(' ') || 'none'}`)
    .join('\n');
}

function judge({ output, device, mode, failure, setup, locked, loopback }: ModeTry): Finding[] {
  if (failure) return [finding('bad', `Output "${output}": ${failure}`)];
  const details = [
    `It is set to ${describeSetup(setup!)}, and needs ${setup!.lead} frames' lead.`,
    locked !== undefined && `It is ${locked ? '' : 'not '}locked to a reference.`,
    loopback !== undefined && `Its loop-back opens on device ${loopback}.`,
  ];
  return [
    finding('good', `Output "${output}" opens on device ${device} in ${mode}.`),
    finding('note', details.filter(Boolean).join(' ')),
  ];
}
