// Learns from the pages' history which of the writes that we began have landed.
import type { WikiChange } from '../../messages';
import { RedditError } from '../../reddit/errors';
import type { Subreddit } from '../subreddit';
import type { Page } from '../wiki/pages';
import { allPages, type Shelf } from '../wiki/shelf';
import { type Attempt, type Entry, isSettled } from './outbox';
import { watchSaved } from './vanished';
import type { Witness } from './witness';

/** How long a request that got no answer may still take effect. */
const LATE_WRITE_MS = 45_000;

export function waitOutLateWrite(sentAt: number) {
  if (Math.abs(Date.now() - sentAt) >= LATE_WRITE_MS) return;
  throw new RedditError('unavailable', 'an earlier try may yet arrive', sentAt + LATE_WRITE_MS);
}

/** Looks only as far as the revision in hand: a write that lands later makes ours conflict. */
async function hasLanded({ base, token }: Attempt, page: Page, witness: Witness) {
  if (page.version === token) return true;
  const revisions = await witness.revisionsSince(page.name, base);
  const position = revisions.findIndex(({ id }) => id === page.revision);
  if (position < 0) throw new RedditError('conflict', 'the history is behind the page');
  return revisions.slice(position).some(({ reason }) => reason.includes(token));
}

export async function settleAttempts(subreddit: Subreddit, shelf: Shelf, entries: Entry[], witness: Witness) {
  for (const entry of entries) {
    for (const attempt of entry.attempts) {
      const page = [...allPages(shelf), shelf.layout.types.page].find(({ name }) => name === attempt.page);
      if (page?.revision === attempt.base) continue;
      // A write to a page that has since left the layout does not count: it is made again where the notes are now.
      if (page && (await hasLanded(attempt, page, witness))) {
        const landed = attempt.results.filter(([index]) => !isSettled(entry.progress[index]));
        const finished = landed.flatMap(([index, next]) => (next === 'done' ? (entry.changes[index] ?? []) : []));
        await watchSaved(subreddit, entry, attempt, finished as WikiChange[]);
        for (const [index, next] of landed) entry.progress[index] = next;
        Object.assign(entry, { failures: 0, problem: undefined });
      }
      entry.attempts = entry.attempts.filter((other) => other !== attempt);
    }
  }
}
