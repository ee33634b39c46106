// The second step of a restore: each page of notes that cannot simply be added to is written anew.

import { applyChanges } from '../../../codec/apply';
import { PageError } from '../../../codec/json';
import type { Note, NoteChange } from '../../../codec/note';
import { encodePage, type Notebook } from '../../../codec/notebook';
import { RETIRED_SHARD } from '../../../codec/shard';
import {
  archivePage,
  decode,
  isArchive,
  isPutAway,
  isShard,
  layoutOf,
  limitOf,
  NXG_MANIFEST,
  open,
  type Page,
  USERNOTES,
} from '../../../codec/wiki/layout';
import { isWipe, lostOf, notesIn, pageWith, wantsMirror } from '../../../codec/wiki/loss';
import { nowInSeconds } from '../../../ui/format';
import type { Rebuilding } from './rebuilding';
import { CannotRestore, copyOf, type Source } from './source';
import { errorOn } from './wiki';

export interface Restoring {
  wiki: Rebuilding;
  source: Source;
  /** The source's notes. */
  wanted: Note[];
  account: string;
  subreddit: string;
}

/** What a page really holds: nothing if it is damaged. */
function notesHeldOn({ pages }: Rebuilding, names: string[]) {
  return names.flatMap((name) => {
    const page = pages.get(name);
    return page ? notesIn(name, open(page)) : [];
  });
}

/** Archives are found by counting up, so one that was removed hides all the later ones. */
async function findRemovedArchive({ wiki, wanted }: Restoring): Promise<Page | undefined> {
  if (!wanted.some(({ archived }) => archived)) return undefined;
  const { archives, nextArchive } = layoutOf(wiki.pages);
  const page = await wiki.page(nextArchive);
  if (!page.lastGood && (await wiki.page(archivePage(archives.length + 2))).text === null) return undefined;
  wiki.pages.set(nextArchive, pageWith(nextArchive, ''));
  await wiki.readRest();
  return page;
}

/** Beside a whole mirror, adding a note never reaches the shard that has lost it. */
function isDrained({ wiki, wanted, source }: Restoring, page: Page) {
  const { hasMirror, homeOf } = layoutOf(wiki.pages);
  if (!hasMirror || !isShard(page.name) || (source.kind !== 'file' && !copyOf(source, page.name))) return false;
  const own = wanted.filter(({ user, archived }) => !archived && homeOf(user) === page.name);
  const mirrored = notesHeldOn(wiki, [USERNOTES]);
  const onBoth = lostOf(own, lostOf(own, mirrored));
  return isWipe(lostOf(onBoth, notesHeldOn(wiki, [page.name])).length, onBoth.length);
}

/** Shards come first, since the mirror is made from them. */
async function findBroken(restoring: Restoring): Promise<Page[]> {
  const { wiki } = restoring;
  const removed = await findRemovedArchive(restoring);
  const { homes, archives, manifest } = layoutOf(wiki.pages);
  const hasShards = Boolean(manifest && wiki.pages.get(NXG_MANIFEST)?.text);
  const hasMirror = hasShards && wantsMirror(wiki.pages);
  const broken: Page[] = [];
  for (const name of [...homes, ...archives, ...(hasMirror ? [USERNOTES] : [])]) {
    const page = name === removed?.name ? removed : await wiki.page(name);
    const isGone = page.text === null && (hasShards || isArchive(name));
    if (errorOn(page)?.kind === 'version') throw new CannotRestore(`${errorOn(page)?.message}. Update Sidenote first.`);
    if (isGone || errorOn(page) || isDrained(restoring, page)) broken.push(page);
  }
  return broken;
}

/** A note that has moved to another page since the source was made stays there. */
function heldElsewhere(wiki: Rebuilding, name: string): Note[] {
  const { homes, archives, manifest } = layoutOf(wiki.pages);
  if (name === USERNOTES && manifest) return notesHeldOn(wiki, [...homes, ...archives]).filter(isPutAway);
  const others = [...homes, ...archives].filter((other) => other !== name);
  return notesHeldOn(wiki, others);
}

