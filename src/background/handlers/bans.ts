import type { BansReplies } from '../../messages';
import { formSetup } from '../panel/form-setup';
import { dismiss, orderLines, sendAgain } from '../panel/orders';
import { lineOf, storedOrders } from '../panel/stored-orders';
import { moderatorsOf } from '../panel/team';
import type { Context, Handlers } from './context';

export function bansHandlers({ outbox, accountOf, open, openAs }: Context): Handlers<BansReplies> {
  return {
    formSetup: async (input, sender) => formSetup(await open(input, sender), outbox, input),

    async orders({ subreddit }, sender) {
      const account = await accountOf(sender);
      if (subreddit) return orderLines(await account.subreddit(subreddit), outbox);
      const all = await storedOrders(outbox.disk, account.name);
      const names = new Set(all.map(([key, stored]) => lineOf(key, stored).subreddit.toLowerCase()));
      const lines = [...names].map(async (name) => orderLines(await account.subreddit(name), outbox));
      return (await Promise.all(lines)).flat();
    },

    async ordersSettled({ press, ...input }, sender) {
      const lines = await orderLines(await open(input, sender), outbox, press);
      return lines.filter((line) => line.press === press);
    },

    sendOrderAgain: async (input, sender) => sendAgain(await openAs(input, sender), outbox, input.of, input.id),

    dismissOrder: async (input, sender) => dismiss(await open(input, sender), input.id),

    moderators: async (input, sender) => moderatorsOf(await open(input, sender)),
  };
}
