import type { RecordedEvent } from '../record/contents.js';
import { describeCorrection } from '../record/corrections.js';
import { concealer } from './blind.js';
import type { Show } from './show.js';
import type { History } from './state.js';

interface Detail {
  text: string;
  cell: number;
  panel: number;
  reason?: string;
  seats: number[];
  output: string;
  locked: boolean;
  on: boolean;
  warnings: string[];
  width: number;
}

const sentences: Record<string, (detail: Detail) => string> = {
  note: ({ text }) => text,
  skip: ({ cell, reason }) => `Cell ${cell} was skipped: ${reason}`,
  replay: ({ cell, reason }) => `Cell ${cell} was replayed${reason ? `: ${reason}` : '.'}`,
  fault: ({ reason }) => reason ?? '',
  change: ({ text }) => text,
  latecomers: ({ text }) => text,
  'short-rest': ({ text }) => text,
  doubt: ({ text }) => `This record: ${text}`,
  warnings: ({ warnings }) => `GO was pressed in spite of this: ${warnings.join(' ')}`,
  'on-paper': ({ panel, on }) => `The votes of panel ${panel} are ${on ? '' : 'not '}on paper.`,
  narrow: ({ panel, width }) =>
    `Every interval is narrower than ${width} JOD, so panel ${panel} needs no more pairs.`,
  erasure: () => 'A viewer was erased.',
  panel: ({ panel }) => `Panel ${panel} came in.`,
  'cut-off': ({ seats }) => `Cut off during a vote: seat ${seats.join(', ')}.`,
  reference: ({ output, locked }) => `"${output}" is ${locked ? '' : 'not '}locked to reference.`,
};

/** What has happened to a panel, by default the one in the room, as the technician may see it. */
export function historyOf(show: Show, panel = show.test?.plan.panel ?? 1): History {
  const { test } = show;
  const { blind } = show.state;
  if (!test) return { panel, panels: [1], viewers: [], showings: [], log: [] };
  const { record } = test.journal;
  const conceal = concealer(show);
  const entryOf = ({ at, kind, detail }: RecordedEvent): History['log'][number] => {
    const text = sentences[kind]!(detail as unknown as Detail);
    return { at, kind, text: kind === 'fault' ? conceal(text) : text };
  };
  const corrections = record.corrections().map((correction) => {
    return { at: correction.at, kind: 'correction', text: describeCorrection(correction) };
  });
  return {
    panel,
    panels: record.panels(),
    viewers: record.viewers(panel).map(({ id }) => id),
    showings: test.showings.of(panel, { blind, conceal }),
    log: [...record.events(...Object.keys(sentences)).map(entryOf), ...corrections].sort((a, b) =>
      a.at.localeCompare(b.at),
    ),
  };
}
