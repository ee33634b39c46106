import { PageError } from '../../codec/json';
import type { WikiChange } from '../../messages';
import { isArchive } from '../wiki/names';
import type { Page } from '../wiki/pages';
import type { Shelf } from '../wiki/shelf';
import { type Entry, isSettled, lanesOf, type Progress } from './outbox';
import { planStep } from './steps';
import type { Witness } from './witness';

export interface Item {
  entry: Entry;
  index: number;
  /** What to do on the page, which for a move is only a part of it. */
  change: WikiChange;
  /** Half of a move between pages. Those share an edit with nothing else, so that its reason tells them apart. */
  isTransfer?: true;
  next: Progress;
}

export interface Batch {
  page?: Page;
  items: Item[];
  /** Entries that need a page which cannot be read. */
  blocked: Map<Entry, PageError>;
}

/** About as many notes as an archive page holds. */
const ARCHIVE_BATCH = 12_000;

/** Gathers every waiting change that can go in one edit, to the page that the first one needs. */
export async function gather(shelf: Shelf, entries: Entry[], witness: Witness): Promise<Batch> {
  const batch: Batch = { items: [], blocked: new Map() };
  /** `open` lanes can take another plain change in this edit; `held` ones wait for the next. */
  const lanes = new Map<string, 'open' | 'held'>();

  async function consider(entry: Entry, index: number, change: WikiChange): Promise<'open' | 'held' | undefined> {
    const states = lanesOf(change).map((lane) => lanes.get(lane));
    const isPlain = change.kind !== 'move' && 'note' in change && !change.note.archived;
    if (states.includes('held') || (states.includes('open') && !isPlain) || batch.blocked.has(entry)) return 'held';
    const step = await planStep(shelf, change, entry.progress[index] ?? 'todo', witness);
    if (!step.page) {
      entry.progress[index] = step.next;
      return undefined;
    }
    batch.page ??= step.page;
    if (step.page.name !== batch.page.name || step.isTransfer !== (batch.items[0] ?? step).isTransfer) return 'held';
    batch.items.push({ entry, index, change: step.change, isTransfer: step.isTransfer, next: step.next });
    return isPlain && step.next === 'done' ? 'open' : 'held';
  }

  for (const entry of entries) {
    for (const [index, change] of (entry.changes as WikiChange[]).entries()) {
      if (isSettled(entry.progress[index])) continue;
      if (batch.page && isArchive(batch.page.name) && batch.items.length >= ARCHIVE_BATCH) return batch;
      const state = await consider(entry, index, change).catch((error) => {
        if (!(error instanceof PageError)) throw error;
        batch.blocked.set(entry, error);
        return 'held' as const;
      });
      if (state) for (const lane of lanesOf(change)) lanes.set(lane, state);
    }
  }
  return batch;
}
