// Compares a source's notes with the wiki's. Nothing here deletes, and a note is changed only where it is surely the same one.
import { distinct, type Note, type NoteChange } from '../../../codec/note';
import { indexNotes, isSameNote, isSameType, mayBeOneNote, type NoteIndex } from '../../../codec/same';
import { isByRule, isOffTheMirror, isPutAway } from '../../../codec/wiki/layout';

/** A note of the source's, and what has become of it. */
export interface Pair {
  old: Note;
  now: Note;
}

export interface Comparison {
  missing: Note[];
  present: Pair[];
}

/** What to do about a note that has other words, another type or another archived state than the source gives it. */
export type IfChanged = 'keep' | 'revert' | 'both';

/** Imported notes often have only a day, or no date, so there a shared time says nothing. */
const hasOwnTime = ({ time }: Note) => time !== null && time % 3600 !== 0;

export function compare(source: Note[], current: Note[]): Comparison {
  let missing = distinct(source);
  const [wanted, wiki] = [indexNotes(missing), indexNotes(current)];
  const isAlone = (note: Note) => wanted.withOrigin(note).length === 1 && wiki.withOrigin(note).length === 1;
  /** From the surest way to know a note again to the least sure. */
  const ways: ((note: Note) => Note[])[] = [
    (note) => wiki.copiesOf(note).filter((other) => other.link === note.link),
    (note) => wiki.copiesOf(note),
    (note) => wiki.copiesOf(note, { anyType: true }),
    (note) =>
      hasOwnTime(note) && isAlone(note) ? wiki.withOrigin(note).filter((other) => mayBeOneNote(other, note)) : [],
  ];
  const present = new Map<Note, Pair>();
  for (const candidatesFor of ways) {
    missing = missing.filter((old) => {
      const now = candidatesFor(old).find((other) => !present.has(other));
      if (now) present.set(now, { old, now });
      return !now;
    });
  }
  return { missing, present: [...present.values()] };
}

/** Compares the notes that some changes of one revision added, removed or edited. An edit is sought by its result. */
export function compareChosen(chosen: NoteChange[], current: Note[]): Comparison {
  const wiki = indexNotes(current);
  const comparison: Comparison = { missing: [], present: [] };
  for (const change of chosen) {
    const [edited] = change.kind === 'edit' ? wiki.copiesOf(change.to) : [];
    const [same] = wiki.sameAs(change.note);
    // A note that only needed finding keeps the type that it has been given since.
    if (edited) comparison.present.push({ old: { ...change.note, archived: edited.archived }, now: edited });
    else if (same) comparison.present.push({ old: { ...change.note, type: same.type }, now: same });
    else comparison.missing.push(change.note);
  }
  return comparison;
}

/** It is archived only because it has dropped off NXG's mirror. */
export const hasDroppedOff = ({ old, now }: Pair) => !old.archived && isOffTheMirror(now);

export const isReworded = ({ old, now }: Pair) => !isSameNote(old, now);

/** The team's rule would only archive its note again. */
const isMoved = ({ old, now }: Pair) =>
  isPutAway(old) ? !now.archived : !old.archived && isPutAway(now) && !isByRule(now);

export const isChanged = (pair: Pair) => isReworded(pair) || !isSameType(pair.old, pair.now) || isMoved(pair);

export const unarchived = ({ archivedBy, ...note }: Note): Note => ({ ...note, archived: false });

/** The changes that make a note what it was. */
export function revert(pair: Pair, ifChanged: IfChanged): NoteChange[] {
  const { old, now } = pair;
  if (ifChanged === 'keep') return [];
  if (ifChanged === 'both' && isReworded(pair)) return [{ kind: 'add', note: old }];
  const to = { ...now, text: isReworded(pair) ? old.text : now.text, type: old.type };
  const changes: NoteChange[] = [];
  if (to.text !== now.text || !isSameType(to, now)) changes.push({ kind: 'edit', note: now, to });
  if (isMoved(pair)) changes.push({ kind: 'move', note: to, archived: !now.archived });
  return changes;
}

/** The missing notes that will stand beside what may be a later wording of theirs. */
export function besideOtherWords({ missing, present }: Comparison, wiki: NoteIndex): Note[] {
  const accountedFor = new Set(present.map(({ now }) => now));
  const isOtherWording = (note: Note) => (other: Note) => !accountedFor.has(other) && mayBeOneNote(other, note);
  return missing.filter((note) => hasOwnTime(note) && wiki.withOrigin(note).some(isOtherWording(note)));
}
