import type { VNode } from 'preact';
import type { ShowingView } from '../../remote/api.js';

const looks: Record<ShowingView['outcome'], string> = {
  good: 'good',
  spoiled: 'error',
  interrupted: 'warning',
  replayed: 'warning',
  unfinished: '',
};

export function Outcome({ showing }: { showing: Pick<ShowingView, 'outcome' | 'cause'> }): VNode {
  return (
    <span class={`tag ${looks[showing.outcome]}`} title={showing.cause}>
      {showing.outcome}
    </span>
  );
}

/** Why a showing does not count, in a few words. An older record has only the cause. */
export const whyOf = ({ reasons, cause }: ShowingView): string | undefined =>
  [...new Set(reasons.map(({ title }) => title))].join('; ') || cause;
