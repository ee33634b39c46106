// What one revision decided about a watched note, as opposed to what it did in passing. Pure.
import type { Note, NoteChange } from '../../codec/note';
import { copiesOf, isSameNote, mayBeOneNote } from '../../codec/same';
import { isArchive, isByRule, isOffTheMirror, isShard, USERNOTES } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import { isArchivedIn, isMeant } from './meant';
import type { Step } from './steps';
import { isTwin, versionsIn, type Watch } from './watch';

/** NXG's write to the mirror only follows its write to the shard, which tells what was meant and so takes its place. */
export function withoutEchoes<T extends Step>(steps: T[]): T[] {
  const sourceOf = ({ revision }: Step) =>
    revision.page === USERNOTES &&
    readReason(revision).index !== undefined &&
    steps.find((other) => isShard(other.revision.page) && other.revision.reason === revision.reason);
  return [...new Set(steps.map((step) => sourceOf(step) || step))];
}

/** Whether the page is afterwards as it should be. The mirror's types are only copies of the shard's. */
export function leavesRight(watch: Watch, { revision: { page }, after }: Step, isMirror: boolean) {
  const { note, isDeleted } = watch;
  const [copy, second] = versionsIn(watch, after);
  const belongs = !isDeleted && (isShard(page) || isArchive(page) === Boolean(note.archived));
  if (!belongs || !copy) return !belongs && !copy;
  return !second && !copy.archived === !note.archived && copiesOf(note, [copy], { anyType: isMirror }).length > 0;
}

/** What a step did to the note on purpose. Otherwise `race` for a Sidenote's side effect, `overwrite` for a tool's. */
export function meaningOf(watch: Watch, step: Step, present: Note[], newWords?: Note): NoteChange | Watch['cause'] {
  const { token, verb, creates, edits, isRepair } = readReason(step.revision);
  const [before, after] = [versionsIn(watch, step.before), versionsIn(watch, step.after)];
  // Archiving what had only dropped off the mirror is a decision too.
  const placeOf = (note: Note) => (token && verb === 'move' && isOffTheMirror(note) ? 'off' : !note.archived);
  const onlyIn = (notes: Note[], others: Note[]) =>
    notes.find((note) => !copiesOf(note, others).some((copy) => placeOf(copy) === placeOf(note)));
  const [lost, gained] = [onlyIn(before, after), onlyIn(after, before)];
  const moveOf = (note: Note): NoteChange => ({ kind: 'move', note, archived: Boolean(note.archived) });
  if ((!lost && !gained) || verb === 'split') return undefined;
  if (step.isCollision) return 'race';
  if (step.isDamage || verb === 'restore') return 'overwrite';

  if (!token) {
    const archived = verb === 'move' && after.find((note) => isArchivedIn(step.revision, note));
    if (archived) return moveOf(archived);
    // NXG keeps the old words too, when it edits a note that only the mirror held.
    if (!lost && verb === 'edit' && newWords) return { kind: 'edit', note: watch.note, to: newWords };
    if (!lost || (isArchive(step.revision.page) && !verb) || !isMeant(step, lost, gained, watch.time))
      return 'overwrite';
    if (!gained) return verb === 'move' ? 'overwrite' : { kind: 'remove', note: lost };
    const isMoved = verb === 'move' || (isByRule(gained) && !lost.archived) || copiesOf(lost, [gained]).length > 0;
    return isMoved && verb !== 'edit' ? moveOf(gained) : { kind: 'edit', note: lost, to: gained };
  }
  // A note leaves the live page only once it has been archived.
  const isSecondHalf =
    lost &&
    step.revision.page === USERNOTES &&
    !watch.ours.includes('archived') &&
    !watch.isDeleted &&
    versionsIn(watch, present).length > 0;
  if (verb === 'move') return gained ? moveOf(gained) : isSecondHalf ? moveOf({ ...lost, archived: true }) : 'race';
  if (!lost && isRepair) return watch.isDeleted ? 'overwrite' : 'race';
  if (!lost && creates) return { kind: 'add', note: gained as Note };
  // An edit may be of words that we took for a twin's, and begins on another page where the layout has changed.
  if (!lost) return { kind: 'edit', note: onlyIn(step.before, step.after) ?? watch.note, to: gained as Note };
  // An addition that finds its note with another type has not seen that type.
  if (gained) return edits ? { kind: 'edit', note: lost, to: gained } : 'race';
  if (verb !== 'edit') return isRepair && watch.isAdded ? 'overwrite' : { kind: 'remove', note: lost };
  // An edit only removes the old words where the new ones are there already, perhaps on another page.
  const isStillThere = versionsIn(watch, present).length > 0;
  const others = [...after, ...step.after, ...(isStillThere ? [] : present)].filter(
    (note) => mayBeOneNote(lost, note) && !copiesOf(note, [lost]).length,
  );
  const mayBeTwin = !isStillThere && isSameNote(lost, watch.note);
  const to = others.find((note) => !isTwin(watch, note)) ?? (mayBeTwin ? others[0] : undefined);
  return to ? { kind: 'edit', note: lost, to } : 'race';
}
