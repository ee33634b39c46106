// Which of one queue's entries go next. Changes to one note go in the order in which they were asked for. Pure.
import { originOf } from '../../codec/note';
import type { Change } from '../../messages';
import { type Entry, isBlocked, isLongWork, isNative, unfinished } from './entry';

/** Nothing is put off for longer, so a later time means that the clock has been put back. */
const LONGEST_WAIT_MS = 602_000;

export function waitOf({ dueAt }: Entry) {
  const wait = (dueAt ?? 0) - Date.now();
  return wait > 0 && wait <= LONGEST_WAIT_MS ? wait : 0;
}

/** Not the note's words, which an edit or another tool may alter between two changes. */
const subjectOf = (change: Change) => ('note' in change ? originOf(change.note) : change.kind);

const changesLeft = (entry: Entry) => unfinished(entry).map(([, change]) => change);

const isStuck = ({ problem }: Entry) => problem !== undefined && isBlocked(problem);

/** Moves are what make room on a full page, so a stuck entry neither holds up a move nor holds others up by one. */
const mustFollow = (holder: Entry, change: Change) => !(change.kind === 'move' && isStuck(holder));

/** By subject, the earlier entry that a change to it has to wait for. */
class Holds {
  private readonly holders = new Map<string, Entry>();

  add(holder: Entry, changes: Change[]) {
    for (const change of changes.filter((each) => mustFollow(holder, each))) {
      if (!this.holders.has(subjectOf(change)) || isStuck(holder)) this.holders.set(subjectOf(change), holder);
    }
  }

  ahead(entry: Entry): Entry | undefined {
    if (!this.holders.size) return undefined;
    for (const change of changesLeft(entry)) {
      const holder = this.holders.get(subjectOf(change));
      if (holder && mustFollow(holder, change)) return holder;
    }
    return undefined;
  }
}

/** An alert holds up nothing. A wiki change that Reddit refused waits for the moderator, but keeps its place. */
const isInLine = (entry: Entry) => entry.dueAt !== null || (entry.problem?.kind === 'refused' && !isNative(entry));

export interface Turn {
  entry: Entry;
  /** The postponed entry that it has to wait for. */
  behind?: Entry;
}

/** The entries whose time has come. */
export function turnsIn(queue: Entry[]): Turn[] {
  const holds = new Holds();
  const turns: Turn[] = [];
  for (const entry of queue.filter(isInLine)) {
    // An Undo does not know its changes yet, but they will be about the same notes.
    const undone = queue.filter(({ id }) => entry.undoes?.includes(id));
    for (const other of undone) holds.add(other, other.changes);
    if (undone.length) continue;
    const isDue = entry.dueAt !== null && waitOf(entry) === 0;
    const behind = isDue ? holds.ahead(entry) : entry;
    if (behind) holds.add(behind, changesLeft(entry));
    if (isDue) turns.push({ entry, behind });
  }
  return turns;
}

/** What is typed goes before long work, unless that concerns the same note. */
export function mostUrgent(entries: Entry[]): Entry[] {
  if (entries.every(isLongWork) || !entries.some(isLongWork)) return entries;
  const later = new Set<string>();
  const typed: Entry[] = [];
  for (const entry of entries) {
    const subjects = changesLeft(entry).map(subjectOf);
    if (!isLongWork(entry) && !subjects.some((subject) => later.has(subject))) typed.push(entry);
    else for (const subject of subjects) later.add(subject);
  }
  return typed.length ? typed : entries;
}
