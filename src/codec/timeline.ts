import { distinct, keyOf, type Note, type NoteChange, newestFirst } from './note.js';

/** Joins the notes of several pages, newest first. Of equal notes, the earliest list's is kept. */
export function timeline<T extends Note>(lists: T[][]): T[] {
  const sorted = ([] as T[]).concat(...lists).sort(newestFirst);
  const notes: T[] = [];
  // Equal notes share a time, so only those runs need the costly keys.
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (sorted[end] && sorted[end]?.time === sorted[start]?.time) end++;
    if (end - start === 1) notes.push(sorted[start] as T);
    else for (const note of distinct(sorted.slice(start, end))) notes.push(note);
  }
  return notes;
}

/** What a change leaves of its note, which is `found` if it is there at all. */
function noteAfter(change: NoteChange, found?: Note): Note | undefined {
  switch (change.kind) {
    case 'add':
      return found ?? change.note;
    case 'edit':
      return change.to;
    case 'move':
      return found && { ...found, archived: change.archived };
    case 'remove':
      return undefined;
  }
}

/** A timeline as it will be once the changes have landed. `mark` goes on each note that one touches. */
export function withPending<Mark>(
  notes: Note[],
  pending: { change: NoteChange; mark: Mark }[],
): (Note & Partial<Mark>)[] {
  type Marked = Note & Partial<Mark>;
  if (!pending.length) return notes as Marked[];
  const times = new Set(pending.map(({ change }) => change.note.time));
  const touched = new Map(notes.filter((note) => times.has(note.time)).map((note) => [keyOf(note), note]));
  const added: Note[] = [];
  for (const { change, mark } of pending) {
    const key = keyOf(change.note);
    const note = noteAfter(change, touched.get(key));
    touched.delete(key);
    if (!note) continue;
    const marked = { ...note, ...mark };
    touched.set(keyOf(note), marked);
    added.push(marked);
  }
  const newest = added.filter((note) => touched.get(keyOf(note)) === note).reverse();
  return timeline([newest, [...touched.values()], notes.filter((note) => !times.has(note.time))]) as Marked[];
}
