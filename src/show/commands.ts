import { z } from 'zod';
import { maxPanels } from '../design/viewer.js';
import { maxSeats } from '../rig/seats.js';

const text = (max: number): z.ZodString => z.string().trim().min(1).max(max);
const none = z.strictObject({});
const onOrOff = z.strictObject({ on: z.boolean().default(true) });
const seat = z.int().min(1).max(maxSeats);

const viewer = z.strictObject({
  id: text(64),
  seat: seat.optional(),
  acuity: z.number().positive().max(3).optional(),
  colourVision: z.enum(['normal', 'deficient']).optional(),
  dominantEye: z.enum(['left', 'right']).optional(),
  expert: z.boolean().optional(),
});

const panel = z.int().min(1).max(maxPanels).optional();

/** A viewer by their id, or whoever is in a seat of the panel in the room. */
const whose = { viewer: text(64).optional(), seat: seat.optional(), panel };

const paperMark = z.strictObject({
  viewer: text(64),
  column: text(8),
  marks: z.array(z.number()).min(1).max(2),
});

/** Every command and its arguments. OSC gives them in the order written here. */
export const commandSchemas = {
  go: none.describe('Start, or carry on after a pause or a rest.'),
  pause: none.describe('Stop after this cell. GO takes it back.'),
  panic: z
    .strictObject({ level: z.enum(['grey', 'black']).default('grey') })
    .describe(
      'Clear every output as soon as the frames on the card have played, and interrupt the cell.',
    ),
  replay: z
    .strictObject({ cell: z.int().min(1).optional(), reason: text(500).optional() })
    .describe('Set aside the votes on a cell, by default the latest, and show it again.'),
  skip: z
    .strictObject({ reason: text(500), cell: z.int().min(1).optional() })
    .describe(
      'Leave out a cell: by default the one on screen, or the next when nothing is playing.',
    ),
  note: z.strictObject({ text: text(2000) }).describe('Add a note to the record.'),
  load: z
    .strictObject({ design: text(1000) })
    .describe("Check a design from the rig's folders, and make it ready."),
  panel: z
    .strictObject({ number: panel })
    .describe('Change to another panel, by default the next.'),
  seat: viewer.describe('Add a viewer to the panel, or change their seat or details.'),
  'seat-all': z
    .strictObject({ viewers: z.array(viewer).min(1).max(200) })
    .describe('Add several viewers to the panel: all of them, or none.'),
  unseat: z.strictObject({ id: text(64) }).describe('A viewer leaves. Their votes stay.'),
  correct: z
    .strictObject({
      viewer: text(64),
      seat: seat.optional(),
      was: text(64).optional(),
      from: text(8).optional(),
      until: text(8).optional(),
      panel,
      reason: text(500).optional(),
    })
    .describe(
      'Give a viewer the votes from the seat that they really sat in, or those stored under another id.',
    ),
  consent: z
    .strictObject({ viewer: whose.viewer, given: z.boolean(), seat: whose.seat, panel })
    .describe('Enter that a viewer, or whoever is in a seat, has given or declined consent.'),
  answers: z
    .strictObject({
      ...whose,
      answers: z.record(text(64), z.union([z.string(), z.number(), z.null()])),
    })
    .describe("Enter or correct a viewer's answers, by the ids of the questions: all, or none."),
  erase: z
    .strictObject({ viewer: text(64) })
    .describe('Erase a viewer of any panel from the record and its backups. It cannot be undone.'),
  'roll-call': onOrOff.describe('Start or end a roll call, in which each viewer presses a key.'),
  instructions: onOrOff.describe("Show or clear the viewers' instructions."),
  vision: onOrOff
    .extend({ distance: z.number().min(0.5).max(50).optional(), seat: seat.optional() })
    .describe(
      "Start or stop a vision screening, of every seat or of one. A distance, in picture heights, stands in for the rig's.",
    ),
  pattern: z
    .strictObject({ name: text(60), output: text(60).optional() })
    .describe('Put a test pattern on one output or all. The name "off" clears it.'),
  scene: z.strictObject({ name: text(60) }).describe('Set a lighting scene, until the next cue.'),
  projector: z
    .strictObject({ action: z.enum(['on', 'off', 'open', 'close']), name: text(60).optional() })
    .describe('Work the power or the shutter of one projector, or of all.'),
  blind: onOrOff.describe('Hide or reveal conditions, hidden orders and scores.'),
  'on-paper': onOrOff.describe(
    "Say that this panel's votes are on paper, so that a cell counts with no press.",
  ),
  paper: z
    .strictObject({
      marks: z.array(paperMark).min(1).max(5000),
      panel,
    })
    .describe('Enter marks from paper sheets: all of them, or none.'),
  backup: none.describe('Copy the record into the backups folder beside it.'),
};

export type CommandName = keyof typeof commandSchemas;
export type CommandArgs<Name extends CommandName> = z.infer<(typeof commandSchemas)[Name]>;

/** OSC has no secrecy, and a surface's button is too easily pressed. */
export const notOverOsc: readonly CommandName[] = ['answers', 'erase'];

/** Their arguments stay out of the record's list of commands. */
export const unrecorded: readonly CommandName[] = ['paper', 'consent', 'answers', 'erase'];

export const isCommandName = (name: string): name is CommandName =>
  Object.hasOwn(commandSchemas, name);
