/** A text with places for values, as in "Seat {seat}". `Names` exists only for the compiler. */
export type Template<Names extends string> = string & { readonly names: Names[] };

const placeholder = /\{(\w+)\}/g;

export const placeholdersIn = (text: string): string[] => [
  ...new Set(Array.from(text.matchAll(placeholder), ([, name]) => name!)),
];

/** Places that have no value stay. A value is never searched for places of its own. */
export const fillSome = (text: string, values: Record<string, string | number>): string =>
  text.replace(placeholder, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );

export const fill: <Names extends string>(
  template: Template<Names>,
  values: Record<NoInfer<Names>, string | number>,
) => string = fillSome;

/** Japanese and Chinese put no space after a full stop. */
export const sentences = (...texts: string[]): string =>
  texts.reduce((all, text) => `${all}${/[。！？]$/.test(all) ? '' : ' '}${text}`);
