import { InputError, type Problem, RunError } from '../common/problem.js';
import { wordsOf } from '../design/wording.js';
import type { Playout } from '../playout/playout.js';
import { addPaperMarks } from '../record/paper-marks.js';
import { type Actions, mustBeStored, testOf, whileBusy } from './action.js';
import type { Show } from './show.js';
import type { ShowState } from './state.js';
import { stateOf } from './state-view.js';
import { withdrawn } from './takes.js';
import { viewerActions } from './viewer-actions.js';
import { vision } from './vision-action.js';

/** The mode for test patterns while no design says otherwise. */
const defaultMode = '1080p25';

function mustBeOneOf(names: readonly string[], name: string | undefined, what: string): void {
  if (name === undefined || names.includes(name)) return;
  throw new InputError({
    message: `There is no ${what} "${name}".`,
    remedy: `Choose from ${names.join(', ')}.`,
  });
}

function noteShortRest(show: Show, { seconds, secondsLeft }: NonNullable<ShowState['rest']>): void {
  if (secondsLeft < 1) return;
  const { panel } = testOf(show).plan;
  const text = `Panel ${panel} rested for ${Math.round(seconds - secondsLeft)} s of the ${seconds} s that were planned after session ${show.state.session}.`;
  show.note('short-rest', { panel, text });
}

function endRollCall(show: Show): void {
  if (show.state.rollCall) show.note('roll-call', { answered: [...show.keypads.answered] });
  show.runtime.apply({ type: 'set', rollCall: false });
}

