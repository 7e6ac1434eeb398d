// It follows docs/proof.md: what is proved, what was set aside, and what is not verified.
import { erasureText, type Proof, type SetAside } from '../analysis/proof.js';
import { list, shortPath } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import type { Content } from '../formats/chart/markup.js';
import { reasonKinds } from '../record/reasons.js';
import {
  bullets,
  type Context,
  paragraph,
  type Section,
  strong,
  subheading,
  table,
} from './parts.js';

export function proofSection({ results: { proof } }: Context): Section | undefined {
  if (proof.length === 0) return undefined;
  const intro = paragraph(
    'A showing counts only if every frame of its clips was reported as shown on time, no light, shutter or projector was known to be wrong while they played,',
    'the stabilisation cells that were not skipped came before it, and someone voted or the votes were on paper. Any other showing is set aside with its votes.',
  );
  const bodyOf = (it: Proof): Content => [
    proof.length > 1 && subheading(shortPath(it.file)),
    [summary(it), frames(it), notCounted(it), wire(it), notVerified(it), procedure(it)],
  ];
  return { title: 'Proof of presentation', body: [intro, proof.map(bodyOf)] };
}

function summary({ cells, setAside, pictureLeft, doubts }: Proof): Content {
  const outcomes = ['spoiled', 'interrupted', 'replayed', 'unfinished'].flatMap((wanted) => {
    const { length } = setAside.filter(({ outcome }) => outcome === wanted);
    return length > 0 ? `${length} ${wanted}` : [];
  });
  return paragraph(
    doubts.map((doubt) => strong(`This record may not be whole. ${doubt} `)),
    pictureLeft
      ? `Cells with a showing that counts: ${cells.shown} of the ${cells.planned} planned.`
      : [
          strong('No picture left the computer.'),
          ` Cells played to a virtual output: ${cells.shown} of the ${cells.planned} planned.`,
        ],
    `Showings set aside: ${list(outcomes) || 'none'}.`,
  );
}

function frames({ outputs }: Proof): Content {
  const rows = outputs.flatMap(({ output, all, counted }) =>
    Object.entries({ 'all showings': all, 'cells that count': counted }).map(([scope, it]) => [
      output,
      scope,
      ...[it.scheduled, it.shown, it.late, it.dropped, it.repeated].map((n) =>
        n.toLocaleString('en'),
      ),
    ]),
  );
  const lost = outputs.some(({ counted }) => counted.late + counted.dropped + counted.repeated > 0);
  return [
    table(['Output', 'Frames in', '>Scheduled', '>Shown', '>Late', '>Dropped', '>Repeated'], rows),
    lost &&
      paragraph(
        'In the cells that count, frames were lost only within still captions, where nothing on screen changes.',
      ),
  ];
}

function wire({ wires, setups }: Proof): Content {
  const rows = wires.flatMap(({ output, all, counted }) =>
    Object.entries({ 'all showings': all, 'cells that count': counted }).map(([scope, it]) => [
      output,
      scope,
      ...[it.scheduled, it.verified, it.missing, it.repeated, it.altered].map((n) =>
        n.toLocaleString('en'),
      ),
    ]),
  );
  const delays = wires.flatMap(({ output, delayMs }) =>
    delayMs === undefined ? [] : `${delayMs.toFixed(1)} ms on "${output}"`,
  );
  return [
    setups.length > 0 && paragraph(setups.join(' ')),
    wires.length > 0 && [
      subheading('On the wire'),
      paragraph(
        'The signal was cabled back to an input, and each frame that came back was compared with the one that was sent. A missing, repeated or altered frame set its showing aside.',
        delays.length > 0 ? `The mean delay was ${list(delays)}.` : '',
      ),
      table(
        ['Output', 'Frames in', '>Scheduled', '>Verified', '>Missing', '>Repeated', '>Altered'],
        rows,
      ),
    ],
  ];
}

function why({ reasons, outcome, cause }: SetAside): Content {
  const title =
    [...new Set(reasons.map(({ kind }) => reasonKinds[kind].title))].join('; ') || outcome;
  if (cause?.startsWith(title)) return [strong(title), cause.slice(title.length)];
  if (cause && title.startsWith(cause.slice(0, -1))) return strong(cause);
  return [strong(`${title}.`), ` ${cause ?? 'It has no outcome yet.'}`];
}

function notCounted({ setAside, missing }: Proof): Content {
  const stimulus = (it: SetAside | Proof['missing'][number]): Content[] => [
    it.panel,
    it.cell,
    `${it.source}, ${it.condition}`,
  ];
  const head = ['>Panel', '>Cell', 'Stimulus'];
  return [
    table(
      [...head, 'Why it was set aside', 'Shown again'],
      setAside.map((it) => [...stimulus(it), why(it), it.shownAgain ? 'yes' : strong('no')]),
    ),
    table(
      [...head, 'Role', 'Why it is missing'],
      missing.map((it) => [
        ...stimulus(it),
        it.role,
        it.skipped === null ? 'The panel did not finish.' : `Skipped: ${it.skipped}`,
      ]),
    ),
  ];
}

function beyond({ outputs, wires }: Proof): string {
  const unlooped = outputs.filter(({ output }) => !wires.some((it) => it.output === output));
  if (wires.length === 0) return 'the cable and the display beyond its output';
  const cables = unlooped.map(({ output }) => `the cable of "${output}", `);
  return `${cables.join('')}what a display makes of its signal`;
}

const notVerified = (proof: Proof): Content => [
  subheading('Not verified'),
  bullets([
    ...proof.notVerified.map(
      ({ what, showings }) => `${what} This holds for ${showings} of the showings that count.`,
    ),
    `Greyroom cannot observe ${beyond(proof)}, light from outside the rig, who sat in a seat, or where they looked.`,
  ]),
];

function blindness({ on, off, unknown }: Proof['blind']): string[] {
  if (off + unknown === 0)
    return on > 0
      ? ['The operator was blind to conditions and scores in every showing that counts.']
      : [];
  return [
    off > 0 &&
      `The operator was not blind in ${off} of the ${counted(on + off + unknown, 'showing')} that count.`,
    unknown > 0 &&
      `Whether the operator was blind was not recorded for ${counted(unknown, 'showing')}.`,
  ].filter((text) => text !== false);
}

function procedure({
  blind,
  changes,
  corrections,
  erasures,
  latecomers,
  shortRests,
  unmarked,
  warnings,
}: Proof): Content {
  const items = [
    ...blindness(blind),
    ...changes,
    ...latecomers,
    ...shortRests,
    ...unmarked.map(
      ({ panel, showings }) =>
        `Panel ${panel} has no vote on ${counted(showings, 'cell')} that it saw.`,
    ),
    ...(erasures > 0 ? [erasureText(erasures)] : []),
    ...corrections.map((text) => `Correction. ${text}`),
    ...warnings.map((text) => `GO was pressed in spite of a warning. ${text}`),
  ];
  return items.length > 0 && [subheading('Procedure'), bullets(items)];
}
