import type { VNode } from 'preact';
import type { History } from '../../../remote/api.js';
import { useDesk, useHistory } from '../desk.js';

/** A screen on the history of any panel. Choosing one leaves the panel in the room as it is. */
export function OfPanel({ children }: { children: (history: History) => VNode }): VNode {
  const { state, chosenPanel, choosePanel } = useDesk();
  const { data, error } = useHistory(chosenPanel);
  return (
    <>
      {data && data.panels.length > 1 && (
        <div class="chips">
          {data.panels.map((panel) => (
            <button
              key={panel}
              aria-pressed={panel === chosenPanel}
              onClick={() => choosePanel(panel)}
            >
              Panel {panel} {panel === state.panel && <span class="quiet">· in the room</span>}
            </button>
          ))}
        </div>
      )}
      {data?.panel === chosenPanel ? (
        children(data)
      ) : (
        <p class="empty">{error ?? 'Reading the record…'}</p>
      )}
    </>
  );
}
