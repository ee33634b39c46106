import { countsRedditNotes, type Settings } from '../settings';
import { drawBadge } from '../ui/badge/badge';
import { lookOf } from '../ui/badge/look';
import { hasLoss } from '../ui/WipeNotice';
import type { Badge } from './mount';

/** Shows all that is known for a badge. */
export function draw(badge: Badge, settings: Settings) {
  const { view, refusal, host, user, target } = badge;
  if (!view && !refusal) return;
  const redditNotes = countsRedditNotes(settings, view?.rules) ? badge.redditNotes : [];
  // The worker leaves out those of Reddit's notes that are copies of usernotes.
  const notes = [...(view?.notes[0] ?? []), ...(redditNotes ?? [])];
  const look = lookOf(user, notes, view?.types ?? [], settings, {
    ...(view ?? { isUnread: true, problem: refusal }),
    elsewhere: view?.elsewhere[0],
    hasLoss: hasLoss(view),
    failedOrder: badge.failedOrder,
    namedBy: badge.namedBy,
    mayHaveRedditNotes: redditNotes === null,
    isMention: target.isMention,
    place: target.isProfile ? view?.subreddit : undefined,
  });
  const drawn = JSON.stringify(look);
  if (drawn !== badge.drawn) drawBadge(host, look);
  badge.drawn = drawn;
  host.removeAttribute('pending');
}

/** Takes back all that a badge shows and knows. */
export function erase(badge: Badge) {
  for (const known of ['view', 'refusal', 'redditNotes', 'namedBy', 'failedOrder', 'drawn'] as const)
    badge[known] = undefined;
  badge.host.replaceChildren();
  badge.host.removeAttribute('pending');
}
