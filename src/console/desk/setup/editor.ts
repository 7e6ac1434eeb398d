import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Draft, Review, Sent } from '../../../scaffold/setup/schemas.js';
import { recall, remember } from '../../storage.js';
import type { Client } from '../client.js';
import { ask } from './ask.js';

export type Change = Sent<'review'>['changes'][number];

/** A design on the screen. It outlasts a reload. */
export interface Work extends Draft {
  /** The file as it was opened or last saved. */
  saved?: Draft & { version: string };
  guesses?: string[];
  leftOut?: string[];
}

const shifts = ({ path, from }: Change): boolean => !!from || typeof path.at(-1) === 'number';

/** Holds the draft, and has the controller make each change to its text, one request at a time. */
export class Editor {
  work = recall<Work | undefined>('sessionStorage', 'draft', undefined);
  review?: Review;
  /** Why the latest change or check failed. */
  fault?: string;
  onChange?: () => void;
  private sent: Change[] = [];
  private pending: Change[] = [];
  private stale = false;
  private running?: Promise<void>;

  constructor(public client: Client) {}

  get busy(): boolean {
    return this.running !== undefined;
  }

  /** An item is being added, moved or removed, so the places in its list are not to be trusted. */
  get shifting(): boolean {
    return [...this.sent, ...this.pending].some(shifts);
  }

  get unsaved(): boolean {
    const { file, text, saved } = this.work!;
    return (
      this.sent.length + this.pending.length > 0 || saved?.file !== file || saved.text !== text
    );
  }

  open(work?: Work): void {
    [this.review, this.fault, this.pending] = [undefined, undefined, []];
    this.keep(work);
    this.check();
  }

  update(parts: Partial<Work>): void {
    this.keep({ ...this.work!, ...parts });
    this.check();
  }

  change(...changes: Change[]): void {
    const last = this.pending.at(-1);
    // Of the keys typed into one field meanwhile, only the last state matters.
    if (last && !shifts(last) && String(last.path) === String(changes[0]?.path)) this.pending.pop();
    this.pending.push(...changes);
    this.check();
  }

  check(): void {
    this.stale = true;
    this.running ??= this.catchUp().finally(() => {
      this.running = undefined;
      this.onChange?.();
    });
    this.onChange?.();
  }

  /** Once every change that was typed is in the text. */
  async settled(): Promise<Work> {
    (document.activeElement as HTMLElement | null)?.closest<HTMLElement>('input, textarea')?.blur();
    await this.running;
    return this.work!;
  }

  private keep(work?: Work): void {
    this.work = work;
    remember('sessionStorage', 'draft', work ?? null);
  }

  private async catchUp(): Promise<void> {
    while (this.stale && this.work) {
      const { file, text } = this.work;
      [this.stale, this.sent, this.pending] = [false, this.pending, []];
      const isCurrent = (): boolean => this.work?.text === text;
      try {
        const review = await ask(this.client, 'review', { file, text, changes: this.sent });
        if (isCurrent()) {
          [this.review, this.fault] = [review, undefined];
          this.keep({ ...this.work, text: review.text });
        }
      } catch (error) {
        const lost = this.sent.length > 0 ? 'Your last change was not made. ' : '';
        if (isCurrent()) this.fault = lost + (error as Error).message;
      }
      this.sent = [];
      this.onChange?.();
    }
  }
}

/** It is wrapped anew at each render, so that all who use it are drawn again. */
export const EditorContext = createContext<{ editor: Editor } | undefined>(undefined);
export const useEditor = (): Editor => useContext(EditorContext)!.editor;
