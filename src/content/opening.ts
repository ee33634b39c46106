// What the panel is told when a badge, a name or the browser's menu opens it.
import { urlToLink } from '../codec/links';
import type { Settings } from '../settings';
import { closePanel, isPanelOpenFor, openPanel } from './dialog';
import { ownItemOf } from './item';
import type { Badge } from './mount';
import { lastResort } from './surfaces/last-resort';
import { CARD_OPENER, subredditIn } from './surfaces/surface';

/** The badge's own, unless it is a profile's and the user has since been noted only in another. */
function startOf({ subreddit, target, view }: Badge, { disabled }: Settings) {
  const other = view?.elsewhere[0]?.find((name) => !disabled.includes(name.toLowerCase()));
  const looksElsewhere = target.isProfile && other && !view?.notes[0]?.length;
  return looksElsewhere ? { subreddit: other } : { subreddit, initial: view };
}

/** Opens Reddit's own card for the name, where it has one. In markup that we do not know, any name may. */
function cardOf({ target }: Badge) {
  const { name, surface } = target;
  if (!(name instanceof HTMLElement) || !(name.closest(CARD_OPENER) || surface === lastResort.id)) return undefined;
  return () => {
    closePanel();
    name.click();
  };
}

/**
 * Returns whether the moderator can see that it did something. `foreign` are the subreddits whose badges have been
 * taken away, as after signing out: their panel stays, with what was typed.
 */
export function togglePanel(badge: Badge, settings: Settings, foreign: Set<string>) {
  const { host, item, user, subreddit, target } = badge;
  const button = host.querySelector<HTMLElement>('button:not(.sidenote-tucked)');
  const opener = button ?? (target.name as HTMLElement | undefined) ?? null;
  if (isPanelOpenFor(opener)) {
    closePanel();
    return true;
  }
  const { pathname } = location;
  return openPanel({
    ...startOf(badge, settings),
    user,
    link: target.link ? urlToLink(target.link) : null,
    item: ownItemOf(badge),
    settings,
    opener,
    isCurrent: () => item.isConnected && location.pathname === pathname && (host.isConnected || foreign.has(subreddit)),
    onCard: cardOf(badge),
  });
}

export function lookUp(user: string, settings: Settings) {
  const subreddit = subredditIn(location.pathname) ?? '';
  const opener = document.activeElement instanceof HTMLAnchorElement ? document.activeElement : null;
  openPanel({ user, subreddit, link: null, settings, opener, isCurrent: () => true });
}
