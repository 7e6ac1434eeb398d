import { parseBitRate } from '../../video/bit-rate.js';
import { eitherWay } from '../../formats/table/cells.js';
import { isMissing, parseNumber, type TableRow } from '../../formats/table/file.js';
import { distinct, groupBy } from '../../analysis/group.js';
import { most } from '../../common/numbers.js';
import { claimName, type Stimulus, type Vote } from '../../analysis/study.js';
import { quoted } from '../../common/quoted.js';
import { checkSize } from '../merge.js';
import { joinBlanks } from './blank-labels.js';
import type { stimulusFields } from './names.js';
import { bitrateUnits, type Reading } from './reading.js';

const details = ['codec', 'bitrate', 'level'] as const;
export type Labels = Record<(typeof stimulusFields)[number], string>;

export interface Entry {
  labels: Labels;
  stimulus: Stimulus;
  /** The first that names it. */
  row: TableRow;
}

/** Gathers a table's stimuli. Rows are of one stimulus if their labels agree, blanks apart. */
export class TableStimuli {
  private readonly found = new Map<string, Entry>();

  private warned = false;

  constructor(private readonly reading: Reading) {}

  /** Its name and details are filled in by `finish`, which needs to have seen them all. */
  find(labels: Labels, row: TableRow): Stimulus {
    for (const field of details) if (isMissing(labels[field])) labels[field] = '';
    const key = this.keyOf(labels);
    const entry = this.found.get(key) ?? {
      labels,
      row,
      stimulus: { stimulus: '', source: null, condition: null },
    };
    // Of several spellings, the one that names it must not depend on the order of the rows.
    for (const it of details) if (labels[it] < entry.labels[it]) entry.labels[it] = labels[it];
    checkSize('stimuli', this.found.set(key, entry).size, this.reading.table.file);
    return entry.stimulus;
  }

  /** 2 Mb/s is 2000 kb/s, and 2000.0 is 2000. */
  private keyOf({ stimulus, source, condition, codec, bitrate, level }: Labels): string {
    const rate = bitrate && (this.number(bitrate) ?? parseBitRate(bitrate) ?? bitrate);
    return [stimulus, source, condition, codec, rate, level && (this.number(level) ?? level)].join(
      '\0',
    );
  }

  finish(bitrateHeading: string, votes: Vote[]): Stimulus[] {
    const all = joinBlanks(this.reading, [...this.found.values()], votes);
    const labels = all.map((entry) => entry.labels);
    this.refuseDoubtfulRates(all);
    completeNames(labels);
    const unit = this.unitOf(labels, bitrateHeading);
    const taken = new Map<string, number>();
    const nameOf = ({ labels: it }: Entry): string => it.stimulus || join(it.source, it.condition);
    // Which of two namesakes gets a number must not depend on the order of the rows either.
    const byKey = (a: Entry, b: Entry): number =>
      this.keyOf(a.labels) < this.keyOf(b.labels) ? 1 : -1;
    for (const entry of groupBy(all, nameOf).size < all.length ? all.toSorted(byKey) : all) {
      const { source, condition, codec, bitrate, level } = entry.labels;
      Object.assign(entry.stimulus, {
        stimulus: claimName(taken, nameOf(entry)),
        source: source || null,
        condition: condition || null,
        codec: codec || undefined,
        bitrate: this.rate(bitrate, unit),
        level: this.number(level),
      });
    }
    return all.map(({ stimulus }) => stimulus);
  }

  /** Beside 750, the point in 2.000 is as likely to mark thousands, which would reorder the curve. */
  private refuseDoubtfulRates(all: Entry[]): void {
    const { decimalMark, sheet } = this.reading.table;
    if (decimalMark || sheet !== undefined) return;
    const marked = all.find(({ labels }) => eitherWay.test(labels.bitrate));
    const whole = all.find(({ labels }) => /^\d{3}$/.test(labels.bitrate));
    if (!marked || !whole) return;
    throw this.reading.error(
      `Beside ${whole.labels.bitrate}, the mark in the bit rate ${marked.labels.bitrate} could stand for decimals or thousands.`,
      'Write the bit rates with no mark for thousands, or with their units, as in 2.5 Mb/s.',
      marked.row,
    );
  }

  private rate(text: string, unit: number): number | undefined {
    if (!text) return undefined;
    const bare = this.number(text);
    const rate = bare === undefined ? parseBitRate(text) : bare * unit;
    if (rate === undefined && /\d/.test(text) && !this.warned) {
      const message = `A bit rate such as ${quoted(text)} cannot be read, and its stimulus is left off the curves.`;
      this.reading.say('warning', message, 'Write it like 1500 or 1.5 Mb/s.');
      this.warned = true;
    }
    return rate !== undefined && rate >= 1 ? rate : undefined;
  }

  private number(text: string): number | undefined {
    const value = parseNumber(text, this.reading.table.decimalMark);
    return value !== undefined && Math.abs(value) < 1e12 ? value : undefined;
  }

  private unitOf(all: Labels[], heading: string): number {
    const { bitrateUnit } = this.reading.options;
    const prefix = /([km]?)b(?:it)?(?:ps|\/s)/i.exec(heading)?.[1]?.toLowerCase();
    if (bitrateUnit) return bitrateUnits[bitrateUnit];
    if (prefix !== undefined) return { k: 1e3, m: 1e6 }[prefix] ?? 1;
    const highest = most(all.map(({ bitrate }) => this.number(bitrate) ?? 0));
    const unit = highest < 200 ? 'Mb/s' : highest < 200_000 ? 'kb/s' : 'b/s';
    if (highest > 0) {
      const message = `The bit rates have no unit; from their size, they are taken as ${unit}.`;
      this.reading.say('warning', message, 'State it with --bitrate-unit.');
    }
    return bitrateUnits[unit];
  }
}

const join = (...parts: string[]): string => parts.filter(Boolean).join('_');

/** Makes conditions of codecs and rates, and sources of names that turn out not to be stimuli. */
function completeNames(all: Labels[]): void {
  const groups = [
    ...groupBy(all, (it) => `${it.stimulus}\0${it.source}\0${it.condition}`).values(),
  ];
  const telling = details.filter((field) =>
    groups.some((group) => distinct(group.map((it) => it[field])).length > 1),
  );
  const shared = distinct(all.map(({ stimulus }) => stimulus)).length < all.length;
  for (const it of all) {
    const parts = it.condition ? telling : it.stimulus && !shared ? [] : details;
    it.condition = join(it.condition, ...parts.map((field) => it[field]));
  }
  if (!shared) return;
  const sourceless = all.every(({ source }) => !source);
  for (const [name, same] of groupBy(all, ({ stimulus }) => stimulus)) {
    for (const it of name ? same : []) {
      if (sourceless) Object.assign(it, { source: name, stimulus: '' });
      else if (same.length > 1)
        it.stimulus = join(name, it.source === name ? '' : it.source, it.condition);
    }
  }
}
