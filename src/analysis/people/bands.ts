// Sorts answers into the groups that `--by` keeps apart.
import type { Answer, Question } from '../../design/questionnaire.js';
import { distinct } from '../group.js';

export const noAnswer = 'no answer';

/** A question with no more whole answers than this, such as 1 to 7, has a group for each. */
const mostSteps = 7;

/** Round numbers near the thirds of the answers. Every band holds someone. */
function cutsFor(answers: number[], whole: boolean): number[] {
  const sorted = answers.toSorted((a, b) => a - b);
  const reach = (sorted.at(-1)! - sorted[0]!) / 5;
  if (!(reach > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(reach));
  const step = Math.max(power * (reach >= 5 * power ? 5 : 1), whole ? 1 : 0);
  const near = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12));
  const cuts: number[] = [];
  for (const third of [1, 2]) {
    const at = Math.ceil((sorted.length * third) / 3);
    const below = sorted[at - 1]!;
    const above = sorted.find((it) => it > below);
    const cut = above === undefined ? near(below) : near((below + above) / 2);
    const from = cuts.at(-1) ?? -Infinity;
    if (sorted.some((it) => it >= from && it < cut) && cut <= sorted.at(-1)!) cuts.push(cut);
  }
  return cuts.length > 0 ? cuts : distinct(sorted).slice(1, 2);
}

/** A number question whose design gives no bands gets them from the answers, one for each viewer. */
export function withBands(question: Question, answers: (Answer | undefined)[]): Question {
  if (question.kind !== 'number' || question.bands) return question;
  const { min, max, whole } = question;
  if (whole && max - min < mostSteps) {
    return { ...question, bands: Array.from({ length: max - min }, (_, i) => min + i + 1) };
  }
  const numbers = answers.filter((it) => typeof it === 'number');
  return { ...question, bands: cutsFor(numbers, whole) };
}

/** Every group that a question offers, in order. Free text has none. */
export function groupsOf(question: Question): string[] {
  if (question.kind !== 'number') return question.kind === 'choice' ? question.options : [];
  const { min, max, whole, bands = [] } = question;
  return [min, ...bands].map((from, i) => {
    const next = bands[i];
    if (!whole && next !== undefined) return `${from} to under ${next}`;
    const [low, high] = whole ? [Math.ceil(from), Math.ceil(next ?? max + 1) - 1] : [from, max];
    return low === high ? String(low) : `${low} to ${high}`;
  });
}

export function groupOf(question: Question, answer: Answer | undefined): string {
  if (question.kind !== 'number' || typeof answer !== 'number') return String(answer ?? noAnswer);
  // An earlier form of the design, or another record's, may have allowed more.
  if (answer < question.min) return `under ${question.min}`;
  if (answer > question.max) return `over ${question.max}`;
  return groupsOf(question)[(question.bands ?? []).filter((cut) => cut <= answer).length]!;
}
