// The public face of the codec, published as `sidenote/codec`.
import { type Applied, applyChanges as apply } from './apply.js';
import { type DisplayedNote, displayed } from './displayed.js';
import { readName } from './fields.js';
import { tidyChange } from './given.js';
import { type NoteChange, newestFirst } from './note.js';
import { type Author, type Notebook, notesOf } from './notebook.js';

export type { KnownNote, NewNote } from './bot/input.js';
export type { Wiki } from './bot/pages.js';
export { type RefusalKind, RefusedError } from './bot/refusal.js';
export { Usernotes, type UsersNote } from './bot/usernotes.js';
export { decodePage } from './classic.js';
export type { DisplayedNote } from './displayed.js';
export { PageError } from './json.js';
export { linkToUrl, urlToLink } from './links.js';
export type { Note, NoteChange } from './note.js';
export { allNotes, encodePage, type Notebook } from './notebook.js';
export { decodeShard } from './shard.js';
export { DEFAULT_TYPES, type NoteType, readTypes } from './types.js';

/** A user's notes as a person should read them, newest first. */
export const notesFor = (notebook: Notebook, username: string): DisplayedNote[] =>
  notesOf(notebook, readName(username)).sort(newestFirst).map(displayed);

/** Changes one page. Applying a change twice equals applying it once. */
export function applyChanges(notebook: Notebook, changes: NoteChange[], author?: Author): Applied {
  const given = new Map(changes.map((change) => [tidyChange(change), change]));
  const applied = apply(notebook, [...given.keys()], author);
  return { ...applied, missed: applied.missed.map((change) => given.get(change) as NoteChange) };
}
