import type { AccountReplies } from '../../messages';
import { isRedditError } from '../../reddit/errors';
import { runCheck } from '../check';
import { errorLog } from '../failure';
import type { Context, Handlers } from './context';

export function accountHandlers({ outbox, accountOf }: Context): Handlers<AccountReplies> {
  return {
    async account({ fresh }, sender) {
      const account = await accountOf(sender);
      const fallBack = (error: unknown) => {
        if (isRedditError(error, 'signed-out')) throw error;
        return account.moderated();
      };
      const list = await (fresh ? account.moderated(1000, 'panel').catch(fallBack) : account.moderated());
      // Another call may have found that the session has ended.
      await account.session.accountName();
      const names = (subreddits: typeof list) => subreddits.map(({ name }) => name);
      return {
        name: account.name,
        subreddits: names(list),
        withoutWiki: names(list.filter(({ mayUseWiki }) => !mayUseWiki)),
      };
    },

    openOptions: ({ route }, sender) => sender.openOptions(route),

    // The worker's entry acts on it, as on the browser's own event.
    online: async () => {},

    badgesHidden: ({ areHidden }, sender) => sender.showBadgesHidden(areHidden),

    check: async ({ subreddit }, sender) => runCheck((await accountOf(sender)).session, subreddit),

    diagnostics: async () => ({
      unsent: outbox.entries.map(({ problem }) => problem?.kind ?? 'saving'),
      recentErrors: errorLog.recent,
    }),
  };
}
