import { modeNamed } from '../video/modes.js';
import { InputError, isError, type Problem, problemsOf } from '../common/problem.js';
import type { LoadedDesign } from '../design/loaded.js';
import type { Plan } from '../design/plan.js';
import { planPanel } from '../design/planner/index.js';
import type { InspectOptions } from '../media/clip.js';
import type { LoadedRig } from '../rig/load.js';
import { inspectClips, type InspectedStimulus, type Inspection } from './checks/clips.js';
import { changedSinceCheck, identicalClips, identify } from './checks/identities.js';
import { layoutProblems } from './checks/layout.js';
import { resolveMixes, stepProblems } from './checks/pictures.js';
import { unsuitableClips, outputProblems } from './checks/outputs.js';
import { pairProblems } from './checks/pairs.js';
import { roomProblems } from './checks/room.js';
import { fontsOf, withFonts } from './checks/fonts.js';
import { sumUp, tidy } from './checks/tidy.js';
import { type DesignFile, inspectDesign } from './read-design.js';
import type { Font } from '../video/picture.js';
import type { Signal } from '../video/signal.js';
import { monitorProblems } from './checks/monitors.js';
import { designSignal } from './checks/signal.js';

export interface LoadOptions {
  /** Hears how many clips have been hashed, which is the slow part of a first load. */
  onClip?: (done: number, total: number) => void;
}

interface Measured extends Inspection {
  read?: DesignFile;
  /** The clips that have an error. */
  faulty?: Set<string | undefined>;
  /** For words that the usual font cannot set. */
  fonts?: Font[];
  signal?: Signal;
}

/** The checks that read no pictures. One failure never keeps another from being found. */
export async function measure(
  file: string,
  rig?: LoadedRig,
  options?: InspectOptions & { text?: string },
): Promise<Measured> {
  const { read, partial, problems } = inspectDesign(file, options?.text);
  if (!read) return { stimuli: [], clips: [], problems };
  const { design } = read;
  const inspection = await inspectClips(read, options);
  const found = [...problems, ...sumUp(inspection.problems)];
  if (partial) return { ...inspection, problems: found };
  const ofClips = [
    ...unsuitableClips(design, inspection.clips, rig),
    ...inspection.stimuli.flatMap((stimulus) => pairProblems(design, stimulus)),
    ...layoutProblems(design, inspection.stimuli, rig?.rig),
  ];
  const { fonts, findings } = fontsOf(read);
  const { signal, problems: ofSignal } = await designSignal(read, inspection, rig);
  return {
    ...inspection,
    read,
    faulty: new Set(ofClips.filter(isError).map(({ file }) => file)),
    fonts,
    signal,
    problems: [
      ...found,
      ...sumUp(ofClips),
      ...ofSignal,
      ...findings.map(read.locate),
      ...(rig
        ? [
            ...outputProblems(design, rig, signal),
            ...roomProblems(design, rig, signal),
            ...(await monitorProblems(rig, design.mode)),
          ]
        : []),
    ],
  };
}

/** The stimuli whose pictures can be compared with their reference's. */
function faultless({ stimuli, faulty }: Measured): InspectedStimulus[] {
  return stimuli.filter(({ test, reference = test }) =>
    [test, reference].every(({ sound, clip }) => sound && !faulty?.has(clip.path)),
  );
}

/** Every problem that can be known before the viewers arrive, and the design if none is an error. */
export async function checkDesign(
  file: string,
  rig: LoadedRig | undefined,
  options: LoadOptions = {},
): Promise<{ loaded?: LoadedDesign; stimuli?: InspectedStimulus[]; problems: Problem[] }> {
  const { read, signal, ...measured } = await measure(file, rig);
  if (!read) return { problems: tidy(measured.problems) };
  const comparable = faultless(measured);
  const { stimuli, problems: ofMixes } = await resolveMixes(
    comparable,
    modeNamed(read.design.mode, signal),
  );
  const found = [...measured.problems, ...ofMixes, ...(await stepProblems(comparable))];
  if (found.some(isError)) return { problems: tidy(found) };

  const paths = [...new Set(measured.clips.map(({ clip }) => clip.path))];
  const { clips, problems: unreadable } = await identify(paths, options.onClip);
  const { design, text } = read;
  const planFor = (panel: number): Plan => ({
    ...withFonts(planPanel(design, stimuli, panel), measured.fonts),
    ...(signal && { signal }),
  });
  const problems = tidy([
    ...found,
    ...unreadable,
    ...(await changedSinceCheck(file, clips)),
    ...identicalClips(stimuli, clips),
    ...planProblems(planFor).map((problem) => ({ ...problem, file })),
  ]);
  if (problems.some(isError)) return { problems };
  const loaded = { file, text, design, signal, problems, clips, stimuli, planFor };
  return { loaded, stimuli, problems };
}

export function planProblems(planFor: (panel: number) => Plan): Problem[] {
  try {
    return planFor(1).warnings;
  } catch (error) {
    return problemsOf(error);
  }
}

/** A design that is ready to show in a rig. Throws one InputError with all its errors. */
export async function loadDesign(
  file: string,
  rig: LoadedRig,
  options?: LoadOptions,
): Promise<LoadedDesign> {
  const { loaded, problems } = await checkDesign(file, rig, options);
  if (!loaded) throw new InputError(problems.filter(isError));
  return loaded;
}

/**
 * The running order alone, without the wait for frames, hashes or PSNR. Its plans are for reading and
 * printing: they cannot be played, since their mixes have no weights.
 */
export async function loadRunningOrder(
  file: string,
): Promise<Pick<LoadedDesign, 'design' | 'problems' | 'planFor'>> {
  const { read, stimuli, problems, fonts } = await measure(file, undefined, { headersOnly: true });
  if (!read || problems.some(isError)) throw new InputError(tidy(problems.filter(isError)));
  const { design } = read;
  return {
    design,
    problems: tidy(problems),
    planFor: (panel) => withFonts(planPanel(design, stimuli, panel), fonts),
  };
}
