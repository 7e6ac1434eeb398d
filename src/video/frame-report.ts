import type { HdrMetadata } from './signal.js';

/** What became of one output's frames during one showing. */
export interface FrameCounts {
  scheduled: number;
  /** Late frames included. */
  shown: number;
  late: number;
  dropped: number;
  /** Frames that were not read in time, so that the one before stayed on screen. */
  repeated: number;
}

export interface OutputReport extends FrameCounts {
  output: string;
  watched: boolean;
  /** The output frame at which the first picture of the cell was really shown. */
  firstFrame?: number;
  /** The first 1000 frames that were not simply completed, counted from the cell's first. */
  faults: { frame: number; result: 'late' | 'dropped' | 'flushed' | 'repeated' }[];
  /** The frames for which an earlier cell's clip stood frozen, up to this cell's first. */
  frozenBefore?: number;
  /** How long after the first output this one showed the same frame. */
  offsetMs: number;
  referenceLocked?: boolean;
  setup?: OutputSetup | MonitorSetup;
  /** Only for an output with a loop-back. */
  wire?: WireReport;
}

/** How a card was set. Each of its settings is as it was read back, and is absent if it has none. */
export interface OutputSetup {
  device: string;
  id?: string;
  label?: string;
  /** The versions of the driver, and of the headers that the addon was built with. */
  driver: string;
  sdk: string;
  mode: string;
  packing: string;
  link?: string;
  /** Of each cable. */
  linkRate?: string;
  quadSplit?: string;
  level?: string;
  rec2020?: boolean;
  psf?: boolean;
  rgb?: boolean;
  conversion?: string;
  idle?: string;
  matrix: string;
  primaries: string;
  transfer: string;
  hdr?: HdrMetadata;
  /** The card's minimum preroll, in frames. */
  lead: number;
  /** It started on the same frame as the others of its playback group. */
  grouped: boolean;
}

/** What a compositor said of a monitor. */
export interface MonitorSetup {
  display: string;
  mode: string;
  /** The bits that the compositor was given. It may send fewer to the display. */
  depth: number;
  vsync: boolean;
  fullScreen: boolean;
  /** The compositor can be asked to keep the screen saver away, and was. */
  holdsOffIdle: boolean;
  /** What may have changed the picture, a sentence each. */
  doubts: string[];
}

/** For frames that a monitor lost. Its compositor has no queue, so a preroll does not help. */
export const monitorRemedy =
  'The monitor missed refreshes. Close other programs, and see that the desktop draws with the graphics card; if it cannot, give the output "depth: 8".';

export const isOnMonitor = (setup: OutputReport['setup']): setup is MonitorSetup =>
  setup !== undefined && 'display' in setup;

export const doubtsOf = (setup: OutputReport['setup']): string[] =>
  isOnMonitor(setup) ? setup.doubts : [];

/** How an output's picture went out, as the end of a sentence. */
export const describeRoute = (setup: OutputSetup | MonitorSetup): string =>
  isOnMonitor(setup)
    ? `to ${setup.display}, as ${setup.depth}-bit RGB, ${setup.vsync ? 'with' : 'without'} vsync`
    : `from ${setup.device}, on driver ${setup.driver}, as ${describeSetup(setup)}`;

/** As in "r210 on dual-link 3G, level A, PQ". */
export function describeSetup(setup: OutputSetup): string {
  const { packing, link = 'single', linkRate, quadSplit, level, rec2020, psf, hdr } = setup;
  return [
    `${packing} on ${link}-link ${linkRate}`,
    quadSplit && (quadSplit === 'squares' ? 'square division' : 'two-sample interleave'),
    level && linkRate === '3G' && `level ${level.toUpperCase()}`,
    psf && 'PsF',
    rec2020 && 'Rec. 2020',
    hdr && setup.transfer.toUpperCase(),
  ]
    .filter(Boolean)
    .join(', ');
}

const wireFaults = ['missing', 'repeated', 'altered'] as const;

/** What came back on a loop-back, of the frames that the output reported as shown on time. */
export type WireCounts = Record<'verified' | (typeof wireFaults)[number], number>;

export interface WireCause {
  why?: string;
  /** What was altered. If it was the metadata, the pixels were right. */
  part?: 'pixels' | 'metadata';
}

export interface WireReport extends WireCounts {
  /** The first frame that was at fault, counted from the cell's first. */
  first?: { frame: number } & WireCause;
  /** From the output to the input: the mean over the verified frames. */
  delayMs?: number;
  /** What was sent that the input does not tell. */
  unseen?: string;
}

/** As in "2 missing, 1 altered". */
export const describeWireFaults = (wire: WireCounts): string =>
  wireFaults.flatMap((kind) => (wire[kind] > 0 ? `${wire[kind]} ${kind}` : [])).join(', ');
