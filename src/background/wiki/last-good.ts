// Whether a page that has just been read is damaged, gone or wiped, and what it held before. Reads the history if so.
import { PageError } from '../../codec/json';
import { type Notebook, storedNotes } from '../../codec/notebook';
import { RETIRED_SHARD } from '../../codec/shard';
import { holdsNotes, NXG_MANIFEST, open, openAhead, type Page, readable } from '../../codec/wiki/layout';
import { hasSettings, isLaterManifest, isWipe, lostOf, MANY_NOTES, notesIn } from '../../codec/wiki/loss';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision, Wiki } from '../../reddit/wiki';
import {
  bisect,
  goodBeside,
  historyOf,
  isBlank,
  type LastGood,
  meantToEmpty,
  type PageHistory,
  revisionOf,
} from './bisect';

/** Fewer notes than this can go in one ordinary edit that empties a page. */
const FEW_NOTES = 5;

/** What a page held before it was lost. At least one of the two copies is there. */
export interface Lost {
  page: string;
  /** The save that did it, where the history still has that. */
  by?: Revision;
  wasRemoved: boolean;
  inHistory?: LastGood;
  inBrowser?: LastGood;
  /** Of the copy that was kept until then. */
  keptVersion?: string;
}

export interface Examined {
  /** Set where the page must not be written, and this is shown in its place. */
  lastGood: Page['lastGood'];
  lost?: Lost;
}

/** A fresh read of a page, and what there is to compare it with. */
export interface Reading {
  page: Page;
  kept: Page | undefined;
  wiki: Wiki;
  /** The wiki's latest revisions, newest first. */
  listed: Revision[];
}

/** Sidenote's own saves, prunes and splits take notes off a page on purpose. */
function isDeliberate(revision: Revision) {
  const { token, verb } = readReason(revision);
  return Boolean(token) || verb === 'prune' || verb === 'split';
}

/** The last good text that this browser had. */
function copyIn(kept: Page | undefined, revision?: Revision): LastGood | undefined {
  if (!kept || kept.lastGood) return kept?.lastGood ?? undefined;
  const isGood = holdsNotes(kept.name) ? readable(kept) : hasSettings(kept.name, kept.text);
  return isGood && kept.text !== null ? { revision: revision ?? revisionOf(kept), text: kept.text } : undefined;
}

async function findCopies({ page, kept, wiki }: Reading, history: PageHistory): Promise<Lost | undefined> {
  const inBrowser = copyIn(kept, history.kept);
  const had = holdsNotes(page.name) ? notesIn(page.name, readable(kept)).length : 0;
  // A tool that takes a damaged page for an empty one leaves a readable revision with a note or two.
  const isGood = goodBeside(page, Math.min(MANY_NOTES, had / 2));
  // The empty page with which a removed one was begun again is no good revision.
  const saves = history.saves.filter((revision, i) => !i || !history.wasRemoved || readReason(revision).base !== '');
  const found = await bisect(saves, wiki, isGood);
  const inHistory = found ?? (history.kept && inBrowser);
  if (!inHistory && !inBrowser) return undefined;
  const after = found ? history.saves.indexOf(found.revision) : history.saves.length;
  const by = inHistory ? history.saves[after - 1] : undefined;
  const wasRemoved = history.wasRemoved || page.text === null;
  return { page: page.name, by, wasRemoved, inHistory, inBrowser, keptVersion: kept?.version };
}

const bestOf = (lost: Lost | undefined) => lost?.inHistory ?? lost?.inBrowser ?? null;

async function examineDamaged(reading: Reading): Promise<Examined> {
  const { page, kept, wiki, listed } = reading;
  const lost = await findCopies(reading, await historyOf(page, kept, wiki, listed));
  return { lastGood: bestOf(lost), lost };
}

async function examineEmpty(reading: Reading): Promise<Examined> {
  const { page, kept, wiki, listed } = reading;
  const own = listed.find(({ id }) => id === page.revision);
  if (own && !kept?.revision && meantToEmpty(page.text, own)) return { lastGood: null };
  const history = await historyOf(page, kept, wiki, listed);
  const [newest] = history.saves;
  if (newest && meantToEmpty(page.text, newest)) return examineSmaller(reading);
  const lost = await findCopies(reading, history);
  const lastGood = bestOf(lost);
  const count = lastGood ? notesIn(page.name, readable({ ...page, lastGood })).length : 0;
  return count >= (isBlank(page.text) ? 1 : FEW_NOTES) ? { lastGood, lost } : { lastGood: null };
}

/** Counts each user's notes without reading them, since this runs at every save of a teammate's. */
function mayBeWiped(before: Notebook, after: Notebook) {
  let [had, lost] = [0, 0];
  for (const key in before.users) {
    const count = storedNotes(before, key).length;
    had += count;
    lost += Math.max(0, count - storedNotes(after, key).length);
  }
  return isWipe(lost, had);
}

/** A page that can be read stays in use, however much it has lost. */
async function examineSmaller(reading: Reading): Promise<Examined> {
  const { page, kept, wiki, listed } = reading;
  if (kept) await openAhead(kept);
  const [before, after] = [readable(kept), readable(page)];
  if (!before || !after || !mayBeWiped(before, after)) return { lastGood: null };
  const notes = notesIn(page.name, before);
  if (!isWipe(lostOf(notes, notesIn(page.name, after)).length, notes.length)) return { lastGood: null };
  const history = await historyOf(page, kept, wiki, listed);
  if (!history.wasRemoved && history.saves.every(isDeliberate)) return { lastGood: null };
  return { lastGood: null, lost: await findCopies(reading, history) };
}

async function examineSettings(reading: Reading): Promise<Examined> {
  const { page, kept } = reading;
  const isManifest = page.name === NXG_MANIFEST;
  // Many teams never had settings, but a manifest that exists has always listed a shard.
  const hadSettings = copyIn(kept) || (isManifest && page.revision);
  if (!hadSettings || hasSettings(page.name, page.text) || isLaterManifest(page)) return { lastGood: undefined };
  const { lastGood, lost } = await examineDamaged(reading);
  return { lastGood: isManifest ? lastGood : undefined, lost };
}

export async function examine(reading: Reading): Promise<Examined> {
  const { page, kept } = reading;
  if (!holdsNotes(page.name)) return examineSettings(reading);
  if (page.text === RETIRED_SHARD || (!page.revision && !copyIn(kept))) return { lastGood: undefined };
  const notebook = open(page);
  if (notebook instanceof PageError) return notebook.kind === 'damaged' ? examineDamaged(reading) : { lastGood: null };
  return Object.keys(notebook.users).length ? examineSmaller(reading) : examineEmpty(reading);
}
