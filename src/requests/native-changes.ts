// The changes to Reddit's own mod notes.
import * as v from 'valibot';
import { decodeEntities } from '../codec/entities';
import { MAX_NATIVE_LENGTH, nativeLength } from '../codec/labels';
import type { Note } from '../codec/note';
import { note, text, user } from './fields';

export type NativeChange = { kind: 'native-add'; note: Note } | { kind: 'native-remove'; note: Note; id: string };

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
