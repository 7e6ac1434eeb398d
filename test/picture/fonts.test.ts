import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { fontFile } from '../../src/common/font-file.js';
import { breakLine } from '../../src/common/line-breaks.js';
import { checkDesign } from '../../src/preflight/load-design.js';
import { pictureAt } from '../../src/playout/timeline.js';
import { printSheets } from '../../src/app/print-sheets.js';
import { tinyDesign } from '../support/designs.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { geometryFor, sharedSource } from './support.js';

const { show } = sharedSource();
const geometry = geometryFor('576i50');

/** The luma of a design's vote caption, as text so that two are quick to compare. */
async function voteCaption(keys) {
  const { loaded } = await checkDesign(tinyDesign(keys).file, undefined);
  const { content } = loaded.planFor(1).sessions[0].cells[0].segments.at(-1);
  return (await show(pictureAt(content, 0, geometry.mode.rate), geometry))[0].data.join();
}

it('breaks Japanese between words, and never before a full stop', () => {
  const lines = breakLine('映像の品質を「評価」してください。', (line) => line.length <= 5);
  expect(lines.join('')).toBe('映像の品質を「評価」してください。');
  expect(lines.filter((line) => line.length > 5 || /^[。」]|「$/.test(line))).toEqual([]);
});

it('keeps a grade with its sign and its word, and starts no line with a small kana', () => {
  const lines = breakLine('同じ、-1\u00a0やや悪い、押すと−2になった。終わっています', () => false);
  expect(lines).toContain('-1\u00a0やや');
  expect(lines).toContain('−2');
  expect(lines.filter((line) => /^[っ、。]/.test(line))).toEqual([]);
});

it('sets captions in the font that the design names, or says that it is not there', async () => {
  expect((await voteCaption({ font: fontFile('DejaVuSerif') })) === (await voteCaption({}))).toBe(
    false,
  );
  const { problems } = await checkDesign(tinyDesign({ font: 'gone.ttf' }).file, undefined);
  expect(problems[0].message).toContain('"gone.ttf" is neither a font file');
});

describeWith(['fonts-wqy-microhei', 'poppler-utils'], "the system's fonts", () => {
  it('set Chinese, Japanese and Korean, which would otherwise be the same empty boxes', async () => {
    const captions = [];
    for (const vote of ['投票', '评分', 'ひょ', '투표'])
      captions.push(await voteCaption({ captions: { vote } }));
    expect(new Set(captions).size).toBe(4);
  });

  it('can be named by family, even within a collection', async () => {
    const [plain, fixed] = [
      await voteCaption({ font: 'WenQuanYi Micro Hei' }),
      await voteCaption({ font: 'WenQuanYi Micro Hei Mono' }),
    ];
    expect(plain === fixed).toBe(false);
  });

  it('set the sheets too', async () => {
    const output = scratch();
    await printSheets(tinyDesign({ instructions: '请评价图像质量' }).file, {
      output,
      panel: 1,
      paper: 'a4',
    });
    expect(
      String(execFileSync('pdftotext', [join(output, 'panel-1-instructions.pdf'), '-'])),
    ).toContain('请评价图像质量');
  });
});

describeWith(['fonts-noto-cjk', 'fonts-wqy-microhei', 'poppler-utils'], "a language's font", () => {
  afterEach(() => vi.unstubAllEnvs());

  async function problemsWithOnly(files, keys) {
    const root = scratch();
    mkdirSync(join(root, 'fonts'));
    for (const file of files) symlinkSync(file, join(root, 'fonts', basename(file)));
    for (const name of ['HOME', 'XDG_DATA_HOME', 'XDG_DATA_DIRS']) vi.stubEnv(name, root);
    const { problems } = await checkDesign(tinyDesign(keys).file, undefined);
    return problems.filter(({ message }) => message.includes('font'));
  }

  it.each([
    ['ja', 'NotoSansCJKjp-Regular'],
    ['zh-CN', 'NotoSansCJKsc-Regular'],
  ])('in %s is %s', async (language, name) => {
    const output = scratch();
    await printSheets(tinyDesign({ language }).file, { output, panel: 1, paper: 'a4' });
    const fonts = String(execFileSync('pdffonts', [join(output, 'panel-1-score-sheets.pdf')]));
    expect(fonts.match(/Noto\S+|WenQuan\S+/g)).toEqual([name]);
  });

  it('draws one character in two ways on screen', async () => {
    const [ja, zh] = [
      await voteCaption({ language: 'ja', captions: { vote: '直' } }),
      await voteCaption({ language: 'zh', captions: { vote: '直' } }),
    ];
    expect(ja === zh).toBe(false);
  });

  it.runIf(process.platform === 'linux')(
    'is asked for, if there is none or only a foreign one',
    async () => {
      const chinese = '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc';
      expect(await problemsWithOnly([], { language: 'ja' })).toMatchObject([
        {
          severity: 'error',
          message: expect.stringContaining('no font for Japanese'),
          remedy: expect.stringContaining('fonts-noto-cjk'),
        },
      ]);
      expect(await problemsWithOnly([chinese], { language: 'ja' })).toMatchObject([
        { severity: 'warning', message: expect.stringContaining("another region's shapes") },
      ]);
      expect(await problemsWithOnly([chinese], { language: 'zh' })).toEqual([]);
      expect(await problemsWithOnly([], { language: 'fr' })).toEqual([]);
    },
  );
});
