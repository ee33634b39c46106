import { PageError } from '../../codec/json';
import { diffNotes, type Note } from '../../codec/note';
import { allNotes, type Notebook } from '../../codec/notebook';
import type { Revision, Wiki } from '../../reddit/wiki';
import type { Store } from '../store';
import { decodeNotes } from './names';
import type { Page } from './pages';
import { asFoundOn, tryDecode } from './shelf';

const REVISIONS_SEARCHED = 25;

export interface Readable {
  revision: Revision;
  notebook: Notebook;
}

const found = new WeakMap<Page, Promise<Readable | null>>();

async function search(wiki: Wiki, page: Page) {
  for (const revision of (await wiki.revisions(page.name, REVISIONS_SEARCHED)).items) {
    if (revision.id === page.revision) continue;
    const text = await wiki.textAt(page.name, revision.id);
    if (!(tryDecode(page.name, text) instanceof PageError)) return { revision, text };
  }
  return null;
}

/** The newest revision of a damaged page that can be read whole. */
export function lastReadable(wiki: Wiki, cache: Store, scope: string, page: Page): Promise<Readable | null> {
  async function load() {
    const key = `readable/${scope}/${page.name}`;
    let kept = await cache.get<{ of: string; result: Awaited<ReturnType<typeof search>> }>(key);
    if (kept?.of !== page.version) {
      kept = { of: page.version, result: await search(wiki, page) };
      await cache.set(key, kept);
    }
    return kept.result && { revision: kept.result.revision, notebook: decodeNotes(page.name, kept.result.text) };
  }
  const result = found.get(page) ?? load();
  found.set(page, result);
  return result.catch(() => {
    found.delete(page);
    return null;
  });
}

export async function notesAt(wiki: Wiki, page: string, revision: string): Promise<Note[]> {
  return asFoundOn(page, allNotes(decodeNotes(page, await wiki.textAt(page, revision))));
}

/** What a revision did. `earlier` lists the ones before it, newest first; damaged ones are passed over. */
export async function changesIn(wiki: Wiki, page: string, revision: string, earlier: string[]) {
  const after = await notesAt(wiki, page, revision);
  for (const id of earlier) {
    try {
      return diffNotes(await notesAt(wiki, page, id), after);
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
    }
  }
  return diffNotes([], after);
}
