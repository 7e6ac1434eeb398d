import type { VNode } from 'preact';
import type { Review } from '../../../scaffold/setup/schemas.js';
import { Card } from '../parts.js';
import { useEditor } from './editor.js';
import { asNumber, ChoiceField, TextField } from './fields.js';

export function SettingsCard({ fields }: { fields: NonNullable<Review['fields']> }): VNode {
  const { choices } = useEditor().review!;
  const { name, language, mode, resize, timing = {}, session = {}, stabilisation } = fields;
  return (
    <Card title="Settings">
      <div class="settings">
        <TextField label="Name of the test" path={['name']} value={name} />
        <ChoiceField
          label="Viewers’ language"
          path={['language']}
          value={language ?? 'en'}
          choices={choices.language}
        />
        <ChoiceField label="Video mode" path={['mode']} value={mode} choices={choices.mode} />
        <ChoiceField
          label="Resize"
          path={['resize']}
          value={resize}
          choices={choices.resize}
          none="Never: pixel for pixel"
        />
        <TextField
          label="Time to vote"
          path={['timing', 'vote']}
          value={timing.vote}
          placeholder="5s"
        />
        <TextField
          label="Wait for every seat, up to"
          path={['timing', 'voteLimit']}
          value={timing.voteLimit}
          placeholder="No wait"
        />
        <TextField
          label="Longest session"
          path={['session', 'length']}
          value={session.length}
          placeholder="The method’s own"
        />
        <TextField
          label="Rest between sessions"
          path={['session', 'rest']}
          value={session.rest}
          placeholder="10min"
        />
        <TextField
          label="Stabilisation cells"
          path={['stabilisation']}
          value={stabilisation}
          placeholder="5"
          read={asNumber}
        />
      </div>
    </Card>
  );
}

export function ConsentCard({ consent }: { consent?: string }): VNode {
  return (
    <Card title="Consent">
      <TextField
        label="What each viewer agrees to, in their language"
        path={['consent']}
        value={consent}
        rows={4}
        placeholder="With no text, nobody is asked."
      />
    </Card>
  );
}

export function TextCard(): VNode {
  const editor = useEditor();
  const { text } = editor.work!;
  const lines = text.split('\n').map((_, i) => i + 1);
  return (
    <Card title="The file" aside={<span class="hint">Any other key can be typed here</span>}>
      <div class="yaml">
        <pre aria-hidden="true">{lines.join('\n')}</pre>
        <textarea
          aria-label="The design as YAML"
          rows={lines.length + 1}
          wrap="off"
          spellcheck={false}
          autocapitalize="off"
          value={text}
          onInput={({ currentTarget }) => editor.update({ text: currentTarget.value })}
        />
      </div>
    </Card>
  );
}
