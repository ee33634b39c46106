// Reddit's own mod notes as panels and badges show them: with our waiting changes on top.
import { joinCopies } from '../../codec/copies';
import { labelFor } from '../../codec/labels';
import { keyOf } from '../../codec/note';
import type { History, ShownNote } from '../../messages';
import { isWithin } from '../../reddit/budget';
import { type Latest, latestModNotes, type ModNote } from '../../reddit/mod-notes';
import { loadState } from '../reading';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { notesFor } from '../views';
import { nativeChangesOn } from './copies';
import { planFor } from './copy-plan';
import { keptDossiers, MAX_AGE_MS } from './records';
import { hasAccess } from './team';
import { asShown } from './user-record';

/** By lower-case username. */
const newestBySubreddit = new WeakMap<Subreddit, Map<string, { at: number; latest: Latest }>>();

export const forgetNewest = (subreddit: Subreddit, user: string) =>
  newestBySubreddit.get(subreddit)?.delete(user.toLowerCase());

function withUnsent(subreddit: Subreddit, outbox: Outbox, user: string, saved: ModNote[], wiki: ShownNote[]) {
  let shown = saved.map(asShown);
  for (const { entry, change } of nativeChangesOn(subreddit, outbox, user)) {
    const unsent = { nativeId: '', waiting: { id: entry.id, problem: entry.problem } };
    if (change.copy) {
      const { create, stale } = planFor(change, wiki, shown);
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

/** Returns a function that sorts a user's notes on Reddit into copies of usernotes and the rest. */
export async function modNotesShown(subreddit: Subreddit, outbox: Outbox) {
  const known = await loadState(subreddit, outbox);
  return (user: string, saved: ModNote[]): Pick<History, 'notes' | 'copies'> => {
    const [wiki = []] = notesFor(known, [user]);
    const joined = joinCopies(wiki, withUnsent(subreddit, outbox, user, saved, wiki));
    return {
      notes: joined.filter(({ nativeId }) => nativeId !== undefined),
      copies: joined.flatMap((note) => (note.copies ? [[keyOf(note), note.copies]] : [])),
    };
  };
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

    const shownOf = await modNotesShown(subreddit, outbox);
    return users.map((user) => {
      const saved = knownOf(user);
      const { notes } = shownOf(user, saved ?? []);
      return saved || notes.length ? notes : null;
    });
  });
}
