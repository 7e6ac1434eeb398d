import { z } from 'zod';
import { hubLegends, keypadHelp, type Legends } from '../design/keypad-help.js';
import type { Scale } from '../design/scale.js';
import type { Words } from '../language/words.js';
import { maxSeats } from './seats.js';

const seat = z.int().min(1).max(maxSeats).describe("The seat's number.");
const fitted = z
  .array(seat)
  .max(maxSeats)
  .optional()
  .describe('The seats that have a keypad on the bus: by default, all.');

// Pins 0 and 1 carry the serial link.
const pin = z.int().min(2).max(69);

const stationSchema = z.strictObject({
  seat,
  buttons: z.array(pin).min(2).max(11).describe("One a grade, from the scale's lowest."),
  led: pin.optional().describe('Confirms a vote.'),
  pen: pin.optional().describe('A PWM pin for an LED pen.'),
});
export type Station = z.infer<typeof stationSchema>;

const boardFields = {
  stations: z.array(stationSchema).min(1).max(16).describe('The buttons of each seat.'),
  go: pin.optional().describe("The pin of the technician's GO button."),
  panic: pin.optional().describe("The pin of the technician's panic button."),
};

const serialPort = z.string().min(1).max(1000).describe("The board's serial port.");

const hubKeys = { port: serialPort.default('/dev/greyroom-hub'), seats: fitted };
const noise = z.number().min(0).max(0.05).default(0).describe('The share of bus bytes to corrupt.');

const midiCode = z.int().min(0x9000).max(0xef00);

const padSchema = z
  .strictObject({
    seat,
    port: z.string().min(1).max(200).describe('Where the pad is plugged in, as Linux names it.'),
    model: z
      .string()
      .regex(/^[0-9a-f]{4}:[0-9a-f]{4}$/, {
        error: 'Give a vendor and product, such as "04d9:1203".',
      })
      .describe('Its vendor and product. Any other device in that port is left alone.'),
    buttons: z
      .array(z.int().min(1).max(767))
      .min(2)
      .max(11)
      .refine((codes) => new Set(codes).size === codes.length, {
        error: 'A button is listed twice. Give each grade its own.',
      })
      .optional()
      .describe(
        "Linux's key codes, one a grade, from the scale's lowest. A number pad needs none.",
      ),
    midi: z
      .strictObject({
        faders: z.array(midiCode).min(1).max(2).describe('One fader, or one each for A and B.'),
        send: midiCode.describe('The button that sends the vote.'),
      })
      .optional()
      .describe(
        "A MIDI controller's controls: each is its status byte times 256, plus its number.",
      ),
  })
  .refine((pad) => !(pad.buttons && pad.midi), { error: 'Give "buttons" or "midi", not both.' });
export type Pad = z.infer<typeof padSchema>;

const pads = z
  .array(padSchema)
  .max(maxSeats)
  .default([])
  .describe('The device of each seat. `greyroom keypads learn` writes this.');

/** What a keypad driver is, and can do. */
interface KeypadTraits {
  /** It has no device, and so no module of its name in room/keypads/. */
  absent?: boolean;
  /** Seats on Greyroom's hub, which can dim lights too. */
  hub?: boolean;
  /** Votes are typed on numbered keys, and these are the others. */
  legends?: Legends;
  /** Votes are on paper, so none is awaited during the show. */
  paper?: boolean;
  /** The printed instructions say how to mark a sheet. */
  sheets?: boolean;
}

const driver = <Name extends string, Keys extends z.ZodRawShape>(
  name: Name,
  keys: Keys,
  traits: KeypadTraits = {},
): {
  schema: z.ZodObject<{ driver: z.ZodLiteral<Name> } & Keys, z.core.$strict>;
} & KeypadTraits => ({
  schema: z.strictObject({ driver: z.literal(name), ...keys }),
  ...traits,
});

const ofHub = { hub: true, legends: hubLegends };

const keypadDrivers = [
  driver('simulated', {}, { sheets: true }),
  driver('hub', hubKeys, ofHub),
  driver('emulated-hub', { seats: fitted, noise }, ofHub),
  driver('firmata', { port: serialPort, ...boardFields }),
  driver('simulated-firmata', boardFields),
  driver('usb', { pads }, { legends: { minus: '−', enter: 'Enter', clear: '*' } }),
  driver('browser', {}, { absent: true }),
  driver('paper', {}, { absent: true, paper: true, sheets: true }),
];

type KeypadSchema = (typeof keypadDrivers)[number]['schema'];

export const keypadsSchema = z
  .discriminatedUnion('driver', keypadDrivers.map(({ schema }) => schema) as [KeypadSchema])
  .prefault({ driver: 'simulated' })
  .describe('What viewers vote on. Browser keypads and paper sheets work beside any of them.');
export type KeypadsConfig = z.infer<typeof keypadsSchema>;

export const keypadDriverOf = ({ driver }: KeypadsConfig): KeypadTraits =>
  keypadDrivers.find(({ schema }) => schema.shape.driver.value === driver)!;

/** The seats that have buttons, one a grade, in place of numbered keys. */
export const buttonsOf = (keypads: KeypadsConfig): { seat: number; buttons: number[] }[] =>
  ('stations' in keypads ? keypads.stations : 'pads' in keypads ? keypads.pads : []).flatMap(
    ({ seat, buttons }) => (buttons ? { seat, buttons } : []),
  );

/** How to vote, where every viewer has numbered keys. */
export function keypadHelpFor(keypads: KeypadsConfig, scale: Scale, words?: Words): string[] {
  const { legends } = keypadDriverOf(keypads);
  return legends && !('pads' in keypads && keypads.pads.some(codesOf))
    ? keypadHelp(scale, legends, words)
    : [];
}

/** A seat's own controls. A number pad has all those of its device. */
export const codesOf = ({ buttons, midi }: Pad): number[] | undefined =>
  midi ? [...midi.faders, midi.send] : buttons;

export const sharesKeys = (a: Pad, b: Pad): boolean =>
  a.port === b.port && (codesOf(a)?.some((code) => codesOf(b)?.includes(code) ?? true) ?? true);
