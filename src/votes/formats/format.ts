import type { Choices } from '../../analysis/settings.js';
import type { Input, Study } from '../../analysis/study.js';
import type { TableOptions } from '../table/reading.js';

export interface LoadOptions extends TableOptions {
  sheets?: string[];
  /** With no `by`, groups the votes as the records' designs say, unless `pool` names that question. */
  byDesign?: boolean;
  pseudonyms?: boolean;
}

/** A file or a folder that the user named. */
export interface VoteFile {
  path: string;
  /** The first bytes; none for a folder or a pipe. */
  start: Buffer;
  isFolder: boolean;
  /** The whole file, within the limit on size. It is read once. */
  bytes: () => Buffer;
  /** The same, decoded. */
  text: () => string;
}

/** A kind of vote file, which can be read, written or both. */
export interface VoteFormat {
  /** For `export --format`. */
  name: string;
  reader?: {
    /** By content where possible, since files are renamed. */
    recognises(file: VoteFile): boolean;
    /** `given` is from the command line. */
    read(file: VoteFile, options: LoadOptions, given: Choices): Input[] | Promise<Input[]>;
  };
  writer?: {
    /** The ending of a file's name that chooses this format. */
    ending?: string;
    /** No other format may be written under that ending. */
    ownsEnding?: boolean;
    /** It has a place for both conditions of a pair. */
    holdsPairs?: boolean;
    format(study: Study): string | Promise<Buffer>;
  };
}
