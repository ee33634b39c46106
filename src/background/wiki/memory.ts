// Limits how many subreddits' pages stay in memory. The rest are read from the cache again when they are wanted.
import type { Snapshot } from '../../codec/wiki/layout';

/** Of other subreddits than the one in use. A decoded page takes about seven times its text. */
const MOST_CHARACTERS = 5_000_000;
const PAGE_OVERHEAD = 5000;

/** Least recently used first. */
const inMemory = new Set<Snapshot>();

let inUse: Snapshot | undefined;

export function markUsed(pages: Snapshot) {
  if (pages === inUse) return;
  inUse = pages;
  inMemory.delete(pages);
  let total = 0;
  for (const other of [...inMemory].reverse()) {
    for (const { text } of other.values()) total += PAGE_OVERHEAD + (text?.length ?? 0);
    if (total <= MOST_CHARACTERS) continue;
    inMemory.delete(other);
    other.clear();
  }
  inMemory.add(pages);
}
