// What teammates have noted and deleted in one subreddit, from its kept pages and edit reasons.

import { typesIn } from '../codec/config';
import { originOf } from '../codec/note';
import { allNotes } from '../codec/notebook';
import { findType } from '../codec/types';
import { configIn, holdsNotes, layoutOf, readable, USERNOTES } from '../codec/wiki/layout';
import { type Revision, readReason } from '../codec/wiki/reasons';
import type { Happening, NewItem, Seen } from '../messages';
import type { Subreddit } from './subreddit';

type Found = Happening & Pick<NewItem, 'key' | 'time'>;
type Mark = Omit<Seen, 'subreddit'>;
/** `before` is the mark that the latest `visit` found, and keeps its divider in place while it lasts. */
type LastLooked = Mark & { version: 1; visit: string; before?: Mark };

const DAY = 86_400;
/** How far back a first look goes, and the part of the list that has been seen. */
const WEEK = 7 * DAY;
/** A bot can write thousands of notes in a day. */
const MOST_KEYS = 2000;
/** A change that spans two pages leaves a revision on each, this many seconds apart at most. */
const SAME_CHANGE = 120;

const keyFor = ({ scope }: Subreddit) => `last-looked/${scope}`;
const isMine = ({ account }: Subreddit, moderator: string | null) => moderator?.toLowerCase() === account.toLowerCase();

export const newestFirst = (a: { time: number }, b: { time: number }) => b.time - a.time;

async function notesSince(subreddit: Subreddit, since: number): Promise<Found[]> {
  const pages = await subreddit.pages.load({ level: 'live' });
  const { hasMirror, homes } = layoutOf(pages);
  const types = typesIn(configIn(pages));
  const notebooks = (hasMirror ? [USERNOTES] : homes).flatMap((name) => readable(pages.get(name)) ?? []);
  return notebooks.flatMap(allNotes).flatMap((note): Found[] => {
    const { time } = note;
    if (!time || time < since || note.archived || isMine(subreddit, note.moderator)) return [];
    return [{ kind: 'note', note, type: findType(types, note.type), key: originOf(note), time }];
  });
}

/** The reason without the signature that Sidenote and Toolbox add. */
const wordsOf = ({ reason }: Revision) => /^"(.*)" via /.exec(reason)?.[1] ?? reason;

function deletionsSince(subreddit: Subreddit, since: number): Found[] {
  const deletions = subreddit.pages.listed.recent.filter((revision) => {
    const { verb, isRepair } = readReason(revision);
    const deletes = (verb === 'delete' || verb === 'prune') && !isRepair;
    return deletes && holdsNotes(revision.page) && !isMine(subreddit, revision.author);
  });
  const repeatsEarlier = (revision: Revision, index: number) =>
    deletions
      .slice(index + 1)
      .some(
        (earlier) =>
          earlier.page !== revision.page &&
          earlier.author === revision.author &&
          wordsOf(earlier) === wordsOf(revision) &&
          revision.time - earlier.time < SAME_CHANGE,
      );
  return deletions
    .filter((revision, index) => revision.time >= since && !repeatsEarlier(revision, index))
    .map((revision) => ({
      kind: 'deletion',
      moderator: revision.author,
      users: readReason(revision).users ?? [],
      reason: wordsOf(revision),
      noteTime: readReason(revision).second,
      key: revision.id,
      time: revision.time,
    }));
}

async function markFor(subreddit: Subreddit, visit?: string): Promise<Mark | undefined> {
  const last = await subreddit.disk.get<LastLooked>(keyFor(subreddit));
  if (!last) return undefined;
  return last.visit === visit ? last.before : { since: last.since, keys: last.keys };
}

/** For a visit to the list, the last week's other items come too. */
export async function newIn(subreddit: Subreddit, visit?: string) {
  const { name, pages } = subreddit;
  const weekAgo = subreddit.now() - WEEK;
  const last = (await markFor(subreddit, visit)) ?? { since: weekAgo, keys: [] };
  const since = visit ? Math.min(last.since, weekAgo) : last.since;
  await pages.listedAt();
  const written = Object.entries(pages.listed.latest).filter(([page, { id }]) => id && holdsNotes(page));
  // Most of a long list of subreddits are quiet, and their pages need not be unpacked.
  const isQuiet = written.every(([, { time }]) => time > 0 && time < since);
  const found = isQuiet ? [] : [...(await notesSince(subreddit, since)), ...deletionsSince(subreddit, since)];
  const keys = new Set(last.keys);
  const items = found
    .map((item): NewItem => ({ ...item, subreddit: name, isNew: item.time >= last.since && !keys.has(item.key) }))
    .sort(newestFirst);
  return { items, lastSince: last.since };
}

/** What will have been seen once `items` are shown. It stops a day short of `currentAt`, for notes that land late. */
export function seenAfter(subreddit: string, items: NewItem[], lastSince: number, currentAt: number): Seen {
  const firstLeftOut = items[MOST_KEYS];
  const since = Math.max(lastSince, currentAt - DAY, firstLeftOut ? firstLeftOut.time + 1 : 0);
  return { subreddit, since, keys: items.filter(({ time }) => time >= since).map(({ key }) => key) };
}

export async function markSeen(subreddit: Subreddit, visit: string, { since, keys }: Seen) {
  const last: LastLooked = { version: 1, since, keys, visit, before: await markFor(subreddit, visit) };
  await subreddit.disk.set(keyFor(subreddit), last);
}
