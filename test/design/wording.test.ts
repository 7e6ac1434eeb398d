import { describe, expect, it } from 'vitest';
import { listWords, wordsAsYaml } from '../../src/app/list-words.js';
import { formatProblem } from '../../src/common/problem.js';
import { keypadHelp } from '../../src/design/keypad-help.js';
import { methodNames } from '../../src/design/methods/index.js';
import { checkAnswer } from '../../src/design/questionnaire.js';
import { instructionsOf, scaleOf, titleOf } from '../../src/design/voting.js';
import { textsOf, wordsOf } from '../../src/design/wording.js';
import { english, textsIn } from '../../src/language/catalogue.js';
import { inspectDesign } from '../../src/preflight/read-design.js';

/** The lines that are given start at line 8. */
function read(lines, method = 'dsis-1') {
  const head = `name: t\nmethod: ${method}\nmode: 1080p25\nsources: [a, b]\nconditions: [x, y]\nreference: {source}.y4m\nclip: {source}{condition}.y4m\n`;
  const { read, problems } = inspectDesign('d.yaml', head + lines);
  const said = problems.map((problem) => `${problem.severity}: ${formatProblem(problem)}`);
  return { design: read?.design, said };
}

describe("a design's language", () => {
  const layouts = ['pair', 'ccr'].flatMap((method) =>
    ['split', 'side-by-side'].map((it) => [method, `layout: ${it}`]),
  );
  it.each([...methodNames.map((method) => [method, '']), ...layouts])(
    'leaves no English in %s %s',
    (method, layout) => {
      const { design } = read(`language: ja\n${layout}`, method);
      const [scale, words] = [scaleOf(design), wordsOf(design)];
      const texts = [
        ...Object.values(design.captions),
        scale.question,
        ...scale.words.map(({ word }) => word),
        ...instructionsOf(design),
        ...keypadHelp(scale, undefined, words),
      ];
      expect(texts.join()).not.toMatch(/[A-Za-z]{2}|[{}]|。 /);
    },
  );

  it('is said to be model-made, unless it is English', () => {
    expect(read('language: DE').said).toEqual([
      expect.stringMatching(/^note.*line 8.*German was made by a language model/),
    ]);
    expect(read('language: en-GB').said).toEqual([]);
  });

  it('does not hide what the scale measures', () => {
    expect(titleOf(read('language: fr\nscale: impairment').design)).toContain('impairment scale');
    expect(read('language: fr\nscale: impairment', 'acr').said.join()).toContain(
      'asks for quality',
    );
  });

  it('gives way to "words", and those to the keys of their own', () => {
    const { design } = read(`language: de
words:
  caption.vote: NOTE
  caption.a: EINS
  quality: { fair: Mittel }
  sheet.seat: Sitz
  sheet.date: Tag
  sheet.panel:
captions: { a: A }
labels: { seat: Stuhl }`);
    expect(design.captions).toMatchObject({ a: 'A', vote: 'NOTE', trial: 'DURCHGANG' });
    expect(wordsOf(design).keypad.vote).toBe('NOTE {column}');
    expect(wordsOf(design).sheet).toMatchObject({ seat: 'Stuhl', date: 'Tag', panel: 'Gruppe' });
    expect(instructionsOf(design).join()).toMatch(/erste, A,.*Wenn NOTE erscheint.*3\sMittel/);
    expect(wordsOf(JSON.parse(JSON.stringify(design)))).toEqual(wordsOf(design));
    expect(scaleOf(read('language: de\nscale: { words: [Ja, Nein] }').design).words[0].word).toBe(
      'Ja',
    );
  });

  it.each(['fr', 'zh'])('%s can be listed, and pasted into a design in another', (language) => {
    const { design, said } = read(`language: it\n${wordsAsYaml(listWords(language).words)}`);
    expect(textsOf(design)).toEqual(textsIn(language));
    expect(said).toEqual([]);
  });

  it.each([
    ['language: jp', /error.*line 8.*Did you mean "ja"/],
    ['language: Klingonisch', /error.*not a language's tag.*en, de, fr, es, ja, zh/],
    ['language: it', /error.*no words in Italian. Give your own under "words"/],
    ['language: zh-TW', /error.*its Chinese is in simplified characters/],
    [
      'language: it\nwords: { caption.vote: VOTO }',
      /warning.*stay in English: caption.again, caption.trial, screen/,
    ],
    ['words:\n  keypad.idle: x\n  keypad.pasued: x', /line 10.*Did you mean "keypad.paused"/],
    ['words:\n  keypad:\n    idle: x\n    seat: Platz', /line 11.*"keypad.seat" has lost \{seat\}/],
    ['words: { Just visible: x }', /Did you mean "difference.justVisible"/],
    ['words: { keypad.idle: Bitte warten, danke }', /"danke" is not the key.*in quotes/],
    ['words: { training: x }', /"screen.training" or "sheet.training" or "keypad.training"/],
    ['words:\n  keypad.seat: Platz {sitz}', /lost \{seat\}, and has \{sitz\}, which nothing fills/],
    ['words: { keypad.idle: x, keypad: { idle: y } }', /"keypad.idle" is given twice/],
    [`words: { caption.vote: ${'x'.repeat(25)} }`, /at most 24/],
  ])('objects to %j', (lines, message) => {
    expect(read(lines).said).toEqual([expect.stringMatching(message)]);
  });
});

describe('a questionnaire', () => {
  const asking = (...questions) =>
    read(`questionnaire:\n${questions.map((it) => `  - { text: Why, ${it} }`).join('\n')}`);

  it('is read as it is typed', () => {
    expect(
      asking('id: 眼鏡, kind: Choice, options: [yes, No, 1.50], when: AFTER, optional: yes').design
        .questionnaire,
    ).toEqual([
      {
        id: '眼鏡',
        text: 'Why',
        kind: 'choice',
        options: ['yes', 'No', '1.50'],
        when: 'after',
        optional: true,
      },
    ]);
  });

  it.each([
    [['id: Seat, kind: text'], /line 9.*"Seat" already has a meaning.*"q_Seat"/],
    [['id: dominant-eye, kind: text'], /already has a meaning/],
    [['id: condition_A, kind: text'], /already has a meaning/],
    [['id: rating, kind: text'], /already has a meaning/],
    [['id: constructor, kind: text'], /already has a meaning/],
    [['id: age, kind: text', 'id: AGE, kind: text'], /line 10.*same column as the question "age"/],
    [['id: =1+1, kind: text'], /Start it with a letter/],
    [['id: a, kind: choice, options: [x, X]'], /Two of the options are the same/],
    [['id: a, kind: choise, options: [x, y]'], /Did you mean "choice"/],
    [['id: a, kind: number, min: 9, max: 1'], /Set "min" below "max"/],
    [['id: a, kind: number, min: 1'], /"max" is missing/],
    [['id: a, kind: number, min: 1, max: 9, bands: [5, 3]'], /"bands" must rise/],
    [Array.from({ length: 21 }, (_, i) => `id: q${i}, kind: text`), /at most 20/],
  ])('objects to %j', (questions, message) => {
    expect(asking(...questions).said).toEqual([expect.stringMatching(message)]);
  });

  it('groups results only by a question that has few answers', () => {
    const { said } = read(
      'questionnaire: [{ id: why, text: Why, kind: text }]\nanalysis: { by: why }',
    );
    expect(said).toEqual([expect.stringContaining('not the id of a question with options')]);
  });

  const number = { kind: 'number', min: -5, max: 2000 };
  const choice = { kind: 'choice', options: ['Yes', '2'] };
  const notNumber = { fault: 'Give a number from -5 to 2000.' };
  it.each([
    [number, '４２', { answer: 42 }],
    [number, ' −1,5 ', { answer: -1.5 }],
    [number, 0, { answer: 0 }],
    [number, 1.125, { answer: 1.125 }],
    [number, '1,500', { fault: expect.stringContaining('between thousands') }],
    [number, '1e3', notNumber],
    [number, 2001, notNumber],
    [{ ...number, whole: true }, '1.5', { fault: 'Give a whole number from -5 to 2000.' }],
    [choice, 'yes', { answer: 'Yes' }],
    [choice, 2, { answer: '2' }],
    [choice, 'no', { fault: english.form.needsOption }],
    [choice, ' ', { fault: english.form.needsAnswer }],
    [{ ...choice, optional: true }, null, { answer: null }],
    [{ ...choice, optional: true }, ['Yes'], { fault: english.form.needsAnswer }],
    [{ kind: 'text' }, '=1+1\r\n<b>\u001b', { answer: '=1+1 <b>' }],
    [{ kind: 'text' }, 'x'.repeat(501), { fault: 'Use at most 500 characters.' }],
  ])('checks an answer (%#)', (question, given, result) => {
    expect(checkAnswer(question, given, english.form)).toEqual(result);
  });
});
