import { RedditError } from './errors';

/** Requests kept back from reading, so that a save never waits behind a long look-up. */
const RESERVE = 15;
const DEFAULT_WAIT_SECONDS = 10;

export interface Budget {
  remaining: number;
  resetAt: number;
}

/** Takes one request from the budget, or throws with the time to come back. */
export function spend(budget: Budget, isUrgent: boolean) {
  if (Date.now() >= budget.resetAt) return;
  if (budget.remaining < (isUrgent ? 1 : RESERVE)) throw rateLimited(budget);
  budget.remaining--;
}

export const rateLimited = (budget: Budget) => new RedditError('rate-limited', 'rate limit', budget.resetAt);

/** `inFlight` counts the other requests under way, which the headers may not include yet. */
export function observe(budget: Budget, { status, headers }: Response, inFlight: number) {
  const remaining = Number.parseFloat(headers.get('x-ratelimit-remaining') ?? '');
  const seconds = Number.parseFloat(headers.get('x-ratelimit-reset') ?? headers.get('retry-after') ?? '');
  if (status !== 429 && Number.isNaN(remaining + seconds)) return;
  budget.remaining = status === 429 ? 0 : remaining - inFlight;
  budget.resetAt = Date.now() + 1000 * (Number.isNaN(seconds) ? DEFAULT_WAIT_SECONDS : seconds);
}
