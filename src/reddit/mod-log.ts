import { readListing } from './listing';
import type { Api } from './session';

export interface WikiEdit {
  subreddit: string;
  /** Undefined when the entry does not say. */
  page?: string;
  reason: string;
  time: number;
}

export interface WikiLog {
  /** Newest first. */
  edits: WikiEdit[];
  hasMore: boolean;
}

type Entry = { subreddit: string; created_utc: number; details?: string; description?: string };

const PAGE_EDITED = /^Page (\S+) edited/;

/** The newest wiki edits in all the subreddits that the account moderates. */
export async function wikiEdits(api: Api): Promise<WikiLog> {
  const { items, after } = await readListing<{ data: Entry }>(api, '/r/mod/about/log', 100, null, {
    type: 'wikirevise',
  });
  const edits = items.map(({ data: { subreddit, created_utc: time, details, description } }) => {
    // Reddit's documents disagree on which of the two fields is which.
    const fields = [details ?? '', description ?? ''];
    const page = fields.map((field) => PAGE_EDITED.exec(field)?.[1]).find(Boolean);
    return { subreddit, page, reason: fields.filter((field) => !PAGE_EDITED.test(field)).join(' '), time };
  });
  return { edits, hasMore: after !== null };
}
