import type { HintsReplies } from '../../messages';
import { notesNaming, usualNotesIn } from '../hints/kept';
import { know } from '../reading';
import { isListed } from '../views';
import type { Context, Handlers } from './context';

export function hintsHandlers({ outbox, open, accountOf }: Context): Handlers<HintsReplies> {
  return {
    usualNotes: async (input, sender) => usualNotesIn((await know(await open(input, sender), outbox)).pages),

    notesNaming: async (input, sender) => notesNaming(await know(await open(input, sender), outbox), input.users),

    async whereNoted({ user }, sender) {
      const { cache, name } = await accountOf(sender);
      const kept = await cache.list<{ subreddit: string; users: string }>(`noted/${name}/`);
      return {
        noted: kept.filter(({ users }) => isListed(users, user)).map(({ subreddit }) => subreddit),
        kept: kept.map(({ subreddit }) => subreddit),
      };
    },
  };
}
