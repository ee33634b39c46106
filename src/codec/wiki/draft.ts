// The pages' notes with edits that have not been written yet, searchable in time that does not grow with a user's notes.
import { identityOf, keyOf, type Note, type NoteChange } from '../note.js';
import { indexNotes } from '../same.js';
import { type NotesOn, notesOn, type Snapshot } from './layout.js';

export class Draft {
  /** By page and user. */
  private readonly indexes = new Map<string, ReturnType<typeof indexNotes> | undefined>();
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
      const stored = wordings.flatMap((note) => index.sameAs(note));
      const added = wordings.flatMap((note) => this.added.get(`${page}\n${identityOf(note)}`) ?? []);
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
    const key = `${page}\n${identityOf(note)}`;
    this.added.set(key, [...(this.added.get(key) ?? []), note]);
  }

  private remove(page: string, note: Note) {
    const key = `${page}\n${identityOf(note)}`;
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
