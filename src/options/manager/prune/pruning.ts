import { type Note, USERNAME } from '../../../codec/note';
import { isPinned } from '../../../codec/pins';
import { findType, type NoteType } from '../../../codec/types';
import type { UserStatus } from '../../../messages';
import { notedSince } from '../archiving';

/** A note is picked if any one of these picks it, unless its type is spared. Times are in seconds. */
export interface Criteria {
  olderThan: number | null;
  /** Age picks no note of a user who has a newer one. */
  sparesRecent?: boolean;
  deleted: boolean;
  suspended: boolean;
  inactiveSince: number | null;
  /** Type keys; '' is notes without a type. */
  spared: string[];
  /** Else they are archived. */
  deletes: boolean;
  includesArchived: boolean;
}

/** By lower-case name. A user whose look-up failed is not in it. */
export type Statuses = Map<string, UserStatus>;

/** What Reddit shows in place of a deleted account's name. Other tools have stored notes under it. */
const NAMELESS = '[deleted]';

const nameOf = ({ user }: Note) => user.toLowerCase();

function candidates(notes: Note[], types: NoteType[], { deletes, includesArchived, spared }: Criteria) {
  const isSpared = (note: Note) => spared.includes(findType(types, note.type)?.key ?? '');
  return notes.filter((note) => (!note.archived || (deletes && includesArchived)) && !isSpared(note));
}

function ageTest(notes: Note[], { olderThan, sparesRecent }: Criteria) {
  const recent = notedSince(notes, sparesRecent ? olderThan : null);
  return (note: Note) =>
    olderThan !== null && note.time !== null && note.time < olderThan && !isPinned(note) && !recent.has(nameOf(note));
}

/** The accounts that decide whether their notes go. Somebody who was noted since a day was active since then. */
export function lookUpsFor(notes: Note[], types: NoteType[], criteria: Criteria) {
  const { deleted, suspended, inactiveSince } = criteria;
  if (!deleted && !suspended && inactiveSince === null) return [];
  const active = notedSince(notes, inactiveSince);
  const isOld = ageTest(notes, criteria);
  const undecided = candidates(notes, types, criteria).filter((note) => !isOld(note) && USERNAME.test(note.user));
  return [...new Set(undecided.map(nameOf))]
    .map((user) => ({ user, withActivity: inactiveSince !== null && !active.has(user) }))
    .filter(({ withActivity }) => withActivity || deleted || suspended);
}

export const requestsFor = (lookUps: { withActivity: boolean }[]) =>
  lookUps.reduce((sum, { withActivity }) => sum + (withActivity ? 2 : 1), 0);

/**
 * People can hide their recent posts, so an old profile never shows that its owner is inactive.
 * Such notes are `quiet`: the moderator may archive them, and no rule deletes them.
 */
export function pick(notes: Note[], types: NoteType[], criteria: Criteria, statuses: Statuses) {
  const { inactiveSince } = criteria;
  const active = notedSince(notes, inactiveSince);
  const isOld = ageTest(notes, criteria);
  function isPicked(note: Note) {
    const state = nameOf(note) === NAMELESS ? 'deleted' : (statuses.get(nameOf(note))?.state ?? 'active');
    return isOld(note) || (state !== 'active' && criteria[state]);
  }
  function isQuiet(note: Note) {
    const lastActive = statuses.get(nameOf(note))?.lastActive;
    if (!lastActive || inactiveSince === null || lastActive >= inactiveSince) return false;
    return !note.archived && !isPinned(note) && !active.has(nameOf(note));
  }
  const all = candidates(notes, types, criteria);
  return { picked: all.filter(isPicked), quiet: all.filter((note) => isQuiet(note) && !isPicked(note)) };
}
