import { packBlob } from './blob.js';
import { damaged, isObject, type JsonObject } from './json.js';
import { keyOf, type Note, type NoteChange } from './note.js';

/** Who makes a change and when, for the formats that record it. */
export interface Stamp {
  by: string;
  at: number;
}

/** What differs between a classic page and an NXG shard. */
export interface Format {
  listKey: string;
  read(page: JsonObject, user: string, stored: JsonObject): Note;
  /** Returns a writer that owns a copy of the page's envelope. */
  writer(notebook: Notebook, stamp: Stamp): Writer;
}

export interface Writer {
  page: JsonObject;
  /** The user's key on the page, for a new note. */
  spell(user: string): string;
  add(record: JsonObject, list: unknown[], note: Note): JsonObject;
  edit(stored: JsonObject, from: Note, to: Note): JsonObject;
  move(stored: JsonObject, archived: boolean): JsonObject;
  /** Whether a user's record can go once its last note has. */
  isSpent(record: JsonObject): boolean;
}

/**
 * A decoded page. It keeps the page's own values, so that what was not changed is written back as
 * it came; notes are read from them on demand. Treat it as immutable.
 */
export interface Notebook {
  format: Format;
  /** Everything but the blob. */
  page: JsonObject;
  /** Has no prototype: `__proto__` and `constructor` are usernames. */
  users: Record<string, JsonObject | null>;
}

export function createNotebook(format: Format, page: JsonObject, users: JsonObject): Notebook {
  Object.setPrototypeOf(users, null);
  for (const user in users) {
    const record = users[user] ?? {};
    const list = isObject(record) ? (record[format.listKey] ?? []) : undefined;
    if (!Array.isArray(list) || !list.every((note) => note === null || isObject(note))) {
      throw damaged("a user's entry is not a list of notes");
    }
    // A mistyped key would otherwise pass for a user without notes.
    if (!list.length && Object.values(record).some((value) => Array.isArray(value) && value.some(isObject))) {
      throw damaged(`a user's notes are not under "${format.listKey}"`);
    }
  }
  return { format, page, users: users as Notebook['users'] };
}

export const storedNotes = ({ format, users }: Notebook, key: string) =>
  (users[key]?.[format.listKey] ?? []) as (JsonObject | null)[];

function indexSpellings(users: Notebook['users']) {
  const index = new Map<string, string[]>();
  for (const key in users) {
    const lower = key.toLowerCase();
    index.set(lower, index.get(lower)?.concat(key) ?? [key]);
  }
  return index;
}

const spellingIndexes = new WeakMap<Notebook, Map<string, string[]>>();

function spellingsOf(notebook: Notebook) {
  const index = spellingIndexes.get(notebook) ?? indexSpellings(notebook.users);
  spellingIndexes.set(notebook, index);
  return index;
}

function notesUnder(notebook: Notebook, keys: string[]): Note[] {
  const notes: Note[] = [];
  for (const key of keys) {
    for (const stored of storedNotes(notebook, key)) {
      if (stored) notes.push(notebook.format.read(notebook.page, key, stored));
    }
  }
  return notes;
}

/** A user's notes under every spelling of the name, in page order. */
export const notesOf = (notebook: Notebook, user: string): Note[] =>
  notesUnder(notebook, spellingsOf(notebook).get(user.toLowerCase()) ?? []);

export const allNotes = (notebook: Notebook): Note[] => notesUnder(notebook, Object.keys(notebook.users));

export function findNote(notebook: Notebook, note: Note): Note | undefined {
  const key = keyOf(note);
  return notesOf(notebook, note.user).find((other) => other.time === note.time && keyOf(other) === key);
}

export interface Applied {
  /** The same object when nothing needed changing. */
  notebook: Notebook;
  /** Edits whose note is no longer on the page. */
  missed: NoteChange[];
}

export function applyChanges(original: Notebook, changes: NoteChange[], stamp: Stamp = { by: '', at: 0 }): Applied {
  const { format } = original;
  const writer = format.writer(original, stamp);
  const notebook: Notebook = { format, page: writer.page, users: Object.assign(Object.create(null), original.users) };
  const spellings = new Map(spellingsOf(original));
  spellingIndexes.set(notebook, spellings);
  const missed: NoteChange[] = [];
  let changed = false;

  function add(note: Note) {
    const key = writer.spell(note.user);
    const known = spellings.get(key.toLowerCase()) ?? [];
    if (!known.includes(key)) spellings.set(key.toLowerCase(), [...known, key]);
    notebook.users[key] = writer.add(notebook.users[key] ?? {}, storedNotes(notebook, key), note);
    changed = true;
  }

  /** Rewrites every copy of `note`; `undefined` drops it. */
  function replace(note: Note, rewrite: (stored: JsonObject, found: Note) => JsonObject | undefined) {
    const wanted = keyOf(note);
    for (const key of spellings.get(note.user.toLowerCase()) ?? []) {
      const before = storedNotes(notebook, key);
      const after = before.flatMap((stored) => {
        const found = stored && format.read(notebook.page, key, stored);
        return stored && found?.time === note.time && keyOf(found) === wanted
          ? (rewrite(stored, found) ?? [])
          : [stored];
      });
      if (before.every((stored, i) => stored === after[i])) continue;
      const record = { ...notebook.users[key], [format.listKey]: after };
      if (!after.length && writer.isSpent(record)) delete notebook.users[key];
      else notebook.users[key] = record;
      changed = true;
    }
  }

  for (const change of changes) {
    const found = findNote(notebook, change.note);
    if (change.kind === 'add') {
      if (!found) add(change.note);
    } else if (change.kind === 'remove') {
      replace(change.note, () => undefined);
    } else if (change.kind === 'move') {
      replace(change.note, (stored) => writer.move(stored, change.archived));
    } else if (found) {
      replace(change.note, (stored, from) =>
        from.text === change.to.text && from.type === change.to.type ? stored : writer.edit(stored, from, change.to),
      );
    } else if (!findNote(notebook, change.to)) missed.push(change);
  }
  return { notebook: changed ? notebook : original, missed };
}

/** One line, so that Reddit's merge by lines can never mix two revisions. */
export const encodePage = (notebook: Notebook, { likeToolbox = false } = {}): string =>
  JSON.stringify({ ...notebook.page, blob: packBlob(notebook.users, likeToolbox) });
