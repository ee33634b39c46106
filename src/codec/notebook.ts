import { type Packing, packBlob } from './blob.js';
import { readName } from './fields.js';
import { damaged, isObject, type JsonObject } from './json.js';
import { keyOf, type Note, type NoteChange, type Stamp } from './note.js';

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
  add(record: JsonObject, list: Stored[], note: Note): JsonObject;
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

export function createNotebook(format: Format, page: JsonObject, users: JsonObject): Notebook {
  Object.setPrototypeOf(users, null);
  for (const user in users) {
    const record = users[user] ?? {};
    const list = isObject(record) ? (record[format.listKey] ?? []) : record;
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

/** Some bots leave a bare list in place of a user's record. */
export function storedNotes({ format, users }: Notebook, key: string) {
  const record = users[key];
  return (Array.isArray(record) ? record : (record?.[format.listKey] ?? [])) as Stored[];
}

function recordOf({ users }: Notebook, key: string): JsonObject {
  const record = users[key];
  return isObject(record) ? record : {};
}

function indexSpellings(users: Notebook['users']) {
  const index = new Map<string, string[]>();
  for (const key in users) {
    const lower = readName(key).toLowerCase();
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
    const user = readName(key);
    for (const stored of storedNotes(notebook, key)) {
      if (stored) notes.push(notebook.format.read(notebook.page, user, stored));
    }
  }
  return notes;
}

export const keysOf = (notebook: Notebook, user: string) => spellingsOf(notebook).get(user.toLowerCase()) ?? [];

/** A user's notes under every spelling of the name, in page order. */
export const notesOf = (notebook: Notebook, user: string): Note[] => notesUnder(notebook, keysOf(notebook, user));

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

/** A key with capitals came from Reddit; a lower-case one may be any tool's guess. */
const likelySpelling = (user: string, keys: string[]) => keys.map(readName).find((key) => /[A-Z]/.test(key)) ?? user;

export function applyChanges(original: Notebook, changes: NoteChange[], author: Author = { by: '', at: 0 }): Applied {
  const { format } = original;
  const { spell = likelySpelling } = author;
  const writer = format.writer(original, author);
  const notebook: Notebook = { format, page: writer.page, users: Object.assign(Object.create(null), original.users) };
  const spellings = new Map(spellingsOf(original));
  spellingIndexes.set(notebook, spellings);
  const missed: NoteChange[] = [];
  let changed = false;

  /** Toolbox and bots look under one key only. Returns that key. */
  function gather(user: string): string {
    const keys = keysOf(notebook, user).filter((key) => key in notebook.users);
    const one = spell(user, keys);
    spellings.set(user.toLowerCase(), one ? [one] : [...new Set([...keys, user])]);
    for (const key of keys) {
      if (!one || key === one) continue;
      const [record, other] = [recordOf(notebook, one), recordOf(notebook, key)];
      const [notes, others] = [storedNotes(notebook, one), storedNotes(notebook, key)];
      notebook.users[one] =
        one in notebook.users ? writer.join(record, notes, other, others) : { ...other, [format.listKey]: others };
      delete notebook.users[key];
    }
    return one ?? user;
  }

  function add(note: Note) {
    const key = gather(note.user);
    notebook.users[key] = writer.add(recordOf(notebook, key), storedNotes(notebook, key), note);
    changed = true;
  }

  /** Rewrites every copy of `note`; `undefined` drops it. */
  function replace(note: Note, rewrite: (stored: JsonObject, found: Note) => JsonObject | undefined) {
    const wanted = keyOf(note);
    let isTouched = false;
    for (const key of keysOf(notebook, note.user)) {
      const before = storedNotes(notebook, key);
      const after = before.flatMap((stored) => {
        const found = stored && format.read(notebook.page, readName(key), stored);
        return stored && found?.time === note.time && keyOf(found) === wanted
          ? (rewrite(stored, found) ?? [])
          : [stored];
      });
      if (before.every((stored, i) => stored === after[i])) continue;
      const record = { ...recordOf(notebook, key), [format.listKey]: after };
      if (!after.length && writer.isSpent(record)) delete notebook.users[key];
      else notebook.users[key] = record;
      isTouched = true;
    }
    if (isTouched) gather(note.user);
    changed ||= isTouched;
  }

  for (const change of changes) {
    const found = findNote(notebook, change.note);
    if (change.kind === 'add') {
      if (!found) add(change.note);
    } else if (change.kind === 'remove') {
      replace(change.note, () => undefined);
    } else if (change.kind === 'move') {
      replace(change.note, (stored) => writer.move(stored, change.archived, change.note.archivedBy));
    } else if (found) {
      replace(change.note, (stored, from) =>
        from.text === change.to.text && from.type === change.to.type ? stored : writer.edit(stored, from, change.to),
      );
    } else if (!findNote(notebook, change.to)) missed.push(change);
  }
  return { notebook: changed ? notebook : original, missed };
}

/** One line, so that Reddit's merge by lines can never mix two revisions. */
export const encodePage = (notebook: Notebook, packing: Packing = {}): string =>
  JSON.stringify({ ...notebook.page, blob: packBlob(notebook.users, packing) });
