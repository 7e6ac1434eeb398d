import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

const rowHeight = 30;
/** Drawn beyond each edge, so that a flick shows no gap. */
const margin = 8;

interface Props {
  label: string;
  length: number;
  /** The row to keep in sight, unless the reader has scrolled away from it. */
  playhead: number;
  row: (index: number) => VNode;
}

/** Draws only the rows in sight, so its length costs nothing. */
export function LongList({ label, length, playhead, row }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [{ top, height }, setView] = useState({ top: 0, height: 0 });
  const [following, setFollowing] = useState(true);
  const aimedAt = useRef(0);
  const measure = (): void =>
    setView({ top: box.current!.scrollTop, height: box.current!.clientHeight });

  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => box.current && measure());
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (!following) return;
    box.current!.scrollTop = (playhead - Math.floor(height / rowHeight / 3)) * rowHeight;
    aimedAt.current = box.current!.scrollTop;
    measure();
  }, [playhead, following, height, length]);

  function onScroll(): void {
    // The event comes a frame late, when the list may have gone.
    if (!box.current) return;
    const { scrollTop, clientHeight } = box.current;
    measure();
    if (following && scrollTop === aimedAt.current) return;
    const at = playhead * rowHeight - scrollTop;
    if (at < 0 || at > clientHeight - rowHeight) setFollowing(false);
  }

  const first = Math.max(0, Math.floor(top / rowHeight) - margin);
  const end = Math.min(length, Math.ceil((top + height) / rowHeight) + margin);
  return (
    <div class="long-list">
      <div
        ref={box}
        class="scroll"
        role="group"
        aria-label={label}
        tabIndex={0}
        onScroll={onScroll}
      >
        <ol style={{ height: `${length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}>
          {Array.from({ length: Math.max(0, end - first) }, (_, i) => (
            <li
              key={first + i}
              style={{ height: `${rowHeight}px` }}
              aria-posinset={first + i + 1}
              aria-setsize={length}
              aria-current={first + i === playhead}
            >
              {row(first + i)}
            </li>
          ))}
        </ol>
      </div>
      {!following && (
        <button class="primary" onClick={() => setFollowing(true)}>
          Back to now
        </button>
      )}
    </div>
  );
}
