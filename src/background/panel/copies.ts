// Decides when a change in the panel calls for one to Reddit's copy of the note, and puts that in the outbox.
import { joinCopies, signedText } from '../../codec/copies';
import { labelFor } from '../../codec/labels';
import { type Note, originOf } from '../../codec/note';
import type { Change, NativeChange } from '../../messages';
import { fail } from '../../problems';
import { isWithin } from '../../reddit/budget';
import { loadState } from '../reading';
import { type NewEntry, unfinished } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { factsOf } from '../views';
import { keptDossier } from './records';
import { hasAccess, NO_ACCESS } from './team';
import { asShown } from './user-record';

const COPIES_BACK = /^"create new note on .*" via Toolbox Notes Transfer$/;
/** As far as the wiki's listing reaches back. */
const PAUSE_SECONDS = 7 * 86_400;
const PAUSED =
  'Copies to Reddit are paused: the app Toolbox Notes Transfer copies Reddit’s notes to the wiki here, so each would come back as a new note.';
/** By then the wiki's own change has usually been saved. */
const FIRST_TRY_MS = 1500;
const UNDO_KEPT = 20;
const UNDO_KEPT_MS = 86_400_000;

/** The latest changes to Reddit's notes, each with what would reverse it. */
interface Reversals {
  version: 1;
  list: { id: string; at: number; reverse: NativeChange }[];
}

export const addChange = (
  { account, jar, name }: Subreddit,
  outbox: Outbox,
  fields: Omit<NewEntry, 'account' | 'jar' | 'subreddit'>,
) => outbox.add({ ...fields, account, jar, subreddit: name });

/** Why no copy can be made now, if none can. */
export async function whyNoCopies(subreddit: Subreddit) {
  if (!hasAccess(subreddit)) return NO_ACCESS;
  const { pages, cache, scope } = subreddit;
  await pages.listedAt();
  // Kept, because a busy wiki soon pushes that revision out of the listing.
  const key = `copies-back/${scope}`;
  const kept = (await cache.get<{ time: number }>(key))?.time ?? 0;
  const seen = pages.listed.recent.find(({ reason }) => COPIES_BACK.test(reason))?.time ?? 0;
  if (seen > kept) await cache.set(key, { version: 1, time: seen });
  return subreddit.now() - Math.max(seen, kept) < PAUSE_SECONDS ? PAUSED : undefined;
}

/** The waiting changes to Reddit's notes on one user. */
export function nativeChangesOn({ scope }: Subreddit, outbox: Outbox, user: string) {
  return outbox.of(scope).flatMap((entry) =>
    unfinished(entry).flatMap(([, change]) => {
      const isNative = change.kind === 'native-add' || change.kind === 'native-remove';
      return isNative && change.note.user.toLowerCase() === user.toLowerCase() ? { entry, change } : [];
    }),
  );
}

function reverseOf(change: NativeChange): NativeChange | undefined {
  const { note, copy } = change;
  if (!copy) return change.kind === 'native-remove' ? { kind: 'native-add', note, restores: change.id } : undefined;
  if (change.kind === 'native-remove') return { kind: 'native-add', note, copy: {} };
  if (copy.replaces) return { kind: 'native-add', note: copy.replaces, copy: { replaces: note, wasDue: copy.wasDue } };
  return { kind: 'native-remove', note, id: '', copy: {} };
}

async function reversalsIn({ cache, scope }: Subreddit) {
  const kept = await cache.get<Reversals>(`reversals/${scope}`);
  return kept?.list.filter(({ at }) => isWithin(at, UNDO_KEPT_MS)) ?? [];
}

function keepReverse(subreddit: Subreddit, id: string, change: NativeChange) {
  const reverse = reverseOf(change);
  return subreddit.inTurn('reversals', async () => {
    if (!reverse) return;
    const others = (await reversalsIn(subreddit)).filter((other) => other.id !== id);
    const list = [...others, { id, at: Date.now(), reverse }].slice(-UNDO_KEPT);
    await subreddit.cache.set(`reversals/${subreddit.scope}`, { version: 1, list } satisfies Reversals);
  });
}

/** Has `change` follow the change `id`, and be reversed by its Undo. */
async function follow(subreddit: Subreddit, outbox: Outbox, id: string, change: NativeChange) {
  const job = change.copy ? { ...change, copy: { ...change.copy, after: id, since: Date.now() } } : change;
  await addChange(subreddit, outbox, { id: `${id}-2`, changes: [job], dueAt: Date.now() + FIRST_TRY_MS });
  await keepReverse(subreddit, id, change);
}

export async function copyNewNote(subreddit: Subreddit, outbox: Outbox, id: string, note: Note) {
  if (await whyNoCopies(subreddit)) return;
  await follow(subreddit, outbox, id, { kind: 'native-add', note, copy: { isNew: true } });
}

/** Where Reddit's notes are not at hand, or a teammate's copy may be newer than they are, it is worth a look. */
async function mayHaveOurCopy(subreddit: Subreddit, outbox: Outbox, note: Note) {
  if (factsOf(await loadState(subreddit, outbox)).rules.hasPhones) return true;
  const dossier = await keptDossier(subreddit, note.user);
  if (!dossier?.record) return dossier !== undefined;
  const joined = joinCopies([note], dossier.record.notes.map(asShown));
  return joined.some(({ copies }) => copies?.some(({ isOurs }) => isOurs));
}

const hasSameCopy = (a: Note, b: Note) => signedText(a) === signedText(b) && labelFor(a.type) === labelFor(b.type);

/** Called with each change that the panel makes. Only an edit or a deletion touches a copy. */
export async function followChange(subreddit: Subreddit, outbox: Outbox, id: string, change: Change) {
  if (change.kind === 'native-remove') return keepReverse(subreddit, id, change);
  if ((change.kind !== 'edit' && change.kind !== 'remove') || !hasAccess(subreddit)) return;
  const { note } = change;
  const wasDue = nativeChangesOn(subreddit, outbox, note.user).some(
    ({ change: other }) => other.kind === 'native-add' && other.copy && originOf(other.note) === originOf(note),
  );
  if (!wasDue && !(await mayHaveOurCopy(subreddit, outbox, note))) return;
  if (change.kind === 'remove') return follow(subreddit, outbox, id, { kind: 'native-remove', note, id: '', copy: {} });
  if (hasSameCopy(note, change.to) && !wasDue) return;
  await follow(subreddit, outbox, id, { kind: 'native-add', note: change.to, copy: { replaces: note, wasDue } });
}

/** Called with each Undo, whose own id is `id`. */
export async function followUndo(subreddit: Subreddit, outbox: Outbox, id: string, undone: string[]) {
  const found = (await reversalsIn(subreddit)).find((reversal) => undone.includes(reversal.id));
  if (found) await follow(subreddit, outbox, id, found.reverse);
}

/** Copies that the moderator asks for, of notes that are on the wiki. */
export async function copyNotes(subreddit: Subreddit, outbox: Outbox, id: string, notes: Note[]) {
  const refusal = await whyNoCopies(subreddit);
  if (refusal) fail('invalid', refusal.replace(/\.$/, ''));
  if (!notes.length) return;
  // Oldest first, so that Reddit lists each user's in their true order.
  const inOrder = notes.toSorted((a, b) => (a.time ?? 0) - (b.time ?? 0));
  const changes = inOrder.map((note): NativeChange => ({ kind: 'native-add', note, copy: {} }));
  await addChange(subreddit, outbox, { id, changes, kind: changes.length > 1 ? 'bulk' : undefined });
}
