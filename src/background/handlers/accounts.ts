import type { AccountsReplies } from '../../messages';
import { userStatus } from '../../reddit/account';
import type { Context, Handlers } from './context';

export function accountsHandlers({ accountOf }: Context): Handlers<AccountsReplies> {
  return {
    userStatus: async ({ user }, sender) => userStatus((await accountOf(sender)).session, user),

    checkUser: async ({ user, withActivity }, sender) => (await accountOf(sender)).checkUser(user, withActivity),
  };
}
