import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { fitLine } from './correlation.js';
import { mean, sampleSd } from './moments.js';
import { least, most, sum } from '../../common/numbers.js';

/** y = b2 + (b1 − b2) / (1 + exp(−(x − b3) / b4)). */
export type Logistic = Record<'b1' | 'b2' | 'b3' | 'b4', number>;

const rise = (x: number, middle: number, width: number): number =>
  1 / (1 + Math.exp((middle - x) / width));

export const logisticAt = ({ b1, b2, b3, b4 }: Logistic, x: number): number =>
  b2 + (b1 - b2) * rise(x, b3, b4);

/**
 * By least squares. Both x and y must vary. Only the middle and the width are searched for, since
 * the ends then follow from a straight line; and from several starts, since there are local minima.
 */
export function fitLogistic(x: number[], y: number[]): Logistic {
  const [centre, spread, size] = [mean(x), sampleSd(x), sampleSd(y)];
  const data = { x: x.map((it) => (it - centre) / spread), y: y.map((it) => it / size) };
  const [low, high] = [least(data.x), most(data.x)];
  const shaped = ([b3, logWidth]: number[]): Logistic => {
    const b4 = Math.exp(logWidth!);
    const { slope, offset } = fitLine(
      data.x.map((it) => rise(it, b3!, b4)),
      data.y,
    );
    const b2 = offset ?? mean(data.y);
    return { b1: b2 + (slope ?? 0), b2, b3: b3!, b4 };
  };
  const curveOf = (shape: number[]): ((x: number) => number) =>
    logisticAt.bind(null, shaped(shape));
  const errorOf = (shape: number[]): number => {
    const curve = curveOf(shape);
    return sum(data.x.map((it, i) => (curve(it) - data.y[i]!) ** 2));
  };
  const best = (shapes: number[][]): number[] =>
    shapes.map((shape) => ({ shape, error: errorOf(shape) })).sort((a, b) => a.error - b.error)[0]!
      .shape;
  const middles = Array.from({ length: 13 }, (_, i) => low + ((high - low) * (i - 1)) / 10);
  const fits = [-2, -1, 0, 1].map(
    (logWidth) =>
      levenbergMarquardt(data, curveOf, {
        initialValues: best(middles.map((middle) => [middle, logWidth])),
        // Beyond these, the curve over the data is a step, a line or an exponential already.
        minValues: [low - 30, -4],
        maxValues: [high + 30, 5],
        gradientDifference: 1e-5,
        centralDifference: true,
        errorTolerance: 1e-14,
        maxIterations: 60,
      }).parameterValues,
  );
  const { b1, b2, b3, b4 } = shaped(best(fits));
  return { b1: b1 * size, b2: b2 * size, b3: centre + b3 * spread, b4: b4 * spread };
}
