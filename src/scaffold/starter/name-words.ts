/** A word of a clip's path, between separators such as "_" and "/". */
export interface Word {
  /** In lower case. */
  text: string;
  start: number;
  end: number;
  /** Which part of the path it is in, from 0. */
  part: number;
  /** It tells of the size, rate or pixel format. */
  format: boolean;
}

const formatWord =
  /^(\d{2,4}x\d{2,4}([pi][\d.]*)?|yuvj?4\d\dp?(\d+(le|be)?)?|[ip]?4[24][024]p?|uyvy422|yuyv422|nv12|p[02]1[026](le)?|[\d.]+(fps|hz)|(8|10|12|16)b(its?)?|(2160|1440|1080|720|576|540|486|480|432|360|288|270|240|180|144)[pi][\d.]*|[q4]?cif|bt(601|709)|(video|full)range)$/;

/** It tells the size of the picture, which in a ladder is what tells the conditions apart. */
export const isSizeWord = ({ text }: Word): boolean =>
  /^(\d{2,4}x\d{2,4}|\d{3,4}[pi]|\d\dp$)/.test(text);

export const isReferenceWord = ({ text }: Word): boolean =>
  /^(refs?|references?|orig?|org|originals?|pristine|src|sources?|masters?|hrc0+|uncompressed|lossless)$/.test(
    text,
  );

/** It would fit any clip, so it names neither a source nor a condition. */
export const isFiller = ({ text }: Word): boolean =>
  /^(clips?|videos?|sequences?|frames|dpx|y4m|yuv|dis|distorted|(en|de)?coded|encodes|dec|pvs|processed|tests?)$/.test(
    text,
  );

export const looksLikeCondition = ({ text }: Word): boolean =>
  codecIn(text) !== undefined ||
  bitRateIn(text) !== undefined ||
  /^(qp|crf|cq|q|hrc|level|br)[\d.]*$|^(low|mid|medium|high)$/.test(text);

export function wordsOf(stem: string): Word[] {
  const words: Word[] = [];
  // A point between figures, or in "H.264", stays within its word.
  for (const match of stem.matchAll(/(?:[^/_\-. ]|(?<=\d|\bh|_h)\.(?=\d))+/gi)) {
    const text = match[0].toLowerCase();
    const part = stem.slice(0, match.index).split('/').length - 1;
    const rateAfterSize = /^\d+x\d+$/.test(words.at(-1)?.text ?? '') && usualRate.test(text);
    const format = formatWord.test(text) || rateAfterSize;
    words.push({ text, start: match.index, end: match.index + match[0].length, part, format });
  }
  return words;
}

const usualRate = /^(15|20|23\.976|23\.98|24|25|29\.97|30|50|59\.94|60)$/;

/** The words as the path spells them. Stretches that lie apart are joined by hyphens. */
export function spell(stem: string, words: Word[]): string {
  const stretches: string[] = [];
  words.forEach((word, i) => {
    const before = words[i - 1];
    const joined =
      before?.part === word.part && /^[_\-. ]+$/.test(stem.slice(before.end, word.start));
    stretches.push(
      joined
        ? stretches.pop() + stem.slice(before.end, word.end)
        : stem.slice(word.start, word.end),
    );
  });
  const repeated = (text: string, i: number): boolean =>
    stretches.some((other, j) => (other === text ? j < i : other.startsWith(`${text}_`)));
  return stretches.filter((text, i) => !repeated(text, i)).join('-');
}

const codecs: [RegExp, string][] = [
  [/(?<![a-z\d])(lib)?([hx]\.?264|avc)(?![a-z])/i, 'AVC'],
  [/(?<![a-z\d])(lib)?([hx]\.?265|hevc)(?![a-z])/i, 'HEVC'],
  [/(?<![a-z\d])([hx]\.?266|vvc)(?![a-z])/i, 'VVC'],
  [/(?<![a-z\d])(svt)?av1(?![a-z\d])/i, 'AV1'],
  [/(?<![a-z\d])vp9(?![a-z\d])/i, 'VP9'],
  [/(?<![a-z\d])mpeg-?2(?![\d])/i, 'MPEG-2'],
  [/(?<![a-z\d])(jpeg-?2000|j2k)/i, 'JPEG 2000'],
];

export const codecIn = (name: string): string | undefined =>
  codecs.find(([pattern]) => pattern.test(name))?.[1];

/** As in 768k, 2.5M, 0_5M, 0p5M, 1M5 and 2,5 Mbps. Beside a codec, a bare number is in kb/s. */
export function bitRateIn(name: string): string | undefined {
  const plain = name
    .replace(/(?<![\d.,])([1-9]\d?),(\d{3})(?=[-_ ]?k)/gi, '$1$2')
    .replace(/(?<=\d)[,p](?=\d{1,3}[-_ ]?m)/gi, (mark, at: number) =>
      /\d{3}$/.test(name.slice(0, at)) ? mark : '.',
    )
    // One figure and then an underscore is a decimal mark, unless it ends a name such as av1.
    .replace(
      /(?<![a-z\d.]|(?:mpeg|vp|av|src|hrc)[-_])(\d|1\d(?=_5))_(\d{1,2})(?=[-_ ]?m)/gi,
      '$1.$2',
    )
    .replace(/(?<![a-z\d.])(\d+)m(\d{1,2})(?![a-z\d])/gi, '$1.$2M');
  const found = [
    ...plain.matchAll(/(?<![a-z\d.])(\d+(?:\.\d+)?)[-_ ]?([km])(bps|bits?|bs?)?(?![a-z\d])/gi),
  ];
  for (const [, amount, prefix, unit] of found) {
    const kilo = prefix!.toLowerCase() === 'k';
    // 2K and 4K are picture sizes.
    if (Number(amount) && (!kilo || unit || Number(amount) >= 10))
      return `${amount} ${kilo ? 'k' : 'M'}b/s`;
  }
  const bare = wordsOf(name).filter(
    ({ text }, i, words) =>
      isRateNumber(text) && !/^(qp?|crf|cq|level|h|x|jpeg)$/.test(words[i - 1]?.text ?? ''),
  );
  const amount = Number(bare.at(-1)?.text);
  if (bare.length !== 1 || !codecIn(name)) return undefined;
  return `${amount >= 200_000 ? amount / 1000 : amount} kb/s`;
}

/** Not a quantiser, a codec's number or a count of lines. */
const isRateNumber = (text: string): boolean =>
  /^[1-9]\d{2,7}$/.test(text) &&
  !/^(26[1-6]|4[24][024]|144|240|270|288|360|432|480|540|576|720|1080|1440|2160)$/.test(text);
