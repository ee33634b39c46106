// Reddit's own mod notes, in the shape of usernotes.
import { decodeEntities, storedAs } from '../codec/entities';
import { linkToFullname } from '../codec/links';
import type { NativeChange, ShownNote } from '../messages';
import { fail } from '../problems';
import { isRedditError } from '../reddit/errors';
import { createModNote, deleteModNote, latestModNotes, listModNotes, type ModNote } from '../reddit/mod-notes';
import { waitOutLateWrite } from './saving/attempts';
import { type Entry, isNative } from './saving/outbox';
import type { Subreddit } from './subreddit';

const LIST_MAX_AGE_MS = 10_000;
const LATEST_MAX_AGE_MS = 5 * 60_000;

type Kept = Map<string, { at: number; notes: ModNote[] }>;

function show({ id, user, text, time, moderator, label, fullname }: ModNote): ShownNote {
  const post = fullname?.startsWith('t3_') ? `l,${fullname.slice(3)}` : null;
  // A comment's id alone makes no permalink, but this listing shows the comment.
  const link = post ?? (fullname && `https://old.reddit.com/api/info?id=${encodeURIComponent(fullname)}`);
  return { nativeId: id, user, text: storedAs(text), time, moderator, type: label, link };
}

function dropOlderThan(kept: Kept, maxAge: number) {
  for (const [user, { at }] of kept) if (Date.now() - at > maxAge) kept.delete(user);
}

const squeeze = (text: string) => text.replace(/\s+/g, ' ').trim();

export class NativeNotes {
  private readonly lists: Kept = new Map();
  private readonly latest: Kept = new Map();

  constructor(private readonly subreddit: Subreddit) {}

  async of(user: string): Promise<ShownNote[]> {
    dropOlderThan(this.lists, LIST_MAX_AGE_MS);
    return this.withUnsent(user, this.lists.get(user.toLowerCase())?.notes ?? (await this.fetch(user)));
  }

  /** For badges: each user's newest note, looked up in batches. */
  newestOf(users: string[]): Promise<ShownNote[][]> {
    return this.subreddit.inTurn('native', async () => {
      dropOlderThan(this.latest, LATEST_MAX_AGE_MS);
      const unknown = users.filter((user) => !this.latest.has(user.toLowerCase()));
      const { account, name } = this.subreddit;
      const found = unknown.length ? await latestModNotes(account.session, name, unknown) : [];
      for (const [i, user] of unknown.entries()) {
        this.latest.set(user.toLowerCase(), { at: Date.now(), notes: found[i] ? [found[i]] : [] });
      }
      return users.map((user) => this.withUnsent(user, this.latest.get(user.toLowerCase())?.notes ?? []));
    });
  }

  async send(entry: Entry) {
    const change = entry.changes[0] as NativeChange;
    const { account, name, outbox } = this.subreddit;
    const { user, type, link } = change.note;
    try {
      const existing = await this.fetch(user);
      if (change.kind === 'native-remove') {
        if (existing.some(({ id }) => id === change.id)) await deleteModNote(account.session, name, user, change.id);
      } else {
        const text = decodeEntities(change.note.text);
        const isOurs = (note: ModNote) =>
          entry.posted?.earlierIds.includes(note.id) === false &&
          note.moderator === account.name &&
          squeeze(note.text) === squeeze(text);
        if (!existing.some(isOurs)) {
          // This API has no `previous`: a retry can only recognise the note that an earlier try made.
          if (entry.posted) waitOutLateWrite(entry.posted.at);
          const earlierIds = entry.posted?.earlierIds ?? existing.map(({ id }) => id);
          await outbox.save(entry, { posted: { at: Date.now(), earlierIds } });
          await createModNote(account.session, name, { user, text, label: type, fullname: linkToFullname(link) });
        }
      }
    } catch (error) {
      if (isRedditError(error, 'no-permission')) fail('refused', 'its mod notes need the “Manage Users” permission');
      throw error;
    }
    this.lists.delete(user.toLowerCase());
    this.latest.delete(user.toLowerCase());
    await outbox.remove(entry);
  }

  private async fetch(user: string) {
    const notes = await listModNotes(this.subreddit.account.session, this.subreddit.name, user);
    for (const kept of [this.lists, this.latest]) kept.set(user.toLowerCase(), { at: Date.now(), notes });
    return notes;
  }

  private withUnsent(user: string, notes: ModNote[]): ShownNote[] {
    let shown = notes.map(show);
    for (const { id, problem, changes } of this.subreddit.unsent().filter(isNative)) {
      const change = changes[0] as NativeChange;
      if (change.note.user.toLowerCase() !== user.toLowerCase()) continue;
      if (change.kind === 'native-remove') shown = shown.filter(({ nativeId }) => nativeId !== change.id);
      if (change.kind === 'native-add' || problem)
        shown.unshift({ ...change.note, nativeId: '', waiting: { id, problem } });
    }
    return shown;
  }
}
