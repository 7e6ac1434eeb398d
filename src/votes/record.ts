import type { Problem } from '../common/problem.js';
import { comesFirst } from '../design/presented.js';
import type { Condition, Design } from '../design/schema.js';
import { stimuliOf } from '../design/stimuli.js';
import { judgementsOf, scaleOf } from '../design/voting.js';
import type { RecordContents, RecordedVote } from '../record/contents.js';
import type { Profile } from '../record/entries.js';
import type { Rig } from '../rig/schema.js';
import { distinct, present } from '../analysis/group.js';
import { counts, pictureLeft } from '../analysis/proof.js';
import { type Choices, hasAnyPairs } from '../analysis/settings.js';
import { claimName, type Input, type Stimulus, type Vote } from '../analysis/study.js';
import { counted } from '../common/counted.js';

const noProfile: Profile = { answers: new Map() };

/** The votes of a record that count, in the order of the design's stimuli. */
export function recordInput(record: RecordContents): Input {
  const { file, design } = record;
  // Real keys or not, nobody has seen a picture that never left the computer.
  const rehearsal = record.rehearsal || (record.showings.length > 0 && !pictureLeft(record));
  const stimuli = new StimulusIndex(design);
  const eyes = new Map(record.viewers.map(({ id, dominantEye }) => [id, dominantEye]));
  const displays = record.rigs.map(displayOf);
  const votes = record.votes
    .filter(({ showing }) => counts(showing))
    .flatMap((vote) =>
      votesFrom(vote, record, stimuli).map((it) => ({
        ...it,
        display: displays[vote.showing.rig],
        dominantEye: eyes.get(vote.viewer),
        profile: record.profiles.get(vote.viewer) ?? noProfile,
      })),
    );
  // Among any pairs the reference has a place on the scale, like the other stimuli.
  if (hasAnyPairs(votes, { method: design.method })) {
    for (const { of, against } of votes) stimuli.find(of.source!, { name: against! });
  }
  const places = new Map(stimuli.all.map((stimulus, i) => [stimulus, i]));
  const placeOf = ({ of }: Vote): number => places.get(of) ?? places.size;
  const { min, max } = scaleOf(design);
  return {
    file,
    record,
    rehearsal,
    unseen: rehearsal && !record.rehearsal,
    choices: {
      ...Object.fromEntries(Object.entries(design.analysis).filter(([key]) => key !== 'by')),
      method: design.method,
      scale: { min, max },
      levels: levelKindOf(design),
    },
    stimuli: stimuli.all,
    votes: votes.sort((a, b) => placeOf(a) - placeOf(b)),
    notes: notesOn(record, votes),
  };
}

function notesOn(record: RecordContents, votes: Vote[]): Problem[] {
  const { file } = record;
  const left = record.votes.filter(({ showing }) => !counts(showing)).length;
  const others =
    left > 0 ? `, leaving out ${left.toLocaleString('en')} from training or stabilisation` : '';
  return [
    { severity: 'note', file, message: `Read ${counted(votes.length, 'vote')}${others}.` },
    ...distinct(record.doubts).map((message): Problem => ({ severity: 'warning', file, message })),
  ];
}

function levelKindOf(design: Design): Choices['levels'] {
  const graded = stimuliOf(design)
    .map(({ condition }) => condition)
    .filter(({ level, mix }) => present(level ?? mix));
  if (graded.length === 0 || graded.some(({ level }) => present(level))) return undefined;
  return graded.some(({ mix }) => present(mix?.weight)) ? 'mix weight' : 'PSNR';
}

/** The make and model of what the viewers watched, or else the name of the rig. */
function displayOf({ outputs, name }: Rig): string {
  const models = outputs.filter(({ watched }) => watched).map(({ display }) => display);
  return distinct(models.filter(present)).join(' + ') || name;
}

function votesFrom(
  { showing, viewer, seat, marks, device, responseMs }: RecordedVote,
  { design, rigs }: RecordContents,
  stimuli: StimulusIndex,
): Vote[] {
  const { cell, panel, session } = showing;
  const rig = rigs[showing.rig];
  const role = cell.role as Vote['role'];
  const { source } = cell;
  return judgementsOf(design, cell, marks).map(({ of, against, score }) => ({
    viewer,
    of:
      role === 'catch'
        ? { stimulus: `${source}_catch`, source, condition: of.condition }
        : stimuli.find(source, { name: of.condition }),
    against: against?.condition,
    score,
    role,
    lab: rig?.lab,
    panel: String(panel),
    distance: rig?.seats.find((it) => it.seat === seat)?.distance,
    testSide: of.place === 'left' || of.place === 'right' ? of.place : undefined,
    cast: { session, cell: cell.number, seat, marks, first: comesFirst(of), device, responseMs },
  }));
}

/** The design's stimuli, and any others that an earlier form of the design had shown. */
class StimulusIndex {
  readonly all: Stimulus[] = [];
  private readonly byKey = new Map<string, Stimulus>();
  private readonly names = new Map<string, number>();
  private readonly byPsnr: boolean;

  constructor(design: Design) {
    this.byPsnr = !stimuliOf(design).some(({ condition }) => present(condition.mix?.weight));
    for (const { source, condition, training } of stimuliOf(design)) {
      if (!training && !condition.control) this.find(source.name, condition);
    }
  }

  find(source: string, { name, codec, bitrate, level, mix }: Condition): Stimulus {
    const key = JSON.stringify([source, name]);
    if (!this.byKey.has(key)) {
      const stimulus = claimName(this.names, `${source}_${name}`);
      // Decibels and weights cannot share an axis.
      const graded = level ?? (this.byPsnr ? mix?.psnr : mix?.weight);
      this.all.push({ stimulus, source, condition: name, codec, bitrate, level: graded });
      this.byKey.set(key, this.all.at(-1)!);
    }
    return this.byKey.get(key)!;
  }
}
