import { plural } from '../../ui/format';

/** Of the 100 requests that Reddit allows in ten minutes, long work leaves 30 for saving and browsing. */
const REQUESTS = 70;
const WINDOW_MINUTES = 10;

/** A large change fills archive pages, each of which takes several requests. */
const CHANGES_PER_REQUEST = 1400;

/** A write and the listing that confirms it, on two pages. */
const LEAST_REQUESTS = 4;

const requestsToSave = (changes: number) => Math.max(LEAST_REQUESTS, Math.ceil(changes / CHANGES_PER_REQUEST));

/** The worker saves up to so many changes like a typed note, which leaves only the requests kept for bans. */
const MOST_SAVED_AT_ONCE = 2000;
const MOST_KEPT_FOR_BANS = 21;

/** `spare` is what long work may still use of the requests that are `left`. */
export function mayHaveToWait(changes: number, { left, spare }: { left: number; spare: number }) {
  const usable = changes > MOST_SAVED_AT_ONCE ? spare : left - MOST_KEPT_FOR_BANS;
  return usable < requestsToSave(changes);
}

export const takesHours = (requests: number) => (requests / REQUESTS) * WINDOW_MINUTES > 60;

/** How long saving can take, where that is more than one window's requests. */
export function timeToSave(changes: number) {
  const requests = requestsToSave(changes);
  return requests > REQUESTS ? timeFor(requests) : undefined;
}

/** How long so many requests can take, in words that follow "takes". */
export function timeFor(requests: number) {
  if (requests <= REQUESTS) return `about a minute, or ${WINDOW_MINUTES} minutes if Reddit’s rate limit is used up`;
  const minutes = Math.ceil(requests / REQUESTS) * WINDOW_MINUTES;
  if (minutes < 120) return `up to ${minutes} minutes`;
  const hours = Math.ceil(minutes / 60);
  return hours <= 48 ? `up to ${plural(hours, 'hour')}` : `up to ${plural(Math.ceil(hours / 24), 'day')}`;
}
