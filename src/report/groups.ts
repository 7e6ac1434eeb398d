import type { Results } from '../analysis/analyse.js';
import { groupByName } from '../analysis/group.js';
import { hasMeans } from '../analysis/settings.js';
import { list, percent, signed } from '../analysis/words.js';
import { headerKey } from '../formats/table/file.js';
import {
  type Context,
  intervalName,
  meanName,
  paragraph,
  plusMinus,
  type Section,
} from './parts.js';

/** What a group made of each condition, over all sources where there is such a figure. */
function figuresOf(results: Results): { condition: string; text: string }[] {
  const { settings, ranking, detection, scales } = results;
  if (hasMeans(settings)) {
    return ranking.map((it) => ({ condition: it.condition, text: plusMinus(it, settings) }));
  }
  const all = settings.anyPairs
    ? scales.map((it) => ({ ...it, figures: [it.jod, it.low, it.high].map((n) => signed(n)) }))
    : detection!.shares.map((it) => ({ ...it, figures: [it.share, it.low, it.high].map(percent) }));
  const overall = all.filter(({ source }) => source === null);
  return (overall.length > 0 ? overall : all).map(({ source, condition, figures }) => ({
    condition: source === null ? condition : `${source}, ${condition}`,
    text: `${figures[0]} (${figures[1]} to ${figures[2]})`,
  }));
}

/** Sets the groups of `--by` side by side, since the page may be all that a reader has. */
export function groupSection({ groups, study, results, tables }: Context): Section | undefined {
  if (groups.size === 0) return undefined;
  const { settings } = results;
  const all = [...groups].flatMap(([group, own]) => {
    const viewers = own.viewers.filter(({ rejected }) => !rejected).length;
    return figuresOf(own).map((it) => ({ ...it, group, viewers: viewers || '–' }));
  });
  const rows = groupByName(all, ({ condition }) => condition).flatMap(([condition, own]) =>
    own.map(({ group, viewers, text }, i) => [i === 0 && condition, group, viewers, text]),
  );
  const [what, heading] = hasMeans(settings)
    ? [`${meanName(settings)}, with ${intervalName(settings)}`, '>Mean']
    : settings.anyPairs
      ? ['place on the scale, with 95% intervals', '>JOD']
      : ['share of right answers, with 95% intervals', '>Right'];
  const named = (study.by ?? []).map((name) => {
    const question = study.questions?.find(({ id }) => headerKey(id) === headerKey(name));
    return question ? `the answers to “${question.text}”` : name;
  });
  const body = [
    paragraph(
      named.length > 0 && `The groups are by ${list(named)}.`,
      'Each group is analysed by itself here. In the other sections, every source appears once for each group, with the group in brackets.',
      'Unless viewers were assigned to the groups at random, a difference may have another cause than the one that names them.',
    ),
    tables.add(
      'groups',
      `Each condition in each group: the ${what}.`,
      ['Condition', 'Group', '>Viewers', heading],
      rows,
    ),
  ];
  return { title: 'Groups', body };
}
