// The pages' notes with edits that have not been written yet, searchable in time that does not grow with a user's notes.
import { identityOf, keyOf, type Note, type NoteChange } from '../note.js';
import { indexNotes, type NoteIndex } from '../same.js';
import { type NotesOn, notesOn, type Snapshot } from './layout.js';

/** Changes that are asked for together agree on a note's words and link, though its type may change between them. */
export const wordingOf = (note: Note) => `${identityOf(note)}\n${note.link ?? ''}`;

/** An import's undated rows can have the same words by the thousand, and differ only in their links. */
const MOST_ALIKE = 20;

/** The notes with this one's user, second, moderator and words. Where there are very many, only its own copies. */
export function alikeIn(index: NoteIndex, note: Note): Note[] {
  const alike = index.sameAs(note);
  return alike.length > MOST_ALIKE ? index.copiesOf(note, { anyType: true }) : alike;
}

export class EditedPages {
  /** By page and user. */
  private readonly indexes = new Map<string, NoteIndex | undefined>();
  /** By page and note. */
  private readonly removed = new Set<string>();
  /** By page and wording. */
  private readonly added = new Map<string, Note[]>();

  constructor(private readonly pages: Snapshot) {}

  /** Each page's notes that have the user, second, moderator and words of one of these. */
  notesLike(wordings: Note[]): NotesOn {
    return (page) => {
      const index = this.indexOn(page, (wordings[0] as Note).user);
      if (!index) return undefined;
      const stored = wordings.flatMap((note) => alikeIn(index, note));
      const added = wordings.flatMap((note) => this.added.get(`${page}\n${wordingOf(note)}`) ?? []);
      const kept = this.removed.size ? stored.filter((note) => !this.removed.has(`${page}\n${keyOf(note)}`)) : stored;
      return [...new Set([...kept, ...added])];
    };
  }

  /** A move leaves its note's words as they are, so it is passed over. */
  apply(page: string, edits: NoteChange[]) {
    for (const edit of edits) {
      if (edit.kind === 'remove' || edit.kind === 'edit') this.remove(page, edit.note);
      if (edit.kind === 'add') this.add(page, edit.note);
      if (edit.kind === 'edit') this.add(page, edit.to);
    }
  }

  private add(page: string, note: Note) {
    const key = `${page}\n${wordingOf(note)}`;
    this.added.set(key, [...(this.added.get(key) ?? []), note]);
  }

  private remove(page: string, note: Note) {
    const key = `${page}\n${wordingOf(note)}`;
    this.removed.add(`${page}\n${keyOf(note)}`);
    this.added.set(key, this.added.get(key)?.filter((other) => keyOf(other) !== keyOf(note)) ?? []);
  }

  private indexOn(page: string, user: string) {
    const key = `${page}\n${user.toLowerCase()}`;
    if (!this.indexes.has(key)) {
      const notes = notesOn(this.pages, user)(page);
      this.indexes.set(key, notes && indexNotes(notes));
    }
    return this.indexes.get(key);
  }
}
