// What a change comes to, given the notes as they are when its turn comes. Pure.
import { type Note, type NoteChange, originOf } from '../../codec/note';
import { copiesOf, isSameNote, isSameType, mayBeOneNote } from '../../codec/same';
import { isByRule, isOffTheMirror, isPutAway, type Layout, type NotesOn, teamNotes } from '../../codec/wiki/layout';
import { BY_RULE, type Entry, type Progress } from './outbox';

/** The note as a change leaves it. */
export function resultOf(change: NoteChange): Note | null {
  if (change.kind === 'move')
    return {
      ...change.note,
      archived: change.archived,
      archivedBy: change.archived ? change.note.archivedBy : undefined,
    };
  return change.kind === 'remove' ? null : change.kind === 'edit' ? change.to : change.note;
}

/** Adds an edit's words as a new note of our own, so that they are never taken for the old one's. */
export const anew = (note: Note, moderator: string): NoteChange => ({
  kind: 'add',
  note: { ...note, moderator, time: Math.floor(Date.now() / 1000) },
});

/** Whether the note has one of the texts that the moderator saw beside their own. */
export const wasSeen = (note: Note, seen: string[] = []) => seen.some((text) => isSameNote({ ...note, text }, note));

/** What a change comes to, given the user's notes as they are now and what the moderator had `seen` beside its own. */
function decide(change: NoteChange, notes: Note[], seen?: string[]): Progress {
  const [found] = copiesOf(change.note, notes);
  const relatives = notes.filter((note) => note !== found && originOf(note) === originOf(change.note));
  // Beside the note's own words, new ones are those of a twin that has lost its old.
  const lacksTwin = found && seen?.some((text) => !relatives.some((note) => wasSeen(note, [text])));
  // A link can be lost on the way to new words, but not gained.
  const isLinkless = found && !found.link && !change.note.link;
  const isApart = (note: Note) => !mayBeOneNote(note, change.note) || (isLinkless && note.link);
  const isTwin = (note: Note) => !seen || lacksTwin || isApart(note) || wasSeen(note, seen);
  const [twins, versions] = [relatives.filter(isTwin), relatives.filter((note) => !isTwin(note))];
  const does = (did: NoteChange): Progress => ({
    did,
    twins,
    ...(seen && { wordings: versions.map(({ text }) => text) }),
  });
  const isSo = (end: Progress['end'] = 'done') => ({ ...does(change), end, wasSo: true });
  if (change.kind === 'add') {
    // What Undo would add has come back by itself, and been edited since.
    if (!found) return versions.length ? { end: 'missed' } : does(change);
    return isOffTheMirror(found) && !change.note.archived
      ? does({ kind: 'move', note: found, archived: false })
      : isSo();
  }
  const [edited] = !found && change.kind === 'edit' ? copiesOf(change.to, notes) : [];
  if (edited) return { ...isSo(), did: { kind: 'edit', note: change.note, to: edited } };
  // It has been reworded, and is already where the move wants it.
  const [only, another] = found ? [] : versions;
  if (change.kind === 'move' && only && !another && !only.archived === !change.archived)
    return { ...isSo('missed'), did: { ...change, note: only } };
  // The note may only be missing for the moment, so what asked for it to be out of sight is watched.
  const isOutOfSight =
    change.kind === 'move'
      ? change.archived && (seen ? versions : relatives).every(isPutAway)
      : change.kind === 'remove' && !(seen ? versions : relatives).length;
  if (!found) return isOutOfSight ? isSo('missed') : { end: 'missed' };
  if (change.kind === 'remove') return does({ kind: 'remove', note: found });
  if (change.kind === 'move') {
    const note = change.archived ? { ...found, archivedBy: change.note.archivedBy } : found;
    return Boolean(found.archived) === change.archived && !isOffTheMirror(found) ? isSo() : does({ ...change, note });
  }
  const text = change.to.text === change.note.text ? found.text : change.to.text;
  // Where the new words are there already, they stay where they are.
  const there = copiesOf({ ...found, text, type: change.to.type }, notes).find((note) => !isOffTheMirror(note));
  const to = { ...(there ?? found), text, type: change.to.type };
  return text === found.text && isSameType(to, found) ? { end: 'done' } : does({ kind: 'edit', note: found, to });
}

/** Whether the note that an unarchiving has found was archived by a decision that its author had not seen. */
function isArchivedAnew({ archivedBy: seen }: Note, did: Progress['did'], { account, order }: Entry) {
  const now = did?.kind === 'move' && isPutAway(did.note) && !isByRule(did.note) && did.note.archivedBy;
  if (!now) return false;
  // An imported note names no archiver, and our own archiving is signed only as it is written.
  return seen ? now.by !== seen.by || now.at !== seen.at : now.by !== account && now.at * 1000 > order;
}

/** What a change comes to at its first write. */
export function begin(entry: Entry, index: number, layout: Layout, on: NotesOn): Progress {
  const { id, kind, isUndo, changes, seenBeside, isCancelled } = entry;
  if (isCancelled) return { end: 'missed' };
  const change = changes[index] as NoteChange;
  const seen = seenBeside && (isUndo || change.kind !== 'add') ? (seenBeside[index] ?? []) : undefined;
  const progress = decide(change, teamNotes(layout, change.note.user, on), seen);
  const isOn = (page: string) => copiesOf(change.note, on(page) ?? []).length > 0;
  // Nobody asked for these, so they leave alone what may be an edit: of a note that we dropped, or half done.
  const isUnasked =
    kind === 'carried' ? change.kind === 'add' : id.startsWith(BY_RULE) && !isOn(layout.homeOf(change.note.user));
  const [reworded, another] = (isUnasked && progress.twins?.filter((twin) => mayBeOneNote(twin, change.note))) || [];
  // The edit left it off the mirror, where we had dropped it.
  if (
    kind === 'carried' &&
    reworded &&
    !another &&
    isOffTheMirror(reworded) &&
    progress.did?.kind === 'add' &&
    !progress.wasSo
  )
    return { did: { kind: 'move', note: reworded, archived: false } };
  if (reworded) return { end: 'done' };
  // It has come back and left the mirror again, perhaps on purpose. Its watch will know.
  if (kind === 'repair' && change.kind === 'add' && progress.did?.kind === 'move')
    return { ...progress, did: change, end: 'done', wasSo: true };
  const isOverruled = change.kind === 'move' && !change.archived && isArchivedAnew(change.note, progress.did, entry);
  if (isOverruled && kind !== 'repair' && kind !== 'carried') return { end: 'missed' };
  if (!progress.wasSo || change.kind !== 'move') return progress;
  // A note that is where a move wants it may have a second copy to lose.
  const hasSecond =
    layout.archives.some(isOn) && (!change.archived || (layout.manifest && isOn(layout.homeOf(change.note.user))));
  return hasSecond ? { did: change, twins: progress.twins } : progress;
}
