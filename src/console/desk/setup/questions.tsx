import type { VNode } from 'preact';
import type { QuestionFields } from '../../../scaffold/setup/schemas.js';
import { Card } from '../parts.js';
import { type Change, useEditor } from './editor.js';
import { asNumber, ChoiceField, TextField, TickField } from './fields.js';

/** Each kind of answer, with the keys that only it has. */
const kinds = [
  { value: 'choice', label: 'One of several options', keys: ['options'] },
  { value: 'number', label: 'A number', keys: ['min', 'max', 'whole', 'bands'] },
  { value: 'text', label: 'Free text', keys: [] },
];
const stages = [
  { value: 'before', label: 'Before the test' },
  { value: 'after', label: 'After the test' },
];

const asLines = (typed: string): string[] => typed.split(/\s*\n\s*/);

export function QuestionsCard({ questions }: { questions: QuestionFields[] }): VNode {
  const editor = useEditor();
  function add(): void {
    let number = questions.length + 1;
    while (questions.some(({ id }) => id === `q${number}`)) number++;
    const value = { id: `q${number}`, kind: 'choice', text: '', options: [] };
    editor.change({ path: ['questionnaire', questions.length], value });
  }
  const remove = (i: number): void =>
    editor.change({ path: questions.length > 1 ? ['questionnaire', i] : ['questionnaire'] });
  return (
    <Card title="Questionnaire">
      {questions.map((question, i) => (
        <fieldset key={i} class="question" disabled={editor.shifting}>
          <legend>Question {i + 1}</legend>
          <Question question={question} at={['questionnaire', i]} />
          <button class="danger push" onClick={() => remove(i)}>
            Remove
          </button>
        </fieldset>
      ))}
      <div>
        <button disabled={editor.shifting} onClick={add}>
          Add a question
        </button>
      </div>
    </Card>
  );
}

function Question({ question, at }: { question: QuestionFields; at: Change['path'] }): VNode {
  const { id, text, kind, when = 'before', optional, options, min, max, whole } = question;
  const path = (key: string): Change['path'] => [...at, key];
  const dropOthers = (chosen: string): Change[] =>
    kinds
      .flatMap(({ value, keys }) => (value === chosen ? [] : keys))
      .map((key) => ({ path: path(key) }));
  const has = (key: string): boolean =>
    kinds.some((it) => it.value === kind && it.keys.includes(key));
  return (
    <>
      <div class="wide">
        <TextField label="What viewers are asked" path={path('text')} value={text} />
      </div>
      <TextField label="Column in the results" path={path('id')} value={id} />
      <ChoiceField label="Asked" path={path('when')} value={when} choices={stages} />
      <ChoiceField
        label="Answer"
        path={path('kind')}
        value={kind}
        choices={kinds}
        also={dropOthers}
      />
      {has('options') && (
        <div class="wide">
          <TextField
            label="Options, one to a line"
            path={path('options')}
            value={options?.join('\n')}
            rows={3}
            read={asLines}
          />
        </div>
      )}
      {has('min') && (
        <>
          <TextField label="Lowest" path={path('min')} value={min} read={asNumber} />
          <TextField label="Highest" path={path('max')} value={max} read={asNumber} />
          <TickField label="Whole numbers only" path={path('whole')} value={whole} />
        </>
      )}
      <TickField label="May be skipped" path={path('optional')} value={optional} />
    </>
  );
}
