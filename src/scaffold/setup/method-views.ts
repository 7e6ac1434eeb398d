import { methodIn, type MethodName, methodNamed, methodNames } from '../../design/methods/index.js';
import { clipsIn } from '../../design/plan.js';
import { layouts } from '../../design/planner/layouts.js';
import { segmentsOf } from '../../design/planner/segments.js';
import { type Design, designSchemaFor } from '../../design/schema.js';
import { scaleOf, titleOf } from '../../design/voting.js';
import { modeNamed } from '../../video/modes.js';
import { framesIn, perSecond } from '../../video/rate.js';
import type { MethodView } from './schemas.js';

const plainDesign = (method: MethodName): Design =>
  designSchemaFor(methodNamed(method)).parse({
    name: '?',
    method,
    mode: '1080p25',
    sources: ['?'],
  });

/** A design as it would be with another method. A time that it leaves to the method changes too. */
function withMethod(design: Design, method: MethodName): Design {
  const [usual, other] = [design.method, method].map((name) => plainDesign(name).timing.caption);
  const caption = design.timing.caption === usual ? other! : design.timing.caption;
  const scale = method === design.method ? design.scale : undefined;
  return { ...design, method, scale, timing: { ...design.timing, caption } };
}

/** A cell of each method, from the planner's own segments in each order that it may draw. */
export function methodViews(draft?: Design, clipSeconds = 10): MethodView[] {
  return methodNames.map((name) => {
    const design = draft ? withMethod(draft, name) : plainDesign(name);
    const method = methodIn(design);
    const { rate } = modeNamed(design.mode);
    const [test, reference] = ['test', 'reference'].map((path) => ({
      clip: { path },
      rate,
      frames: 1,
    }));
    const seconds = Math.min(clipSeconds, (!design.length && method.clipSeconds) || Infinity);
    // Where each stimulus is paired once, both of a pair are coded clips.
    const other = method.pairs?.usual === 'once' ? test : reference;
    const shown = {
      clips: [test!, other!],
      reference,
      clipFrames: Math.max(1, framesIn(seconds, rate)),
    };
    const cells = layouts[method.order].map((layout) => segmentsOf(design, shown, layout));
    const segments = cells[0]!.map(({ name, frames, content }, i) => ({
      name,
      seconds: frames / perSecond(rate),
      caption: content.kind === 'caption' ? content.text : undefined,
      pictures: clipsIn(content).map(({ path }, side) =>
        cells.every((cell) => clipsIn(cell[i]!.content)[side]!.path === path)
          ? (path as 'test' | 'reference')
          : ('either' as const),
      ),
      flickers: 'flicker' in content,
    }));
    const { question } = scaleOf(design);
    return { name, title: titleOf(design), question, chosen: name === draft?.method, segments };
  });
}
