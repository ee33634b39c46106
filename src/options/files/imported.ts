import { MAX_NOTE_LENGTH, type Note, USERNAME } from '../../codec/note';
import type { NoteType } from '../../codec/types';

export interface Imported {
  notes: Note[];
  types: NoteType[];
  /** Each names a row that was left out, and why. */
  unreadable: string[];
  remarks: string[];
}

/** The whole file cannot be read, or not without an answer from the moderator. */
export class ImportError extends Error {
  constructor(
    message: string,
    readonly needsDayOrder = false,
  ) {
    super(message);
  }
}

export const quote = (value: string) => `“${value.length > 40 ? `${value.slice(0, 40)}…` : value}”`;

/** Why a note cannot be imported, if it cannot. */
export function faultIn({ user, text }: Note): string | undefined {
  if (!user) return 'there is no username';
  // Old pages have notes on "[deleted]".
  if (!USERNAME.test(user) && user !== '[deleted]') return `${quote(user)} is not a username`;
  return text.length > MAX_NOTE_LENGTH
    ? `the note is longer than ${MAX_NOTE_LENGTH.toLocaleString('en')} characters`
    : undefined;
}
