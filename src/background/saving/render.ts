// Turns a page and a batch of changes into the text to write.
import { parseObject } from '../../codec/json';
import { decodeManifest } from '../../codec/manifest';
import type { NoteChange } from '../../codec/note';
import { applyChanges, encodePage, type Notebook } from '../../codec/notebook';
import { mergeTypes } from '../../codec/types';
import type { WikiChange } from '../../messages';
import type { Subreddit } from '../subreddit';
import { decodeNotes, isShard, limitOf, NXG_MANIFEST, TOOLBOX, USERNOTES } from '../wiki/names';
import type { Page } from '../wiki/pages';
import { notebookOf, type Shelf } from '../wiki/shelf';

export interface Rendered {
  /** Null when the page already is as it should be. */
  text: string | null;
  missed: Set<WikiChange>;
}

/** Where Toolbox-NXG splits a shard. */
const SHARD_LIMIT = 480_000;
/** Below this share of the limit, the page fits however it is packed. */
const ROOMY = 0.95;

export const byteLength = (text: string | null) => new TextEncoder().encode(text ?? '').length;

export const blankOf = (page: string) => {
  if (page === NXG_MANIFEST) return JSON.stringify(decodeManifest(''));
  return page === TOOLBOX ? '{"ver":1}' : encodePage(decodeNotes(page, ''));
};

/** A page that is over its limit already may still shrink. */
export const roomOn = (page: Page) =>
  Math.max(isShard(page.name) ? SHARD_LIMIT : limitOf(page.name), byteLength(page.text));

function encode(page: Page, notebook: Notebook, isShrinking: boolean): string {
  const text = encodePage(notebook);
  if (page.name !== USERNOTES || text.length < ROOMY * limitOf(USERNOTES)) return text;
  // Packed tighter than Toolbox packs it, a nearly full page would be too large at Toolbox's next save.
  const likeToolbox = encodePage(notebook, { likeToolbox: true });
  return isShrinking && byteLength(likeToolbox) > roomOn(page) ? text : likeToolbox;
}

export async function render(subreddit: Subreddit, shelf: Shelf, page: Page, changes: WikiChange[]): Promise<Rendered> {
  const [first] = changes;
  if (first?.kind === 'restore') {
    const notebook = decodeNotes(page.name, await subreddit.pages.wiki.textAt(page.name, first.revision));
    return { text: encode(page, notebook, true), missed: new Set() };
  }
  if (first?.kind === 'types') {
    const stored = page.text?.trim() || blankOf(page.name);
    const config = page.name === NXG_MANIFEST ? decodeManifest(stored) : parseObject(stored, `the page ${page.name}`);
    const { key } = shelf.layout.types;
    const text = JSON.stringify({ ...config, [key]: mergeTypes(config[key], first.before, first.after) });
    return { text: text === page.text ? null : text, missed: new Set() };
  }
  const before = notebookOf(page);
  const stamp = { by: subreddit.account.name, at: Math.floor(Date.now() / 1000) };
  const { notebook, missed } = applyChanges(before, changes as NoteChange[], stamp);
  const isShrinking = changes.every(({ kind }) => kind === 'remove');
  const text = notebook === before ? page.text : encode(page, notebook, isShrinking);
  return { text: text === page.text ? null : text, missed: new Set(missed) };
}
