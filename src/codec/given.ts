// Notes as a program gives them: put right where the meaning is plain, and otherwise refused with the field's name.
import { readName, readTime } from './fields.js';
import type { Note, NoteChange } from './note.js';

export const wrongField = (field: string, why: string) => new TypeError(`The note's "${field}" ${why}.`);

function optionalText(field: string, value: unknown): string | null {
  if (value === undefined || value === null) return null;
  if (typeof value !== 'string') throw wrongField(field, 'must be a string or null');
  return value;
}

/** Takes seconds, milliseconds, a `Date` or an ISO date. */
function secondsOf(time: unknown): number | null {
  if (time === undefined || time === null || time === 0) return null;
  const seconds = readTime(time instanceof Date ? time.getTime() : time);
  if (seconds === null) throw wrongField('time', 'must be a Date, or seconds or milliseconds since 1970');
  return seconds;
}

/** Accepts whatever a page may hold, so that any note that was read can be given back. */
export function tidyNote(note: Note): Note {
  if (typeof note?.user !== 'string') throw wrongField('user', 'must be a string');
  return {
    ...note,
    user: readName(note.user),
    text: optionalText('text', note.text) ?? '',
    time: secondsOf(note.time),
    moderator: optionalText('moderator', note.moderator),
    type: optionalText('type', note.type),
    link: optionalText('link', note.link),
  };
}

export function tidyChange(change: NoteChange): NoteChange {
  const note = tidyNote(change.note);
  return change.kind === 'edit' ? { ...change, note, to: tidyNote({ ...note, ...change.to }) } : { ...change, note };
}
