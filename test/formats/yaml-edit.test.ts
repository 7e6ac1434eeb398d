import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { decodeText } from '../../src/common/files.js';
import { editYaml } from '../../src/formats/yaml/edit.js';
import { parseYaml } from '../../src/formats/yaml/read.js';
import { savedLike } from '../../src/formats/yaml/saved-like.js';

const edit = (text, ...changes) => editYaml(text, 'a.yaml', changes);
const set = (path, value) => ({
  path: path.split('.').map((it) => (/^\d/.test(it) ? +it : it)),
  value,
});

describe('a change to a YAML text', () => {
  it.each([
    ['a:   1   # one\nb: 007\n', set('a', 2), 'a: 2   # one\nb: 007\n'],
    ['a: # none yet\nb: 1', set('a', 'x'), 'a: x # none yet\nb: 1'],
    ['a: 1\n\n# last\n', set('b.c', [1]), 'a: 1\nb:\n  c: [ 1 ]\n\n# last\n'],
    ['a: 1', set('b', 'x\n\ny'), 'a: 1\nb: |-\n  x\n\n  y'],
    ['a: x # why\nb: 1\n', set('a', 'x\ny'), 'a: |- # why\n  x\n  y\nb: 1\n'],
    ['a: > # why\n  # text\n  y\nb: 1\n', set('a', 'z'), '# why\na: z\nb: 1\n'],
    ['a: 1 # why\nb: 2\n', set('a'), '# why\nb: 2\n'],
    ['a: 1\nb: 2', set('b'), 'a: 1'],
    [
      'a:\n  - x\n\t- b: 1\n    c: 2\n',
      { from: ['a', 1], path: ['t'] },
      'a:\n  - x\nt:\n  - b: 1\n    c: 2\n',
    ],
    ['a: [x, y, z] # all\n', set('a.1'), 'a: [x, z] # all\n'],
    ['a:\n  # all\n  - x # ex\n  - y\n', set('a.0'), 'a:\n  # all\n  - y\n'],
    [
      'a:\n  - x # ex\n  - y\nb: [z]\n',
      { from: ['a', 0], path: ['b'] },
      'a:\n  # ex\n  - y\nb: [z, x]\n',
    ],
    ['a: [x, y,]\n', set('a.1'), 'a: [x,]\n'],
    ['a: [x]\n', set('a.1', 'p, q'), 'a: [x, "p, q"]\n'],
    ['a: []\n', set('a.0', { b: 1 }), 'a:\n  - { b: 1 }\n'],
    ['a:\n- x\nb: 1\n', set('a.0'), 'a: []\nb: 1\n'],
    ['a:\n  - b: 1\n    c: 2\n', set('a.0.b'), 'a:\n  - c: 2\n'],
    ['a:\n  - b: 1\n', set('a.0.c', 2), 'a:\n  - b: 1\n    c: 2\n'],
    ['a:\n  - x # ex\n  - y\n  - z\n', set('a', ['x', 'w']), 'a:\n  - x # ex\n  - w\n'],
    ['{"a": 1}', set('b', 'x'), '{"a": 1, b: x}'],
    ['a: &n x\nb: *n\n', set('a', 'y'), 'a: &n y\nb: *n\n'],
    ['a: &n x\nb: *n\n', set('b', 'y'), 'a: &n x\nb: y\n'],
    ['a: &n {c: 1}\nb: *n\n', set('b.d', 2), 'a: &n {c: 1}\nb: { c: 1, d: 2 }\n'],
    ['a: &n\n  c: 1\nb:\n  <<: *n\n', set('b.c', 2), 'a: &n\n  c: 1\nb:\n  <<: *n\n  c: 2\n'],
    ['a: {source}/x.y4m\nb: “x”\nc: 1\n', set('c', 2), 'a: {source}/x.y4m\nb: “x”\nc: 2\n'],
    ['a:\n\tb:\u200b 1 # x\n\tc: 2\n', set('a', { b: 3, d: 4 }), 'a:\n\tb: 3 # x\n\td: 4\n'],
    ['```yaml\na: 1\n```\n', set('b', 2), '```yaml\na: 1\nb: 2\n```\n'],
  ])('touches nothing else in %j', (before, change, after) => {
    expect(edit(before, change)).toBe(after);
  });

  it('moves an item with its comments and its anchor, there and back', () => {
    const text = 'a:\n  - x\n  # short\n  - &y\n    name: y # why\n    b: 1\nc: 1\n';
    const moved = edit(text, { from: ['a', 1], path: ['t', 'a'] });
    expect(moved).toBe(
      'a:\n  - x\nc: 1\nt:\n  a:\n    # short\n    - &y\n      name: y # why\n      b: 1\n',
    );
    expect(edit(moved, { from: ['t', 'a', 0], path: ['a'] }, set('t'))).toBe(text);
    expect(edit('a: [x, y]\n', { from: ['a', 0], path: ['t'] })).toBe('a: [y]\nt: [ x ]\n');
  });

  it.each([
    ['a: &n x\nb: *n\n', set('a'), 'line 1'],
    ['a: 1\nb:\n  - &n x\n  - *n\n', { from: ['b', 0], path: ['c'] }, 'line 3'],
  ])('is refused where it would break %j', (text, change, line) => {
    expect(() => edit(text, change)).toThrow(`a.yaml, ${line}: This cannot be changed`);
  });

  it('keeps any text as that text, for our reader and for another', () => {
    const pieces = [
      ...' \n\t#:-,\\"\'“”{}[]&*!|>%@`\u00a0\u3000\u200b\u2028\u0085\0',
      '---',
      '```',
    ];
    const words = ['{source}', 'true', '007', 'null', '=1+1', '<b>', 'a.pdf', 'n', '同意', '😀'];
    const texts = fc.array(fc.constantFrom(...pieces, ...words), { maxLength: 6 });
    const check = (parts) => {
      const text = parts.join('');
      const changes = ['a', 'b.1', 'c.0', 'd.e'].map((path) => set(path, text));
      const edited = edit('a: 1 # x\nb: [1]\nc:\n  - 1\n', ...changes);
      const wanted = { a: text, b: [1, text], c: [text], d: { e: text } };
      expect(parseYaml(edited, 'a.yaml', z.unknown())).toEqual(wanted);
      expect(parse(edited)).toEqual(wanted);
    };
    fc.assert(fc.property(texts, check), { numRuns: 150, seed: 1 });
  });
});

describe('a text that replaces a file', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  it.each([
    ['CRLF and a mark', (it) => Buffer.from(`\ufeff${it.replaceAll('\n', '\r\n')}`)],
    ['CR', (it) => Buffer.from(it.replaceAll('\n', '\r'))],
    ['mixed line ends', (it) => Buffer.from(it.replace('\n', '\r\n'))],
    ['UTF-16LE', utf16],
    ['UTF-16BE', (it) => utf16(it).swap16()],
    ['Windows-1252', (it) => Buffer.from(it.replace('€', '\x80'), 'latin1')],
  ])('is saved as that was, with %s', (_, save) => {
    const old = save('a: é€\nb: 1\nc: 1\n');
    const text = edit(decodeText(old), set('b', 2), set('d', 'ü'));
    expect(savedLike(text, old)).toEqual(save('a: é€\nb: 2\nc: 1\nd: ü\n'));
    expect(decodeText(savedLike('a: 同意\n', old))).toBe('a: 同意\n');
  });
});
