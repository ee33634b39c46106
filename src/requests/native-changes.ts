// The changes to Reddit's own mod notes.
import * as v from 'valibot';
import { decodeEntities } from '../codec/entities';
import { MAX_NATIVE_LENGTH, nativeLength } from '../codec/labels';
import type { Note } from '../codec/note';
import { note, text, user } from './fields';

/** Marks a change that only keeps Reddit's copy of a usernote in step. Its `note` is then the usernote. */
export interface CopyJob {
  /** The id of the change to the wiki that goes first. */
  after?: string;
  /** When it began to wait for that, in milliseconds. */
  since?: number;
  /** The usernote has only just been typed, so there is no copy to look for. */
  isNew?: boolean;
  /** The usernote before an edit. A copy is then made only in place of one of ours, unless `wasDue`. */
  replaces?: Note;
  /** A copy of the earlier wording was still waiting. */
  wasDue?: boolean;
}

export type NativeChange =
  /** `restores` is the id of the deleted note that it brings back. */
  | { kind: 'native-add'; note: Note; copy?: CopyJob; restores?: string }
  | { kind: 'native-remove'; note: Note; id: string; copy?: CopyJob };

const nativeNote = v.pipe(
  v.object({ ...note.entries, user }),
  v.check(
    ({ text }) => nativeLength(decodeEntities(text)) <= MAX_NATIVE_LENGTH,
    `Reddit’s mod notes hold at most ${MAX_NATIVE_LENGTH} characters`,
  ),
);

export const nativeChanges = [
  v.object({ kind: v.literal('native-add'), note: nativeNote }),
  v.object({ kind: v.literal('native-remove'), note, id: text }),
] as const;
