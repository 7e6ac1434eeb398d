import type { VNode } from 'preact';
import { fill } from '../../language/fill.js';
import type { Forms } from './use-forms.js';
import type { KeypadWords } from './words.js';

interface Props {
  words: KeypadWords;
  forms: Forms;
}

/** The second tap of a double lands on a page that the viewer has not yet read. */
const once =
  (act: () => void) =>
  ({ detail }: MouseEvent): void => {
    if (detail < 2) act();
  };

export function Consent({ text, words, forms }: Props & { text: string }): VNode {
  const choice = (given: boolean, word: string): VNode => (
    <button
      class={forms.sending?.consent === given ? 'sending' : ''}
      onClick={once(() => forms.consent(given))}
    >
      {word}
    </button>
  );
  return (
    <>
      <section class="scrolls" aria-label={words.consent.title} tabIndex={0} data-first>
        <p class="consent-text" dir="auto">
          {text}
        </p>
      </section>
      <div class="actions">
        {choice(false, words.consent.decline)}
        {choice(true, words.consent.agree)}
      </div>
    </>
  );
}

export function QuestionForm({ words: { form: words }, forms }: Props): VNode {
  const { question, number, count } = forms.asked!;
  const hints = [
    question.kind === 'number' && fill(words.range, { min: question.min, max: question.max }),
    question.optional && words.optional,
  ].filter(Boolean);
  return (
    <>
      <div class="scrolls">
        <h2 id="question" dir="auto" tabIndex={-1} data-first>
          {question.text}
        </h2>
        <p id="hint">{hints.join(' · ')}</p>
        <Field forms={forms} />
      </div>
      <div class="actions">
        <button class={number > 1 ? '' : 'absent'} onClick={forms.back}>
          {words.back}
        </button>
        <button class={question.optional ? '' : 'absent'} onClick={once(forms.skip)}>
          {words.skip}
        </button>
        <button class={forms.sending ? 'sending' : ''} onClick={forms.next}>
          {number < count ? words.next : words.send}
        </button>
      </div>
    </>
  );
}

function Field({ forms }: { forms: Forms }): VNode {
  const { question, typed } = forms.asked!;
  const described = { 'aria-labelledby': 'question', 'aria-describedby': 'hint' };
  // What is on its way must not differ from what is shown.
  const disabled = Boolean(forms.sending);
  if (question.kind === 'choice') {
    return (
      <div class="options" role="radiogroup" {...described}>
        {question.options.map((option) => (
          <label key={option} class={option === typed ? 'chosen' : ''}>
            <input
              type="radio"
              name="option"
              autocomplete="off"
              checked={option === typed}
              disabled={disabled}
              onChange={() => forms.type(option)}
            />
            <span dir="auto">{option}</span>
          </label>
        ))}
      </div>
    );
  }
  const field = {
    ...described,
    value: typed,
    readOnly: disabled,
    // The browser must not offer one viewer's answer to the next.
    autocomplete: 'off',
    spellcheck: false,
    'aria-invalid': Boolean(forms.fault),
    onInput: ({ target }: Event) => forms.type((target as HTMLInputElement).value),
  };
  if (question.kind === 'text') return <textarea {...field} rows={5} dir="auto" />;
  // A phone's number keys may have no minus.
  const inputMode = question.min < 0 ? 'text' : question.whole ? 'numeric' : 'decimal';
  return (
    <input
      {...field}
      inputMode={inputMode}
      onKeyDown={({ key, isComposing }) => key === 'Enter' && !isComposing && forms.next()}
    />
  );
}
