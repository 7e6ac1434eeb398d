// One test day: the real show, planner, playout engine and record, on a driven clock.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { TestRecord } from '../../dist/record/record.js';
import { decide } from '../../dist/show/adaptive/decide.js';
import { openShow } from '../../dist/show/open-show.js';
import { checkConsole } from './console-checks.js';
import { drawRoom, drawTest } from './draw.js';
import { watchScreen } from './eyes.js';
import { checkDay } from './invariants.js';
import { period, simulatedOutputs } from './outputs.js';
import { simulatedReplies } from './replies.js';
import { simulatedRoom } from './room.js';
import { simulatedTechnician } from './technician.js';
import { simulatedViewers } from './viewers.js';
import { chance, drivenTime } from './world.js';

const longestMs = 600_000;

/** Has the next few commits fail, and notes the open record, so that a crash can drop it. */
function flakyDisk() {
  const { together } = TestRecord.prototype;
  const disk = { failures: 0, restore: () => (TestRecord.prototype.together = together) };
  TestRecord.prototype.together = function (write) {
    disk.record = this;
    if (this.db.inTransaction || disk.failures-- <= 0) return together.call(this, write);
    throw new Database.SqliteError('database or disk is full', 'SQLITE_FULL');
  };
  return disk;
}

/** Joins what each screen showed before a VOTE into one trial, and has the viewers answer it. */
function eyesOf(day) {
  const { time, venue, test, trials } = day;
  const screens = venue.rig.outputs.filter(({ watched }) => watched);
  const watchers = new Map();
  const asked = (name) => (seen) => {
    let trial = trials.findLast(({ at }) => Math.abs(at - seen.at) < 1);
    if (!trial)
      trials.push((trial = { at: seen.at, panel: day.panel, sitting: day.sitting, screens: {} }));
    trial.screens[name] = seen;
    if (name !== screens[0].name) return;
    Object.assign(trial, { column: seen.column, labelled: seen.labelled });
    time.after(seen.at + 10 - time.now(), () => {
      // What a phone is told, and what the technician reads off the console.
      const { vote, current } = day.show?.state() ?? {};
      if (vote?.column === trial.column)
        Object.assign(trial, {
          showing: vote.showing,
          role: current.role,
          clock: day.show.clockName,
        });
      day.viewers.asked(trial);
    });
  };
  for (const { name } of screens) watchers.set(name, watchScreen(test, asked(name)));
  return ({ name, latency }, picture) => {
    if (picture && name === screens[0].name) day.replies.look(picture);
    watchers.get(name)?.(picture, time.now() + latency * period);
  };
}

/** Throws if the day breaks an invariant. With `tell`, it says what happens as it goes. */
export async function simulateDay(seed, tell = () => {}) {
  const random = chance('day', seed);
  const time = drivenTime();
  const [test, venue] = [drawTest(random), drawRoom(random)];
  const folder = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'greyroom-day-'));
  const disk = flakyDisk();
  const errors = [];
  const roughUntil = time.now() + random.between(3000, 12_000);
  const note = () => {};
  const error = ({ err }) => err && err.code !== 'SQLITE_FULL' && errors.push(err);
  const log = { debug: note, info: note, warn: note, error };
  const rests = [0, 0, 0];
  let life;

  const day = {
    ...{ time, random, test, venue, trials: [], goes: [], panel: 1, restarts: 0 },
    isRough: () => time.now() < roughUntil,
    told: (text) => tell(`${Math.round(time.now())} ${text}`),
    failCommits: (count) => (disk.failures = count),
    /** Counts the rests that the panel in the room has had. */
    get sitting() {
      return rests[day.panel];
    },
    look() {
      const state = day.show.state();
      try {
        checkConsole(day, state);
      } catch (error) {
        errors.push(error);
      }
      if (state.phase === 'rest') rests[state.panel]++;
      if (state.design && state.panel !== day.panel) {
        day.panel = state.panel;
        day.viewers.reconnect();
      }
      return state;
    },
    async restart(how) {
      const { show } = day;
      day.told(how);
      day.show = undefined;
      day.restarts++;
      if (how === 'stop') await show.close();
      else if (disk.record?.db.open) {
        disk.record.db.close();
        disk.record.onClose();
      }
      life.alive = false;
      day.outputs.faults.kill();
      day.room.hostGone();
      time.after(random.between(100, 1000), start);
    },
  };
  day.room = simulatedRoom(time, {
    ...venue,
    seats: venue.voting === 'keypads' ? venue.seats : [],
  });
  day.outputs = simulatedOutputs(time, eyesOf(day));
  day.viewers = simulatedViewers(day);
  day.replies = simulatedReplies(day);

  async function start() {
    const own = (life = time.process());
    const { rig } = venue;
    day.show = await openShow({
      ...{ rig, log, dataFolder: folder, clock: own, patterns: [] },
      // Phones carry their own times across a restart of the whole computer.
      boot: venue.voting === 'keypads' ? 'the day' : undefined,
      openRoom: async (events) => day.room.open(events, own),
      openPlayout: (mode, events) => day.outputs.open({ ...rig, mode }, events, own, log),
      loadDesign: async () => test.loaded,
      stampOf: () => new Promise((resolve) => own.after(random.pick([1, 1, 1, 150]), resolve)),
      async decide(question) {
        await new Promise((resolve) => own.after(random.pick([1, 1, 60, 700]), resolve));
        if (day.isRough() && random.odds(0.1)) throw new Error('The thread died.');
        return decide(question);
      },
      characterisations: () => [],
    });
  }

  try {
    await start();
    const isThrough = simulatedTechnician(day);
    const delivered = () => day.viewers.presses.every(({ answers }) => answers.length > 0);
    const over = () => day.show && isThrough() && !day.isRough();
    await time.runUntil(
      () => errors.length > 0 || time.now() > longestMs || (over() && delivered()),
    );
    if (errors.length > 0) throw errors[0];
    if (!over())
      throw new Error(
        `The day never ended: ${JSON.stringify(day.show?.state(), ['phase', 'reason', 'cell'])}`,
      );
    const file = day.show.recordFile();
    let closed = false;
    disk.failures = 0;
    void day.show.close().then(() => (closed = true));
    day.show = undefined;
    await time.runUntil(() => closed);
    return { ...checkDay(day, file), restarts: day.restarts, seconds: time.now() / 1000 };
  } catch (cause) {
    const replay = `GREYROOM_SEED=${seed} npm run bench -- days`;
    throw new Error(`Day ${seed}: ${cause.message}\nTo replay it: ${replay}`, { cause });
  } finally {
    disk.restore();
    if (disk.record?.db.open) disk.record.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
