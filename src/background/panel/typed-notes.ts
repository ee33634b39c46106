// Puts a typed note into the outbox, and holds it there a moment for the outcome of its ban.
import { isBanLifted, withoutBanLength } from '../../codec/ban-length';
import { decodeEntities, storedAs } from '../../codec/entities';
import { labelFor, MAX_NATIVE_LENGTH, nativeLength } from '../../codec/labels';
import { type Note, originOf } from '../../codec/note';
import type { Change } from '../../messages';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { addChange, copyNewNote } from './copies';
import { shownNotes } from './team';

export type Destination = 'wiki' | 'reddit' | 'both';

export interface TypedNote {
  id: string;
  note: Note;
  saveTo: Destination;
}

/** How long a note waits to learn whether its ban went through. */
export const HOLD_MS = 10_000;
/** Nearer to its time than this, the saver may be reading the note while we alter it. */
const MARGIN_MS = 500;

function additionOf({ note, saveTo }: TypedNote): Change {
  if (saveTo !== 'reddit') return { kind: 'add', note };
  return { kind: 'native-add', note: { ...note, text: storedAs(note.text), type: labelFor(note.type) } };
}

export async function addNote(subreddit: Subreddit, outbox: Outbox, typed: TypedNote, dueAt = 0) {
  const { id, note, saveTo } = typed;
  await addChange(subreddit, outbox, { id, changes: [additionOf(typed)], spelling: note.user, dueAt });
  if (saveTo === 'both') await copyNewNote(subreddit, outbox, id, note);
}

/** The note's entry, while nothing can have been done with it. */
function heldEntry(outbox: Outbox, id: string) {
  const entry = outbox.find(id);
  const isHeld = entry?.dueAt && entry.dueAt > Date.now() + MARGIN_MS && !entry.problem && !entry.failures;
  return isHeld ? entry : undefined;
}

export async function releaseNote(outbox: Outbox, id: string) {
  const entry = heldEntry(outbox, id);
  if (entry) await outbox.save(entry, { dueAt: 0 });
}

/** Gives the note this text, which is its own with an ending. One that has gone out is edited, unless it has changed. */
export async function endNoteWith(subreddit: Subreddit, outbox: Outbox, typed: TypedNote, text: string) {
  const { id, note, saveTo } = typed;
  if (saveTo === 'reddit' && nativeLength(text) > MAX_NATIVE_LENGTH) return;
  const ended = { ...typed, note: { ...note, text } };
  const entry = heldEntry(outbox, id);
  if (entry) return outbox.save(entry, { changes: [additionOf(ended)] });
  if (isWordlessLifting(note, text)) return addNote(subreddit, outbox, ended);

  const isIt = (shown: Note) =>
    originOf(shown) === originOf(note) &&
    withoutBanLength(decodeEntities(shown.text)) === withoutBanLength(decodeEntities(note.text));
  const found = (await shownNotes(subreddit, outbox, note.user)).find(isIt);
  if (!found || found.text === text) return;
  const { waiting: _, ...saved } = found;
  const changes: Change[] = [{ kind: 'edit', note: saved, to: { ...saved, text } }];
  await addChange(subreddit, outbox, { id: `${id}-ending`, changes, spelling: note.user });
}

/** Such a note says nothing until the ban is lifted, so it was not saved before. */
const isWordlessLifting = (note: Note, text: string) => !note.text && isBanLifted({ text });
