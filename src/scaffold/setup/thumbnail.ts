import { buffer } from 'node:stream/consumers';
import { InputError } from '../../common/problem.js';
import { openClip } from '../../media/clip.js';
import { isCompressed, playablePath } from '../../media/prepared.js';
import { inputArguments, probeVideo } from '../../media/probe.js';
import { pipeProgram } from '../../media/run-program.js';
import { filesOf } from '../../media/sequence.js';
import { createFrameSource } from '../../picture/frame-source.js';
import type { FrameSource } from '../../picture/frames.js';
import { loneGeometry } from '../../picture/render-clip.js';
import type { ClipSpec } from '../../video/clip.js';
import { modeNamed } from '../../video/modes.js';
import { perSecond } from '../../video/rate.js';
import { resizeOf } from '../../video/resize.js';
import { signalOf } from '../../video/signal.js';
import { checkNotHidden, readable, type Surroundings } from './bounds.js';
import type { Answered, ClipView } from './schemas.js';

export async function thumbnailOf(
  clip: ClipView,
  around: Surroundings,
): Promise<Answered<'thumbnail'>> {
  const named = readable(around, clip.path);
  checkNotHidden(around, [named]);
  const path = await playablePath(named);
  const files = filesOf(path).map((file) => readable(around, file));
  const jpeg = await (isCompressed(path)
    ? fromFfmpeg(files[files.length >> 1]!)
    : asPlayed({ ...clip, path }));
  return { jpeg: jpeg.toString('base64') };
}

let frames: FrameSource | undefined;

/** Through the picture path, so that a raw file with the wrong format looks as wrong as it would on screen. */
async function asPlayed(spec: ClipSpec): Promise<Buffer> {
  const clip = openClip(spec);
  const geometry = loneGeometry(modeNamed('720p50', signalOf(clip)), 'v210');
  const resize = resizeOf('bilinear', clip, undefined, geometry.mode);
  frames ??= createFrameSource({ workers: 1 });
  const picture = { kind: 'clip', clip: { ...spec, resize }, frame: clip.frames >> 1 } as const;
  const frame = await frames.render(picture, geometry);
  return frames.preview(frame, geometry).finally(() => frame.release());
}

async function fromFfmpeg(file: string): Promise<Buffer> {
  const { expectedFrames, rate } = await probeVideo(file);
  const middle = (expectedFrames >> 1) / perSecond(rate);
  // A bare stream cannot always be sought in.
  for (const seek of [['-ss', middle.toFixed(3)], []]) {
    let jpeg = Buffer.alloc(0);
    const input = ['-nostdin', '-v', 'error', '-threads', '1', ...seek, ...inputArguments(file)];
    const output = ['-map', '0:v:0', '-frames:v', '1', '-vf', 'scale=320:320/dar', '-q:v', '4'];
    await pipeProgram('ffmpeg', [...input, ...output, '-f', 'mjpeg', 'pipe:1'], async (pipe) => {
      jpeg = await buffer(pipe);
    });
    if (jpeg.length > 0) return jpeg;
  }
  const remedy = 'Copy or encode the file again.';
  throw new InputError({ file, message: 'ffmpeg gives no picture of this file.', remedy });
}
