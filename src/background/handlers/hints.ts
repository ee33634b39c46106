import type { HintsReplies } from '../../messages';
import { notesNaming, usualNotesIn } from '../hints/kept';
import { loadState } from '../reading';
import { isListed, notesFor } from '../views';
import type { Context, Handlers, Sender } from './context';

/** An account with more unread subreddits than this would spend its requests on looking at profiles. */
const MOST_TO_READ = 5;

export function hintsHandlers({ outbox, open, accountOf }: Context): Handlers<HintsReplies> {
  async function firstWithNotes(subreddits: string[], user: string, sender: Sender) {
    for (const subreddit of subreddits) {
      const known = await loadState(
        await open({ subreddit }, sender),
        outbox,
        { level: 'badges', users: [user] },
        'extra',
      );
      if (notesFor(known, [user])[0]?.some(({ archived }) => !archived)) return [subreddit];
    }
    return [];
  }

  return {
    usualNotes: async (input, sender) => usualNotesIn((await loadState(await open(input, sender), outbox)).pages),

    notesNaming: async (input, sender) => notesNaming(await loadState(await open(input, sender), outbox), input.users),

    async whereNoted({ user, mayRead }, sender) {
      const { cache, name } = await accountOf(sender);
      const lists = await cache.list<{ subreddit: string; users: string }>(`noted/${name}/`);
      const kept = lists.map(({ subreddit }) => subreddit);
      const noted = lists.filter(({ users }) => isListed(users, user)).map(({ subreddit }) => subreddit);
      const unread = mayRead.filter((subreddit) => !kept.includes(subreddit));
      if (noted.length || unread.length > MOST_TO_READ) return { noted, kept };
      return { noted: await firstWithNotes(unread, user, sender), kept };
    },
  };
}
