// Where a restore takes its notes from.
import type { Note, NoteChange } from '../../../codec/note';
import type { Rules } from '../../../codec/rules';
import type { NoteType } from '../../../codec/types';
import { decode, holdsNotes, isShard } from '../../../codec/wiki/layout';
import { lostOf, notesIn } from '../../../codec/wiki/loss';
import type { OldPage } from '../../../messages';

export type Source =
  /** From History, or from this browser's copy. */
  | { kind: 'pages'; pages: OldPage[] }
  /** From a backup, which does not say what page a note was on. */
  | { kind: 'file'; notes: Note[]; types?: NoteType[]; rules?: Partial<Rules>; time?: number }
  /** What one revision did to the notes that were ticked. */
  | { kind: 'chosen'; changes: NoteChange[] };

/** This source cannot help. The message names one that can. */
export class CannotRestore extends Error {}

/** The newest copy that the source has of a page. */
export function copyOf(source: Source, name: string): OldPage | undefined {
  return source.kind === 'pages' ? source.pages.findLast(({ page }) => page === name) : undefined;
}

/** Each note once: as its shard had it, since the mirror drops links, and otherwise as the newest copy did. */
export function notesOfSource(source: Source): Note[] {
  if (source.kind === 'file') return source.notes;
  if (source.kind === 'chosen') return source.changes.map(({ note }) => note);
  const copies = source.pages.filter(({ page }) => holdsNotes(page)).toReversed();
  let notes: Note[] = [];
  for (const { page, text } of copies.sort((a, b) => Number(isShard(b.page)) - Number(isShard(a.page)))) {
    notes = notes.concat(lostOf(notesIn(page, decode(page, text)), notes));
  }
  return notes;
}
