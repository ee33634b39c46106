// The public face of the codec, published as `sidenote/codec`.
import { decodeAllLayers, decodeEntities } from './entities.js';
import { linkToUrl } from './links.js';
import { newestFirst } from './note.js';
import { type Notebook, notesOf } from './notebook.js';

export { applyChanges } from './apply.js';
export { decodePage } from './classic.js';
export { PageError } from './json.js';
export { linkToUrl, urlToLink } from './links.js';
export type { Note, NoteChange } from './note.js';
export { allNotes, encodePage, type Notebook } from './notebook.js';
export { decodeShard } from './shard.js';
export { DEFAULT_TYPES, type NoteType, readTypes } from './types.js';

export interface DisplayedNote {
  text: string;
  time: number | null;
  moderator: string | null;
  type: string | null;
  url: string | null;
}

/** A user's notes as a person should read them, newest first. */
export const notesFor = (notebook: Notebook, username: string): DisplayedNote[] =>
  notesOf(notebook, username)
    .sort(newestFirst)
    .map(({ text, time, moderator, type, link }) => ({
      text: decodeEntities(text),
      time,
      moderator,
      type: type && decodeAllLayers(type),
      url: linkToUrl(link),
    }));
