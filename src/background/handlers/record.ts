import type { RecordReplies } from '../../messages';
import { threadOf } from '../../reddit/things';
import { copyNotes, whyNoCopies } from '../panel/copies';
import { restrictionsOn, teammatesBanTime } from '../panel/form-setup';
import { dossierFor } from '../panel/records';
import { modNotesShown, newestModNotes } from '../panel/shown-mod-notes';
import { actionsIn, summaryOf } from '../panel/user-record';
import type { Context, Handlers } from './context';

export function recordHandlers({ outbox, accountOf, open, openAs, rulesOf }: Context): Handlers<RecordReplies> {
  return {
    async history({ user, opening, isWanted, ...input }, sender) {
      const subreddit = await open(input, sender);
      const bannedAt = await teammatesBanTime(subreddit, outbox, user);
      const { record, missing } = await dossierFor(subreddit, user, { opening, isWanted, bannedAt });
      const shownOf = await modNotesShown(subreddit, outbox);
      return {
        ...shownOf(user, record?.notes ?? []),
        actions: record ? actionsIn(record) : [],
        // An empty summary would read as a clean record.
        summary: record ? summaryOf(record, subreddit.now()) : ['Reddit’s record not loaded'],
        restrictions: await restrictionsOn(subreddit, await rulesOf(subreddit), user),
        isLeftOut: missing === 'left out',
        problem: missing === 'left out' ? undefined : missing,
      };
    },

    threadOf: async ({ comment }, sender) => threadOf((await accountOf(sender)).session.at('panel'), comment),

    newestNativeNotes: async (input, sender) => newestModNotes(await open(input, sender), outbox, input.users),

    copyToReddit: async (input, sender) => copyNotes(await openAs(input, sender), outbox, input.id, [input.note]),

    async copyTerms(input, sender) {
      const subreddit = await open(input, sender);
      // Only the wiki's history shows whether the transfer app copies notes back.
      await subreddit.pages.list('panel').catch(() => {});
      return { refusal: await whyNoCopies(subreddit), spare: subreddit.budget().spare('extra') };
    },

    copyAllToReddit: async (input, sender) => copyNotes(await openAs(input, sender), outbox, input.id, input.notes),
  };
}
