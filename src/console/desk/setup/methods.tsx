import type { VNode } from 'preact';
import type { ClipView, MethodView } from '../../../scaffold/setup/schemas.js';
import { classes } from '../format.js';
import { Card } from '../parts.js';
import { useEditor } from './editor.js';
import { Thumbnail } from './thumbnail.js';

type Segment = MethodView['segments'][number];

const marks = { reference: 'ref', test: 'test', either: '?' };
const words = {
  reference: 'the reference',
  test: 'a clip under test',
  either: 'either of the two',
};

const seconds = (value: number): string => `${Number(value.toFixed(1))} s`;

const describe = ({ caption, pictures, flickers }: Segment): string =>
  pictures.length === 0
    ? (caption ?? 'grey')
    : pictures.length === 1
      ? words[pictures[0]!]
      : `two pictures at once${flickers ? ', of which one flickers' : ''}`;

export function MethodCard(): VNode {
  const editor = useEditor();
  const { methods, grid } = editor.review!;
  const sample = grid?.sources[0]?.clips.find((clip) => clip && clip.state !== 'missing')?.clip;
  const clips = methods
    .flatMap(({ segments }) => segments)
    .filter(({ pictures }) => pictures.length > 0);
  const length = seconds(Math.max(...clips.map((clip) => clip.seconds)));
  const key = (
    <span class="hint">
      For clips of {length}. “ref” is the reference, and “?” is in a hidden order.
    </span>
  );
  return (
    <Card title="Method" aside={key}>
      <div class="methods">
        {methods.map(({ name, title, question, chosen, segments }) => (
          <button
            key={name}
            aria-pressed={chosen}
            onClick={() => editor.change({ path: ['method'], value: name })}
          >
            <span class="method-name">
              <b>{name}</b> <span>{title}</span>{' '}
              <span class="push">{seconds(segments.reduce((sum, it) => sum + it.seconds, 0))}</span>
            </span>
            <span class="strip" role="img" aria-label={segments.map(describe).join(', then ')}>
              {segments.map((segment, i) => (
                <Frame key={i} segment={segment} sample={sample} />
              ))}
            </span>
            <small>{question}</small>
          </button>
        ))}
      </div>
    </Card>
  );
}

function Frame({ segment, sample }: { segment: Segment; sample?: ClipView }): VNode {
  const { name, caption, pictures, flickers } = segment;
  const title = `${name}: ${seconds(segment.seconds)}`;
  if (pictures.length === 0) {
    return (
      <span class="frame caption" title={title}>
        {caption}
      </span>
    );
  }
  return (
    <span class={classes('frame pictures', flickers && 'flickers')} title={title}>
      {pictures.map((shown, side) => (
        <span key={side}>
          <Thumbnail clip={sample} />
          <i class={shown}>{marks[shown]}</i>
        </span>
      ))}
    </span>
  );
}
