// Other tools save without `previous`, and so can erase a note of ours that had landed.
import { PageError } from '../../codec/json';
import { diffNotes, identityOf, keyOf, type Note, type NoteChange } from '../../codec/note';
import { allNotes, type Notebook, notesOf } from '../../codec/notebook';
import type { WikiChange } from '../../messages';
import { problem } from '../../problems';
import type { Revision } from '../../reddit/wiki';
import { createMemo } from '../async';
import type { Subreddit } from '../subreddit';
import { isArchive } from '../wiki/names';
import { isOurs, RESTORE_REASON } from '../wiki/reasons';
import { allPages, open, type Shelf, tryDecode } from '../wiki/shelf';
import type { Attempt, Entry } from './outbox';

const WATCHED_MS = 7 * 24 * 3600_000;

type Watched = Extract<NoteChange, { kind: 'add' | 'edit' }>;
interface Saved extends Pick<Attempt, 'page' | 'base' | 'token'> {
  change: Watched;
  jar: string;
  at: number;
}
type State = Notebook | PageError;

const resultOf = (change: Watched) => (change.kind === 'edit' ? change.to : change.note);

function updateSaved({ disk, scope, inTurn }: Subreddit, update: (saved: Saved[]) => Saved[]) {
  return inTurn('saved', async () => {
    const stored = await disk.get<{ saved: Saved[] }>(`saved/${scope}`);
    const saved = update(stored?.saved ?? []);
    if (saved !== stored?.saved && (stored || saved.length)) await disk.set(`saved/${scope}`, { version: 1, saved });
    return saved;
  });
}

export async function watchSaved(
  subreddit: Subreddit,
  { jar }: Entry,
  { page, base, token }: Attempt,
  changes: WikiChange[],
) {
  if (isArchive(page)) return;
  await updateSaved(subreddit, (saved) => {
    const byKey = new Map(saved.map((record) => [keyOf(resultOf(record.change)), record]));
    for (const change of changes) {
      if (change.kind !== 'add' && change.kind !== 'edit' && change.kind !== 'remove') continue;
      byKey.delete(keyOf(change.note));
      if (change.kind !== 'remove')
        byKey.set(keyOf(resultOf(change)), { change, page, base, token, jar, at: Date.now() });
    }
    return [...byKey.values()];
  });
}

function shows(state: State, change: Watched): boolean {
  const note = resultOf(change);
  const isIt = (other: Note) =>
    identityOf(other) === identityOf(note) && (change.kind === 'add' || other.type === note.type);
  return !(state instanceof PageError) && notesOf(state, note.user).some(isIt);
}

/** Null when the reason does not tell. */
function deliberateByReason(reason: string, note: Note): boolean | null {
  if (isOurs(reason)) return !reason.includes(RESTORE_REASON);
  if (/^\W*(create|add|revert)/i.test(reason)) return false;
  if (/\bprun/i.test(reason)) return true;
  const [, named] = /(?:\buser |\bu\/)([\w-]+)/i.exec(reason) ?? [];
  if (!named || !/delete|remove|edit|update|archive/i.test(reason)) return null;
  const [, milliseconds] = /\bnote (\d{13})\b/.exec(reason) ?? [];
  return (
    named.toLowerCase() === note.user.toLowerCase() && (!milliseconds || Math.floor(+milliseconds / 1000) === note.time)
  );
}

/** Finds the revision that dropped the note. Null when the history does not show one yet. */
async function wasOverwritten(record: Saved, revisions: Revision[], stateAt: (revision: Revision) => Promise<State>) {
  const at = (index: number) => stateAt(revisions[index] as Revision);
  const ours = revisions.findIndex(({ reason }) => reason.includes(record.token));
  // Without our write in it, this is the history of a split shard's successor, which starts blank.
  let present = ours < 0 ? 1 : ours;
  let absent = revisions.length - 1;
  if (absent <= present || shows(await at(absent), record.change)) return null;
  while (absent - present > 1) {
    const middle = (present + absent) >> 1;
    if (shows(await at(middle), record.change)) present = middle;
    else absent = middle;
  }
  const [before, after] = [await at(present), await at(absent)];
  if (after instanceof PageError || before instanceof PageError) return true;
  const deliberate = deliberateByReason(revisions[absent]?.reason ?? '', resultOf(record.change));
  if (deliberate !== null) return !deliberate;
  // A tool that saved over us did so to add something; somebody deleting our note adds nothing.
  return diffNotes(allNotes(before), allNotes(after)).some(({ kind }) => kind === 'add');
}

/**
 * Queues, for the moderator to put back or discard, each recent note that an overwrite erased.
 * Returns whether every missing note was accounted for.
 */
export async function findVanished(subreddit: Subreddit, shelf: Shelf): Promise<boolean> {
  const isRecent = ({ at }: Saved) => Date.now() - at < WATCHED_MS;
  const saved = await updateSaved(subreddit, (all) => (all.every(isRecent) ? all : all.filter(isRecent)));
  const states = saved.length ? allPages(shelf).map(open) : [];
  if (states.some((state) => state instanceof PageError)) return false;
  let undecided = 0;
  const missing = saved.filter(({ change }) => !states.some((state) => shows(state, change)));
  const { wiki } = subreddit.pages;

  for (const token of new Set(missing.map((record) => record.token))) {
    const histories = createMemo<Revision[]>();
    const statesById = createMemo<State>();
    const closed = new Set<string>();
    const lost: Saved[] = [];
    for (const record of missing.filter((other) => other.token === token)) {
      const page = shelf.layout.livePageFor(record.change.note.user);
      const revisions = await histories(page, async () => (await wiki.revisionsSince(page, record.base)).reverse());
      const verdict = await wasOverwritten(record, revisions, ({ id }) =>
        statesById(id, async () => tryDecode(page, await wiki.textAt(page, id))),
      );
      if (verdict === null) undecided++;
      else closed.add(keyOf(resultOf(record.change)));
      if (verdict) lost.push(record);
    }
    if (lost[0]) {
      // An edit whose note is gone altogether comes back as that note.
      const changes = lost.map(
        ({ change }): NoteChange =>
          states.some((state) => shows(state, { kind: 'add', note: change.note }))
            ? change
            : { kind: 'add', note: resultOf(change) },
      );
      const { account, name } = subreddit;
      const id = `lost-${token}-${crypto.randomUUID()}`;
      await subreddit.outbox.add({
        id,
        account: account.name,
        jar: lost[0].jar,
        subreddit: name,
        changes,
        problem: problem('overwritten'),
      });
    }
    await updateSaved(subreddit, (all) =>
      all.filter((record) => record.token !== token || !closed.has(keyOf(resultOf(record.change)))),
    );
  }
  return !undecided;
}
