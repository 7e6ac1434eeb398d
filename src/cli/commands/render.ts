import { Option, type Command } from 'commander';
import { frameBytes, modeNamed, modeNames, packingNames } from '../../video/modes.js';
import type { ModeName, Packing, Size } from '../../video/modes.js';
import { InputError, isError } from '../../common/problem.js';
import { checkApart, checkRawName } from '../../media/check-apart.js';
import { openClip } from '../../media/clip.js';
import { modeProblems } from '../../picture/suitability.js';
import { createFrameSource } from '../../picture/frame-source.js';
import type { FrameSource } from '../../picture/frames.js';
import { jobRunner } from '../../picture/job-runner.js';
import type { JobRunner, WorkerSetup } from '../../picture/jobs.js';
import { chooseKernels, preferHugePages } from '../../picture/native-kernels.js';
import { loneGeometry, renderClip, renderedFrames } from '../../picture/render-clip.js';
import { addClipOptions, aspectArgument, playableSpec, sizeArgument } from '../clip-options.js';
import { examples } from '../options.js';
import { printProblems, printResult } from '../print.js';
import { withProgress } from '../progress.js';
import type { Declared } from '../../video/clip.js';
import { writeRaw } from '../../media/write-raw.js';
import { type ResizeChoice, resizeChoices, resizeOf } from '../../video/resize.js';
import { counted } from '../../common/counted.js';
import { opacityProblems } from '../../picture/opacity.js';
import { isOrdinary, signalName, signalOf } from '../../video/signal.js';

interface Options extends Declared {
  mode: ModeName;
  output: string;
  packing: Packing;
  window?: Size;
  centreCut?: boolean;
  resize?: ResizeChoice;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description('convert one clip to raw v210, exactly as playout would show it')
    .argument('<clip>', 'a Y4M or raw YUV file, a still, or a folder of frames')
    .addOption(
      new Option('--mode <mode>', 'the video mode').choices(modeNames).makeOptionMandatory(),
    )
    .requiredOption('-o, --output <file>', 'where the frames go; - is standard output')
    .addOption(
      new Option(
        '--packing <name>',
        'r210 and r12l are RGB 4:4:4, at 10 and 12 bits; xr30 is what a monitor is given',
      )
        .choices(packingNames)
        .default('v210'),
    )
    .addOption(
      new Option(
        '--resize <filter>',
        'bring the clip to the largest size that the mode holds',
      ).choices(resizeChoices),
    )
    .option('--pixel-aspect <W:H>', "a pixel's shape (default: the file's)", aspectArgument)
    .option('--centre-cut', 'show the centre of a clip that is larger than the mode')
    .option('--window <WxH>', 'show only this centred part of the raster', sizeArgument);
  addClipOptions(command)
    .addHelpText(
      'after',
      examples(
        'render riverbed.y4m --mode 1080p25 -o riverbed.v210',
        'render riverbed-720p.y4m --mode 1080p25 --resize lanczos -o riverbed.v210',
        'render fire.y4m --mode 2160p50 --transfer pq --primaries bt2020 --matrix bt2020 -o fire.v210',
        'render car.yuv --size 1920x1080 --pixel-format yuv420p10le --rate 25 --mode 1080p25 -o car.v210',
      ),
    )
    .action(async (path: string, options: Options) => {
      const kernels = chooseKernels();
      const here = (setup: WorkerSetup): JobRunner => {
        preferHugePages(kernels, setup.memory);
        return jobRunner(setup);
      };
      const source = createFrameSource({ kernels, here });
      await render(source, path, options, kernels.name).finally(() => source.close());
    });
}

async function render(
  source: FrameSource,
  path: string,
  options: Options,
  kernels: string,
): Promise<void> {
  const { output, packing } = options;
  const spec = await playableSpec(path, options);
  const clip = openClip(spec);
  const geometry = loneGeometry(modeNamed(options.mode, signalOf(clip)), packing, options.window);
  for (const input of [path, spec.path]) checkApart(input, output);
  checkRawName(output);
  const centreCut = Boolean(options.centreCut ?? options.window);
  const resize = resizeOf(options.resize, clip, undefined, geometry.mode);
  const problems = [
    ...clip.warnings,
    ...(await opacityProblems(spec, clip)),
    ...modeProblems(clip, geometry.mode, { centreCut, resize }),
  ];
  if (problems.some(isError)) throw new InputError(problems);
  printProblems(problems);

  const frames = renderedFrames(clip, geometry);
  const piped = output === '-' || output === '/dev/stdout';
  await withProgress(path, frames, (advanceTo) => {
    const rendered = renderClip(source, { ...spec, resize }, clip, geometry, advanceTo);
    return piped ? toStandardOutput(rendered, options) : writeRaw(output, rendered);
  });
  if (piped) return;

  const { name: mode, width, height, matrix, primaries, transfer } = geometry.mode;
  const signal = isOrdinary(geometry.mode) ? '' : `, in ${signalName(geometry.mode)}`;
  const bytes = frames * frameBytes(geometry.mode, packing);
  printResult(
    options,
    {
      output,
      mode,
      packing,
      width,
      height,
      matrix,
      primaries,
      transfer,
      frames,
      bytes,
      resize,
      kernels,
      problems,
    },
    () =>
      `${output}: ${counted(frames, 'frame')} of ${mode}, as ${width}×${height} ${packing}${signal}`,
  );
}

async function toStandardOutput(frames: AsyncIterable<Buffer>, { json }: Options): Promise<void> {
  if (json || process.stdout.isTTY) {
    throw new InputError({
      message: `Frames cannot go to standard output ${json ? 'together with --json' : 'on a terminal'}.`,
      remedy: 'Name a file with -o.',
    });
  }
  for await (const frame of frames) await new Promise((done) => process.stdout.write(frame, done));
}
