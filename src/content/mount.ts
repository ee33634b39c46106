import type { ShownNote, View } from '../messages';
import type { Problem } from '../problems';
import { BADGE_CLASS } from '../ui/badge/badge';
import { markPending } from './pending';
import type { Found } from './surfaces';

export const HOST = `.${BADGE_CLASS}`;

export interface Badge {
  host: HTMLElement;
  item: Element;
  user: string;
  /** Lower case. */
  subreddit: string;
  target: Found;
  /** This user's notes only. */
  view?: View;
  /** Why there is no view. */
  refusal?: Problem;
  /** The newest of Reddit's own notes. Null where Reddit's answer leaves open whether there is one. */
  redditNotes?: ShownNote[] | null;
  /** The other users whose notes name this one. */
  namedBy?: string[];
  /** What became of a ban or the like that did not certainly go out. */
  failedOrder?: string;
  /** What was last drawn, to skip drawing it again. */
  drawn?: string;
  /** The count of outside changes when its notes were last asked for. */
  askedAt?: number;
}

// Weak, so that a badge lives exactly as long as Reddit keeps its item, attached or not.
const byItem = new WeakMap<Node, Badge>();
const byHost = new WeakMap<Node, Badge>();
const byName = new WeakMap<Node, Badge>();

export const badgeOfHost = (host: Node | null | undefined) => (host ? byHost.get(host) : undefined);

export function badgeOfName(name: Element | null) {
  const badge = name && byName.get(name);
  return badge?.host.isConnected ? badge : undefined;
}

/** The badge of the innermost comment, post or row that holds this element. */
function badgeAround(element: Element | null) {
  for (let part = element; part; part = part.parentElement) {
    const badge = byHost.get(part) ?? byItem.get(part);
    // In a comment's text, a mention's link still stands for the comment.
    if (badge?.host.isConnected && (part === badge.host || !badge.target.isMention)) return badge;
  }
}

/** For the keyboard shortcut: the badge of the item that has the focus or the pointer, whichever moved last. */
export function badgeAtHand(pointerMovedLast: boolean) {
  const focused = badgeAround(document.activeElement);
  const pointedAt = badgeAround([...document.querySelectorAll(':hover')].at(-1) ?? null);
  return pointerMovedLast ? (pointedAt ?? focused) : (focused ?? pointedAt);
}

export const badgesOnPage = () => [...document.querySelectorAll(HOST)].flatMap((host) => byHost.get(host) ?? []);

/** As many as the worker accepts in one request. */
export const MOST_USERS = 5000;

export const usersOf = (badges: Badge[]) => [...new Set(badges.map(({ user }) => user))];

/** Gives the item exactly one badge if it has a target, and none otherwise. Safe to repeat. */
export function mount(item: Element, target: Found | null, isInView: boolean): Badge | null {
  const old = byItem.get(item);
  const keys = ['user', 'subreddit', 'anchor', 'name', 'link', 'isMention'] as const;
  if (target && old?.host.isConnected && keys.every((key) => old.target[key] === target[key])) return old;
  old?.host.remove();
  if (!target) return null;

  const { user, anchor, name, position = 'afterend' } = target;
  // One that a lesser surface placed before the item was whole.
  badgeOfName(name ?? null)?.host.remove();
  badgeOfHost(position === 'beforebegin' ? anchor.previousSibling : anchor.nextSibling)?.host.remove();

  // No custom element: Reddit hides those that it has not registered.
  const host = Object.assign(document.createElement('span'), { className: BADGE_CLASS });
  if (anchor.slot && anchor.parentElement?.shadowRoot && position !== 'beforeend') host.slot = anchor.slot;
  anchor.insertAdjacentElement(position, host);
  if (!target.isMention) markPending(host, isInView);
  const badge = { host, item, user, subreddit: target.subreddit.toLowerCase(), target };
  byItem.set(item, badge);
  byHost.set(host, badge);
  if (name) byName.set(name, badge);
  return badge;
}
