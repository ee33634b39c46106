import { isRedditError, RedditError, unexpectedReply } from './errors';
import { type Listing, readListing } from './listing';
import type { Api } from './session';

export interface Revision {
  id: string;
  page: string;
  /** By Reddit's clock, in seconds. */
  time: number;
  author: string | null;
  reason: string;
}

/** A page can exist without a revision; `revision` is then ''. */
export type Content = { text: string; revision: string; time: number };

type RawRevision = {
  id: string;
  page?: string;
  timestamp: number;
  reason: string | null;
  author: { data?: { name?: string } } | null;
};

const MODERATORS_ONLY = 2;
const ESCAPED = { quot: '"', lt: '<', gt: '>', amp: '&' };

/** The newer page that came with a conflict. Reddit may have escaped it, so a text that could be either is left out. */
export function conflictingPage({ newer }: RedditError): Omit<Content, 'time'> | undefined {
  if (!newer?.text.includes('&')) return newer;
  // A page of JSON cannot begin so, unless it was escaped.
  if (!newer.text.startsWith('{&quot;')) return undefined;
  const text = newer.text.replace(/&(quot|lt|gt|amp);/g, (_, name: keyof typeof ESCAPED) => ESCAPED[name]);
  return text.includes('&') ? undefined : { ...newer, text };
}

/** One subreddit's wiki. */
export class Wiki {
  constructor(
    private readonly api: Api,
    private readonly subreddit: string,
  ) {}

  private path(rest: string) {
    return `/r/${encodeURIComponent(this.subreddit)}/${rest}`;
  }

  /** Null only when Reddit says in so many words that the page has not been created. */
  async read(page: string, revision?: string): Promise<Content | null> {
    type Reply = { data?: { content_md?: string; revision_id?: string; revision_date?: number } };
    let reply: Reply;
    try {
      reply = await this.api.call<Reply>(this.path(`wiki/${page}`), { query: revision ? { v: revision } : {} });
    } catch (error) {
      if (!isRedditError(error, 'not-found')) throw error;
      if (error.message === 'PAGE_NOT_CREATED' && !revision) return null;
      throw new RedditError(error.message === 'PAGE_NOT_FOUND' ? 'no-permission' : 'unavailable', error.message);
    }
    const { content_md: text, revision_id: given, revision_date: time = 0 } = reply.data ?? {};
    if (typeof text !== 'string') throw unexpectedReply();
    const id = revision ?? given;
    if (id) return { text, revision: id, time };
    // Without an id in the reply, only asking by id ties the text to a revision.
    const [latest] = (await this.revisions(page, 1)).items;
    if (latest) return this.read(page, latest.id);
    if (text) throw unexpectedReply();
    return { text, revision: '', time: 0 };
  }

  private async list(path: string, page: string, limit: number, after?: string | null): Promise<Listing<Revision>> {
    const listing = await readListing<RawRevision>(this.api, this.path(path), limit, after);
    const items = listing.items.map((raw) => ({
      id: raw.id,
      page: page || (raw.page ?? ''),
      time: raw.timestamp,
      author: raw.author?.data?.name ?? null,
      reason: raw.reason ?? '',
    }));
    return { items, after: listing.after };
  }

  /** Newest first. */
  revisions(page: string, limit: number, after?: string | null): Promise<Listing<Revision>> {
    return this.list(`wiki/revisions/${page}`, page, limit, after).catch((error) => {
      if (isRedditError(error, 'not-found')) return { items: [], after: null };
      throw error;
    });
  }

  /** The last week's revisions of every page, newest first. Null where Reddit has no such listing. */
  async recentRevisions(): Promise<Listing<Revision> | null> {
    try {
      const listing = await this.list('wiki/revisions', '', 100);
      return listing.items.every(({ page }) => page) ? listing : null;
    } catch (error) {
      const isOdd = isRedditError(error, 'unavailable') && /unexpected reply|HTTP 404/.test(error.message);
      if (isOdd || isRedditError(error, 'not-found', 'refused', 'no-permission', 'wrong-way')) return null;
      throw error;
    }
  }

  /** `previous` is the revision that the text is based on, or '' when none is expected. */
  async write(page: string, content: string, previous: string, reason: string) {
    await this.api.call(this.path('api/wiki/edit'), { method: 'POST', form: { page, content, previous, reason } });
  }

  /** Makes sure that only moderators can read the page. Returns whether it had been open. */
  async lock(page: string, isNew = false): Promise<boolean> {
    type Reply = { data?: { permlevel?: number; listed?: boolean } };
    const settings = (form?: Record<string, string>) =>
      this.api.call<Reply>(this.path(`wiki/settings/${page}`), form && { method: 'POST', form });
    const { data } = isNew ? { data: {} as NonNullable<Reply['data']> } : await settings();
    if (!data) throw unexpectedReply();
    if (data.permlevel === MODERATORS_ONLY) return false;
    const reply = await settings({ permlevel: String(MODERATORS_ONLY), listed: String(data.listed ?? true) });
    if ((reply.data ?? (await settings()).data)?.permlevel !== MODERATORS_ONLY) {
      throw new RedditError('refused', 'the page could not be made moderator-only');
    }
    return true;
  }
}
