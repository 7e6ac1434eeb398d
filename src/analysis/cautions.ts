import type { Problem } from '../common/problem.js';
import type { Results } from './analyse.js';
import { maxPairs } from './comparisons.js';
import type { BdRate } from './codecs/bd-rate.js';
import { maxCodecs } from './codecs/curves.js';
import { detectionWarnings } from './detection.js';
import { byName, distinct, present } from './group.js';
import { scaleWarnings } from './pairs/findings.js';
import { erasureText, type Proof } from './proof.js';
import { applies, fewestViewers, hasMeans, isReference, methodOf } from './settings.js';
import { bestScore } from './stimuli.js';
import type { Study } from './study.js';
import { list, rounded, shortPath, stimulusCount } from './words.js';
import { counted } from '../common/counted.js';

type Found = Omit<Results, 'notes'>;
export type Caution = [applies: boolean, message: string, remedy?: string];

/** What a reader should know before trusting the results. */
export function cautionsOn(study: Study, results: Found): Problem[] {
  const means = hasMeans(results.settings);
  const warnings: Caution[] = [
    [study.rehearsal, `This is a rehearsal: ${whyRehearsal(study)}.`],
    ...results.proof.map((it) => unfinishedWarning(it, results.proof.length > 1)),
    ...results.proof.flatMap(({ unmarked }) => unmarked.map(unmarkedWarning)),
    ...results.proof.flatMap(({ changes }) => changes.map((change): Caution => [true, change])),
    ...panelWarnings(results),
    ...methodWarnings(results),
    ...(means ? differenceWarnings(study, results) : []),
    ...detectionWarnings(results),
    ...scaleWarnings(results),
    ...codecWarnings(results),
    [
      means && results.biasModel === 'capped',
      "P.910's fit of bias and inconsistency failed: it put all the weight on a few viewers, or did not settle. Quality, bias and inconsistency are from a fit with capped weights instead.",
      'This is usual with few or sparse votes. The mean scores are not affected.',
    ],
    [
      means && results.biasModel === 'failed' && !results.settings.anonymous,
      "P.910's fit of bias and inconsistency failed to settle, so it gives no figures.",
      'The viewers have too few stimuli in common. The mean scores are not affected.',
    ],
  ];
  const notes: Caution[] = [
    ...distinct(results.wording.flatMap(({ note }) => note ?? [])).map((it): Caution => [true, it]),
    ...results.proof.map(({ erasures }): Caution => [erasures > 0, erasureText(erasures)]),
    [
      means && results.viewers.some(({ repeatDifference }) => repeatDifference !== null),
      'Some viewers rated a stimulus more than once. Every vote counts in n, so the interval of ' +
        'such a stimulus is somewhat too narrow. Rankings and verdicts count each viewer once.',
    ],
    [
      results.settings.screening === 'bt500' &&
        results.viewers.some(({ repeatDifference }) => repeatDifference !== null) &&
        !study.votes.some(({ role }) => role === 'repeat'),
      'No vote is marked as a repeat, so the BT.500 rule takes all the votes on a stimulus as one presentation.',
      'To keep repeats apart, give them "repeat" in a column headed "role".',
    ],
    [
      distinct(results.ranking.map(({ sources }) => sources)).length > 1,
      'The conditions were not all rated on the same sources, so their ranking mixes in the ' +
        'effect of the content. Comparisons within a source do not.',
    ],
    [
      !results.allPairs,
      `There are over ${counted(maxPairs, 'pair')} of stimuli, so each is compared only with the next in order of mean score.`,
    ],
  ];
  return [...asProblems('warning', warnings), ...asProblems('note', notes)];
}

function differenceWarnings(study: Study, { settings, stimuli, lossless }: Found): Caution[] {
  const { reference, scale } = settings;
  const range = `${rounded(scale.min)} to ${rounded(scale.max)}`;
  const stateIt = 'State the scale with --scale, such as --scale 1:5.';
  const guessed = !study.choices.scale;
  const margin: Caution = [
    guessed && lossless.length > 0,
    `The scale was not stated. False alarms and the default lossless margin take it as ${range}.`,
    stateIt,
  ];
  if (reference === undefined) {
    const needed = Boolean(methodOf(settings)?.hiddenReference);
    const remedy = 'Name the hidden reference with --reference.';
    return [margin, [needed, 'No condition is named "reference", so there is no DMOS.', remedy]];
  }
  if (study.votes.length === 0) return [];
  if (bestScore(study, settings) === undefined) {
    const message =
      'There is no DMOS, since it adds the top of the scale, which was not stated and which the votes do not show.';
    return [margin, [true, message, stateIt]];
  }
  const rated = stimuli.filter(({ n }) => n > 0);
  const bare = rated.filter(({ difference }) => !difference?.n);
  const names = distinct(bare.map(({ source, stimulus }) => source ?? stimulus)).sort(byName);
  const references = new Map(
    rated.filter((it) => isReference(it, settings)).map((it) => [it.source, it.n]),
  );
  const thinner = rated.filter(
    ({ source, n, difference }) => difference?.n && difference.n < n && references.get(source)! < n,
  );
  return [
    margin,
    [
      guessed && settings.higherIsBetter,
      `The scale was not stated. The DMOS adds ${rounded(scale.max)} as its top, since the votes fit a scale of ${range}.`,
      stateIt,
    ],
    [
      bare.length > 0,
      `There is no DMOS for ${stimulusCount(bare.length)} of ${list(names, 5)}: none of their viewers rated the same source under "${reference}".`,
    ],
    [
      thinner.length > 0,
      `The DMOS of ${stimulusCount(thinner.length)} rests on fewer votes than the MOS, since it takes one difference from each viewer who also rated the reference.`,
    ],
  ];
}

