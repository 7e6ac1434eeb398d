import { diffArrays } from 'diff';
import { decodeBytes, encodingOf } from '../../common/files.js';

/** A text as bytes, with the encoding, byte order mark and line ends of the file that it replaces. */
export function savedLike(text: string, old: Uint8Array): Buffer {
  const whole = withLineEnds(text, decodeBytes(old));
  const marked = /^(efbbbf|fffe|feff)/.test(Buffer.from(old.subarray(0, 3)).toString('hex'));
  const mark = marked ? '\ufeff' : '';
  const encoding = encodingOf(old);
  if (encoding === 'utf-8') return Buffer.from(mark + whole);
  // With the mark, Windows editors notice that the file has outgrown their code page.
  if (encoding === 'windows-1252') return asWindows1252(whole) ?? Buffer.from(`\ufeff${whole}`);
  const bytes = Buffer.from(mark + whole, 'utf16le');
  return encoding === 'utf-16le' ? bytes : bytes.swap16();
}

/** A line that is kept keeps its own end. A new one gets the commonest. */
function withLineEnds(text: string, old: string): string {
  const ends = old.match(/\r\n?|\n/g) ?? [];
  const count = (end: string): number => ends.filter((it) => it === end).length;
  const usual = ['\n', '\r\n', '\r'].sort((a, b) => count(b) - count(a))[0]!;
  const lines = text.split('\n');
  const parts = diffArrays(old.split(/\r\n?|\n/), lines, { maxEditLength: 2000 }) ?? [];
  let at = 0;
  const kept = parts.flatMap(({ added, removed, value }) => {
    const own = value.map(() => (added ? undefined : ends[at++]));
    return removed ? [] : own;
  });
  return lines.map((line, i) => (i === 0 ? '' : (kept[i - 1] ?? usual)) + line).join('');
}

function asWindows1252(text: string): Buffer | undefined {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const characters = decodeBytes(all, 'windows-1252');
  const bytes = [...text].map((character) => characters.indexOf(character));
  return bytes.includes(-1) ? undefined : Buffer.from(bytes);
}
