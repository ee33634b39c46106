// What archiving does, and whom it spares.
import type { Note, NoteChange } from '../../codec/note';
import { plural } from '../../ui/format';
import type { Collection } from './collection';

const userOf = ({ user }: Note) => user.toLowerCase();

export const archiving = (note: Note): NoteChange => ({ kind: 'move', note, archived: true });

/** The lower-case names of those with a note of that time or later. */
export const notedSince = (notes: Note[], since: number | null) =>
  new Set(since === null ? [] : notes.filter(({ time }) => time !== null && time >= since).map(userOf));

/** How many users have no live note left once `chosen`, which are among `notes`, are archived. */
function usersLeavingSight(notes: Note[], chosen: Note[]) {
  const leaving = new Set(chosen.map(userOf));
  const going = new Set(chosen);
  for (const note of notes) {
    if (!note.archived && !going.has(note)) leaving.delete(userOf(note));
  }
  return leaving.size;
}

export const aboutArchives = (subreddits: Pick<Collection, 'hidesArchived'>[]) =>
  subreddits.every(({ hidesArchived }) => hidesArchived)
    ? 'Archived notes are hidden until asked for.'
    : 'Archived notes still show in Sidenote’s panel and search, and can be moved back. Toolbox users will not see them.';

/** For the preview of archiving these notes of these subreddits. */
export function archivingRemarks(subreddits: Pick<Collection, 'notes' | 'hidesArchived'>[], chosen: Note[]) {
  if (!chosen.length) return [];
  const going = new Set(chosen);
  const counts = subreddits.map(({ notes }) =>
    usersLeavingSight(
      notes,
      notes.filter((note) => going.has(note)),
    ),
  );
  const leaving = counts.reduce((sum, count) => sum + count, 0);
  const sight = leaving
    ? `${plural(leaving, 'user')} will leave Toolbox’s sight, with no note left that it shows.`
    : 'No user leaves Toolbox’s sight: each keeps a note that it shows.';
  return [sight, aboutArchives(subreddits)];
}