function codecWarnings({ stimuli, bdRate }: Found): Caution[] {
  const codecs = distinct(stimuli.map(({ codec }) => codec).filter(present));
  const named = (rows: BdRate[]): string =>
    list(
      rows.map((it) => `${it.source} (${it.codec} against ${it.baseline})`),
      3,
    );
  const sources = bdRate.filter(({ source }) => source !== null);
  const apart = sources.filter(({ percent }) => percent === null);
  const slight = sources.filter(({ percent, overlap }) => percent !== null && overlap < 0.5);
  return [
    [codecs.length > maxCodecs, `Codecs are not compared: there are over ${maxCodecs}.`],
    [
      apart.length > 0,
      `The curves share no range of quality for ${named(apart)}. The mean BD-rate leaves these out.`,
    ],
    [
      slight.length > 0,
      `The curves share under half of their range of quality for ${named(slight)}, and the BD-rate holds only for that part.`,
    ],
    [
      bdRate.some(({ hull }) => hull) && sources.length === 0,
      'No sources are named, so the stimuli of each codec are taken as one ladder of one source.',
      'If they have several, name them with --source-column or --derive.',
    ],
  ];
}

function whyRehearsal({ inputs }: Study): string {
  const records = inputs.flatMap(({ record }) => record ?? []);
  if (records.some(({ rehearsal }) => rehearsal)) return 'its viewers are simulated';
  return records.length > 0
    ? 'its outputs were virtual, so no picture left the computer and no viewer saw one'
    : 'its viewers are simulated, or saw no picture';
}

const unmarkedWarning = ({ panel, showings }: Proof['unmarked'][number]): Caution => [
  true,
  `Panel ${panel} has no vote on ${counted(showings, 'cell')} that it saw.`,
  'If it voted on paper, add the sheets with "greyroom marks".',
];

const unfinishedWarning = ({ file, cells }: Proof, named: boolean): Caution => [
  cells.shown < cells.planned,
  `The test${named ? ` in ${shortPath(file)}` : ''} is not complete: ${cells.shown} of its ${counted(cells.planned, 'cell')} ${cells.shown === 1 ? 'has' : 'have'} a showing that counts.`,
];

const asProblems = (severity: Problem['severity'], cautions: Caution[]): Problem[] =>
  cautions
    .filter(([applies]) => applies)
    .map(([, message, remedy]) => ({ severity, message, remedy }));

function panelWarnings({ viewers, stimuli, settings }: Found): Caution[] {
  const fewest = fewestViewers(settings);
  const kept = settings.anonymous ? Infinity : viewers.filter(({ rejected }) => !rejected).length;
  const unrated = stimuli.filter(({ n }) => n === 0).map(({ stimulus }) => stimulus);
  const thin = stimuli.filter(({ n }) => n > 0 && n < fewest).length;
  return [
    [
      kept < fewest,
      `A formal test needs at least ${fewest} viewers, and this has ${kept || 'none'}${kept < viewers.length ? ' after screening' : ''}.`,
    ],
    [kept >= fewest && thin > 0, `There are fewer than ${fewest} votes on ${stimulusCount(thin)}.`],
    [
      unrated.length > 0,
      `There are no votes on ${stimulusCount(unrated.length)}: ${list(unrated, 5)}.`,
    ],
  ];
}

function methodWarnings({ settings, catchTrials, thresholds, viewers }: Found): Caution[] {
  const method = methodOf(settings);
  const voted = viewers.length > 0 && hasMeans(settings);
  return [
    [
      voted && Boolean(method?.expectsCatch) && catchTrials.n === 0,
      'There are no votes on catch trials, so nothing can be called visually lossless.',
    ],
    [
      voted && applies('thresholds', settings) && thresholds.length === 0,
      'No JND was fitted: that needs at least two conditions with a level, a mix or a bit rate.',
    ],
    [
      !method && settings.scale.min < -3,
      'Some scores are negative, as differences are, but higher is taken as better.',
      'If they are the reference minus the test, add --method dscqs.',
    ],
  ];
}
