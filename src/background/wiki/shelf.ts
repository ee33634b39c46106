import { damaged, PageError } from '../../codec/json';
import type { Note } from '../../codec/note';
import { findNote, type Notebook } from '../../codec/notebook';
import { RETIRED_SHARD } from '../../codec/shard';
import { detectLayout, type Freshness, type Layout } from './layout';
import { archivePage, decodeNotes, isArchive } from './names';
import type { Page, Pages } from './pages';

/** Every page that holds a subreddit's notes, at one moment. */
export interface Shelf {
  layout: Layout;
  live: Page[];
  archives: Page[];
  /** The first archive page that has not been created. */
  nextArchive: Page;
}

export const CACHED: Freshness = { layout: 0, notes: 0, rest: 0 };

const decoded = new WeakMap<Page, Notebook | PageError>();

export function tryDecode(name: string, text: string): Notebook | PageError {
  try {
    return decodeNotes(name, text);
  } catch (error) {
    if (error instanceof PageError) return new PageError(error.kind, `${name}: ${error.message}`);
    throw error;
  }
}

export function open(page: Page): Notebook | PageError {
  const result = decoded.get(page) ?? tryDecode(page.name, page.text ?? '');
  decoded.set(page, result);
  return result;
}

export function notebookOf(page: Page): Notebook {
  const result = open(page);
  if (result instanceof PageError) throw result;
  return result;
}

export function holds(page: Page, note: Note): boolean {
  const notebook = open(page);
  return !(notebook instanceof PageError) && findNote(notebook, note) !== undefined;
}

/** Marks the notes of an archive page as archived, which the page itself does not say. */
export const asFoundOn = (page: string, notes: Note[]): Note[] =>
  isArchive(page) ? notes.map((note) => ({ ...note, archived: true })) : notes;

export const allPages = ({ live, archives }: Shelf) => [...live, ...archives];

async function loadArchives(pages: Pages, since: number, newestSince: number) {
  const archives: Page[] = [];
  const read = (number: number, time: number) => pages.read(archivePage(number), time);
  for (let page = await read(1, since); page.text !== null; page = await read(archives.length + 1, since)) {
    archives.push(page);
  }
  archives.pop();
  for (;;) {
    const page = await read(archives.length + 1, Math.max(since, newestSince));
    if (page.text === null) return { archives, nextArchive: page };
    archives.push(page);
  }
}

export async function loadShelf(pages: Pages, fresh: Freshness, mayRetry = true): Promise<Shelf> {
  const layout = await detectLayout(pages, fresh);
  const live = await Promise.all(layout.livePages.map((name) => pages.read(name, fresh.notes)));
  const lost = layout.manifest?.text && live.find(({ text }) => text === null || text === RETIRED_SHARD);
  if (lost) {
    // Most likely a shard was split after the manifest was read.
    if (mayRetry) return loadShelf(pages, { ...fresh, layout: Date.now(), notes: Date.now() }, false);
    throw damaged(`${lost.name}: the manifest lists it, but it is missing or retired`);
  }
  // Notes only ever go to the newest archive page, and then leave a live page.
  const liveChangedAt = fresh === CACHED ? 0 : Math.max(...live.map((page) => page.downloadedAt));
  return { layout, live, ...(await loadArchives(pages, fresh.rest, liveChangedAt)) };
}
