import type { en } from './en.js';
import type { Template } from './fill.js';

type English = typeof en;
export type Group = keyof English;

/** {a}, {vote} and the like stand for the captions, and may be used in any other text. */
export type CaptionName = keyof English['caption'];

type NamesIn<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? Name | NamesIn<Rest>
  : never;

type Holding<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? `${string}{${Name}}${string}` & Holding<Rest>
  : string;

/** It does not compile without every word, and every placeholder of each. */
export type Translation = { [G in Group]: { [K in keyof English[G]]: Holding<English[G][K]> } };

type Ready<Names extends string> = [Names] extends [never] ? string : Template<Names>;

/** What viewers read, as plain JSON. The captions are filled in, and the rest is left to `fill`. */
export type Words = {
  /** A BCP 47 tag, such as "de-CH". */
  language: string;
} & {
  [G in Group]: { [K in keyof English[G]]: Ready<Exclude<NamesIn<English[G][K]>, CaptionName>> };
};

/** Texts by keys such as "keypad.seat". */
export type Texts = Record<string, string>;
