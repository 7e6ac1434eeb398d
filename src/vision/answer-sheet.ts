import { type Direction, directions } from '../video/picture.js';

interface Answer {
  key: number;
  at: number;
}

/** The answers of a screening so far. Rings count from 1, and a seat's latest press on each counts. */
export class AnswerSheet {
  /** When each ring reached the screen. */
  private readonly shownAt: number[] = [];
  private readonly bySeat = new Map<number, Answer[]>();

  /** The latest to have been shown, or 0. */
  get ring(): number {
    return this.shownAt.length;
  }

  shown(at: number): void {
    this.shownAt.push(at);
  }

  /** A ring takes the presses that are made until the next is shown. */
  ringAt(at: number): number {
    return this.shownAt.findLastIndex((since) => since <= at) + 1;
  }

  /** False if there is no such ring yet, or no such key. */
  add(seat: number, ring: number, answer: Answer): boolean {
    if (ring < 1 || ring > this.ring || !directions[answer.key - 1]) return false;
    const answers = this.bySeat.get(seat) ?? [];
    if (answer.at >= (answers[ring - 1]?.at ?? -Infinity)) answers[ring - 1] = answer;
    this.bySeat.set(seat, answers);
    return true;
  }

  /** A seat's key for the latest ring. */
  keyOf(seat: number): number | undefined {
    return this.bySeat.get(seat)?.[this.ring - 1]?.key;
  }

  answersOf(seat: number): (Direction | undefined)[] {
    return Array.from(this.bySeat.get(seat) ?? [], (it?: Answer) => it && directions[it.key - 1]);
  }
}
