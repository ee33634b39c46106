import { isRedditError, unexpectedReply } from './errors';
import type { Api } from './session';

/** One of Reddit's own mod notes. */
export interface ModNote {
  id: string;
  user: string;
  text: string;
  time: number;
  moderator: string;
  label: string | null;
  /** The post (`t3_`) or comment (`t1_`) that it is about. */
  fullname: string | null;
}

/** Something that a moderator did to a user, or to their post or comment. */
export interface ModAction extends Pick<ModNote, 'id' | 'time' | 'moderator' | 'fullname'> {
  /** Such as `REMOVAL` or `BAN`. */
  type: string;
  /** Such as `removecomment` or `unbanuser`. */
  action: string;
  details: string;
  description: string;
}

/** Both lists are newest first. */
export interface UserRecord {
  notes: ModNote[];
  actions: ModAction[];
  /** There are older actions than these. */
  isPartial: boolean;
}

interface RawModNote {
  id: string;
  type: string;
  created_at: number;
  operator: string;
  user: string;
  user_note_data?: { note: string | null; label: string | null; reddit_id: string | null };
  mod_action_data?: Partial<Record<'action' | 'details' | 'description' | 'reddit_id', unknown>>;
}

const PATH = '/api/mod/notes';
export const PAGE_SIZE = 100;
// Reddit takes 500 pairs, but that many names make an address longer than servers accept.
const BATCH = 200;
const MOST_PAGES = 5;
/** Finding the name that spoils a batch takes two requests for each halving. */
const MOST_RETRIES = 16;
/** Finding the note behind a summary costs a request for each user. */
const SUMMARIES_LOOKED_BEHIND = 3;

/** Reddit's AI writes summaries among the notes. */
const isByModerator = (raw: RawModNote) => raw.type === 'NOTE' && raw.user_note_data?.label !== 'USER_SUMMARY';

const readNote = (raw: RawModNote): ModNote => ({
  id: raw.id,
  user: raw.user,
  text: raw.user_note_data?.note ?? '',
  time: Math.floor(raw.created_at),
  moderator: raw.operator,
  label: raw.user_note_data?.label ?? null,
  fullname: raw.user_note_data?.reddit_id ?? null,
});

function readAction({ id, type, created_at, operator, mod_action_data: data }: RawModNote): ModAction {
  const text = (value: unknown) => (typeof value === 'string' ? value : '');
  return {
    id,
    type,
    time: Math.floor(created_at),
    moderator: operator,
    action: text(data?.action),
    details: text(data?.details),
    description: text(data?.description),
    fullname: text(data?.reddit_id) || null,
  };
}

async function readPage(api: Api, query: Record<string, string>) {
  type Reply = { mod_notes?: RawModNote[]; end_cursor?: string; has_next_page?: boolean };
  const reply = await api.call<Reply>(PATH, { query: { ...query, limit: String(PAGE_SIZE) }, needsToken: true });
  if (!reply.mod_notes) throw unexpectedReply();
  return { entries: reply.mod_notes, next: reply.has_next_page ? reply.end_cursor : undefined };
}

export async function listModNotes(api: Api, subreddit: string, user: string): Promise<ModNote[]> {
  const notes: ModNote[] = [];
  let before: string | undefined;
  for (let page = 0; page < MOST_PAGES; page++) {
    const { entries, next } = await readPage(api, { subreddit, user, filter: 'NOTE', ...(before && { before }) });
    notes.push(...entries.filter(isByModerator).map(readNote));
    if (!next) break;
    before = next;
  }
  return notes;
}

/** The newest actions and every note: one request, and more only where actions may have crowded notes out. */
export async function readRecord(api: Api, subreddit: string, user: string): Promise<UserRecord> {
  const { entries, next } = await readPage(api, { subreddit, user, filter: 'ALL' });
  return {
    notes: next ? await listModNotes(api, subreddit, user) : entries.filter(isByModerator).map(readNote),
    actions: entries.filter(({ type }) => type !== 'NOTE').map(readAction),
    isPartial: Boolean(next),
  };
}

/** A user's latest note; 'unknown' where Reddit gave something else in its place, or was not asked. */
export type Latest = ModNote | 'none' | 'unknown';

/** What Reddit has last recorded of each user; undefined where it refuses the batch. */
async function readRecent(api: Api, subreddit: string, users: string[]) {
  type Reply = { mod_notes?: (RawModNote | null)[] };
  const query = { subreddits: users.map(() => subreddit).join(), users: users.join() };
  try {
    const reply = await api.call<Reply>(`${PATH}/recent`, { query, needsToken: true });
    if (!reply.mod_notes) throw unexpectedReply();
    return reply.mod_notes;
  } catch (error) {
    if (isRedditError(error, 'refused')) return undefined;
    throw error;
  }
}

/** One bad name fails a whole batch, so that is halved. Users who are not in the result were not reached. */
async function readInBatches(api: Api, subreddit: string, users: string[]) {
  const found = new Map<string, RawModNote | null | undefined>();
  const count = Math.ceil(users.length / BATCH);
  const batches = Array.from({ length: count }, (_, i) => users.slice(i * BATCH, (i + 1) * BATCH));
  for (let requests = 0; requests < count + MOST_RETRIES; requests++) {
    const batch = batches.shift();
    if (!batch) break;
    const entries = await readRecent(api, subreddit, batch);
    const half = batch.length >> 1;
    if (entries) for (const [i, user] of batch.entries()) found.set(user, entries[i]);
    else if (half) batches.push(batch.slice(0, half), batch.slice(half));
  }
  return found;
}

/** For each user, in order. */
export async function latestModNotes(api: Api, subreddit: string, users: string[]): Promise<Latest[]> {
  const found = await readInBatches(api, subreddit, users);
  let lookUps = SUMMARIES_LOOKED_BEHIND;
  async function latestOf(user: string): Promise<Latest> {
    const raw = found.get(user);
    if (raw === null) return 'none';
    if (raw?.type !== 'NOTE') return 'unknown';
    if (isByModerator(raw)) return readNote(raw);
    if (lookUps === 0) return 'unknown';
    lookUps--;
    const [newest] = await listModNotes(api, subreddit, user);
    return newest ?? 'none';
  }
  return Promise.all(users.map(latestOf));
}

export type NewModNote = Pick<ModNote, 'user' | 'text' | 'label' | 'fullname'>;

/** Where Reddit refuses the link, because its post has gone or is in another subreddit, the note goes without it. */
export async function createModNote(api: Api, subreddit: string, note: NewModNote): Promise<ModNote> {
  const { user, text, label, fullname } = note;
  const form = { subreddit, user, note: text, ...(label && { label }), ...(fullname && { reddit_id: fullname }) };
  try {
    const { created } = await api.call<{ created?: RawModNote }>(PATH, { method: 'POST', form, needsToken: true });
    if (!created) throw unexpectedReply();
    return readNote(created);
  } catch (error) {
    const mayBeTheLink = fullname && isRedditError(error, 'refused') && error.code !== 'USER_DOESNT_EXIST';
    if (mayBeTheLink) return createModNote(api, subreddit, { ...note, fullname: null });
    throw error;
  }
}

export async function deleteModNote(api: Api, subreddit: string, user: string, id: string) {
  await api.call(PATH, { method: 'DELETE', query: { subreddit, user, note_id: id }, needsToken: true });
}
