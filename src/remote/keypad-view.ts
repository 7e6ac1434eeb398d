import type { Design } from '../design/schema.js';
import { wordsOf } from '../design/wording.js';
import type { Controller } from '../show/controller.js';
import type { ShowState } from '../show/state.js';
import type { KeypadState, KeypadTexts } from './api.js';

/** A phone that does not hold its seat is told nothing of the viewer who has it. */
export function keypadStateOf(
  controller: Controller,
  state: ShowState,
  seat: number,
  phone?: string,
): KeypadState {
  const { phase, design, rollCall, vote, vision } = state;
  const { viewer, answered, admitted } = state.seats.find((each) => each.seat === seat)!;
  const standing = controller.standingOf(seat, phone);
  const holds = standing === 'holds';
  const marks = (vote && holds && controller.marksOf(seat)) || null;
  const asking = phase === 'paused' && state.pause?.cause === 'training';
  return {
    seat,
    viewer: (holds && viewer?.id) || null,
    standing,
    phase,
    scale: design?.scale ?? null,
    rollCall,
    answered,
    vote: vote && { showing: vote.showing, column: vote.column, marks },
    clock: controller.clockName,
    admitted: admitted || (!holds && viewer !== undefined),
    training: state.current?.role === 'training' ? 'cell' : asking ? 'questions' : null,
    forms: holds && phase !== 'running' ? controller.formsAt(seat) : null,
    vision: vision?.running
      ? {
          included: vision.seats.includes(seat),
          ring: vision.ring,
          rings: vision.rings,
          key: (holds && controller.ringAnswerOf(seat)) || null,
        }
      : null,
  };
}

export function keypadTextsOf(design: Design): KeypadTexts {
  const { language, caption, side, keypad, consent, form, vision } = wordsOf(design);
  return {
    words: { language, caption, side, keypad, consent, form, vision },
    consent: design.consent ?? null,
    questions: design.questionnaire ?? [],
  };
}
