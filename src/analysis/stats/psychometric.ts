import { inverse, Matrix } from 'ml-matrix';
import { alpha, criticalT, normalAt, normalBelow } from './distributions.js';
import { groupBy } from '../group.js';
import { mean, sampleSd } from './moments.js';
import { sum } from '../../common/numbers.js';

export interface Answer {
  viewer: string;
  x: number;
  correct: boolean;
}

/** The share correct is 0.5 + (0.5 − lapses) · Φ(intercept + slope · x). */
export interface Curve {
  intercept: number;
  slope: number;
}

export interface PsychometricFit extends Curve {
  /** Where 75% are correct, and the half-width of its 95% interval. */
  threshold: number;
  ci95: number;
}

/** Wrong keys. Without them, one slip at an obvious level would flatten the whole curve. */
const lapses = 0.01;
/** A weak pull on the standardised parameters, which keeps them finite for a perfect step. */
const ridge = 0.02;

export const shareCorrect = ({ intercept, slope }: Curve, x: number): number =>
  0.5 + (0.5 - lapses) * normalBelow(intercept + slope * x);

/** By maximum likelihood. The answers need at least two values of x. */
export function fitPsychometric(answers: readonly Answer[]): PsychometricFit {
  const xs = answers.map(({ x }) => x);
  const [centre, spread] = [mean(xs), sampleSd(xs)];
  const scaled = answers.map((answer) => ({ ...answer, x: (answer.x - centre) / spread }));
  const levels = levelsOf(scaled);
  // The guessing floor can give the likelihood a peak for each direction.
  const curve = [-1, 1]
    .map((slope) => climb(levels, { intercept: 0, slope }))
    .reduce((a, b) => (likelihood(levels, b) > likelihood(levels, a) ? b : a));
  const at = (normalAt(0.25 / (0.5 - lapses)) - curve.intercept) / curve.slope;
  return {
    intercept: curve.intercept - (curve.slope * centre) / spread,
    slope: curve.slope / spread,
    threshold: centre + at * spread,
    ci95: intervalOf(scaled, curve, at) * spread,
  };
}

export interface Level {
  x: number;
  n: number;
  correct: number;
}

export const levelsOf = (answers: readonly Answer[]): Level[] =>
  [...groupBy(answers, ({ x }) => x)]
    .map(([x, all]) => ({ x, n: all.length, correct: all.filter((t) => t.correct).length }))
    .sort((a, b) => a.x - b.x);

function likelihood(levels: Level[], curve: Curve): number {
  const terms = levels.map(({ x, n, correct }) => {
    const p = shareCorrect(curve, x);
    return correct * Math.log(p) + (n - correct) * Math.log(1 - p);
  });
  return sum(terms) - (ridge / 2) * (curve.intercept ** 2 + curve.slope ** 2);
}

function derivatives(levels: Level[], curve: Curve): { gradient: Matrix; information: Matrix } {
  const [gradient, information] = [Matrix.zeros(2, 1), Matrix.eye(2).mul(ridge)];
  for (const { x, n, correct } of levels) {
    const [p, z] = [shareCorrect(curve, x), curve.intercept + curve.slope * x];
    const rise = ((0.5 - lapses) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    const along = Matrix.columnVector([rise, rise * x]);
    gradient.add(Matrix.mul(along, (correct - n * p) / (p * (1 - p))));
    information.add(along.mmul(along.transpose()).mul(n / (p * (1 - p))));
  }
  return { gradient, information };
}

/** Fisher scoring, with each step halved until it goes uphill. */
function climb(levels: Level[], start: Curve): Curve {
  let curve = start;
  for (let round = 0; round < 100; round++) {
    const { gradient, information } = derivatives(levels, curve);
    gradient.sub(Matrix.columnVector([curve.intercept, curve.slope]).mul(ridge));
    const step = inverse(information).mmul(gradient);
    const height = likelihood(levels, curve);
    const moved = (): Curve => ({
      intercept: curve.intercept + step.get(0, 0),
      slope: curve.slope + step.get(1, 0),
    });
    while (step.norm() > 1e-7 && likelihood(levels, moved()) <= height) step.div(2);
    if (step.norm() <= 1e-7) break;
    curve = moved();
  }
  return curve;
}

/** By the delta method. Viewers differ, so the variance between them is used where it is larger. */
function intervalOf(answers: Answer[], curve: Curve, threshold: number): number {
  const direction = Matrix.rowVector([1, threshold]).div(curve.slope);
  const influence = direction.mmul(inverse(derivatives(levelsOf(answers), curve).information));
  const modelled = influence.mmul(direction.transpose()).get(0, 0);
  const pulls = [...groupBy(answers, ({ viewer }) => viewer).values()].map((own) =>
    influence.mmul(derivatives(levelsOf(own), curve).gradient).get(0, 0),
  );
  if (pulls.length < 2) return normalAt(1 - alpha / 2) * Math.sqrt(modelled);
  const between = pulls.length * sampleSd(pulls) ** 2;
  return criticalT(alpha / 2, pulls.length - 1) * Math.sqrt(Math.max(modelled, between));
}
