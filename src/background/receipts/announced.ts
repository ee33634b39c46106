// Whether a later revision's edit reason announced what became of a note. If one did, there is no alert.
// It is a guess, since a stale save can leave the same history, so it decides nothing else. Pure.
import type { Note } from '../../codec/note';
import { markOf, type Reason, type Revision, readReason, type Verb } from '../../codec/wiki/reasons';
import type { Difference, Receipt } from './store';
import type { Undone } from './wishes';

const VERBS: Record<Difference, Verb[]> = {
  gone: ['delete', 'prune'],
  reworded: ['edit'],
  moved: ['move', 'prune'],
  // Toolbox can only take a note off the mirror, and a Sidenote's deletion begins the same way.
  'off-the-mirror': ['move', 'prune', 'delete'],
  back: ['restore'],
};

function hasVerbFor({ difference, keepsBoth }: Undone, { verbs, token, second, marks }: Reason) {
  // Words that we never saw may be the note's new ones. Then only a deletion that gives its second can be of this note.
  if (keepsBoth && verbs.includes('edit')) return true;
  if (keepsBoth && verbs.includes('delete') && second === undefined && !marks) return false;
  if (difference === 'back' && token && verbs.includes('add')) return true;
  return VERBS[difference].some((verb) => verbs.includes(verb));
}

function isAbout(note: Note, { named, verbs, cutoff, second, marks }: Reason) {
  const isPruned = verbs.includes('prune') && cutoff !== undefined && (note.time ?? 0) < cutoff;
  const fitsSecond = (second ?? note.time) === note.time && (marks?.includes(markOf(note)) ?? true);
  return (isPruned || named.includes(note.user.toLowerCase())) && fitsSecond;
}

export function isAnnounced(note: Note, undone: Undone, later: Revision[]) {
  return later
    .map(readReason)
    .some((reason) => !reason.isRepair && hasVerbFor(undone, reason) && isAbout(note, reason));
}

/** Of `revisions`, newest first: those after the receipt's first write that were not made by this browser. */
export function savedSince({ tokens, firstAt }: Receipt, revisions: Revision[], ownTokens: Set<string>) {
  const tokenOf = (revision: Revision) => readReason(revision).token ?? '';
  // Times are whole seconds, so where our own write is listed, its place says more.
  const ours = revisions.findIndex((revision) => tokenOf(revision) === tokens[0]);
  const later = ours < 0 ? revisions.filter(({ time }) => time >= firstAt) : revisions.slice(0, ours);
  return later.filter((revision) => !ownTokens.has(tokenOf(revision)));
}
