/**
 * Summed about the first value, so that equal values have exactly that mean and no spread. Whole
 * marks are rounded only once, so that equal means tie in a ranking.
 */
export function mean(values: readonly number[]): number {
  const first = values[0]!;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i]! - first;
  return total === 0 ? first : (first * values.length + total) / values.length;
}

export const meanOrNull = (values: readonly number[]): number | null =>
  values.length > 0 ? mean(values) : null;

export function centralMoment(values: readonly number[], order: 2 | 4): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const square = (values[i]! - centre) * (values[i]! - centre);
    total += order === 2 ? square : square * square;
  }
  return total / values.length;
}

export const sampleSd = (values: readonly number[]): number =>
  Math.sqrt((centralMoment(values, 2) * values.length) / (values.length - 1));

export const varies = (values: readonly number[]): boolean =>
  values.some((value) => value !== values[0]);

export function covariance(x: readonly number[], y: readonly number[]): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i]! - meanX) * (y[i]! - meanY);
  return total / x.length;
}

/** Null if either side never varies. */
export function pearson(x: readonly number[], y: readonly number[]): number | null {
  const spread = Math.sqrt(centralMoment(x, 2) * centralMoment(y, 2));
  return spread > 0 ? Math.max(-1, Math.min(1, covariance(x, y) / spread)) : null;
}
