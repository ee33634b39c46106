import { readListing } from './listing';
import type { Api } from './session';

/** The address of a comment in its thread; null where Reddit does not know it. */
export async function threadOf(api: Api, comment: string): Promise<string | null> {
  const { items } = await readListing<{ data: { link_id?: string } }>(api, '/api/info', 1, null, { id: comment });
  const post = /^t3_(\w+)$/.exec(items[0]?.data.link_id ?? '')?.[1];
  return post ? `https://www.reddit.com/comments/${post}/_/${comment.slice(3)}?context=3` : null;
}

/** Tells nobody, and does no harm when sent twice. Without `spam`, Reddit would take it for spam. */
export async function removeThing(api: Api, fullname: string) {
  await api.call('/api/remove', { method: 'POST', form: { id: fullname, spam: 'false' } });
}
