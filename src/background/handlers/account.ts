import type { AccountReplies } from '../../messages';
import { runCheck } from '../check';
import { errorLog } from '../failure';
import type { Context, Handlers } from './context';

export function accountHandlers({ outbox, accountOf }: Context): Handlers<AccountReplies> {
  return {
    async account({ fresh }, sender) {
      const account = await accountOf(sender);
      const list = await (fresh
        ? account.moderated(1000, 'panel').catch(() => account.moderated())
        : account.moderated());
      const names = (subreddits: typeof list) => subreddits.map(({ name }) => name);
      return {
        name: account.name,
        subreddits: names(list),
        withoutWiki: names(list.filter(({ mayUseWiki }) => !mayUseWiki)),
      };
    },

    openOptions: ({ route }, sender) => sender.openOptions(route),

    badgesHidden: ({ areHidden }, sender) => sender.showBadgesHidden(areHidden),

    check: async ({ subreddit }, sender) => runCheck((await accountOf(sender)).session, subreddit),

    diagnostics: async () => ({
      unsent: outbox.entries.map(({ problem }) => problem?.kind ?? 'saving'),
      recentErrors: errorLog.recent,
    }),
  };
}
