// Another tool saves a whole page, perhaps from an old copy. Was this note what it set out to change? Pure.
import { diffNotes, type Note, type NoteChange, originOf } from '../../codec/note';
import { allNotes, keysOf, type Notebook, notesOf } from '../../codec/notebook';
import { copiesOf, isSameNote } from '../../codec/same';
import { isByRule, isOffTheMirror, isShard } from '../../codec/wiki/layout';
import { isSweep, readReason } from '../../codec/wiki/reasons';
import type { Revision } from '../../reddit/wiki';
import { holdsLaterNote, isKnownToFollow, SLACK_SECONDS, STALE_SECONDS } from './age';
import { type Step, wordsNamed } from './steps';

const altered = new WeakMap<Notebook, WeakMap<Notebook, Note[]>>();

/** The notes that differ between two revisions, leaving out what other tools alter at every save. */
export function differences(before: Notebook, after: Notebook): Note[] {
  const known = altered.get(after) ?? new WeakMap<Notebook, Note[]>();
  altered.set(after, known);
  if (!known.has(before)) {
    const isIn = (notebook: Notebook, note: Note) =>
      copiesOf(note, notesOf(notebook, note.user)).some(
        (copy) => !copy.archived === !note.archived || isOffTheMirror(copy) || isByRule(copy),
      );
    const changes = diffNotes(allNotes(before), allNotes(after));
    known.set(
      before,
      changes.flatMap(({ kind, note }) => (isIn(kind === 'add' ? before : after, note) ? [] : note)),
    );
  }
  return known.get(before) as Note[];
}

/** The step undid something else as well, so its copy was old, and nothing shows that it was read after our write. */
export function mayPredate(step: Step, was: Note, ourTime: number, hasMirror: boolean) {
  const { revision, pages, isSplit } = step;
  if (!pages || isKnownToFollow(revision, pages[1], ourTime, hasMirror)) return false;
  const [before, after] = pages;
  const isUndone = (note: Note) =>
    originOf(note) !== originOf(was) &&
    copiesOf(note, notesOf(before, note.user)).length &&
    (!isSplit || keysOf(after, note.user).length);
  return differences(before, after).some(isUndone);
}

/** Its author may have written the note for this very revision. */
export const isNewIn = ({ author, time }: Revision, note: Note) =>
  note.moderator === author && (note.time ?? 0) > time - 60;

/** NXG signs and dates an archiving by hand, so this one was made for this very revision. */
export const isArchivedIn = ({ author, time }: Revision, { archivedBy }: Note) =>
  archivedBy?.by === author && Math.abs(archivedBy.at - time) <= SLACK_SECONDS;

/** `was` and `now` are the note on that page before and after. We last wrote it at `ourTime`, by Reddit's clock. */
export function isMeant(step: Omit<Step, 'before' | 'after'>, was: Note, now: Note | undefined, ourTime: number) {
  const { revision, pages, wasQuiet } = step;
  // NXG archives in passing, whatever else it set out to do.
  const isOnlyArchived = now?.archived && !was.archived && copiesOf(was, [now]).length > 0;
  if (isOnlyArchived && (isOffTheMirror(now) || isByRule(now))) return isByRule(now);
  const { verb, users, second, index, cutoff, isAboutUsers, isToolbox } = readReason(revision);
  // Toolbox and NXG always say so when they set out to change a note.
  if (isToolbox && !verb) return false;
  const user = was.user.toLowerCase();
  if (!pages || verb === 'add' || verb === 'restore' || (second ?? was.time) !== was.time) return false;
  if (users && !users.includes(user)) return false;
  const [before, after] = pages;

  // What NXG then writes to the mirror adds nothing.
  if (index !== undefined) return wordsNamed(revision, before, was) === was.text && (verb === 'delete') === !now;

  const changed = () => differences(before, after);
  const isAlone = () => changed().every((note) => originOf(note) === originOf(was));
  const sawOurs = () => holdsLaterNote(revision, after, Math.max(ourTime, was.time ?? 0));
  // An old copy alters only our note if somebody has since done the very thing that it was saved for.
  const isFresh = () => wasQuiet || revision.time - ourTime > STALE_SECONDS || sawOurs();
  if (now) return verb !== 'delete' && verb !== 'prune' && isAlone() && (verb !== undefined || isFresh());

  const left = notesOf(after, user);
  const dropped = notesOf(before, user).filter((old) => !left.some((other) => isSameNote(old, other)));
  if (isSweep(revision)) {
    const isCovered = ({ time }: Note) => (time ?? 0) < (cutoff ?? 0);
    if (isCovered(was)) return isFresh() || changed().every(isCovered);
    if (left.length || (cutoff !== undefined && !isAboutUsers)) return false;
    // An older note tells that the copy had this user, unless ours is old too and may have come with it.
    const isOlder = ({ time }: Note) => (time ?? 0) < ourTime - 3600 && (was.time ?? 0) >= ourTime - 3600;
    return (
      sawOurs() ||
      changed().every((note) => note.user.toLowerCase() === user) ||
      (!users &&
        changed().every((note) => !notesOf(after, note.user).length) &&
        dropped.some((note) => isOlder(note) && (note.time ?? 0) >= (cutoff ?? 0)))
    );
  }
  if (second !== undefined) return dropped.filter(({ time }) => time === second).length === 1;
  if (verb === 'edit' || dropped.length > 1) return false;
  return verb ? isAlone() || (users !== undefined && sawOurs()) : isAlone() && isFresh();
}

/** The changes that another tool's revision set out to make. The rest of what differs may only be its copy's age. */
export function meantBy(revision: Revision, before: Notebook, after: Notebook, isMirror: boolean): NoteChange[] {
  const { verb, users, index } = readReason(revision);
  const all = diffNotes(allNotes(before), allNotes(after)).flatMap((change): NoteChange[] => {
    // Dropping a link, or parsing a text as HTML, is no change.
    const other = change.kind === 'add' ? before : change.kind === 'remove' ? after : undefined;
    if (other && copiesOf(change.note, notesOf(other, change.note.user)).length) return [];
    if (change.kind !== 'edit' || !copiesOf(change.note, [change.to]).length) return [change];
    const { note, to } = change;
    return !note.archived === !to.archived ? [] : [{ kind: 'move', note, archived: Boolean(to.archived) }];
  });
  // NXG's index names nothing on the mirror, which leaves the user and the kind of change.
  if (isMirror && index !== undefined) {
    const kind = verb === 'delete' ? 'remove' : verb === 'move' ? 'add' : verb;
    const named = all.filter((change) => change.kind === kind && users?.includes(change.note.user.toLowerCase()));
    return named.length === 1 ? named : [];
  }
  return all.flatMap((change): NoteChange[] => {
    const { kind, note } = change;
    // NXG takes in what only the mirror holds when it turns the mirror off.
    if (kind === 'add') return isNewIn(revision, note) || (!verb && isShard(revision.page)) ? [change] : [];
    const [now] = kind === 'remove' ? [] : copiesOf('to' in change ? change.to : note, notesOf(after, note.user));
    if (!isMeant({ revision, pages: [before, after] }, note, now, 0)) return [];
    if (change.kind === 'move') return [{ ...change, note: { ...note, archivedBy: now?.archivedBy } }];
    // What Toolbox takes off the mirror is only archived.
    return [isMirror && kind === 'remove' ? { kind: 'move', note, archived: true } : change];
  });
}
