import { inverse, Matrix, QrDecomposition } from 'ml-matrix';
import { sum } from '../common/numbers.js';
import { tCdf, tQuantile } from '../common/bundled/stdlib.js';

export interface Point {
  x: number;
  y: number;
}

/** The coefficient of an orthonormal polynomial, with its t-test. Order 0 is the mean of y. */
export interface Term {
  order: number;
  value: number;
  standardError: number;
  /** Null where the fit is exact, and leaves no error to test against. */
  t: number | null;
  p: number | null;
}

export interface Prediction {
  value: number;
  standardError: number;
  /** The 95% confidence bounds of the fitted curve. */
  low: number;
  high: number;
}

export interface PolynomialFit {
  order: number;
  terms: Term[];
  /** The same curve in plain powers of x, from x⁰ up. */
  powers: number[];
  residualError: number;
  degreesOfFreedom: number;
  at(x: number): Prediction;
}

const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]!));

/** The highest order that these points can fit with an error left over to test against. */
export const highestOrder = (points: readonly Point[]): number =>
  Math.min(points.length - 2, new Set(points.map(({ x }) => x)).size - 1);

/** Least squares on orthonormal polynomials, whose terms can each be tested alone. */
export function fitPolynomial(points: readonly Point[], order: number): PolynomialFit {
  const n = points.length;
  const centre = sum(points.map(({ x }) => x)) / n;
  const powersAt = (x: number): number[] =>
    Array.from({ length: order + 1 }, (_, power) => (x - centre) ** power);
  const upper = new QrDecomposition(points.map(({ x }) => powersAt(x))).upperTriangularMatrix;
  // Column k is polynomial k in powers of (x − centre), with its highest power made positive.
  const basis = inverse(upper).mulRowVector(upper.diag().map(Math.sign));
  const basisAt = (x: number): number[] => Matrix.rowVector(powersAt(x)).mmul(basis).to1DArray();
  const values = Matrix.rowVector(points.map(({ y }) => y))
    .mmul(new Matrix(points.map(({ x }) => basisAt(x))))
    .to1DArray();

  const degreesOfFreedom = n - order - 1;
  const residuals = points.map(({ x, y }) => y - dot(values, basisAt(x)));
  const residualError = Math.sqrt(dot(residuals, residuals) / degreesOfFreedom);
  return {
    order,
    terms: values.map((value, k) => {
      const scale = k === 0 ? Math.sqrt(n) : 1;
      return testTerm(k, value / scale, residualError / scale, degreesOfFreedom);
    }),
    powers: uncentre(basis.mmul(Matrix.columnVector(values)).to1DArray(), centre),
    residualError,
    degreesOfFreedom,
    at(x) {
      const row = basisAt(x);
      const value = dot(values, row);
      const standardError = residualError * Math.sqrt(dot(row, row));
      const margin = tQuantile(0.975, degreesOfFreedom) * standardError;
      return { value, standardError, low: value - margin, high: value + margin };
    },
  };
}

function testTerm(order: number, value: number, standardError: number, freedom: number): Term {
  const t = standardError > 0 ? value / standardError : null;
  return { order, value, standardError, t, p: t === null ? null : 2 * tCdf(-Math.abs(t), freedom) };
}

/** From powers of (x − centre) to powers of x, by Horner's rule. */
function uncentre(centred: number[], centre: number): number[] {
  return centred.reduceRight<number[]>(
    (powers, next) => [next, ...powers].map((value, i) => value - centre * (powers[i] ?? 0)),
    [],
  );
}

/** The highest order whose last term is significant at 5%, or else the straight line. */
export const bestFit = (fits: readonly PolynomialFit[]): PolynomialFit =>
  fits.findLast(({ terms }) => (terms.at(-1)!.p ?? 1) < 0.05) ?? fits[0]!;
