import { isRedditError, RedditError } from './errors';
import { readListing, unexpectedReply } from './listing';
import type { Session } from './session';

export interface Revision {
  id: string;
  time: number;
  author: string | null;
  reason: string;
}

interface RawRevision {
  id: string;
  timestamp: number;
  reason: string | null;
  author: { data?: { name?: string } } | null;
}

const MODERATORS_ONLY = 2;

/** One subreddit's wiki. */
export class Wiki {
  constructor(
    private readonly session: () => Session,
    private readonly subreddit: string,
  ) {}

  private path(rest: string) {
    return `/r/${encodeURIComponent(this.subreddit)}/${rest}`;
  }

  /** Null only when Reddit says in so many words that the page has not been created. */
  async read(page: string, revision?: string): Promise<{ text: string; revision: string } | null> {
    type Reply = { data?: { content_md?: string; revision_id?: string } };
    let reply: Reply;
    try {
      reply = await this.session().call<Reply>(this.path(`wiki/${page}`), { query: revision ? { v: revision } : {} });
    } catch (error) {
      if (!isRedditError(error, 'not-found')) throw error;
      if (error.message === 'PAGE_NOT_CREATED') return null;
      throw new RedditError(error.message === 'PAGE_NOT_FOUND' ? 'no-permission' : 'unavailable', error.message);
    }
    const text = reply.data?.content_md;
    if (typeof text !== 'string') throw unexpectedReply();
    const id = revision ?? reply.data?.revision_id;
    if (id) return { text, revision: id };
    // Without an id in the reply, only asking by id ties the text to a revision.
    const [latest] = (await this.revisions(page, 1)).items;
    if (!latest) throw unexpectedReply();
    return this.read(page, latest.id);
  }

  async textAt(page: string, revision: string): Promise<string> {
    const found = await this.read(page, revision);
    if (!found) throw unexpectedReply();
    return found.text;
  }

  /** Newest first. */
  async revisions(
    page: string,
    limit: number,
    after?: string | null,
  ): Promise<{ items: Revision[]; after: string | null }> {
    try {
      const listing = await readListing<RawRevision>(this.session(), this.path(`wiki/revisions/${page}`), limit, after);
      const items = listing.items.map(({ id, timestamp, reason, author }) => ({
        id,
        time: timestamp,
        author: author?.data?.name ?? null,
        reason: reason ?? '',
      }));
      return { items, after: listing.after };
    } catch (error) {
      if (isRedditError(error, 'not-found')) return { items: [], after: null };
      throw error;
    }
  }

  /** The revisions newer than `id`, newest first. */
  async revisionsSince(page: string, id: string): Promise<Revision[]> {
    const found: Revision[] = [];
    let after: string | null = null;
    do {
      const listing = await this.revisions(page, 100, after);
      const end = listing.items.findIndex((revision) => revision.id === id);
      if (end >= 0) return [...found, ...listing.items.slice(0, end)];
      found.push(...listing.items);
      after = listing.after;
    } while (after);
    return found;
  }

  /** `previous` is the revision that the text is based on, or '' when no page is expected. */
  async write(page: string, content: string, previous: string, reason: string) {
    await this.session().call(this.path('api/wiki/edit'), {
      method: 'POST',
      form: { page, content, previous, reason },
    });
  }

  /** Makes sure that only moderators can read the page. Returns whether it had been open. */
  async lock(page: string): Promise<boolean> {
    type Reply = { data?: { permlevel?: number; listed?: boolean } };
    const path = this.path(`wiki/settings/${page}`);
    const { data } = await this.session()
      .call<Reply>(path)
      .catch((error) => {
        // A page that has just been created may not show yet.
        throw isRedditError(error, 'not-found') ? unexpectedReply() : error;
      });
    if (!data) throw unexpectedReply();
    if (data.permlevel === MODERATORS_ONLY) return false;
    const form = { permlevel: String(MODERATORS_ONLY), listed: String(data.listed ?? true) };
    const reply = await this.session().call<Reply>(path, { method: 'POST', form });
    const settings = reply.data ?? (await this.session().call<Reply>(path)).data;
    if (settings?.permlevel !== MODERATORS_ONLY)
      throw new RedditError('refused', 'the page could not be made moderator-only');
    return true;
  }
}
