// What viewers saw, from the pictures on the screens alone. It knows nothing of cues or reports.
import { wordsOf } from '../../dist/design/wording.js';
import { period } from './outputs.js';

const pathsOf = (picture) =>
  picture.kind === 'split' ? `${picture.left.path}|${picture.right.path}` : picture.clip?.path;

/**
 * Follows one screen. Each time that VOTE comes up, `asked` is given what came before it: the
 * clips, with their times, and whether each was whole.
 */
export function watchScreen({ clipFrames, captionFrames, loaded }, asked) {
  const { caption, screen } = wordsOf(loaded.design);
  const isVote = ({ kind, text }) => kind === 'caption' && text.includes(caption.vote);
  const opensOnGrey = loaded.design.method === 'evp';
  let [shown, lastAt] = [{ kind: 'flat' }, 0];
  let trial = { clips: [], flawed: false };
  let lostRunning = 0;

  return (picture, at) => {
    // The output has been closed meanwhile.
    if (at - lastAt > 1.5 * period)
      [shown, trial] = [{ kind: 'flat' }, { clips: [], flawed: true }];
    lastAt = at;
    const before = shown;
    shown = picture ?? shown;
    lostRunning = picture ? 0 : lostRunning + 1;
    // So long a gap may have taken a caption with it.
    if (lostRunning > captionFrames / 2 && !isVote(shown)) trial.flawed = true;
    const clip = trial.clips.at(-1);
    if (pathsOf(shown)) {
      const same = pathsOf(before) === pathsOf(shown);
      const flickers = !same && before.kind === 'split' && shown.frame > before.frame;
      const goesOn = flickers || (same && shown.frame >= before.frame);
      if (flickers) clip.paths += ` ${pathsOf(shown)}`;
      if (goesOn) clip.frames.push(shown.frame);
      else trial.clips.push({ paths: pathsOf(shown), from: at, frames: [shown.frame] });
      trial.clips.at(-1).to = at + period;
    } else if (shown.kind === 'flat' || shown.text === screen.training) {
      // In expert viewing, grey is a part of the cell.
      trial = { clips: [], flawed: lostRunning > 0 || (opensOnGrey && trial.flawed) };
    } else if (isVote(shown) && !(isVote(before) && before.text === shown.text)) {
      const isWhole = ({ frames }) =>
        frames.length === clipFrames && frames.every((n, i) => n === i);
      for (const each of trial.clips) each.whole = isWhole(each);
      const labelled = shown.text.startsWith(screen.training);
      asked({ ...trial, at, column: shown.text.split(' ').at(-1), labelled });
      trial = { clips: [], flawed: false };
    } else if (isVote(shown)) {
      // The next cell's first caption, or the start of its clip, may be among these.
      trial.flawed = lostRunning > 0;
    }
  };
}
