// Reddit's own mod notes as panels and badges show them: with our waiting changes on top.
import { labelFor } from '../../codec/labels';
import type { ShownNote } from '../../messages';
import { isWithin } from '../../reddit/budget';
import { type Latest, latestModNotes, type ModNote } from '../../reddit/mod-notes';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { nativeChangesOn } from './copies';
import { planFor } from './copy-plan';
import { keptDossiers, MAX_AGE_MS } from './records';
import { hasAccess, shownNotes } from './team';
import { asShown } from './user-record';

/** By lower-case username. */
const newestBySubreddit = new WeakMap<Subreddit, Map<string, { at: number; latest: Latest }>>();

export const forgetNewest = (subreddit: Subreddit, user: string) =>
  newestBySubreddit.get(subreddit)?.delete(user.toLowerCase());

export async function withUnsent(subreddit: Subreddit, outbox: Outbox, user: string, saved: ModNote[]) {
  let shown = saved.map(asShown);
  for (const { entry, change } of nativeChangesOn(subreddit, outbox, user)) {
    const unsent = { nativeId: '', waiting: { id: entry.id, problem: entry.problem } };
    if (change.copy) {
      const { create, stale } = planFor(change, await shownNotes(subreddit, outbox, user), shown);
      shown = shown.filter((note) => !stale.includes(note));
      if (create) shown.unshift({ ...create, type: labelFor(create.type), ...unsent });
    } else if (change.kind === 'native-remove') {
      shown = shown.filter(({ nativeId }) => nativeId !== change.id);
      if (entry.problem) shown.unshift({ ...change.note, ...unsent });
    } else if (!shown.some(({ nativeId }) => nativeId === change.restores)) {
      shown.unshift({ ...change.note, ...unsent });
    }
  }
  return shown;
}

/** For badges: each user's newest note, looked up in batches; null where Reddit did not tell. */
export function newestModNotes(subreddit: Subreddit, outbox: Outbox, users: string[]) {
  return subreddit.inTurn('newest mod notes', async () => {
    const newest = newestBySubreddit.get(subreddit) ?? new Map<string, { at: number; latest: Latest }>();
    newestBySubreddit.set(subreddit, newest);
    for (const [user, { at }] of newest) if (!isWithin(at, MAX_AGE_MS)) newest.delete(user);

    const dossierOf = await keptDossiers(subreddit);
    function knownOf(user: string): ModNote[] | null | undefined {
      const dossier = dossierOf(user);
      if (dossier?.record && isWithin(dossier.fetchedAt, MAX_AGE_MS)) return dossier.record.notes;
      const latest = newest.get(user.toLowerCase())?.latest;
      if (typeof latest === 'object') return [latest];
      return latest && { none: [], unknown: null }[latest];
    }

    const unasked = hasAccess(subreddit) ? users.filter((user) => knownOf(user) === undefined) : [];
    const found = await latestModNotes(subreddit.api('extra'), subreddit.name, unasked);
    for (const [i, user] of unasked.entries())
      newest.set(user.toLowerCase(), { at: Date.now(), latest: found[i] ?? 'unknown' });

    const shownOf = async (user: string): Promise<ShownNote[] | null> => {
      const known = knownOf(user);
      const shown = await withUnsent(subreddit, outbox, user, known ?? []);
      return known || shown.length ? shown : null;
    };
    return Promise.all(users.map(shownOf));
  });
}
