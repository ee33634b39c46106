// How up to date each subreddit's kept pages are, by what the listings and the mod log have said.
import { concernsUs, layoutOf, type Snapshot, USERNOTES } from '../../codec/wiki/layout';
import type { WikiEdit, WikiLog } from '../../reddit/mod-log';
import type { Subreddit } from '../subreddit';
import { joinNews, type News, newsIn } from './news';

export interface Freshness {
  /** The time of the listing that `listed` was worked out from. */
  listedAt: number;
  /** Changes in that listing that the kept pages lack. */
  listed?: News;
  /** Changes that only the mod log has shown so far. */
  logged?: News;
  /** Every change up to this time is in the kept pages, or among those two. */
  heardAt: number;
  /** The requests that it takes to save a batch of notes there. */
  saveCost: number;
}

export const UNREAD: Freshness = { listedAt: 0, heardAt: 0, saveCost: 2 };

/** Reddit's clock counts as ours unless it is further out than this. */
export const CLOCK_SLACK_MS = 60_000;
/** A batch of notes seldom reaches more. */
const MOST_SHARDS = 8;

export const newsOf = ({ listed, logged }: Freshness) => joinNews([listed, logged]);

/** A write for each page, and the listing that confirms them. */
function saveCostOf(kept: Snapshot) {
  const { hasMirror, homes } = layoutOf(kept);
  return Math.min(homes.length, MOST_SHARDS) + (hasMirror ? 2 : 1);
}

/** Takes in the latest listing, whoever asked for it: the one that confirms a save serves as a poll. */
export async function afterListing(subreddit: Subreddit, before: Freshness): Promise<Freshness> {
  const kept = await subreddit.pages.load({ level: 'all' });
  const listedAt = await subreddit.pages.listedAt();
  // Without a listing of the whole wiki every page is always in doubt, which is no news.
  const mayHaveGap = (listedAt !== before.listedAt || before.listed) && !subreddit.pages.lacksListing();
  const news: News[] = [];
  for (const page of kept.values()) {
    const revisions = await subreddit.pages.unread(page.name);
    if (revisions) news.push(...revisions.map((revision) => newsIn(revision, subreddit.now())));
    else if (mayHaveGap) news.push({ since: newsOf(before)?.since ?? (before.heardAt || page.storedAt), users: null });
  }
  const isLogNewer = before.heardAt > listedAt && before.heardAt <= Date.now();
  return {
    listedAt,
    listed: joinNews(news),
    logged: isLogNewer ? before.logged : undefined,
    heardAt: isLogNewer ? before.heardAt : listedAt,
    saveCost: saveCostOf(kept),
  };
}

/** The log gives no revision ids, so an entry is matched with the listing by its time and reason. */
function isListed({ pages }: Subreddit, { page = USERNOTES, time, reason }: WikiEdit) {
  const latest = pages.listed.latest[page];
  if (!latest || time < latest.time - 1) return true;
  if (time > latest.time + 1) return false;
  const revisions = pages.listed.recent.filter((revision) => revision.page === page);
  return !revisions.length || revisions.some((revision) => revision.reason === reason);
}

export function afterLog(subreddit: Subreddit, before: Freshness, { edits, hasMore }: WikiLog): Freshness {
  const now = subreddit.now();
  const timeOf = ({ time }: WikiEdit) => Date.now() - (now - time) * 1000;
  const news = edits
    .filter((edit) => edit.subreddit.toLowerCase() === subreddit.name.toLowerCase())
    .filter((edit) => (!edit.page || concernsUs(edit.page)) && !isListed(subreddit, edit))
    .filter((edit) => timeOf(edit) > before.listedAt - CLOCK_SLACK_MS)
    .map((edit) => newsIn({ ...edit, page: edit.page ?? USERNOTES }, now));
  const oldest = edits.at(-1);
  if (hasMore && oldest && timeOf(oldest) > before.heardAt) news.push({ since: before.heardAt, users: null });
  return { ...before, logged: joinNews([before.logged, ...news]), heardAt: Date.now() };
}
