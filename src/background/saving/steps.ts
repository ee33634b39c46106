// Decides, from the pages as they are now, the next thing that one change needs.
import { PageError } from '../../codec/json';
import { keyOf, type Note, type NoteChange } from '../../codec/note';
import type { WikiChange } from '../../messages';
import type { Page } from '../wiki/pages';
import { allPages, holds, notebookOf, open, type Shelf } from '../wiki/shelf';
import type { Progress } from './outbox';
import type { Witness } from './witness';

/** Apply `change` to `page`, and the change has come to `next`. Without a page, nothing is left to do. */
export type Step =
  { page: Page; change: WikiChange; isTransfer?: true; next: Progress } | { page?: undefined; next: 'done' };

/** Leaves room on an archive page for later edits to its notes. */
const ARCHIVE_CLOSES_AT = 450_000;

function placesOf(shelf: Shelf, note: Note) {
  const name = shelf.layout.livePageFor(note.user);
  const live = shelf.live.find((page) => page.name === name) as Page;
  notebookOf(live);
  const newest = shelf.archives.at(-1);
  const archive = newest && (newest.text?.length ?? 0) < ARCHIVE_CLOSES_AT ? newest : shelf.nextArchive;
  const holders = [live, ...shelf.archives].filter((page) => holds(page, note));
  return { live, archive, holders };
}

/** "Not found" means nothing while a page that might hold the note is unreadable. */
const requireReadable = (shelf: Shelf) => shelf.archives.forEach(notebookOf);

function planInPlace(shelf: Shelf, change: Exclude<NoteChange, { kind: 'move' }>, progress: Progress): Step {
  const { note } = change;
  const { live, archive, holders } = placesOf(shelf, note);
  if (change.kind === 'add') {
    const inArchives = note.archived && holders.find((page) => page !== live);
    return { page: inArchives || (note.archived && !shelf.layout.manifest ? archive : live), change, next: 'done' };
  }
  const [page, another] = holders;
  if (!page && note.archived) requireReadable(shelf);
  if (change.kind === 'edit' && progress !== 'tidy') {
    // In the middle of a move a note is on two pages: one copy is edited, and the other removed.
    const hasOldCopy = another && keyOf(change.to) !== keyOf(note);
    return { page: page ?? placesOf(shelf, change.to).holders[0] ?? live, change, next: hasOldCopy ? 'tidy' : 'done' };
  }
  // One that is on no page may be added by an earlier change in the same edit.
  return { page: page ?? live, change: { kind: 'remove', note }, next: another ? 'tidy' : 'done' };
}

/** Copy, read back, remove, read back again. Stopping anywhere leaves the note on at least one page. */
async function planMove(
  shelf: Shelf,
  change: Extract<NoteChange, { kind: 'move' }>,
  progress: Progress,
  witness: Witness,
): Promise<Step> {
  const note = { ...change.note, archived: change.archived };
  const { live, archive, holders } = placesOf(shelf, note);
  const inArchives = holders.filter((page) => page !== live);
  const inLive = holders.filter((page) => page === live);
  if (progress === 'tidy') return planInPlace(shelf, { kind: 'remove', note }, progress);
  if (shelf.layout.manifest && (change.archived || !inArchives.length)) return { page: live, change, next: 'done' };

  const [[source, another], [copy]] = change.archived ? [inLive, inArchives] : [inArchives, inLive];
  const seen = typeof progress === 'string' ? witness.now : progress.seen;
  const transfer = (page: Page, kind: 'add' | 'remove', stage: 'copied' | 'removed'): Step => ({
    page,
    change: { kind, note },
    isTransfer: true,
    next: { stage, seen },
  });
  const stage = typeof progress === 'string' ? progress : progress.stage;
  if (source && !copy && stage === 'todo') return transfer(change.archived ? archive : live, 'add', 'copied');
  if (source && copy && stage !== 'removed') return transfer(source, 'remove', another ? 'copied' : 'removed');
  const [holder] = holders;
  if (!holder) requireReadable(shelf);
  if (stage === 'todo' || (stage === 'removed' && copy && !source)) return { next: 'done' };

  // Somebody else has changed it meanwhile. If they deleted or edited it, our copy must not bring it back.
  if (await witness.sawReplaced(note, seen)) return planInPlace(shelf, { kind: 'remove', note }, progress);
  // They are moving it too, and have their way. Going the other way, they can remove our copy as we remove theirs.
  return holder ? { next: 'done' } : transfer(live, 'add', 'copied');
}

export async function planStep(shelf: Shelf, change: WikiChange, progress: Progress, witness: Witness): Promise<Step> {
  if (change.kind === 'types') return { page: shelf.layout.types.page, change, next: 'done' };
  if (change.kind === 'restore') {
    const page = allPages(shelf).find(({ name }) => name === change.page);
    const state = page && open(page);
    const isStillDamaged = state instanceof PageError && state.kind === 'damaged';
    return page && isStillDamaged ? { page, change, next: 'done' } : { next: 'done' };
  }
  const step =
    change.kind === 'move' ? await planMove(shelf, change, progress, witness) : planInPlace(shelf, change, progress);
  if (step.page) notebookOf(step.page);
  return step;
}
