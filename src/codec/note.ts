import { decodeAllLayers } from './entities.js';
import { groupBy } from './group.js';
import type { JsonObject } from './json.js';

export const MAX_NOTE_LENGTH = 10_000;
export const USERNAME = /^[\w-]{1,30}$/;

/** Who made a change, and when in seconds. */
export interface Stamp {
  by: string;
  at: number;
}

/** A note apart from the page that holds it. Text, type and link are as stored. */
export interface Note {
  user: string;
  text: string;
  /** Whole seconds since the epoch. */
  time: number | null;
  moderator: string | null;
  type: string | null;
  link: string | null;
  archived?: boolean;
  /** Who archived it and when, where that is known. NXG's own names are `[auto]` and `[6.x]`. */
  archivedBy?: Stamp;
  /** Other tools' keys, carried along so that moving a note or undoing its deletion keeps them. */
  extra?: JsonObject;
}

/** Applying a change twice equals applying it once. An edit alters only text and type. */
export type NoteChange =
  | { kind: 'add'; note: Note }
  | { kind: 'remove'; note: Note }
  | { kind: 'edit'; note: Note; to: Note }
  | { kind: 'move'; note: Note; archived: boolean };

/** What no edit alters. Two notes may share it. */
export const originOf = (note: Note) => `${note.user.toLowerCase()}\n${note.time}\n${note.moderator}`;

/** The same note, even after another tool has dropped its link or escaped its text. */
export const identityOf = (note: Note) => `${originOf(note)}\n${decodeAllLayers(note.text)}`;

/** Notes with equal keys cannot be told apart, and count as one. */
export const keyOf = (note: Note) => `${identityOf(note)}\x1f${decodeAllLayers(note.type ?? '')}\x1f${note.link ?? ''}`;

export const newestFirst = (a: Note, b: Note) => (b.time ?? 0) - (a.time ?? 0);

/** Keeps the first of each set of equal notes. */
export function distinct<T extends Note>(notes: T[]): T[] {
  const firsts = new Map<string, T>();
  for (const note of notes) {
    const key = keyOf(note);
    if (!firsts.has(key)) firsts.set(key, note);
  }
  return [...firsts.values()];
}

export function invert(change: NoteChange): NoteChange {
  switch (change.kind) {
    case 'add':
      return { kind: 'remove', note: change.note };
    case 'remove':
      return { kind: 'add', note: change.note };
    case 'edit':
      return { kind: 'edit', note: change.to, to: change.note };
    case 'move':
      return { kind: 'move', note: { ...change.note, archived: change.archived }, archived: !change.archived };
  }
}

/** The changes that turn one list of notes into another. */
export function diffNotes(before: Note[], after: Note[]): NoteChange[] {
  const left = new Map(before.map((note) => [keyOf(note), note]));
  const changes: NoteChange[] = [];
  const added: Note[] = [];
  for (const note of distinct(after)) {
    const old = left.get(keyOf(note));
    left.delete(keyOf(note));
    if (!old) added.push(note);
    else if (!old.archived !== !note.archived) changes.push({ kind: 'move', note: old, archived: !old.archived });
  }
  return changes.concat(pairAsEdits([...left.values()], added));
}

/** A note that went and one that came are an edit if they share all that no edit alters. */
function pairAsEdits(removed: Note[], added: Note[]): NoteChange[] {
  const unalterable = (note: Note) => `${originOf(note)}\n${note.link}`;
  const unpaired = groupBy(removed, unalterable);
  // Reversed, so that taking a group's first note is a cheap `pop`.
  for (const group of unpaired.values()) group.reverse();
  const changes = added.map((note): NoteChange => {
    const old = unpaired.get(unalterable(note))?.pop();
    return old ? { kind: 'edit', note: old, to: note } : { kind: 'add', note };
  });
  for (const group of unpaired.values()) {
    for (const note of group.reverse()) changes.push({ kind: 'remove', note });
  }
  return changes;
}
