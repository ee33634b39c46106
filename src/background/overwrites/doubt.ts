// Some saves give the same page and reason whether or not their author had seen our change. Which are those? Pure.
import type { Note } from '../../codec/note';
import { type Notebook, notesOf } from '../../codec/notebook';
import { isSameNote } from '../../codec/same';
import { isShard } from '../wiki/layout';
import { readReason } from '../wiki/reasons';
import { differences, isKnownToFollow, isSweep } from './meant';
import { type Step, wordsNamed } from './steps';
import { type Aspect, versionsIn, type Watch } from './watch';

/** Whether another tool may have read its copy before we last set this aspect. */
export function mayLack(watch: Watch, aspect: Aspect, step: Step, hasMirror: boolean) {
  const since = watch.setAt?.[aspect] ?? (aspect === 'existence' ? watch.note.time : null);
  return Boolean(since && step.pages && watch.ours.includes(aspect) && !isKnownToFollow(step, since, hasMirror));
}

/** Whether the same deletion, of another note from a copy that lacked ours, would have given this very revision. */
function fits(copy: Notebook, watch: Watch, { revision, pages }: Step) {
  const { index, second } = readReason(revision);
  const theirs = notesOf(copy, watch.note.user);
  if (!pages || versionsIn(watch, theirs).length) return false;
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
  if (watch.isDeleted || !mayLack(watch, 'existence', step, hasMirror)) return false;
  // A prune up to a moment after the note was written is meant for whatever was written by then.
  if ((readReason(step.revision).cutoff ?? 0) > watch.time) return false;
  return isSweep(step.revision) || (step.earlier ?? []).some((copy) => fits(copy, watch, step));
}
