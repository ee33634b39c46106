// What edit reasons tell of changes that have not been downloaded. Pure.
import { holdsNotes } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';

export interface News {
  /** When the first of them was made, by this computer's clock. */
  since: number;
  /** Whom they are about, in lower case. Null is everybody. */
  users: string[] | null;
}

export interface Edit {
  page: string;
  reason: string;
  /** By Reddit's clock, in seconds. */
  time: number;
}

/** With half a minute between looks, a change is downloaded within ten minutes. */
const LONGEST_WAIT_MS = 9 * 60_000;
const MOST_USERS = 200;

export function joinNews(all: (News | undefined)[]): News | undefined {
  const found = all.filter((news) => news !== undefined);
  if (!found.length) return undefined;
  const users = [...new Set(found.flatMap((news) => news.users ?? []))];
  const isAboutAll = users.length > MOST_USERS || found.some((news) => !news.users);
  return { since: Math.min(...found.map(({ since }) => since)), users: isAboutAll ? null : users };
}

/** A reason that is cut short or names nobody concerns everybody, as does a change to the settings. */
export function newsIn(edit: Edit, redditNow: number): News {
  const { users, verb } = readReason(edit);
  const namesAll = holdsNotes(edit.page) && verb !== 'prune' && verb !== 'restore';
  return { since: Date.now() - Math.max(0, redditNow - edit.time) * 1000, users: (namesAll && users) || null };
}

export function isWanted({ since, users }: News, isInView: (user: string) => boolean) {
  return !users || users.some(isInView) || Math.abs(Date.now() - since) >= LONGEST_WAIT_MS;
}
