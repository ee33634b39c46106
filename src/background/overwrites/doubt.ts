// Some saves give the same page and reason whether or not their author had seen our change. Which are those? Pure.
import { type Note, originOf } from '../../codec/note';
import { type Notebook, notesOf } from '../../codec/notebook';
import { isSameNote, mayBeOneNote } from '../../codec/same';
import { isShard } from '../../codec/wiki/layout';
import { isSweep, readReason } from '../../codec/wiki/reasons';
import { isKnownToFollow } from './age';
import { differences } from './meant';
import { type Step, wordsNamed } from './steps';
import { type Aspect, isTwin, versionsIn, type Watch } from './watch';

/** Whether another tool may have read its copy before we last set this aspect. */
export function mayLack(watch: Watch, aspect: Aspect, { revision, pages }: Step, hasMirror: boolean) {
  const since = watch.setAt?.[aspect];
  return Boolean(
    since && pages && watch.ours.includes(aspect) && !isKnownToFollow(revision, pages[1], since, hasMirror),
  );
}

/** Whether the same deletion, of another note from a copy that lacked ours, would have given this very revision. */
function fits(copy: Notebook, watch: Watch, { revision, pages }: Step) {
  const { index, second } = readReason(revision);
  const theirs = notesOf(copy, watch.note.user);
  if (!pages) return false;
  const [, saved] = pages;
  const isDropped = (note: Note) => !notesOf(saved, note.user).some((other) => isSameNote(note, other));
  // NXG merges more into a shard than its copy held, so only the index is compared.
  if (index !== undefined && isShard(revision.page))
    return theirs.some((note) => isDropped(note) && wordsNamed(revision, copy, note) === note.text);
  if (second !== undefined) return theirs.some((note) => note.time === second && isDropped(note));
  const [only, other] = differences(copy, saved);
  return Boolean(only && !other && theirs.some((note) => isSameNote(note, only)) && isDropped(only));
}

/** A deletion that looks meant for the note, though its author may never have seen that. */
export function isUnclearDeletion(watch: Watch, step: Step, hasMirror: boolean) {
  if (watch.isDeleted || !watch.ours.includes('existence')) return false;
  // A prune up to a moment after the note was written is meant for whatever was written by then.
  if ((readReason(step.revision).cutoff ?? 0) > watch.time) return false;
  const isNew = mayLack(watch, 'existence', step, hasMirror);
  // A note that was there before we touched it may have had words that we never saw.
  const mayBeIt = (note: Note) =>
    originOf(note) === originOf(watch.note) && mayBeOneNote(watch.note, note) && !isTwin(watch, note);
  const holds = (notes: Note[]) => versionsIn(watch, notes).length > 0 || (!isNew && notes.some(mayBeIt));
  const lacking = (step.earlier ?? []).filter((copy) => !holds(notesOf(copy, watch.note.user)));
  return isSweep(step.revision) ? isNew || lacking.length > 0 : lacking.some((copy) => fits(copy, watch, step));
}
