import { isArchive, type Page } from '../codec/wiki/layout';
import { blankOf } from '../codec/wiki/texts';
import type { Problem } from '../problems';
import type { Moderated } from '../reddit/account';
import { type Budget, isWithin, type Urgency } from '../reddit/budget';
import type { Api } from '../reddit/session';
import type { Store } from './storage';
import type { createQueue } from './turns';
import type { Pages } from './wiki/pages';

/** One moderated subreddit, as one account has it. */
export interface Subreddit extends Moderated {
  account: string;
  /** Its part of every key in storage. */
  scope: string;
  /** The cookie store in which it was last used. */
  jar: string;
  api(urgency: Urgency): Api;
  /** The time by Reddit's clock, in seconds. */
  now(): number;
  budget(): Budget;
  pages: Pages;
  disk: Store;
  cache: Store;
  inTurn: ReturnType<typeof createQueue>;
  /** Shared by the account's subreddits; see `notedUsers`. */
  noted: { bySubreddit?: Map<string, string> };
  /** The versions of the pages from which its noted users were last listed. */
  notedVersions?: string;
  /** Tells the tabs to ask again. */
  announce(): void;
  /** Why its pages could not be read, the last time that was tried. */
  problem?: Problem & { at: number };
}

/** Where Reddit has not listed the permissions, it is left to refuse. */
export const hasPermission = ({ permissions }: Subreddit, needed: string) =>
  permissions?.some((name) => name === 'all' || name === needed) ?? true;

const LOCK_HOLDS_MS = 10 * 60_000;

const publicKey = ({ scope }: Subreddit) => `was-public/${scope}`;

export const wasPublic = (subreddit: Subreddit) => subreddit.disk.get(publicKey(subreddit)).then(Boolean, () => false);

export async function dismissWasPublic(subreddit: Subreddit) {
  await subreddit.disk.delete(publicKey(subreddit));
  subreddit.announce();
}

/** Locks the page if it is open to others than moderators, and has them told so. */
export async function ensurePrivate(subreddit: Subreddit, page: Page, urgency: Urgency = 'save') {
  const isBlank = page.text === blankOf(page.name);
  const wasOpen = await subreddit.pages.lock(page, isBlank, urgency);
  if (!wasOpen || isBlank || !page.text) return;
  await subreddit.disk.set(publicKey(subreddit), { version: 1 });
  subreddit.announce();
}

/** For before every write, since anybody with the permission can open a page up. */
export async function ensurePrivateLately(subreddit: Subreddit, page: Page, urgency: Urgency) {
  const lockedAt = subreddit.pages.listed.lockedAt[page.name] ?? 0;
  if (!isWithin(lockedAt, LOCK_HOLDS_MS)) await ensurePrivate(subreddit, page, urgency);
}

/** A new page is public until it is locked, so it starts without notes. */
export async function createBlank({ pages }: Subreddit, page: Page) {
  await pages.write(page, blankOf(page.name), 'create an empty page');
  if (isArchive(page.name)) await pages.assumeAbsent(page.name.replace(/\d+$/, (number) => `${Number(number) + 1}`));
}
