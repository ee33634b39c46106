// The codec's timeline, worked out in slices: a subreddit can have hundreds of thousands of notes.
import { keyOf, type Note, type NoteChange, newestFirst } from '../../codec/note';
import { withPending } from '../../codec/timeline';
import { inSlices } from '../files/slices';

/** Joins the notes of several pages, newest first. Of equal notes, the earliest list's is kept. */
export async function joined<T extends Note>(lists: T[][]): Promise<T[]> {
  const sorted = ([] as T[]).concat(...lists).sort(newestFirst);
  const notes: T[] = [];
  const seen = new Set<string>();
  await inSlices(sorted, (note, i) => {
    // Equal notes share a time, so only those runs need the costly keys.
    const isFirst = sorted[i - 1]?.time !== note.time;
    const isAlone = isFirst && sorted[i + 1]?.time !== note.time;
    if (!isAlone) {
      if (isFirst) seen.clear();
      const key = keyOf(note);
      if (seen.has(key)) return;
      seen.add(key);
    }
    notes.push(note);
  });
  return notes;
}

export async function withUnsent<Mark>(notes: Note[], pending: { change: NoteChange; mark: Mark }[]) {
  const users = new Set(pending.map(({ change }) => change.note.user.toLowerCase()));
  const theirs: Note[] = [];
  const others: Note[] = [];
  await inSlices(notes, (note) => (users.has(note.user.toLowerCase()) ? theirs : others).push(note));
  return (withPending(theirs, pending) as Note[]).concat(others).sort(newestFirst);
}
