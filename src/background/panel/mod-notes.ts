// Sends the outbox's changes to Reddit's own mod notes. That API has no `previous`, so a second try looks first.
import { copyText } from '../../codec/copies';
import { decodeEntities } from '../../codec/entities';
import { labelFor } from '../../codec/labels';
import { linkToFullname } from '../../codec/links';
import type { Note } from '../../codec/note';
import type { NativeChange } from '../../messages';
import { fail, ProblemError } from '../../problems';
import { isWithin } from '../../reddit/budget';
import { isRedditError, RedditError } from '../../reddit/errors';
import { createModNote, deleteModNote, listModNotes, type ModNote } from '../../reddit/mod-notes';
import type { Api } from '../../reddit/session';
import { explain } from '../failure';
import { loadState } from '../reading';
import { type Entry, unfinished } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { factsOf, notesFor } from '../views';
import { whyNoCopies } from './copies';
import { planFor } from './copy-plan';
import { keepModNotes } from './records';
import { forgetNewest } from './shown-mod-notes';
import { hasAccess } from './team';
import { asShown } from './user-record';

const PERMISSION = 'its mod notes need the “Manage Users” permission';
/** A request whose connection dropped may still arrive. */
const LATE_MS = 10_000;
/** A copy looks whether the wiki's change has been saved, less often the longer it has waited. */
const LOOK_AGAIN_MS = { least: 2000, most: 120_000 };

const squeeze = (text: string) => text.replace(/\s+/g, ' ').trim();

/** One entry's turn at Reddit's notes on one user, which are listed at most once. */
class Visit {
  private notes?: ModNote[];

  constructor(
    readonly subreddit: Subreddit,
    readonly outbox: Outbox,
    readonly entry: Entry,
    private readonly api: Api,
    readonly user: string,
  ) {}

  async list() {
    if (this.notes) return this.notes;
    const notes = await listModNotes(this.api, this.subreddit.name, this.user);
    this.notes = notes;
    await keepModNotes(this.subreddit, this.user, () => notes);
    return notes;
  }

  async create({ link }: Note, text: string, label: string | null) {
    const { subreddit, outbox, entry, user } = this;
    const { posted } = entry;
    if (posted && isWithin(posted.at, LATE_MS))
      throw new RedditError('unavailable', 'an earlier try may still arrive', posted.at + LATE_MS);
    const earlierIds = posted?.earlierIds ?? this.notes?.map(({ id }) => id) ?? [];
    await outbox.save(entry, { posted: { at: Date.now(), earlierIds } });
    if (!outbox.find(entry.id)) return;
    try {
      const created = await createModNote(this.api, subreddit.name, {
        user,
        text,
        label,
        fullname: linkToFullname(link),
      });
      await this.keep((notes) => [created, ...notes.filter(({ id }) => id !== created.id)]);
    } catch (error) {
      // It was certainly not made, so the next try need not pay for a look.
      if (isRedditError(error, 'rate-limited')) await outbox.save(entry, { posted });
      throw error;
    }
  }

  async delete(id: string) {
    await deleteModNote(this.api, this.subreddit.name, this.user, id);
    await this.keep((notes) => notes.filter((note) => note.id !== id));
  }

  private async keep(change: (notes: ModNote[]) => ModNote[]) {
    this.notes &&= change(this.notes);
    forgetNewest(this.subreddit, this.user);
    await keepModNotes(this.subreddit, this.user, change);
  }
}

async function addNote(visit: Visit, note: Note, restores?: string) {
  const { subreddit, entry } = visit;
  const text = restores ? copyText(note, subreddit.account, subreddit.now()) : decodeEntities(note.text);
  const isFromEarlierTry = (other: ModNote) =>
    entry.posted?.earlierIds.includes(other.id) === false &&
    other.moderator === subreddit.account &&
    squeeze(other.text) === squeeze(text);
  const isThere = (await visit.list()).some((other) => other.id === restores || isFromEarlierTry(other));
  if (!isThere) await visit.create(note, text, note.type);
}

