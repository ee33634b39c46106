import type { AccountsReplies, CheckedUser } from '../../messages';
import { lastActivity, userStatus } from '../../reddit/account';
import { isWithin } from '../../reddit/budget';
import type { Context, Handlers } from './context';

/** Long enough to resume a prune of thousands of users the next day. */
const KEPT_MS = 48 * 3600_000;

export function accountsHandlers({ accountOf }: Context): Handlers<AccountsReplies> {
  return {
    userStatus: async ({ user }, sender) => userStatus((await accountOf(sender)).session, user),

    async checkUser({ user, withActivity, since = 0 }, sender) {
      const { name, session, cache } = await accountOf(sender);
      const api = session.at('extra');
      const key = `user/${name}/${user.toLowerCase()}`;
      let checked = await cache.get<CheckedUser>(key);
      if (!checked || !isWithin(checked.at, KEPT_MS) || checked.at < since) {
        checked = { ...(await userStatus(api, user)), at: Date.now() };
        await cache.set(key, checked);
      }
      if (withActivity && checked.state === 'active' && checked.lastActive === undefined) {
        checked.lastActive = await lastActivity(api, user);
        await cache.set(key, checked);
      }
      return checked;
    },
  };
}
