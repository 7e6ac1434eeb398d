export type Key = string | number;

export const valueAt = (values: unknown, path: Key[]): unknown =>
  path.reduce<unknown>(
    (holder, key) =>
      holder && typeof holder === 'object' && Object.hasOwn(holder, key)
        ? (holder as Record<Key, unknown>)[key]
        : undefined,
    values,
  );

/** A copy with a value put in or, if it is undefined, taken out. A number is a place in a list. */
export function withValue(values: unknown, [key, ...rest]: Key[], value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(valueAt(values, [key]), rest, value);
  if (typeof key === 'number') {
    const items = Array.isArray(values) ? (values as unknown[]) : [];
    return items.toSpliced(key, 1, ...(inner === undefined ? [] : [inner]));
  }
  const keys = typeof values === 'object' && !Array.isArray(values) ? values : {};
  const entries = Object.entries({ ...keys, [key]: inner });
  return Object.fromEntries(entries.filter(([, it]) => it !== undefined));
}
