// Decides, from the pages as they are now, the next thing that one change needs.
import { PageError } from '../../codec/json';
import { keyOf, type Note, type NoteChange } from '../../codec/note';
import type { WikiChange } from '../../messages';
import type { Revision } from '../../reddit/wiki';
import type { Page } from '../wiki/pages';
import { isMove } from '../wiki/reasons';
import { allPages, holds, notebookOf, open, type Shelf } from '../wiki/shelf';
import type { Progress } from './outbox';

/** Apply `change` to `page`, if they are given; the change has then come to `next`. */
export type Step = { next: Progress } & ({ page: Page; change: WikiChange } | { page?: undefined });

export type History = (page: Page, since: string) => Promise<Revision[]>;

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

function planInPlace(shelf: Shelf, change: Exclude<NoteChange, { kind: 'move' }>): Step {
  const { live, archive, holders } = placesOf(shelf, change.note);
  if (change.kind === 'add') {
    const home = change.note.archived && !shelf.layout.manifest ? archive : live;
    return { page: holders[0] ?? home, change, next: 'done' };
  }
  if (!holders.length && change.note.archived) requireReadable(shelf);
  const edited = change.kind === 'edit' ? change.to : undefined;
  const page = holders[0] ?? (edited && placesOf(shelf, edited).holders[0]) ?? live;
  // An interrupted move leaves a note on two pages.
  const hasMoreCopies = holders.length > 1 && (!edited || keyOf(edited) !== keyOf(change.note));
  return { page, change, next: hasMoreCopies ? 'todo' : 'done' };
}

/** Copy, read back, remove, read back again. Stopping anywhere leaves the note on at least one page. */
async function planMove(
  shelf: Shelf,
  change: Extract<NoteChange, { kind: 'move' }>,
  progress: Progress,
  history: History,
): Promise<Step> {
  const note = { ...change.note, archived: change.archived };
  const { live, archive, holders } = placesOf(shelf, note);
  const inArchives = holders.filter((page) => page !== live);
  const inLive = holders.filter((page) => page === live);
  if (shelf.layout.manifest && (change.archived || !inArchives.length)) return { page: live, change, next: 'done' };

  const [[source, another], [copy]] = change.archived ? [inLive, inArchives] : [inArchives, inLive];
  const target = change.archived ? archive : live;
  const add = { kind: 'add', note } as const;
  const remove = { kind: 'remove', note } as const;
  if (progress === 'retract') return copy && !source ? { page: copy, change: remove, next: 'done' } : { next: 'done' };
  if (source && !copy) return { page: target, change: add, next: { stage: 'copied', seen: source.revision } };
  if (source && copy) {
    return { page: source, change: remove, next: another ? 'todo' : { stage: 'removed', seen: copy.revision } };
  }
  if (!copy) requireReadable(shelf);
  if (typeof progress === 'string') return { next: 'done' };

  const reasonsOn = async (page: Page) => (await history(page, progress.seen)).map(({ reason }) => reason);
  if (progress.stage === 'copied' && copy && change.archived) {
    // It left the live page without us: a teammate archived it too, or deleted or edited it.
    const reasons = await reasonsOn(live);
    const isOutdated = !reasons.some(isMove) && reasons.some((reason) => /^\W*(delete|edit|prune)/i.test(reason));
    return { next: isOutdated ? 'retract' : 'done' };
  }
  if (progress.stage === 'removed' && !copy) {
    // A teammate moving it the other way may have removed our copy as we removed theirs.
    const reasons = await Promise.all((change.archived ? shelf.archives : [live]).map(reasonsOn));
    if (reasons.flat().some(isMove)) return { page: target, change: add, next: 'done' };
  }
  return { next: 'done' };
}

export async function planStep(shelf: Shelf, change: WikiChange, progress: Progress, history: History): Promise<Step> {
  if (change.kind === 'types') return { page: shelf.layout.types.page, change, next: 'done' };
  if (change.kind === 'restore') {
    const page = allPages(shelf).find(({ name }) => name === change.page);
    const state = page && open(page);
    const isStillDamaged = state instanceof PageError && state.kind === 'damaged';
    return page && isStillDamaged ? { page, change, next: 'done' } : { next: 'done' };
  }
  const step = change.kind === 'move' ? await planMove(shelf, change, progress, history) : planInPlace(shelf, change);
  if (step.page) notebookOf(step.page);
  return step;
}
