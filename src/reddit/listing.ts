import { RedditError } from './errors';
import type { Session } from './session';

export const unexpectedReply = () => new RedditError('unavailable', 'an unexpected reply');

export async function readListing<T>(session: Session, path: string, limit: number, after?: string | null) {
  const query = { limit: String(limit), ...(after && { after }) };
  const { data } = await session.call<{ data?: { children?: T[]; after?: string | null } }>(path, { query });
  if (!Array.isArray(data?.children)) throw unexpectedReply();
  return { items: data.children, after: data.after ?? null };
}