/** What each command does. */
export const actions: Actions = {
  async go(show) {
    const test = testOf(show);
    const wasRunning = show.state.phase === 'running';
    const { warnings, rest } = stateOf(show);
    if (warnings.length > 0) show.note('warnings', { warnings });
    mustBeStored(test);
    endRollCall(show);
    if (rest && !show.rehearsal) noteShortRest(show, rest);
    // That word stays up until the cell comes.
    if (show.state.standing !== 'training') show.stage.clear();
    await test.run.go();
    if (show.state.stop) throw new RunError(show.state.stop.words);
    const done = wasRunning
      ? 'The show will carry on.'
      : `Session ${show.state.session} is running.`;
    if (warnings.length === 0) return done;
    const problems = warnings.map((message): Problem => ({ severity: 'warning', message }));
    return { message: `${done} Warning: ${warnings.join(' ')}`, problems };
  },
  pause(show) {
    testOf(show).run.pause();
    return 'The show will pause after this cell.';
  },
  panic(show, { level }) {
    show.runtime.apply({ type: 'panic', level });
    show.stage.insist();
    if (show.test) show.test.run.halt({ kind: 'panic', words: 'Panic.' }, level);
    else show.stage.playout?.stop(level);
    const ms = show.stage.delayMs;
    return ms > 0 ? `Every output will be ${level} within ${ms} ms.` : 'No output is open.';
  },
  replay(show, { cell, reason }) {
    const test = testOf(show);
    const { run } = test;
    const latest = run.progress.past.findLast(({ cause }) => cause !== withdrawn.words);
    const number = cell ?? run.takes.onScreen?.cell.number ?? latest?.cell;
    mustBeStored(test);
    if (number === undefined || !run.replay(number, reason)) {
      const which = number === undefined ? 'No cell has' : `Cell ${number} has not`;
      throw new InputError({ message: `${which} been shown yet.` });
    }
    mustBeStored(test);
    return `Cell ${number} will be shown again.`;
  },
  skip(show, { reason, cell }) {
    const { number } = testOf(show).run.skip(reason, cell);
    mustBeStored(testOf(show));
    return `Cell ${number} is left out.`;
  },
  note(show, { text }) {
    show.note('note', { text });
    mustBeStored(testOf(show));
    return 'The note is in the record.';
  },
  async load(show, { design }, origin) {
    await whileBusy(show, 'A design is being checked.', () => show.load(design, origin));
    const changes = show.test?.journal.record.events('change') ?? [];
    const loaded = `"${show.test?.parts.loaded.design.name ?? design}" is loaded.`;
    return changes.length > 0
      ? `${loaded} It has changed since the test began, and the report will say how.`
      : loaded;
  },
  async panel(show, { number }) {
    const test = testOf(show);
    const { takes } = test.run;
    const change = (): string => {
      if (show.state.closed) throw new RunError('The controller is stopping.');
      mustBeStored(test);
      test.changePanel(number ?? test.plan.panel + 1);
      mustBeStored(test);
      show.keypads.answered.clear();
      return `Panel ${test.plan.panel} is in the room.`;
    };
    if (takes.empty) return change();
    return whileBusy(show, 'A cell is leaving the screen.', () => takes.drained().then(change));
  },
  ...viewerActions,
  'roll-call'(show, { on }) {
    const { stage, keypads } = show;
    if (on) keypads.answered.clear();
    else endRollCall(show);
    show.runtime.apply({ type: 'set', rollCall: on });
    show.changed();
    if (on) for (const { seat } of stage.room.seats()) void stage.room.press?.(seat, [1]);
    return on ? 'Ask every viewer to press a key.' : `${keypads.answered.size} answered.`;
  },
  instructions(show, { on }) {
    const { plan, parts } = testOf(show);
    if (on) show.stage.showInstructions(plan, wordsOf(parts.loaded.design));
    else show.stage.clear();
    return on ? 'The instructions are on screen.' : 'The instructions are off.';
  },
  vision,
  async pattern(show, { name, output }) {
    const { stage, parts } = show;
    const { outputs } = parts.rig;
    mustBeOneOf([...parts.patterns, 'off'], name, 'pattern');
    mustBeOneOf(
      outputs.map(({ name }) => name),
      output,
      'output',
    );
    if (name === 'off') {
      stage.clear(output);
      return 'The pattern is off.';
    }
    const open = (): Promise<Playout> => stage.openOutputs(outputs[0]!.mode ?? defaultMode);
    const playout = stage.playout ?? (await whileBusy(show, 'The outputs are opening.', open));
    const trouble = playout.trouble();
    if (trouble) throw new RunError(trouble);
    stage.show(name, { kind: 'pattern', name }, output);
    return `The pattern "${name}" is on ${output ?? 'every output'}.`;
  },
  scene(show, { name }) {
    mustBeOneOf(show.stage.room.scenes, name, 'scene');
    show.runtime.apply({ type: 'set', chosenScene: name });
    show.stage.insist();
    return `The scene is "${name}".`;
  },
  async projector(show, { action, name }) {
    await show.stage.room.projector(action, name);
    return `Sent "${action}" to ${name ?? 'every projector'}.`;
  },
  blind(show, { on }) {
    show.runtime.apply({ type: 'set', blind: on });
    return on ? 'Conditions and scores are hidden.' : 'Conditions and scores are visible.';
  },
  'on-paper'(show, { on }) {
    const test = testOf(show);
    show.note('on-paper', { panel: test.plan.panel, on });
    mustBeStored(test);
    test.run.progress.refresh();
    return test.run.onPaper
      ? 'Cells count with no press. Type the marks in afterwards.'
      : 'A cell on which nobody votes is shown again.';
  },
  paper(show, { marks, panel }) {
    const test = testOf(show);
    const ofPanel = marks.map((mark) => ({ ...mark, panel: panel ?? test.plan.panel }));
    test.journal.write((record) => addPaperMarks(record, ofPanel));
    mustBeStored(test);
    test.run.reconsider();
    return `${marks.length} ${marks.length === 1 ? 'mark is' : 'marks are'} in the record.`;
  },
  async backup(show) {
    return `The record is copied to ${await show.parts.backUp(testOf(show).parts.record.file)}.`;
  },
};
