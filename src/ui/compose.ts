// Turns what was typed into changes, or says why it cannot be saved.
import { decodeEntities, storedAs } from '../codec/entities';
import { labelFor, MAX_NATIVE_LENGTH } from '../codec/labels';
import { MAX_NOTE_LENGTH, type Note, type NoteChange } from '../codec/note';
import type { NativeChange } from '../messages';
import { fail } from '../problems';
import type { Settings } from '../settings';

export type PanelChange = NoteChange | NativeChange;

export const lengthOf = (text: string) => [...text.trim()].length;

function checked(typed: string): string {
  const text = typed.trim();
  if (!text) fail('invalid', 'the note is empty');
  if (text.length > MAX_NOTE_LENGTH)
    fail('invalid', `a note holds at most ${MAX_NOTE_LENGTH.toLocaleString('en')} characters`);
  return text;
}

export function composeAdd(typed: Note, saveTo: Settings['saveTo']): PanelChange[] {
  const note = { ...typed, text: checked(typed.text) };
  if (saveTo === 'wiki') return [{ kind: 'add', note }];
  if (lengthOf(note.text) > MAX_NATIVE_LENGTH)
    fail('invalid', `Reddit’s mod notes hold at most ${MAX_NATIVE_LENGTH} characters`);
  const native: PanelChange = {
    kind: 'native-add',
    note: { ...note, text: storedAs(note.text), type: labelFor(note.type) },
  };
  return saveTo === 'reddit' ? [native] : [{ kind: 'add', note }, native];
}

export function composeEdit(note: Note, typed: string, type: string | null): NoteChange {
  const text = typed === decodeEntities(note.text) ? note.text : checked(typed);
  return { kind: 'edit', note, to: { ...note, text, type } };
}
