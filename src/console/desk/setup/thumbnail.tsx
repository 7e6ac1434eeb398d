import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ClipView } from '../../../scaffold/setup/schemas.js';
import type { Client } from '../client.js';
import { useDesk } from '../desk.js';
import { ask } from './ask.js';

interface Picture {
  url?: string;
  fault?: string;
}

const mostKept = 500;
const pictures = new Map<string, Picture>();
let queue: Promise<unknown> = Promise.resolve();

/** One request at a time, so that a browser's few connections stay free for commands. */
function fetchInTurn(client: Client, key: string, isWanted: () => boolean): Promise<Picture> {
  const turn = queue.then(async (): Promise<Picture> => {
    if (pictures.has(key) || !isWanted()) return pictures.get(key) ?? {};
    try {
      const { jpeg } = await ask(client, 'thumbnail', JSON.parse(key) as ClipView);
      if (pictures.size >= mostKept) pictures.delete(pictures.keys().next().value!);
      return pictures.set(key, { url: `data:image/jpeg;base64,${jpeg}` }).get(key)!;
    } catch (error) {
      return { fault: (error as Error).message };
    }
  });
  return (queue = turn);
}

/** It is fetched once it comes into view. */
export function Thumbnail({ clip }: { clip?: ClipView }): VNode {
  const { client } = useDesk();
  const frame = useRef<HTMLSpanElement>(null);
  const key = clip ? JSON.stringify(clip) : '';
  const [fetched, setFetched] = useState<Picture & { key?: string }>({});
  useEffect(() => {
    if (!key) return;
    let inView = false;
    const observer = new IntersectionObserver((entries) => {
      inView = entries.at(-1)!.isIntersecting;
      if (inView)
        void fetchInTurn(client, key, () => inView).then((it) => setFetched({ ...it, key }));
    });
    observer.observe(frame.current!);
    return () => ((inView = false), observer.disconnect());
  }, [key]);
  const { url, fault } = pictures.get(key) ?? (fetched.key === key ? fetched : {});
  return (
    <span class="thumbnail" ref={frame} title={fault}>
      {url ? <img src={url} alt="" /> : fault && <small>No picture</small>}
    </span>
  );
}
