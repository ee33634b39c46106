import type { Note, NoteChange } from '../../codec/note';
import { editOf, faultInEdit } from '../../codec/requirements';
import { DEFAULT_RULES } from '../../codec/rules';
import { fail } from '../../problems';

/** The change that an edit in the manager makes. Fails with the reason where it cannot be saved. */
export function composeEdit(note: Note, typed: string, type: string | null): NoteChange {
  const edit = editOf(note, typed, type);
  const fault = faultInEdit(edit, DEFAULT_RULES);
  return fault ? fail('invalid', fault) : edit;
}
