import { isDeepStrictEqual } from 'node:util';
import { type ModeName, modeNamed } from '../video/modes.js';
import { frameMs } from '../video/rate.js';
import { RunError } from '../common/problem.js';
import type { Content, Plan } from '../design/plan.js';
import type { Words } from '../language/words.js';
import type { Playout, PlayoutEvents } from '../playout/playout.js';
import { keypadHelpFor } from '../rig/keypads.js';
import type { Observation, Room, RoomState } from '../room/room.js';
import { Lights } from './lights.js';
import type { ShowParts } from './parts.js';
import type { Phase, Runtime } from './runtime.js';
import { type Notice, noticeContent, notices } from './training.js';
import type { Signal } from '../video/signal.js';

const scenes: Record<Phase, string> = {
  idle: 'house',
  ready: 'house',
  running: 'viewing',
  paused: 'rest',
  rest: 'rest',
  finished: 'house',
};

/** What viewers see around the cells: the outputs' standing picture, the lights and the pens. */
export class Stage {
  playout?: Playout;
  roomState: RoomState = { scene: '', pens: false, voting: false, rollCall: false };
  readonly lights: Lights;
  mode?: ModeName;
  signal?: Signal;
  private previewing = false;
  private calls = 0;

  constructor(
    private readonly parts: ShowParts,
    readonly room: Room,
    private readonly runtime: Runtime,
    private readonly events: PlayoutEvents,
  ) {
    this.lights = new Lights(parts, room, () => events.changed());
  }

  /** Outputs that are in this mode and signal already stay open, so that a projector keeps its sync. */
  async openOutputs(mode: ModeName, signal?: Signal): Promise<Playout> {
    if (!this.playout || mode !== this.mode || !isDeepStrictEqual(signal, this.signal)) {
      await this.playout?.close();
      this.mustBeOpen();
      this.mode = mode;
      this.signal = signal;
      this.runtime.apply({ type: 'stand' });
      this.playout = this.parts.openPlayout(mode, this.events, signal);
      this.playout.setPreview(this.previewing);
    }
    await this.playout.tried;
    this.mustBeOpen();
    return this.playout;
  }

  async close(): Promise<void> {
    this.lights.close();
    await Promise.all([this.playout?.close(), this.room.close()]);
  }

  /** Until a change is on every screen. Frames that are on the card cannot be called back. */
  get delayMs(): number {
    const { preroll, outputs } = this.parts.rig;
    const queued = preroll + (this.playout?.lead ?? 0);
    const frames = queued + 1 + Math.max(...outputs.map(({ latency }) => latency));
    return this.mode ? Math.ceil(frames * frameMs(modeNamed(this.mode).rate)) : 0;
  }

  setPreview(on: boolean): void {
    this.previewing = on;
    this.playout?.setPreview(on);
  }

  show(name: string | undefined, content: Content, output?: string): void {
    const whole = output === undefined || name !== undefined;
    this.runtime.apply({ type: 'stand', name: whole ? name : this.runtime.state.standing });
    this.playout?.standBy(content, output);
  }

  clear(output?: string): void {
    this.show(undefined, { kind: 'flat', level: 'grey' }, output);
  }

  showInstructions({ instructions, scale, fonts }: Plan, words: Words): void {
    const keys = keypadHelpFor(this.parts.rig.keypads, scale, words);
    const paragraphs = [...instructions, ...keys];
    this.show('instructions', { kind: 'caption', text: scale.question, paragraphs, fonts });
  }

  /** Keeps up the notice that is due, unless something else has been put on screen. */
  notify(notice: Notice | undefined, words: Words, plan: Plan): void {
    const { standing, panic } = this.runtime.state;
    if (panic || standing === notice || this.isLookedAt) return;
    if (notice) this.show(notice, noticeContent(notice, words, plan));
    else this.clear();
  }

  /** More than a notice stands on the outputs. */
  private get isLookedAt(): boolean {
    const { standing } = this.runtime.state;
    return standing !== undefined && !notices.includes(standing as Notice);
  }

  /** All that is known of whether viewers can see the picture. */
  observations(): Observation[] {
    return [this.lights.observation(), ...this.room.observations()];
  }

  /** The technician has called for a scene, which a desk may have missed or left. */
  insist(): void {
    this.calls++;
  }

  /** Puts the room in the state that is due, and says whether the lights or the pens changed. */
  light(voting: boolean, scale: RoomState['scale']): boolean {
    const { phase, panic, rollCall } = this.runtime.state;
    const usual = voting ? 'vote' : this.isLookedAt ? 'viewing' : scenes[phase];
    const due = panic ? 'panic' : usual;
    this.runtime.apply({ type: 'scene-due', scene: due });
    const before = this.roomState;
    const scene = this.runtime.state.chosenScene ?? due;
    this.lights.set(scene);
    const mode = this.mode && modeNamed(this.mode);
    this.roomState = {
      scene,
      calls: this.calls,
      pens: voting,
      voting,
      scale,
      rollCall,
      watching: phase === 'running',
      raster: mode && { width: mode.width, height: mode.height },
    };
    if (JSON.stringify(before) !== JSON.stringify(this.roomState)) this.room.apply(this.roomState);
    return before.scene !== scene || before.pens !== voting;
  }

  private mustBeOpen(): void {
    if (this.runtime.state.closed) throw new RunError('The controller is stopping.');
  }
}
