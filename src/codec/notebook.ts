import { type Packing, packBlob } from './blob.js';
import { readName } from './fields.js';
import { groupBy } from './group.js';
import { damaged, isObject, type JsonObject, pastLimit } from './json.js';
import { isTooDeep, MAX_DEPTH, MAX_NOTES } from './limits.js';
import type { Note, Stamp } from './note.js';

export type Stored = JsonObject | null;

/** Who makes the changes, when and where, for the formats that record it. */
export interface Author extends Stamp {
  subreddit?: string;
  /** The one key for a user who has `keys` now. Null leaves them apart, and adds a note under its own spelling. */
  spell?(user: string, keys: string[]): string | null;
  /** How many of a user's next indexes in a shard to leave unused. */
  reserved?(user: string): number;
}

/** What differs between a classic page and an NXG shard. */
export interface Format {
  listKey: string;
  read(page: JsonObject, user: string, stored: JsonObject): Note;
  /** Returns a writer that owns a copy of the page's envelope. */
  writer(notebook: Notebook, author: Author): Writer;
}

export interface Writer {
  page: JsonObject;
  store(note: Note): JsonObject;
  /** Returns the record with new notes, which `store` made, in their places. */
  add(record: JsonObject, list: Stored[], added: JsonObject[], user: string): JsonObject;
  edit(stored: JsonObject, from: Note, to: Note): JsonObject;
  move(stored: JsonObject, archived: boolean, stamp?: Stamp): JsonObject;
  /** Makes one record of two spellings' records. */
  join(record: JsonObject, notes: Stored[], other: JsonObject, others: Stored[]): JsonObject;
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
  users: Record<string, Stored | Stored[]>;
}

/** Throws for a record that could not be read whole, or not written back. */
function countNotes(record: unknown, listKey: string): number {
  const list = isObject(record) ? (record[listKey] ?? []) : record;
  if (!Array.isArray(list) || !list.every((note) => note === null || isObject(note))) {
    throw damaged("a user's entry is not a list of notes");
  }
  // A mistyped key would otherwise pass for a user without notes.
  if (!list.length && Object.values(record as object).some((value) => Array.isArray(value) && value.some(isObject))) {
    throw damaged(`a user's notes are not under "${listKey}"`);
  }
  if (isTooDeep(record)) throw pastLimit("a user's entry", MAX_DEPTH, 'levels of nesting');
  return list.length;
}

export function createNotebook(format: Format, page: JsonObject, users: JsonObject): Notebook {
  Object.setPrototypeOf(users, null);
  let count = 0;
  for (const user of Object.keys(users)) count += countNotes(users[user] ?? {}, format.listKey);
  if (count > MAX_NOTES) throw pastLimit('the page', MAX_NOTES, 'notes');
  return { format, page, users: users as Notebook['users'] };
}

/** Some bots leave a bare list in place of a user's record. */
export function storedNotes({ format, users }: Notebook, key: string) {
  const record = users[key];
  return (Array.isArray(record) ? record : (record?.[format.listKey] ?? [])) as Stored[];
}

export function recordOf({ users }: Notebook, key: string): JsonObject {
  const record = users[key];
  return isObject(record) ? record : {};
}

/** The keys of `users` by lower-case name. A copy shares its original's index, and lists only what differs. */
interface Spellings {
  shared: ReadonlyMap<string, string[]>;
  changed: Map<string, string[]>;
}

const spellingIndexes = new WeakMap<Notebook, Spellings>();

function spellingsOf(notebook: Notebook): Spellings {
  const index = spellingIndexes.get(notebook) ?? {
    shared: groupBy(Object.keys(notebook.users), (key) => readName(key).toLowerCase()),
    changed: new Map(),
  };
  spellingIndexes.set(notebook, index);
  return index;
}

export function keysOf(notebook: Notebook, user: string): string[] {
  const { shared, changed } = spellingsOf(notebook);
  return changed.get(user.toLowerCase()) ?? shared.get(user.toLowerCase()) ?? [];
}

/** A copy whose users may be replaced, as long as `setKeys` is told of their keys. */
export function copyOf(original: Notebook, page: JsonObject): Notebook {
  const copy: Notebook = { format: original.format, page, users: Object.create(null) };
  // On a full page, `Object.assign` takes much longer.
  for (const key of Object.keys(original.users)) copy.users[key] = original.users[key] as Stored;
  const { shared, changed } = spellingsOf(original);
  // After an import, a fresh index spares every later save the copying of all those changes.
  if (changed.size < 1000) spellingIndexes.set(copy, { shared, changed: new Map(changed) });
  return copy;
}

export function setKeys(copy: Notebook, user: string, keys: string[]) {
  spellingsOf(copy).changed.set(user.toLowerCase(), keys);
}

function notesUnder(notebook: Notebook, keys: string[]): Note[] {
  const notes: Note[] = [];
  for (const key of keys) {
    const user = readName(key);
    for (const stored of storedNotes(notebook, key)) {
      if (stored) notes.push(notebook.format.read(notebook.page, user, stored));
    }
  }
  return notes;
}

/** A user's notes under every spelling of the name, in page order. */
export const notesOf = (notebook: Notebook, user: string): Note[] => notesUnder(notebook, keysOf(notebook, user));

export const allNotes = (notebook: Notebook): Note[] => notesUnder(notebook, Object.keys(notebook.users));

/** One line, so that Reddit's merge by lines can never mix two revisions. */
export const encodePage = (notebook: Notebook, packing: Packing = {}): string =>
  JSON.stringify({ ...notebook.page, blob: packBlob(notebook.users, packing) });
