import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scaleOf } from '../../src/design/voting.js';
import { parseMark } from '../../src/paper/mark-values.js';
import { forms } from '../../src/paper/pdf/forms.js';
import { instructions } from '../../src/paper/pdf/instructions.js';
import { scoreSheets } from '../../src/paper/pdf/score-sheets.js';
import { loadRunningOrder } from '../../src/preflight/load-design.js';
import { rigSchema } from '../../src/rig/schema.js';
import { tinyDesign } from '../support/designs.js';
import { describeWith } from '../support/needs.js';

const textOf = (pdf) => String(execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf }));

async function printingOf(keys) {
  const { design, planFor } = await loadRunningOrder(tinyDesign(keys).file);
  const rig = rigSchema.parse({ name: 'room', keypads: { driver: 'paper' } });
  return { design, plan: planFor(1), rig, viewers: [{ id: '007', seat: 3 }], size: 'a4' };
}

describeWith(['poppler-utils', 'fonts-noto-cjk'], "the viewers' papers", () => {
  test('hold no English in a Japanese test, and name the training columns', async () => {
    const printing = await printingOf({
      ...{ name: '試験', language: 'ja', method: 'dscqs', consent: '参加は任意です。' },
      training: { sources: ['pond'], cells: 2 },
      questionnaire: [
        { id: 'age', text: '年齢', kind: 'number', min: 18, max: 99, optional: true },
        { id: 'tired', text: '疲れ', kind: 'choice', options: ['あり', 'なし'], when: 'after' },
      ],
    });
    const [sheets, told, asked] = await Promise.all(
      [scoreSheets, instructions, forms].map(async (draw) => textOf(await draw(printing))),
    );
    expect(new Set((sheets + told + asked).match(/[A-Za-z]{2,}/g))).toEqual(new Set(['mm']));
    expect(sheets.match(/練習.*?\d–\d/g)).toEqual(['練習 1–2']);
    expect(told).toContain('短い印');
    expect(asked.split('\f').slice(0, -1)).toEqual([
      expect.stringMatching(/007.*参加は任意です。.*同意します.*同意しません/s),
      expect.stringMatching(/007.*年齢.*18から99まで · 任意/s),
      expect.stringMatching(/007.*疲れ.*あり.*なし/s),
    ]);
  });

  test('carry the longest consent whole, over several pages', async () => {
    const text = textOf(await forms(await printingOf({ consent: 'agreed '.repeat(1428) })));
    expect(text.match(/agreed/g)).toHaveLength(1428);
    expect(text.match(/007/g).length).toBeGreaterThan(1);
  });
});

test('a side is typed in as the sheet has it', () => {
  const scale = scaleOf({ method: 'flicker', language: 'fr' });
  expect(['G', 'd', 'L', 'R', 'Droite'].map((cell) => parseMark(cell, scale))).toEqual([
    1, 2, 1, 2, 2,
  ]);
});