async function usernotesOn({ subreddit, outbox, user }: Visit) {
  const known = await loadState(subreddit, outbox, { level: 'badges', users: [user] }, 'extra');
  const { isUnread, problem } = factsOf(known, [user]);
  // An empty list would pass for notes that have been deleted.
  if (isUnread) throw problem ? new ProblemError(problem) : new RedditError('unavailable', 'the notes are unread');
  return notesFor(known, [user])[0] ?? [];
}

/** The new copy is made and confirmed before the old one goes, so that a failure leaves two and never none. */
async function updateCopy(visit: Visit, change: NativeChange) {
  const { subreddit, entry } = visit;
  const wiki = await usernotesOn(visit);
  const onReddit = change.copy?.isNew && !entry.posted ? [] : await visit.list();
  const { create, stale } = planFor(change, wiki, onReddit.map(asShown));
  if (create) {
    const refusal = await whyNoCopies(subreddit);
    if (refusal) throw new ProblemError({ kind: 'refused', message: refusal });
    await visit.create(create, copyText(create, subreddit.account, subreddit.now()), labelFor(create.type));
    if (!visit.outbox.find(entry.id)) return;
  }
  for (const { nativeId } of stale) if (nativeId) await visit.delete(nativeId);
}

async function sendChange(visit: Visit, change: NativeChange) {
  if (change.copy) return updateCopy(visit, change);
  if (change.kind === 'native-add') return addNote(visit, change.note, change.restores);
  if ((await visit.list()).some(({ id }) => id === change.id)) await visit.delete(change.id);
}

/** Of many copies, one that Reddit refuses, as for a deleted account, does not hold up the rest. */
async function sendAll(subreddit: Subreddit, outbox: Outbox, entry: Entry, api: Api) {
  const visits = new Map<string, Visit>();
  for (const [index, change] of unfinished(entry) as [number, NativeChange][]) {
    if (!outbox.find(entry.id)) return;
    const { user } = change.note;
    const visit = visits.get(user.toLowerCase()) ?? new Visit(subreddit, outbox, entry, api, user);
    visits.set(user.toLowerCase(), visit);
    let stage: 'done' | 'missed' = 'done';
    try {
      await sendChange(visit, change);
    } catch (error) {
      if (entry.kind !== 'bulk' || !isRedditError(error, 'refused', 'not-found')) throw error;
      stage = 'missed';
    }
    if (entry.kind !== 'bulk') return outbox.remove(entry);
    await outbox.save(entry, {
      progress: entry.progress.with(index, { stage }),
      posted: undefined,
      problem: undefined,
    });
  }
  await outbox.finish(entry);
}

/** Waiting is no problem of the entry's. One that had a problem would be tried again with every other in its queue. */
const waitUntil = (outbox: Outbox, entry: Entry, dueAt: number) => outbox.save(entry, { dueAt, problem: undefined });

export async function sendModNote(subreddit: Subreddit, outbox: Outbox, entry: Entry) {
  const { copy } = entry.changes[0] as NativeChange;
  if (copy?.after && outbox.find(copy.after)) {
    const waited = Date.now() - (copy.since ?? 0);
    const pause = Math.min(Math.max(waited, LOOK_AGAIN_MS.least), LOOK_AGAIN_MS.most);
    return waitUntil(outbox, entry, Date.now() + pause);
  }
  if (!hasAccess(subreddit)) fail('refused', PERMISSION);
  try {
    await sendAll(subreddit, outbox, entry, subreddit.api(copy ? 'extra' : 'save'));
  } catch (error) {
    if (isRedditError(error, 'no-permission')) fail('refused', PERMISSION);
    // Thrown, this would put off the whole queue, with the notes that are kept only on Reddit.
    const retryAt = copy && isRedditError(error, 'rate-limited') && error.retryAt;
    if (!retryAt) throw error;
    await (entry.kind === 'bulk' ? outbox.postpone(entry, explain(error)) : waitUntil(outbox, entry, retryAt));
  }
}
