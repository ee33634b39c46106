// Brings the pages up to date before a round of saving, with as few requests as will do.
import { sleep } from '../async';
import { REST_MAX_AGE_MS, type Subreddit } from '../subreddit';
import { allPages, CACHED, holds, loadShelf, type Shelf } from '../wiki/shelf';
import { type Entry, type Progress, unsettled } from './outbox';

/** Reddit's reads lag its writes by about 200 ms. */
const READ_BACK_PAUSE_MS = 1000;

const endsMove = (progress: Progress) => typeof progress !== 'string' && progress.stage === 'removed';

/** The layout and live pages as they are now, and any other page that these entries concern. */
export async function loadFor({ pages }: Subreddit, entries: Entry[]): Promise<Shelf> {
  const removals = entries
    .flatMap(({ attempts }) => attempts)
    .filter(({ results }) => results.some(([, next]) => endsMove(next)));
  // A move's last look must show whatever happened before its removal, or it could trust a copy that is gone.
  for (const { page } of removals) await pages.read(page, Date.now());
  if (removals.length) await sleep(READ_BACK_PAUSE_MS);

  const now = Date.now();
  const shelf = await loadShelf(pages, { layout: now, notes: now, rest: now - REST_MAX_AGE_MS });
  const changes = entries.flatMap(unsettled);
  const notes = changes.flatMap((change) => ('note' in change ? [change.note] : []));
  const concerned = shelf.archives.filter((page) => notes.some((note) => holds(page, note)));
  if (changes.some(({ kind }) => kind === 'move') || notes.some((note) => note.archived)) {
    concerned.push(...shelf.archives.slice(-1), shelf.nextArchive);
  }
  if (changes.some(({ kind }) => kind === 'types')) concerned.push(shelf.layout.types.page);
  if (changes.some(({ kind }) => kind === 'restore')) concerned.push(...shelf.archives);
  if (!concerned.length) return shelf;
  await Promise.all(concerned.map(({ name }) => pages.read(name, now)));
  return loadShelf(pages, CACHED);
}

/** Pages are read one by one, so a note that a teammate moves meanwhile can seem to be on none of them. */
export async function mayHaveMissedMove({ pages }: Subreddit, shelf: Shelf, entries: Entry[]): Promise<boolean> {
  const all = allPages(shelf);
  const changes = shelf.archives.length ? entries.flatMap(unsettled) : [];
  const isMissing = (change: (typeof changes)[0]) =>
    'note' in change && change.kind !== 'add' && !all.some((page) => holds(page, change.note));
  if (!changes.some(isMissing)) return false;
  const now = Date.now();
  const again = await Promise.all(all.map(({ name }) => pages.read(name, now)));
  return again.some(({ version }, i) => version !== all[i]?.version);
}
