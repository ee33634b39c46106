import { type Page, USERNOTES } from '../../codec/wiki/layout';
import type { AccountReplies } from '../../messages';
import { isOutage } from '../../problems';
import { isWithin } from '../../reddit/budget';
import { isRedditError } from '../../reddit/errors';
import { Wiki } from '../../reddit/wiki';
import type { Account } from '../account';
import { runCheck } from '../check/run';
import { errorLog, explain } from '../failure';
import type { Context, Handlers } from './context';

/** Each costs a request, and the first queue after an install needs them more. */
const WIKIS_TRIED = 3;
/** The listing of a wiki's revisions reaches back seven days. */
const LISTED_MS = 6 * 86_400_000;

async function keptOf(account: Account, name: string) {
  const { pages, ...subreddit } = await account.subreddit(name);
  const isRecent = isWithin(await pages.listedAt(), LISTED_MS);
  return {
    role: { display_name: subreddit.name, mod_permissions: subreddit.permissions },
    pages: await pages.load({ level: 'all' }),
    wasCurrent: (page: Page) => isRecent && pages.isCurrent(page),
    learnLock: (page: string, isLocked: boolean) => pages.learnLock(page, isLocked),
  };
}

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

    async wikiProblems(_, sender) {
      const account = await accountOf(sender);
      const usable = (await account.moderated()).filter(({ mayUseWiki }) => mayUseWiki);
      const found = [];
      for (const { name } of usable.slice(0, WIKIS_TRIED)) {
        const wiki = new Wiki(account.session.at('badge'), name);
        const problem = await wiki.revisions(USERNOTES, 1).then(() => undefined, explain);
        if (problem && problem.kind !== 'rate-limited') found.push({ subreddit: name, problem });
        if (isOutage(problem)) break;
      }
      return found;
    },

    async check({ subreddit }, sender) {
      const account = await accountOf(sender);
      const waiting = outbox.entries.filter((entry) => entry.account === account.name);
      return runCheck(account.session, {
        subreddit,
        keptOf: (name) => keptOf(account, name).catch(() => undefined),
        problems: waiting.flatMap(({ problem }) => problem ?? []),
      });
    },

    diagnostics: async () => ({
      unsent: outbox.entries.map(({ problem }) => problem?.kind ?? 'saving'),
      recentErrors: errorLog.recent,
    }),
  };
}
