import { isRedditError } from './errors';
import { unexpectedReply } from './listing';
import type { Session } from './session';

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

interface RawModNote {
  id: string;
  type: string;
  created_at: number;
  operator: string;
  user: string;
  user_note_data?: { note: string | null; label: string | null; reddit_id: string | null };
}

const PATH = '/api/mod/notes';
// Reddit takes 500 pairs, but that many names make an address longer than servers accept.
const BATCH = 200;

const readNote = (raw: RawModNote): ModNote => ({
  id: raw.id,
  user: raw.user,
  text: raw.user_note_data?.note ?? '',
  time: Math.floor(raw.created_at),
  moderator: raw.operator,
  label: raw.user_note_data?.label ?? null,
  fullname: raw.user_note_data?.reddit_id ?? null,
});

export async function listModNotes(session: Session, subreddit: string, user: string): Promise<ModNote[]> {
  type Reply = { mod_notes?: RawModNote[]; end_cursor?: string; has_next_page?: boolean };
  const notes: ModNote[] = [];
  let before: string | undefined;
  do {
    const query: Record<string, string> = { subreddit, user, filter: 'NOTE', limit: '100', ...(before && { before }) };
    const reply = await session.call<Reply>(PATH, { query, needsToken: true });
    if (!reply.mod_notes) throw unexpectedReply();
    notes.push(...reply.mod_notes.map(readNote));
    before = reply.has_next_page ? reply.end_cursor : undefined;
  } while (before);
  return notes;
}

/** Each user's latest note, in order. One bad name fails a whole batch, so that is halved. */
export async function latestModNotes(
  session: Session,
  subreddit: string,
  users: string[],
): Promise<(ModNote | null)[]> {
  if (users.length <= BATCH) {
    try {
      const query = { subreddits: users.map(() => subreddit).join(), users: users.join() };
      const reply = await session.call<{ mod_notes?: (RawModNote | null)[] }>(`${PATH}/recent`, {
        query,
        needsToken: true,
      });
      return users.map((_, i) => reply.mod_notes?.[i]).map((raw) => (raw?.type === 'NOTE' ? readNote(raw) : null));
    } catch (error) {
      if (!isRedditError(error, 'refused')) throw error;
      if (users.length === 1) return [null];
    }
  }
  const cut = Math.min(BATCH, users.length >> 1);
  return [
    ...(await latestModNotes(session, subreddit, users.slice(0, cut))),
    ...(await latestModNotes(session, subreddit, users.slice(cut))),
  ];
}

export async function createModNote(
  session: Session,
  subreddit: string,
  { user, text, label, fullname }: Pick<ModNote, 'user' | 'text' | 'label' | 'fullname'>,
) {
  const form = { subreddit, user, note: text, ...(label && { label }), ...(fullname && { reddit_id: fullname }) };
  const reply = await session.call<{ created?: RawModNote }>(PATH, { method: 'POST', form, needsToken: true });
  if (!reply.created) throw unexpectedReply();
}

export async function deleteModNote(session: Session, subreddit: string, user: string, id: string) {
  await session.call(PATH, { method: 'DELETE', query: { subreddit, user, note_id: id }, needsToken: true });
}
