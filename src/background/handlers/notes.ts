import type { NotesReplies } from '../../messages';
import { explain } from '../failure';
import { attempt, catchUp, know, lockOldest } from '../reading';
import { dismissWasPublic } from '../subreddit';
import { countOf, headingOf, notesOnPage, outlineOf } from '../views';
import type { Context, Handlers } from './context';

const HOUR_MS = 3600_000;

export function notesHandlers({ outbox, signedIn, accountOf, open, viewOf }: Context): Handlers<NotesReplies> {
  return {
    async notes(input, sender) {
      const { account, feed } = await signedIn(sender.jar);
      const subreddit = await account.subreddit(input.subreddit).catch((error) => {
        // They may have joined that team since.
        account.moderated(HOUR_MS, 'extra').catch(explain);
        throw error;
      });
      const isNew = !(await subreddit.pages.listedAt());
      const view = await viewOf(subreddit, input.users);
      if (isNew && !view.isUnread) setTimeout(() => catchUp(subreddit, outbox, 'extra'));
      feed.see(subreddit, false);
      return view;
    },

    async notesElsewhere(input, sender) {
      const subreddit = await open(input, sender);
      await (await signedIn(sender.jar)).feed.lookIfOld(subreddit);
      return viewOf(subreddit, [input.user], 'extra');
    },

    async refresh(input, sender) {
      const { account, feed } = await signedIn(sender.jar);
      const subreddit = await account.subreddit(input.subreddit);
      if (input.when === 'if old') return void (await feed.see(subreddit, true));
      await feed.look(subreddit, 'panel', input.when === 'everything now');
      if (input.when === 'now' || !subreddit.mayUseWiki || subreddit.problem) return;
      await attempt(subreddit, 'extra', () => lockOldest(subreddit, 'extra', 4, 0));
      await account.moderated(HOUR_MS, 'extra').catch(explain);
    },

    dismissWasPublic: async (input, sender) => dismissWasPublic(await open(input, sender)),

    async count(input, sender) {
      const known = await know(await open(input, sender), outbox, input.load ? { level: 'all' } : undefined, 'extra');
      const heading = headingOf(known);
      return { ...heading, count: heading.isUnread ? null : countOf(known.pages) };
    },

    async outline(input, sender) {
      const subreddit = await open(input, sender);
      const { pages } = subreddit;
      const update = async () => {
        if (await pages.listedAt()) await pages.list('extra');
        await pages.load({ level: 'all' }, 'extra');
      };
      if (input.fresh && subreddit.mayUseWiki) {
        const problem = await attempt(subreddit, 'extra', update);
        return outlineOf({ ...(await know(subreddit, outbox)), problem });
      }
      await know(subreddit, outbox, { level: 'badges' });
      return outlineOf(await know(subreddit, outbox, { level: 'all' }, 'extra'));
    },

    notesOnPage: async (input, sender) =>
      notesOnPage((await know(await open(input, sender), outbox)).pages, input.page),

    async requestsLeft(_, sender) {
      const { budget } = (await accountOf(sender)).session;
      return { ...budget.left(), spare: budget.spare('extra') };
    },
  };
}
