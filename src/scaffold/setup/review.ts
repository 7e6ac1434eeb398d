import { isError, type Problem } from '../../common/problem.js';
import { editYaml } from '../../formats/yaml/edit.js';
import { languages } from '../../language/catalogue.js';
import { languageName } from '../../language/tags.js';
import { tidy } from '../../preflight/checks/tidy.js';
import { measure } from '../../preflight/load-design.js';
import { clipPathsOf, inspectDesign } from '../../preflight/read-design.js';
import { modeNames } from '../../video/modes.js';
import { perSecond } from '../../video/rate.js';
import { filterTitles } from '../../video/resize.js';
import { checkNotHidden, designPath, type Surroundings } from './bounds.js';
import { undecoded } from './decoding.js';
import { formOf } from './form.js';
import { gridOf } from './grid.js';
import { methodViews } from './method-views.js';
import { planAhead } from './running-time.js';
import type { Review, Sent } from './schemas.js';

const choices: Review['choices'] = {
  mode: modeNames.map((value) => ({ value, label: value })),
  resize: Object.entries(filterTitles).map(([value, label]) => ({ value, label })),
  language: languages.map((value) => ({ value, label: languageName(value) })),
};

/** All that can be said of a draft from its text and its clips' headers. */
export async function reviewDraft(sent: Sent<'review'>, around: Surroundings): Promise<Review> {
  const file = designPath(around, sent.file);
  const typed = sent.text.replace(/\r\n?/g, '\n');
  const text = sent.changes.length > 0 ? editYaml(typed, file, sent.changes) : typed;
  const { read, partial, problems: ofText } = inspectDesign(file, text);
  checkNotHidden(around, [file, ...(read ? clipPathsOf(read) : [])]);
  const { fields, named } = formOf(text, file);
  const plain = { text, fields, choices };
  if (!read)
    return { ...plain, methods: methodViews(), compressed: 0, problems: tidy(ofText).map(named) };

  const measured = await measure(file, around.rig, { headersOnly: true, text });
  const compressed = new Set<string | undefined>(await undecoded(read));
  const plannable = !partial && !ofText.some(isError);
  const planned = plannable ? await planAhead(read, measured.stimuli) : undefined;
  const [clip] = measured.clips;
  // The screen offers to decode them, in place of an error that names a command.
  const stands = (problem: Problem): boolean => !compressed.has(problem.file);
  return {
    ...plain,
    grid: await gridOf(read, measured, compressed),
    methods: methodViews(
      read.design,
      planned?.clipSeconds ?? (clip && clip.frames / perSecond(clip.rate)),
    ),
    runningTime: planned?.runningTime,
    compressed: compressed.size,
    problems: tidy([...measured.problems.filter(stands), ...(planned?.problems ?? [])]).map(named),
  };
}
