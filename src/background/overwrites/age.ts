// How old the copy can be from which another tool saved a page. Pure.
import { allNotes, type Notebook } from '../../codec/notebook';
import { isShard } from '../../codec/wiki/layout';
import type { Revision } from '../../reddit/wiki';

/** A copy is seldom older than this when it is saved. */
export const STALE_SECONDS = 900;
/** Clocks differ. */
export const SLACK_SECONDS = 5;

const newestNotes = new WeakMap<Revision, number>();

/** A copy that holds a later note was read after `landed`. `saved` is the page of that revision. */
export function holdsLaterNote(revision: Revision, saved: Notebook, landed: number) {
  const newest =
    newestNotes.get(revision) ??
    allNotes(saved).reduce((last, { time }) => (time && time < revision.time ? Math.max(last, time) : last), 0);
  newestNotes.set(revision, newest);
  return newest > landed + SLACK_SECONDS;
}

/** Whether the revision's copy must have been read after `time`. */
export function isKnownToFollow(revision: Revision, saved: Notebook, time: number, hasMirror: boolean) {
  // As it saves, NXG takes later notes from the mirror into a copy of any age.
  const isReconciled = hasMirror && isShard(revision.page);
  return revision.time - time > STALE_SECONDS || (!isReconciled && holdsLaterNote(revision, saved, time));
}
