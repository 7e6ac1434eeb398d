import { HttpError } from '../../remote/http/errors.js';
import type { SetUp } from '../../remote/http/setup-routes.js';
import type { Surroundings } from '../../scaffold/setup/bounds.js';
import type { Controller } from '../../show/controller.js';
import { Helper } from './helper.js';
import { Preparer } from './preparer.js';

const notWhilePlaying = (): Error => new HttpError('refused', 'Set-up waits while cells play.');
const stopping = (): Error => new HttpError('refused', 'The controller is stopping.');

/**
 * Set-up's work, in processes of its own. A low priority would not keep them from the disk or the
 * memory bus, so they are ended as the show starts.
 */
export function openSetUp(
  controller: Pick<Controller, 'state' | 'onChange' | 'recordFile'>,
  fixed: Omit<Surroundings, 'blindTo'>,
): SetUp & { close(): void } {
  function standing(): { playing: boolean; blindTo?: string } {
    const { phase, blind } = controller.state();
    return { playing: phase === 'running', blindTo: blind ? controller.recordFile() : undefined };
  }
  let closed = false;
  function around(): Surroundings {
    if (closed) throw stopping();
    const { playing, blindTo } = standing();
    if (playing) throw notWhilePlaying();
    return { ...fixed, blindTo };
  }
  // Neither a slow picture nor a long decode holds up the answer to a change.
  const [drafts, pictures, decoder] = [new Helper(around), new Helper(around), new Helper(around)];
  const preparer = new Preparer(decoder);

  let listening: (() => void) | undefined;
  let before = standing();
  function follow(): void {
    const now = standing();
    const blinded = now.blindTo !== undefined && now.blindTo !== before.blindTo;
    if (now.playing && !before.playing) {
      preparer.stop('waiting');
      // What was said of the clips names them, and they may be the ones that now play.
      preparer.forgetIfOver();
      for (const helper of [drafts, pictures, decoder]) helper.stop(notWhilePlaying());
    } else if (blinded) {
      const error = new HttpError('refused', 'Blind mode or the loaded test changed. Try again.');
      for (const helper of [drafts, pictures]) helper.stop(error);
    }
    if (!now.playing) preparer.resume();
    before = now;
    // A show that plays is watched only if there is work to take up at its next pause.
    if (!now.playing || preparer.status.state === 'waiting') {
      listening ??= controller.onChange(follow);
    } else {
      listening?.();
      listening = undefined;
    }
  }

  return {
    ask(name, sent) {
      follow();
      return (name === 'thumbnail' ? pictures : drafts).run(name, sent as never);
    },
    preparation: () => preparer.status,
    async prepare(draft) {
      follow();
      preparer.start(draft, await drafts.run('toDecode', draft));
      return preparer.status;
    },
    cancel() {
      preparer.stop('cancelled');
      return preparer.status;
    },
    close() {
      closed = true;
      listening?.();
      preparer.stop('cancelled');
      for (const helper of [drafts, pictures, decoder]) helper.stop(stopping());
    },
  };
}
