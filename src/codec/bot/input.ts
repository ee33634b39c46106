// Checks the notes that a bot gives.
import { readName } from '../fields.js';
import { tidyNote, wrongField } from '../given.js';
import { linkToUrl, urlToLink } from '../links.js';
import { MAX_NOTE_LENGTH, type Note, USERNAME } from '../note.js';

export interface NewNote {
  user: string;
  text: string;
  /** Part of what tells a note from others, so a repeated call must give the same. Seconds, milliseconds or a `Date`. */
  time: number | Date;
  moderator: string;
  /** A type's key, such as `spamwatch`. */
  type?: string | null;
  /** The address of a post, a comment or a message on Reddit. */
  url?: string | null;
  /** Another name for `url`. */
  link?: string | null;
}

/** A note as it was added, or as `notesFor` gave it. */
export interface KnownNote extends Omit<NewNote, 'time' | 'moderator'> {
  time: number | Date | null;
  moderator: string | null;
}

const shorten = (link: string) => urlToLink(linkToUrl(link) ?? link);

export function knownNote(given: KnownNote): Note {
  const { user, text, time, moderator, type, url, link = url } = given;
  const note = tidyNote({ user, text, time, moderator, type, link } as Note);
  return {
    ...note,
    moderator: note.moderator && readName(note.moderator),
    link: note.link && (shorten(note.link) ?? note.link),
  };
}

export function newNote(given: NewNote): Note {
  const note = knownNote(given);
  if (!USERNAME.test(note.user)) throw wrongField('user', 'is not a username');
  if (!USERNAME.test(note.moderator ?? '')) throw wrongField('moderator', "must be a username, such as the bot's own");
  if (note.time === null) throw wrongField('time', 'is needed, so that a repeated call adds one note');
  if (!note.text.trim() && !note.type) throw wrongField('text', 'is empty, and there is no type');
  if (note.text.length > MAX_NOTE_LENGTH) {
    throw wrongField('text', `is past the limit of ${MAX_NOTE_LENGTH.toLocaleString('en')} characters`);
  }
  if (note.link && !shorten(note.link)) {
    throw wrongField(given.link ? 'link' : 'url', 'is not a Reddit post, comment or message, so Toolbox would drop it');
  }
  return note;
}
