import { useEffect, useState } from 'preact/hooks';
import { ask, type Input } from '../../messages';
import type { Problem } from '../../problems';
import { changeIn, useEachLoaded } from '../../ui/useLoaded';
import { type Collection, createLoader } from './collection';

const POLL_MS = 30_000;

export type Library = Map<string, { value?: Collection; problem?: Problem }>;

/** A failure shows in the next answer about that subreddit. */
const refresh = (subreddit: string, when: Input<'refresh'>['when']) =>
  ask('refresh', { subreddit, when }).catch(() => {});

/** Watching many subreddits would use up the rate limit, so those are checked only once. */
function watch(subreddits: string[]) {
  const [only] = subreddits;
  if (!only || subreddits.length > 1) {
    for (const subreddit of subreddits) refresh(subreddit, 'if old');
    return undefined;
  }
  refresh(only, 'everything now');
  const timer = setInterval(() => document.hidden || refresh(only, 'if old'), POLL_MS);
  return () => clearInterval(timer);
}

/** Loads the subreddits one after another, and keeps them current. `subreddits` must keep its identity. */
export function useLibrary(subreddits: string[]): Library {
  const [loaders] = useState(() => new Map<string, ReturnType<typeof createLoader>>());
  function load(subreddit: string) {
    const loader = loaders.get(subreddit) ?? createLoader(subreddit);
    loaders.set(subreddit, loader);
    return loader();
  }
  const { answers } = useEachLoaded(subreddits, load, [subreddits], {
    staleOn: (event, subreddit) => changeIn(subreddit)(event),
    willDo: ({ isWhole }) => isWhole,
  });
  useEffect(() => watch(subreddits), [subreddits]);

  // Many are checked through the mod log, which may be silent. Asking about one shows whether Reddit answers at all.
  const probed = subreddits.length > 1 && [...answers].find(([, { value }]) => value && !value.isUnread)?.[0];
  useEffect(() => {
    if (probed) refresh(probed, 'now');
  }, [probed]);

  return answers;
}
