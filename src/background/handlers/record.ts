import type { RecordReplies } from '../../messages';
import { threadOf } from '../../reddit/things';
import { noteOpening, restrictionsOn } from '../panel/bans';
import { newestModNotes, recordOf } from '../panel/mod-notes';
import { actionsIn, summaryOf } from '../panel/user-record';
import type { Context, Handlers } from './context';

export function recordHandlers({ outbox, accountOf, open, rulesOf }: Context): Handlers<RecordReplies> {
  return {
    async history({ user, opening, ...input }, sender) {
      const subreddit = await open(input, sender);
      noteOpening(subreddit, user, opening);
      const { notes, record, problem } = await recordOf(subreddit, outbox, user, opening);
      const restrictions = restrictionsOn(subreddit, await rulesOf(subreddit), user, record);
      return {
        notes,
        actions: actionsIn(record),
        summary: summaryOf(record, Date.now() / 1000),
        restrictions,
        problem,
      };
    },

    threadOf: async ({ comment }, sender) => threadOf((await accountOf(sender)).session.at('panel'), comment),

    newestNativeNotes: async (input, sender) => newestModNotes(await open(input, sender), outbox, input.users),
  };
}
