// Whether what was typed in the panel can be saved, and what has become of it. Pure.
import { MAX_NATIVE_LENGTH, nativeLength } from '../../codec/labels';
import type { Note } from '../../codec/note';
import { editOf, faultIn, faultInEdit } from '../../codec/requirements';
import type { Rules } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import type { ChangeOutcome, Checked } from '../../messages';
import { causeOf, fail, isPassing, type Problem } from '../../problems';
import type { Receipt } from '../receipts/store';

type Typed = Pick<Checked<'saveNote'>, 'saveTo' | 'mayLink'>;

/** Fails with the reason where the team's rules, or Reddit's, do not allow the note. */
export function checkNote(note: Note, { saveTo, mayLink }: Typed, rules: Rules) {
  const fault = faultIn(note, rules, mayLink);
  if (fault) fail('invalid', fault);
  // A copy that the team's rule asks for is shortened instead, so that the rule never costs a note.
  if (saveTo === 'wiki' || (saveTo === 'both' && rules.hasPhones)) return;
  if (!note.text) fail('invalid', 'Reddit’s mod notes need text');
  if (nativeLength(note.text) > MAX_NATIVE_LENGTH)
    fail('invalid', `Reddit’s mod notes hold at most ${MAX_NATIVE_LENGTH} characters`);
}

export function checkedEdit(replaces: Note, typed: Checked<'saveNote'>['note'], rules: Rules) {
  if (replaces.user.toLowerCase() !== typed.user.toLowerCase()) fail('invalid', 'that note is about another user');
  const edit = editOf(replaces, typed.text, typed.type);
  const fault = faultInEdit(edit, rules);
  return fault ? fail('invalid', fault) : edit;
}

const plain = (label: string) => label.trim().toLowerCase();

/** Another team's type of the same key, or else of the same label. */
export const matchType = (types: NoteType[], key: string | null, label: string) =>
  types.find((type) => type.key === key) ?? (key ? types.find(({ text }) => plain(text) === plain(label)) : undefined);

/** An Undo of what had not been sent yet works without doing anything. */
function hasWorked({ done, missed, tokens, details }: Receipt) {
  const hadNothingToDo = !missed && !tokens.length && !details?.discarded;
  return done > 0 || hadNothingToDo;
}

/** `unsent` is the change's entry while it waits, and `record` what it did once it has ended. */
export function outcomeOf(subreddit: string, unsent?: { problem?: Problem }, record?: Receipt): ChangeOutcome {
  const note = `The note in r/${subreddit}`;
  const problem = unsent?.problem;
  if (problem && isPassing(problem))
    return { state: 'saving', problem, text: `${note} is kept, and will be sent by itself. ${causeOf(problem)}` };
  if (problem) return { state: 'stuck', problem, text: `${note} is kept, and is not sent. ${causeOf(problem)}` };
  if (unsent) return { state: 'saving', text: `${note} is being saved…` };
  if (record && !hasWorked(record)) return { state: 'missed', text: `${note} was discarded.` };
  return { state: 'saved', text: `${note} is saved.` };
}
