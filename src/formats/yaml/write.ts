import { Document, isMap, isScalar, stringify, visit } from 'yaml';

/** A short entry goes on one line, as people write designs. */
export function toYaml(fields: object): string {
  const document = new Document(fields, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node) {
      const simple = node.items.every((item) =>
        isScalar(isMap(node) ? (item as { value: unknown }).value : item),
      );
      const json = JSON.stringify(node);
      if (simple && node !== document.contents && json.length < 90 && !json.includes('\\n'))
        node.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}

/** A way to write a value: what follows its colon or its dash, and then any further lines. */
export type Spelling = (value: unknown, place: 'key' | 'item' | 'flow') => string[];

const readable: Spelling = (value, place) => {
  if (place !== 'flow') {
    const text = place === 'key' ? toYaml({ k: value }).slice(2) : toYaml([value]).slice(1);
    return text.replace(/^ |\n$/g, '').split('\n');
  }
  const text = stringify([value], { collectionStyle: 'flow', lineWidth: 0 }).slice(2, -3);
  return text.includes('\n') ? escaped(value, place) : [text];
};

const code = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The reader repairs odd spaces, curly quotes and backslashes, but never touches a \u escape. */
const escaped: Spelling = (value) => [
  JSON.stringify(value)
    .replace(/\\./g, (pair) => (pair === '\\u' ? pair : code(JSON.parse(`"${pair}"`) as string)))
    .replace(/[^\S ]|[\x7f-\x9f\u200b]/g, code),
];

/** In the order to try them in. */
export const spellings = [readable, escaped];
