import { sum } from '../common/numbers.js';
import type { Problem } from '../common/problem.js';
import type { PlaneErrors } from './frame-errors.js';

export interface PlanePsnr {
  y: number;
  cb: number;
  cr: number;
}

/** All in dB. A figure is Infinity where a plane is identical to the reference's. */
export interface Psnr {
  /** The mean of the frames' weighted PSNRs. */
  psnr: number;
  /** The same, over the frames where it is finite. Infinity if there is none. */
  finitePsnr: number;
  infiniteFrames: number;
  /** As ffmpeg gives it: of the whole clip's mean squared error, against the largest code. */
  planes: PlanePsnr;
  /** `frame` counts from 1. */
  frames: ({ frame: number; psnr: number } & PlanePsnr)[];
}

const decibels = (ratio: number): number => 10 * Math.log10(ratio);
const mean = (values: number[]): number => sum(values) / values.length;

/** Equation 1 of Libert et al., with 10 · log₁₀, which is what the paper's own figures fit. */
function weighted([y, cb, cr]: PlaneErrors, depth: number): number {
  const ratio = (0.5 * 235 ** 2) / y! + (0.25 * 240 ** 2) / cb! + (0.25 * 240 ** 2) / cr!;
  return decibels(ratio * 4 ** (depth - 8));
}

function perPlane(errors: PlaneErrors, depth: number): PlanePsnr {
  const [y, cb, cr] = errors.map((error) => decibels((2 ** depth - 1) ** 2 / error));
  return { y: y!, cb: cb!, cr: cr! };
}

export function psnrOf(errors: readonly PlaneErrors[], depth: number): Psnr {
  const frames = errors.map((planes, index) => ({
    frame: index + 1,
    psnr: weighted(planes, depth),
    ...perPlane(planes, depth),
  }));
  const finite = frames.map(({ psnr }) => psnr).filter(Number.isFinite);
  const finitePsnr = finite.length > 0 ? mean(finite) : Infinity;
  const pooled = [0, 1, 2].map((plane) => mean(errors.map((planes) => planes[plane]!)));
  return {
    psnr: finite.length === frames.length ? finitePsnr : Infinity,
    finitePsnr,
    infiniteFrames: frames.length - finite.length,
    planes: perPlane(pooled, depth),
    frames,
  };
}

export const formatDecibels = (value: number): string =>
  Number.isFinite(value) ? `${value.toFixed(2)} dB` : 'infinite';

/** For the commands that aim at a PSNR, which they take over the finite frames alone. */
export function leftOutNotes({ infiniteFrames, frames }: Psnr, file: string): Problem[] {
  if (infiniteFrames === 0 || infiniteFrames === frames.length) return [];
  const which = `${infiniteFrames} of the ${frames.length} frames have a plane identical to the reference's`;
  const message = `${which}, so their PSNR is infinite. The figure is the mean of the others.`;
  return [{ severity: 'note', file, message }];
}
