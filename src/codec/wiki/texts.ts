// Turns a planned write into the text of a page, and its edit reason.

import { applyChanges } from '../apply.js';
import { readName } from '../fields.js';
import { groupBy } from '../group.js';
import { decodeManifest } from '../manifest.js';
import { encodeNatively } from '../native.js';
import type { NoteChange } from '../note.js';
import { type Author, encodePage, keysOf, type Notebook } from '../notebook.js';
import {
  decode,
  isShard,
  LARGE,
  layoutOf,
  limitOf,
  NXG_MANIFEST,
  notAmong,
  notesOn,
  open,
  type Page,
  readable,
  type Snapshot,
  TOOLBOX,
  USERNOTES,
} from './layout.js';
import type { Batch, Item, PlannedWrite } from './plan.js';
import { summarise } from './reasons.js';

export interface Write<Entry extends Batch = Batch> {
  page: Page;
  text: string;
  reason: string;
  items: Item<Entry>[];
  notebook?: Notebook;
}

/** Where Toolbox-NXG splits a shard. */
const SHARD_LIMIT = 480_000;
/** Below this share of the limit, the page fits however it is packed. */
const ROOMY = 0.95;
/** About what one note adds to a page. */
const BYTES_PER_NOTE = 40;

const byteLength = (text: string | null) => new TextEncoder().encode(text ?? '').length;
/** A page that is over its limit already may still shrink. */
const roomOn = (page: Page) => Math.max(isShard(page.name) ? SHARD_LIMIT : limitOf(page.name), byteLength(page.text));

const isNearlyFull = ({ name, text }: Page) => name === USERNOTES && (text?.length ?? 0) >= ROOMY * limitOf(USERNOTES);

const shrinks = (edit: NoteChange) =>
  edit.kind === 'remove' || (edit.kind === 'edit' && edit.to.text.length <= edit.note.text.length);

export function blankOf(page: string) {
  if (page === NXG_MANIFEST) return JSON.stringify(decodeManifest(''));
  return page === TOOLBOX ? '{"ver":1}' : encodePage(decode(page, '') as Notebook);
}

/** `quick` is the text as the browser's zlib packed it. */
export function encode(page: Page, notebook: Notebook, isShrinking: boolean, quick?: string): string {
  // Packed tighter than Toolbox packs it, a nearly full page would be too large at Toolbox's next save.
  let text = quick ?? encodePage(notebook, { likeToolbox: isNearlyFull(page) });
  if (isNearlyFull({ ...page, text }) && !isNearlyFull(page)) text = encodePage(notebook, { likeToolbox: true });
  for (const packing of isShrinking ? [{}, { tightest: true }, { tightest: true, likeToolbox: true }] : []) {
    if (byteLength(text) > roomOn(page)) text = encodePage(notebook, packing);
  }
  return text;
}

function keysOn(pages: Snapshot, page: string, user: string) {
  const notebook = readable(pages.get(page));
  return notebook ? keysOf(notebook, user) : [];
}

/** Chooses a user's one key: Reddit's spelling where it is known, else the one already there. A shard keeps its own. */
function spellingOn(pages: Snapshot, page: Page, items: Item[]): Author['spell'] {
  const spellings = items.flatMap(({ entry }) => entry.spelling ?? []);
  const known = new Map(spellings.map((spelling) => [spelling.toLowerCase(), spelling]));
  return (user, keys) => {
    const names = (keys.length ? keys : keysOn(pages, page.name, user)).map(readName);
    const lower = user.toLowerCase();
    if (isShard(page.name)) return names[0] ?? known.get(lower) ?? user;
    return known.get(lower) ?? (names.includes(lower) ? lower : (names[0] ?? user));
  };
}

/** The mirror and the shard must agree to the letter, so a new note joins the key that one of them has. */
function underExistingKey(pages: Snapshot, home: string, edit: NoteChange): NoteChange {
  if (edit.kind !== 'add') return edit;
  const { user } = edit.note;
  const inShard = keysOn(pages, home, user);
  const keys = inShard.length ? inShard : keysOn(pages, USERNOTES, user);
  return keys.includes(user) ? edit : { ...edit, note: { ...edit.note, user: keys[0] ?? user } };
}

/** NXG numbers what only the mirror holds as it reads, so a new note leaves those indexes unused. */
function reservedIndexes(pages: Snapshot, page: Page, edits: NoteChange[]): Author['reserved'] {
  const counts = new Map<string, number>();
  const additions = edits.flatMap(({ kind, note }) => (kind === 'add' ? note : []));
  for (const [user, ours] of groupBy(additions, (note) => note.user)) {
    const on = notesOn(pages, user);
    const unnumbered = notAmong(on(USERNOTES) ?? [], on(page.name) ?? []);
    if (notAmong(unnumbered, ours).length) counts.set(user, unnumbered.length);
  }
  return (user) => counts.get(user) ?? 0;
}

function applyItems(pages: Snapshot, page: Page, items: Item[], author: Author): Notebook {
  const { hasMirror, homeOf } = layoutOf(pages);
  const edits = items.flatMap((item) => item.edits);
  const notebook = open(page) as Notebook;
  if (!hasMirror) return applyChanges(notebook, edits, { ...author, spell: spellingOn(pages, page, items) }).notebook;
  const respelt = edits.map((edit) => underExistingKey(pages, homeOf(edit.note.user), edit));
  const reserved = isShard(page.name) ? reservedIndexes(pages, page, respelt) : undefined;
  return applyChanges(notebook, respelt, { ...author, spell: () => null, reserved }).notebook;
}

/** How many of the items to try next, after all of them came to `size` bytes. */
function countThatMayFit(page: Page, items: Item[], size: number) {
  // On the live page an entry goes whole or waits.
  if (page.name === USERNOTES) {
    const entries = [...new Set(items.map(({ entry }) => entry))];
    const middle = entries[Math.floor(entries.length / 2)];
    return items.findIndex(({ entry }) => entry === middle);
  }
  const [used, room] = [byteLength(page.text), roomOn(page)];
  const isDueToSplit = isShard(page.name) && used > room / 2;
  return isDueToSplit ? 0 : Math.floor((0.9 * items.length * (room - used)) / (size - used));
}

/** The write for as many of the items, from the first, as the page has room for. Null when it has room for none. */
export async function notesWrite<Entry extends Batch>(
  pages: Snapshot,
  planned: PlannedWrite<Entry>,
  author: Author,
): Promise<Write<Entry> | null> {
  const { page, items, manner } = planned;
  const edits = items.flatMap((item) => item.edits);
  const notebook = applyItems(pages, page, items, author);
  const isLarge = (page.text?.length ?? 0) + BYTES_PER_NOTE * edits.length >= LARGE;
  const quick = isLarge && !isNearlyFull(page) ? await encodeNatively(notebook).catch(() => undefined) : undefined;
  const text = encode(page, notebook, edits.every(shrinks), quick);
  const size = byteLength(text);
  if (size > roomOn(page)) {
    const count = countThatMayFit(page, items, size);
    return count > 0 ? notesWrite(pages, { ...planned, items: items.slice(0, count) }, author) : null;
  }
  const changes = items.flatMap(({ progress }) => (progress.stage === 'begun' && progress.did) || []);
  return { page, text, notebook, items, reason: summarise(changes, manner) };
}
