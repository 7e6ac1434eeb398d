import { frameBytes } from '../video/modes.js';
import type { KernelMemory } from '../common/wasm.js';
import { burnInTile, captionTile } from './caption.js';
import { forgetClips } from './clip-cache.js';
import { clipForeground } from './clip-foreground.js';
import type { Outcome, PaintJob } from './jobs.js';
import { drawPattern } from './patterns/index.js';
import { previewJpeg } from './preview.js';
import { Raster, tiled, type Foreground } from './raster.js';
import { ringTile } from './ring.js';
import type { Workspace } from './workspace.js';

type PictureJob = Extract<PaintJob, { kind: 'picture' }>;

export function runJob(space: Workspace, memory: KernelMemory, job: PaintJob): Outcome {
  const { address, geometry } = job;
  const bytes = frameBytes(geometry.mode, geometry.packing);
  const end = Math.max(address, job.kind === 'burn-in' ? job.original : 0) + bytes;
  // Another thread has grown the memory. Growing by nothing brings this thread's view up to date.
  if (memory.buffer.byteLength < end) memory.grow(0);
  if (job.kind === 'picture') return paintPicture(space, job);
  if (job.kind === 'preview') {
    return { jpeg: previewJpeg(new DataView(memory.buffer, address, bytes), geometry) };
  }
  space.kernels.copy(job.original, address, bytes);
  space.use(() => {
    new Raster(space, geometry, address).paintTiles([burnInTile(space, job.text, geometry)]);
  });
  return {};
}

function paintPicture(space: Workspace, job: PictureJob): Outcome {
  const { picture, geometry, address } = job;
  switch (picture.kind) {
    case 'flat':
      space.use(() => new Raster(space, geometry, address).paintFlat(picture.level));
      return {};
    case 'caption':
      return paintOnGrey(space, job, () => tiled([captionTile(space, picture, geometry)]));
    case 'ring':
      return paintOnGrey(space, job, () => tiled([ringTile(space, picture, geometry)]));
    case 'pattern': {
      const painter = drawPattern(picture.name, picture.frame, geometry);
      space.use(() => new Raster(space, geometry, address).paintRows(painter));
      return {};
    }
    default: {
      const foreground = (): Foreground => clipForeground(space, picture, geometry);
      try {
        return paintOnGrey(space, job, foreground);
      } catch {
        forgetClips();
        return paintOnGrey(space, { ...job, surround: undefined }, foreground);
      }
    }
  }
}

function paintOnGrey(space: Workspace, job: PictureJob, make: () => Foreground): Outcome {
  const { mode, packing, window } = job.geometry;
  return space.use(() => {
    const foreground = make();
    const raster = new Raster(space, job.geometry, job.address);
    const surround = JSON.stringify([mode, packing, window, foreground.rects]);
    const area = foreground.rects.reduce((sum, rect) => sum + rect.width * rect.height, 0);
    if (surround !== job.surround && area < mode.width * mode.height) raster.paintFlat('grey');
    foreground.paintOn(raster);
    return { surround };
  });
}
