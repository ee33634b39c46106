import { fillMacro } from '../../codec/macros';
import type { BansReplies, Checked, Order } from '../../messages';
import { formSetup } from '../panel/form-setup';
import { dismiss, orderLines, placeOrders, sendAgain } from '../panel/orders';
import { lineOf, storedOrders } from '../panel/stored-orders';
import { moderatorsOf } from '../panel/team';
import type { Context, Handlers, Sender } from './context';

export function bansHandlers({ outbox, accountOf, open, openAs }: Context): Handlers<BansReplies> {
  // LEGACY
  async function legacy(input: Checked<'lift'>, sender: Sender, order: Order) {
    const subreddit = await openAs(input, sender);
    const { id, user, account } = input;
    const note = { user, text: '', time: subreddit.now(), moderator: account, type: null, link: null };
    await placeOrders(subreddit, outbox, { press: id, user, note, saveTo: 'wiki' }, [order]);
    const line = (await orderLines(subreddit, outbox, id)).find(({ press }) => press === id);
    return { text: line?.text ?? '', ...(line?.state !== 'done' && { isFailure: true, mayRetry: !!line?.action }) };
  }
  // END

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

    // LEGACY
    async banForm(input, sender) {
      const subreddit = await open(input, sender);
      const { refusals, team } = await formSetup(subreddit, outbox, { ...input, opening: 'legacy' });
      const occasion = { ...input, moderator: subreddit.account, item: null, length: null };
      const [message, note] = [team?.rules.banMessage, team?.rules.banNote].map((text) =>
        fillMacro(text ?? '', occasion),
      );
      return { refusals: { ban: refusals.ban, mute: refusals.mute }, message: message ?? '', note: note ?? '' };
    },
    restrict: (input, sender) =>
      legacy(input, sender, {
        ...input,
        length: input.days ?? 'permanent',
        item: null,
        replaces: input.isChange ? 'permanent' : null,
      }),
    lift: (input, sender) => legacy(input, sender, { kind: `un${input.kind}` }),
    // END
  };
}
