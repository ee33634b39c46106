import { readName } from '../../codec/fields';
import { groupBy } from '../../codec/group';
import { decodeManifest } from '../../codec/manifest';
import { encodeNatively } from '../../codec/native';
import type { NoteChange } from '../../codec/note';
import { type Author, applyChanges, encodePage, keysOf, type Notebook } from '../../codec/notebook';
import {
  decode,
  isArchive,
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
} from '../../codec/wiki/layout';
import { summarise } from '../../codec/wiki/reasons';
import type { Item } from './plan';
import type { Manner } from './route';

export interface Write {
  page: Page;
  text: string;
  reason: string;
  items: Item[];
  notebook?: Notebook;
}

/** Where Toolbox-NXG splits a shard. */
const SHARD_LIMIT = 480_000;
/** Below this share of the limit, the page fits however it is packed. */
const ROOMY = 0.95;

const byteLength = (text: string | null) => new TextEncoder().encode(text ?? '').length;
/** A page that is over its limit already may still shrink. */
const roomOn = (page: Page) => Math.max(isShard(page.name) ? SHARD_LIMIT : limitOf(page.name), byteLength(page.text));

const isNearlyFull = ({ name, text }: Page) => name === USERNOTES && (text?.length ?? 0) >= ROOMY * limitOf(USERNOTES);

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

/** Reddit's spelling where it is known, else the one already there. NXG goes by the spelling that it has. */
function spelling(
  pages: Snapshot,
  page: Page,
  items: Item[],
): { spell: Author['spell']; respell(edit: NoteChange): NoteChange } {
  const layout = layoutOf(pages);
  const known = new Map(
    items.flatMap(({ entry: { spelling } }) => (spelling ? [[spelling.toLowerCase(), spelling]] : [])),
  );
  const keysOn = (name: string, user: string) => {
    const notebook = readable(pages.get(name));
    return notebook ? keysOf(notebook, user) : [];
  };
  if (!layout.hasMirror) {
    const spell = (user: string, keys: string[]) => {
      const names = (keys.length ? keys : keysOn(page.name, user)).map(readName);
      const [reddits, lower] = [known.get(user.toLowerCase()), user.toLowerCase()];
      return isShard(page.name)
        ? (names[0] ?? reddits ?? user)
        : (reddits ?? (names.includes(lower) ? lower : (names[0] ?? user)));
    };
    return { spell, respell: (edit) => edit };
  }
  // The two pages must agree to the letter, so no key is renamed on either.
  function respell(edit: NoteChange): NoteChange {
    const { user } = edit.note;
    const keys = [layout.homeOf(user), USERNOTES].map((name) => keysOn(name, user)).find(({ length }) => length) ?? [];
    return edit.kind === 'add' && !keys.includes(user)
      ? { ...edit, note: { ...edit.note, user: keys[0] ?? user } }
      : edit;
  }
  return { spell: () => null, respell };
}

/** NXG numbers what only the mirror holds as it reads. Its reason would name our note too, if that got such an index. */
function reservedIndexes(pages: Snapshot, page: Page, edits: NoteChange[]): Author['reserved'] {
  if (!layoutOf(pages).hasMirror || !isShard(page.name)) return undefined;
  const counts = new Map<string, number>();
  const additions = edits.flatMap(({ kind, note }) => (kind === 'add' ? note : []));
  for (const [user, ours] of groupBy(additions, (note) => note.user)) {
    const on = notesOn(pages, user);
    const unnumbered = notAmong(on(USERNOTES) ?? [], on(page.name) ?? []);
    if (notAmong(unnumbered, ours).length) counts.set(user, unnumbered.length);
  }
  return (user) => counts.get(user) ?? 0;
}

/** The longest run of the items, from the first, that the page has room for. Null when it has room for none. */
export async function notesWrite(
  pages: Snapshot,
  page: Page,
  items: Item[],
  manner: Manner,
  author: Author,
): Promise<Write | null> {
  const { spell, respell } = spelling(pages, page, items);
  const { by, at } = author;
  const { isMove, remark } = manner;
  const stamped = (edit: NoteChange): NoteChange =>
    edit.kind === 'remove' ||
    edit.kind === 'edit' ||
    edit.note.archivedBy ||
    !(isArchive(page.name) || edit.kind === 'move')
      ? edit
      : { ...edit, note: { ...edit.note, archivedBy: { by, at } } };
  const edits = items.flatMap((item) => item.edits.map(respell).map(isMove ? stamped : (edit) => edit));
  const reserved = reservedIndexes(pages, page, edits);
  const { notebook } = applyChanges(open(page) as Notebook, edits, { ...author, spell, reserved });
  const shrinks = (edit: NoteChange) =>
    edit.kind === 'remove' || (edit.kind === 'edit' && edit.to.text.length <= edit.note.text.length);
  const isQuick = !isNearlyFull(page) && (page.text?.length ?? 0) + 40 * edits.length >= LARGE;
  const text = encode(
    page,
    notebook,
    edits.every(shrinks),
    isQuick ? await encodeNatively(notebook).catch(() => undefined) : undefined,
  );
  const [size, used, room] = [byteLength(text), byteLength(page.text), roomOn(page)];
  if (size <= room) {
    const did = items.flatMap(({ progress, entry, index, edits }) =>
      edits.length ? ((progress.did ?? entry.changes[index]) as NoteChange) : [],
    );
    return {
      page,
      text,
      notebook,
      items,
      reason: summarise(
        did.map(({ kind, note }) => ({ kind: isMove ? 'move' : kind, user: note.user })),
        remark,
      ),
    };
  }
  // On the live page an entry goes whole or waits. Other pages take what fits, and the rest goes to the next.
  const entries = [...new Set(items.map(({ entry }) => entry))];
  const count =
    page.name === USERNOTES
      ? items.findIndex(({ entry }) => entry === entries[entries.length >> 1])
      : Math.floor((0.9 * items.length * (room - used)) / (size - used));
  const isDueToSplit = isShard(page.name) && used > room / 2;
  return count > 0 && !isDueToSplit ? notesWrite(pages, page, items.slice(0, count), manner, author) : null;
}
