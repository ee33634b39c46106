// A profile belongs to no subreddit, so its badge shows one that has notes on the user.
import { ask } from '../messages';
import { whenShown } from '../ui/shown';

let last: { user: string; subreddit: Promise<string | undefined> } | undefined;

async function choose(user: string, isWanted: (subreddit: string) => boolean) {
  await whenShown();
  const { subreddits, withoutWiki } = await ask('account', { fresh: false });
  const usable = subreddits.filter((name) => isWanted(name) && !withoutWiki.includes(name));
  const { noted, kept } = await ask('whereNoted', { user, mayRead: usable });
  // One with a kept copy costs no request.
  return [...noted, ...kept, ...usable].find((name) => usable.includes(name));
}

/** Undefined for somebody who is signed out, or moderates nothing. The answer is kept until `forgetProfile`. */
export function subredditFor(user: string, isWanted: (subreddit: string) => boolean) {
  if (last?.user !== user) last = { user, subreddit: choose(user, isWanted).catch(() => undefined) };
  return last.subreddit;
}

export function forgetProfile() {
  last = undefined;
}
