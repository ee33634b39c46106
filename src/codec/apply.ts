// Applies changes to a notebook. Each user's notes are read once and written once, however many changes name them.
import { readName } from './fields.js';
import { groupBy } from './group.js';
import type { JsonObject } from './json.js';
import { keyOf, type Note, type NoteChange } from './note.js';
import {
  type Author,
  copyOf,
  keysOf,
  type Notebook,
  recordOf,
  type Stored,
  setKeys,
  storedNotes,
  type Writer,
} from './notebook.js';

export interface Applied {
  /** The same object when nothing needed changing. */
  notebook: Notebook;
  /** Edits whose note is no longer on the page. */
  missed: NoteChange[];
}

/** A place in a user's list. It is undefined once its note has been removed. */
interface Slot {
  user: string;
  stored: Stored | undefined;
}

type Rewrite = (stored: JsonObject, found: Note) => JsonObject | undefined;

const contentsOf = (slots: Slot[]) => slots.map(({ stored }) => stored).filter((stored) => stored !== undefined);

/** A key with capitals came from Reddit; a lower-case one may be any tool's guess. */
const likelySpelling = (user: string, keys: string[]) => keys.map(readName).find((key) => /[A-Z]/.test(key)) ?? user;

/** One user's notes while they are being changed. */
class UserDraft {
  /** The spellings of the name in the changes that did something. */
  readonly changedAs = new Set<string>();
  private readonly lists = new Map<string, Slot[]>();
  private readonly added: Slot[] = [];
  private readonly slotsByKey = new Map<string, Slot[]>();

  constructor(
    private readonly notebook: Notebook,
    private readonly writer: Writer,
    private readonly user: string,
  ) {
    for (const key of keysOf(notebook, user)) {
      const slots = storedNotes(notebook, key).map((stored) => ({ user: readName(key), stored }));
      this.lists.set(key, slots);
      for (const slot of slots) this.index(slot);
    }
  }

  /** Returns false for an edit whose note is gone. */
  apply(change: NoteChange): boolean {
    const { note } = change;
    switch (change.kind) {
      case 'add':
        this.add(note);
        return true;
      case 'remove':
        this.rewrite(note, () => undefined);
        return true;
      case 'move':
        this.rewrite(note, (stored) => this.writer.move(stored, change.archived, note.archivedBy));
        return true;
      case 'edit':
        return this.edit(note, change.to);
    }
  }

  /** Puts the changed notes into the notebook. */
  save(spell: NonNullable<Author['spell']>) {
    const { notebook, writer } = this;
    for (const [key, slots] of this.lists) this.saveList(key, slots);
    const keys = [...this.lists.keys()].filter((key) => key in notebook.users);
    const [name = this.user] = this.changedAs;
    const onlyKey = spell(likelySpelling(name, [...this.changedAs]), keys);
    if (onlyKey) this.gather(keys, onlyKey);
    for (const [key, slots] of groupBy(this.added, ({ user }) => onlyKey ?? user)) {
      const added = contentsOf(slots) as JsonObject[];
      if (!added.length) continue;
      notebook.users[key] = writer.add(recordOf(notebook, key), storedNotes(notebook, key), added, readName(key));
    }
    const possibleKeys = new Set(onlyKey ? [onlyKey] : [...keys, ...this.changedAs]);
    setKeys(
      notebook,
      this.user,
      [...possibleKeys].filter((key) => key in notebook.users),
    );
  }

  private read(user: string, stored: JsonObject): Note {
    return this.notebook.format.read(this.notebook.page, user, stored);
  }

  private index(slot: Slot) {
    if (!slot.stored) return;
    const key = keyOf(this.read(slot.user, slot.stored));
    const copies = this.slotsByKey.get(key);
    if (copies) copies.push(slot);
    else this.slotsByKey.set(key, [slot]);
  }

  private has(note: Note): boolean {
    return this.slotsByKey.has(keyOf(note));
  }

  private add(note: Note) {
    if (this.has(note)) return;
    const slot = { user: note.user, stored: this.writer.store(note) };
    // A shard respells some links, so the note may be there already in that form.
    if (this.has(this.read(slot.user, slot.stored))) return;
    this.added.push(slot);
    this.index(slot);
    this.changedAs.add(note.user);
  }

  private edit(note: Note, to: Note): boolean {
    if (!this.has(note)) return this.has(to);
    this.rewrite(note, (stored, from) =>
      from.text === to.text && from.type === to.type ? stored : this.writer.edit(stored, from, to),
    );
    return true;
  }

  /** Rewrites every copy of `note`; `undefined` drops it. */
  private rewrite(note: Note, rewrite: Rewrite) {
    const copies = this.slotsByKey.get(keyOf(note)) ?? [];
    this.slotsByKey.delete(keyOf(note));
    for (const slot of copies) {
      const before = slot.stored as JsonObject;
      slot.stored = rewrite(before, this.read(slot.user, before));
      if (slot.stored !== before) this.changedAs.add(note.user);
      this.index(slot);
    }
  }

  private saveList(key: string, slots: Slot[]) {
    const { notebook } = this;
    if (storedNotes(notebook, key).every((stored, i) => stored === slots[i]?.stored)) return;
    const list = contentsOf(slots);
    const record = { ...recordOf(notebook, key), [notebook.format.listKey]: list };
    if (!list.length && this.writer.isSpent(record)) delete notebook.users[key];
    else notebook.users[key] = record;
  }

  /** Toolbox and bots look under one key only, so the notes under the others move there. */
  private gather(keys: string[], onlyKey: string) {
    const { notebook } = this;
    for (const key of keys) {
      if (key === onlyKey) continue;
      const [other, others] = [recordOf(notebook, key), storedNotes(notebook, key)];
      notebook.users[onlyKey] =
        onlyKey in notebook.users
          ? this.writer.join(recordOf(notebook, onlyKey), storedNotes(notebook, onlyKey), other, others)
          : { ...other, [notebook.format.listKey]: others };
      delete notebook.users[key];
    }
  }
}

export function applyChanges(original: Notebook, changes: NoteChange[], author: Author = { by: '', at: 0 }): Applied {
  const writer = original.format.writer(original, author);
  const notebook = copyOf(original, writer.page);
  const missed = new Set<NoteChange>();
  let isChanged = false;
  for (const [user, usersChanges] of groupBy(changes, ({ note }) => note.user.toLowerCase())) {
    const draft = new UserDraft(notebook, writer, user);
    for (const change of usersChanges) {
      if (!draft.apply(change)) missed.add(change);
    }
    if (!draft.changedAs.size) continue;
    draft.save(author.spell ?? likelySpelling);
    isChanged = true;
  }
  return { notebook: isChanged ? notebook : original, missed: changes.filter((change) => missed.has(change)) };
}
