import type { Subreddit } from '../subreddit';
import type { Page } from '../wiki/pages';
import { blankOf } from './render';

/** A new page is public until it is locked, so it starts without notes. */
export const createBlank = (subreddit: Subreddit, page: Page) =>
  subreddit.pages.write(page, blankOf(page.name), 'create an empty page');

/** Asked before every write, since anybody with the permission can open a page up. */
export async function ensurePrivate(subreddit: Subreddit, page: Page) {
  const wasOpen = await subreddit.pages.wiki.lock(page.name);
  if (wasOpen && page.text !== blankOf(page.name)) await subreddit.setWasPublic(true);
}

/** One page a round, and the shard first: a manifest may only list a shard that exists. */
export async function createFirstShard(subreddit: Subreddit, manifest: Page, shard: Page) {
  if (shard.text === null) return createBlank(subreddit, shard);
  await createBlank(subreddit, manifest);
  await ensurePrivate(subreddit, await subreddit.pages.read(manifest.name, Date.now()));
}