/** The notes that the page should gain, beyond those of the copy that it starts from. */
function additionsFor({ wiki, source, wanted }: Restoring, name: string, copiedAt: number): Note[] {
  const { homes, homeOf, manifest } = layoutOf(wiki.pages);
  if (name === USERNOTES && manifest) {
    // NXG archives whatever the mirror lacks, so notes written since the source belong on it too.
    const later = notesHeldOn(wiki, homes).filter(({ archived, time }) => !archived && (time ?? 1) > copiedAt);
    const archivedThen = wanted.filter(({ archived }) => archived);
    return lostOf(later, archivedThen);
  }
  if (source.kind !== 'file' && errorOn(wiki.pages.get(name) as Page)) return [];
  if (isArchive(name)) return wanted.filter(({ archived }) => archived);
  return wanted.filter(({ user, archived }) => homeOf(user) === name && (isShard(name) || !archived));
}

/** The page to start from, and up to when it has the team's notes. Undefined where this source has none. */
function startingPoint({ source }: Restoring, page: Page): { text: string; time: number } | undefined {
  if (page.text && !errorOn(page)) return { text: page.text, time: 0 };
  if (source.kind === 'file') return { text: '', time: 0 };
  // Its notes are on the pages that replaced it, which only a newer manifest lists.
  if (page.text === RETIRED_SHARD) return undefined;
  const copy = copyOf(source, page.name) ?? page.lastGood;
  return copy ? { text: copy.text, time: copy.revision.time } : undefined;
}

/** Reddit makes no revision of an unchanged text, and an emptied page stays wiped until it has one of ours. */
function markedIfEmpty(notebook: Notebook, page: Page): Notebook {
  const isUnchanged = page.text && !(decode(page.name, page.text) instanceof PageError);
  if (!isUnchanged || Object.keys(notebook.users).length) return notebook;
  return { ...notebook, page: { ...notebook.page, sidenote: { version: 1, emptied: true } } };
}

function rebuild(restoring: Restoring, page: Page) {
  const { wiki, account, subreddit } = restoring;
  const { name } = page;
  const start = startingPoint(restoring, page);
  const notebook = start && decode(name, start.text);
  if (!start || !notebook || notebook instanceof PageError) return;
  const [own, elsewhere] = [notesIn(name, notebook), heldElsewhere(wiki, name)];
  const staying = new Set(lostOf(own, elsewhere));
  const added = lostOf(additionsFor(restoring, name, start.time), [...elsewhere, ...own]);
  const changes = [
    ...own.filter((note) => !staying.has(note)).map((note): NoteChange => ({ kind: 'remove', note })),
    ...added.map((note): NoteChange => ({ kind: 'add', note })),
  ];
  // A shard and the mirror must spell a name alike, so each note keeps the spelling that it has.
  const author = { by: account, at: nowInSeconds(), subreddit, spell: () => null };
  const text = encodePage(markedIfEmpty(applyChanges(notebook, changes, author).notebook, page));
  // What does not fit is added in the ordinary way, which opens further pages.
  const fits = !added.length || text.length <= limitOf(name);
  wiki.replace(page, fits ? text : encodePage(markedIfEmpty(notebook, page)));
}

export async function rebuildNotes(restoring: Restoring) {
  const { wiki } = restoring;
  for (const page of await findBroken(restoring)) rebuild(restoring, page);
  const { homes, hasMirror, error } = layoutOf(wiki.pages);
  const live = [...homes, ...(hasMirror ? [USERNOTES] : [])].flatMap((name) => wiki.pages.get(name) ?? []);
  const cause = error ?? live.map(errorOn).find(Boolean);
  if (!cause) return;
  const other = restoring.source.kind === 'file' ? 'History or this browser’s copy' : 'a backup';
  throw new CannotRestore(`A page cannot be read (${cause.message}), and this source has no copy of it. Use ${other}.`);
}
