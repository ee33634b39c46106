import { USERNAME } from '../../codec/note';
import { comment } from './comment';
import { lastResort } from './last-resort';
import { readMention } from './mention';
import { modLog } from './mod-log';
import { oldSearch } from './old-search';
import { oldThing } from './old-thing';
import { opener } from './opener';
import { post } from './post';
import { profile } from './profile';
import { profileComment } from './profile-comment';
import { searchComment } from './search-comment';
import type { Target } from './surface';
import { userList } from './user-list';

/** The first that matches an element reads it. */
const surfaces = [
  comment,
  oldThing,
  post,
  profileComment,
  searchComment,
  oldSearch,
  modLog,
  userList,
  opener,
  profile,
  lastResort,
];

export const ITEMS = surfaces.map(({ selector }) => selector).join();

/** Reddit may reuse an element for somebody else by changing one of these. */
export const IDENTIFYING_ATTRIBUTES = ['author', 'permalink', 'user-name', 'subreddit-name', 'conversation-id', 'href'];

export interface Found extends Target {
  user: string;
  subreddit: string;
  anchor: Element;
  surface: string;
}

const surfaceOf = (item: Element) => surfaces.find(({ selector }) => item.matches(selector));

export const contentOf = (item: Element) => surfaceOf(item)?.content?.(item);

const isWhole = (target: Target | null | undefined) =>
  Boolean(target?.user && USERNAME.test(target.user) && target.subreddit && target.anchor);

/** What `readItem` has returned since the page's own scripts last ran. It spares reading an item for each link in it. */
const justRead = new Map<Element, boolean>();

/**
 * Tells `place` whose badge the item gets, if any; for a bare name, first that of the item around it.
 * Returns whether the names inside it are spoken for.
 */
export function readItem(item: Element, place: (item: Element, found: Found | null) => void): boolean {
  const surface = surfaceOf(item);
  if (!surface) return false;
  const around = surface.givesWay && item.parentElement?.closest(ITEMS);
  const isTaken = around ? (justRead.get(around) ?? readItem(around, place)) : false;
  const mention = surface === lastResort && readMention(item, (part) => surfaceOf(part)?.read(part));
  const target = mention || (isTaken ? null : surface.read(item));
  const isFound = isWhole(target);
  place(item, isFound ? ({ ...target, surface: mention ? 'mention' : surface.id } as Found) : null);
  const isSpokenFor = isFound || isTaken || Boolean(surface.isFinal);
  if (!justRead.size) queueMicrotask(() => justRead.clear());
  justRead.set(item, isSpokenFor);
  return isSpokenFor;
}
