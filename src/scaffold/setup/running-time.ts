import { type Problem, problemsOf, RunError } from '../../common/problem.js';
import { cellsIn, isClip } from '../../design/plan.js';
import { planPanel } from '../../design/planner/index.js';
import { clipSpec, type MeasuredClip, type MeasuredStimulus } from '../../design/stimuli.js';
import { referenceSpec, type Stimulus, stimuliOf } from '../../design/stimuli.js';
import { clipStamp } from '../../media/identity.js';
import { formatOfClip } from '../../media/prepared.js';
import { probeVideo } from '../../media/probe.js';
import type { DesignFile } from '../../preflight/read-design.js';
import type { ClipLength, ClipSpec } from '../../video/clip.js';
import { modeNamed } from '../../video/modes.js';
import { perSecond } from '../../video/rate.js';
import type { RunningTime } from './schemas.js';

interface Planned {
  runningTime?: RunningTime;
  clipSeconds?: number;
  problems: Problem[];
}

/** The first panel's plan. A clip that is missing or compressed is taken to be as long as its source's others. */
export async function planAhead(read: DesignFile, measured: MeasuredStimulus[]): Promise<Planned> {
  const { design, file } = read;
  const completed = await withEstimates(read, measured);
  if (!completed) return { problems: [] };
  try {
    const plan = planPanel(design, completed.stimuli, 1);
    const seconds = (frames: number): number => frames / perSecond(modeNamed(design.mode).rate);
    const cells = cellsIn(plan);
    const runningTime = {
      sessions: plan.sessions.map((it) => ({
        cells: it.cells.length,
        seconds: seconds(it.frames),
      })),
      restSeconds: plan.restSeconds,
      trainingCells: cells.filter(({ role }) => role === 'training').length,
      estimated: completed.estimated,
      stretches: plan.voteLimitFrames !== undefined,
      mayEndEarly: plan.adaptive?.width !== undefined,
    };
    const clipSeconds = seconds(cells.at(-1)!.segments.find(isClip)!.frames);
    return { runningTime, clipSeconds, problems: plan.warnings.map((it) => ({ ...it, file })) };
  } catch (error) {
    return { problems: problemsOf(error).map((it) => ({ ...it, file })) };
  }
}

async function withEstimates(
  { design, folder }: DesignFile,
  measured: MeasuredStimulus[],
): Promise<{ stimuli: MeasuredStimulus[]; estimated: boolean } | undefined> {
  const keyOf = ({ source, condition }: Stimulus): string => `${source.name}\n${condition.name}`;
  const known = new Map(measured.map((it) => [keyOf(it), it]));
  const lengths = new Map<string, ClipLength | undefined>(
    measured.map(({ source, test }) => [source.name, test]),
  );
  const wanted = stimuliOf(design).map((stimulus) => ({
    stimulus,
    specs: [clipSpec(design, folder, stimulus), referenceSpec(design, folder, stimulus.source)],
  }));
  for (const { stimulus, specs } of wanted) {
    const { name } = stimulus.source;
    for (const spec of specs.toReversed())
      lengths.set(name, lengths.get(name) ?? (await probed(spec)));
  }
  if ([...lengths.values()].includes(undefined)) return undefined;
  let estimated = false;
  const stimuli = wanted.map(({ stimulus, specs: [own, ofReference] }) => {
    const { frames, rate } = lengths.get(stimulus.source.name)!;
    const estimate = (clip: ClipSpec): MeasuredClip => ((estimated = true), { clip, frames, rate });
    const { test = estimate(own!), reference = ofReference && estimate(ofReference) } =
      known.get(keyOf(stimulus)) ?? {};
    return { ...stimulus, test, reference };
  });
  return { stimuli, estimated };
}

const probes = new Map<string, ClipLength | undefined>();

/** What the container of compressed video says. */
async function probed(spec?: ClipSpec): Promise<ClipLength | undefined> {
  const format = spec && formatOfClip(spec.path);
  if (!spec || !format || format.read || format.sequence) return undefined;
  const key = `${spec.path} ${clipStamp(spec.path)}`;
  if (!probes.has(key)) {
    // Decoding it will say what is wrong.
    const stream = await probeVideo(spec.path).catch((error: unknown) => {
      if (!(error instanceof RunError)) problemsOf(error);
      return undefined;
    });
    probes.set(
      key,
      stream?.expectedFrames ? { frames: stream.expectedFrames, rate: stream.rate } : undefined,
    );
  }
  const length = probes.get(key);
  return length && { ...length, rate: spec.rate ?? length.rate };
}
