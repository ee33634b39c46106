// Finds the last good revision of a page in its history, in a fixed number of requests.
import { PageError } from '../../codec/json';
import type { Note } from '../../codec/note';
import { decode, holdsNotes, open, type Page } from '../../codec/wiki/layout';
import { hasSettings, lostOf, notesIn } from '../../codec/wiki/loss';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision, Wiki } from '../../reddit/wiki';

/** Of 100 revisions each. With the downloads, a search takes at most 15 requests. */
const MOST_LISTINGS = 3;
const MOST_DOWNLOADS = 12;

export type LastGood = NonNullable<Page['lastGood']>;
type IsGood = (text: string, revision: Revision) => boolean;

export const isBlank = (text: string | null) => !/"blob"\s*:\s*"[^"]/.test(text ?? '');

/** Whether a save that left the page without notes said that it meant to. */
export function meantToEmpty(text: string | null, revision: Revision) {
  const { token, verb } = readReason(revision);
  return Boolean(token) || (!isBlank(text) && (verb === 'prune' || verb === 'delete'));
}

/** Stands in for a revision that no listing gave. */
export function revisionOf({ name, revision, time }: Page): Revision {
  return { id: revision, page: name, time, author: null, reason: '' };
}

export interface PageHistory {
  /** Newest first: the page's own revision, and those before it that are newer than the kept copy. */
  saves: Revision[];
  /** The kept copy's revision, where the history reaches it. */
  kept?: Revision;
  /** The history goes back to the page's creation without meeting the kept copy, so the page was removed since. */
  wasRemoved: boolean;
}

/** Makes no request where `listed`, the wiki's latest revisions, reaches back far enough. */
export async function historyOf(page: Page, kept: Page | undefined, wiki: Wiki, listed: Revision[]) {
  const isKept = ({ id, reason }: Revision) =>
    kept?.unconfirmed ? reason.includes(kept.version) : id === kept?.revision;
  let all = page.revision ? listed.filter((revision) => revision.page === page.name) : [];
  let isWhole = !page.revision || all.some((revision) => readReason(revision).base === '');
  if (!isWhole && !all.some(isKept)) {
    all = [];
    let after: string | null = null;
    for (let listings = 0; listings < MOST_LISTINGS && !isWhole && !all.some(isKept); listings++) {
      const listing: Awaited<ReturnType<Wiki['revisions']>> = await wiki.revisions(page.name, 100, after);
      all.push(...listing.items);
      after = listing.after;
      isWhole = !after;
    }
  }
  // A listing can lag behind the page, or be ahead of it.
  const own = all.findIndex(({ id }) => id === page.revision);
  const saves = own < 0 && page.revision ? [revisionOf(page), ...all] : all.slice(own);
  const end = saves.findIndex(isKept);
  const history: PageHistory = {
    saves: end < 0 ? saves : saves.slice(0, end),
    kept: saves[end],
    wasRemoved: isWhole && all.length > 0 && end < 0 && Boolean(kept?.revision),
  };
  return history;
}

/** A revision is good if it holds at least `fewest` notes, most of which the page has lost. */
export function goodBeside(page: Page, fewest: number): IsGood {
  if (!holdsNotes(page.name)) return (text) => hasSettings(page.name, text);
  const present: Note[] = notesIn(page.name, open(page));
  return (text, revision) => {
    const notebook = decode(page.name, text);
    if (notebook instanceof PageError) return false;
    const notes = notesIn(page.name, notebook);
    if (!notes.length) return meantToEmpty(text, revision);
    return notes.length >= fewest && lostOf(notes, present).length > notes.length / 2;
  };
}

/**
 * Where the last good revision usually is: just before the newest, or before a run of saves by one bot. An earlier
 * restore comes next, since the bad revisions before that would lead a bisection astray.
 */
function likelyPlaces(saves: Revision[]) {
  const beforeRun = saves.findIndex(({ author }) => author !== saves[0]?.author);
  const restore = saves.findIndex((revision, i) => i > 0 && readReason(revision).verb === 'restore');
  return [1, beforeRun, beforeRun - 1, restore];
}

/** Bisects `saves`, of which the first is known to be bad. */
export async function bisect(saves: Revision[], wiki: Wiki, isGood: IsGood): Promise<LastGood | null> {
  const likely = likelyPlaces(saves);
  let found: LastGood | null = null;
  let [bad, good] = [0, saves.length];
  for (let downloads = 0; downloads < MOST_DOWNLOADS && good - bad > 1; downloads++) {
    const place = likely.find((each) => each > bad && each < good) ?? Math.floor((bad + good) / 2);
    const revision = saves[place] as Revision;
    const text = (await wiki.read(revision.page, revision.id))?.text ?? '';
    if (isGood(text, revision)) {
      found = { revision, text };
      good = place;
    } else bad = place;
  }
  return found;
}

/** The newest revision that held much more than the page does now. Null if there is none, or the page is whole. */
export async function searchHistory(page: Page, wiki: Wiki, listed: Revision[]): Promise<LastGood | null> {
  if (!holdsNotes(page.name) && hasSettings(page.name, page.text)) return null;
  const count = holdsNotes(page.name) ? notesIn(page.name, open(page)).length : 0;
  const { saves } = await historyOf(page, undefined, wiki, listed);
  return bisect(saves, wiki, goodBeside(page, 2 * count + 1));
}
