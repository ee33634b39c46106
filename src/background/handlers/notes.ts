import type { NotesReplies } from '../../messages';
import { explain } from '../failure';
import { attempt, loadState, lockOldest } from '../reading';
import { dismissWasPublic } from '../subreddit';
import { countOf, factsOf, notesOnPage, outlineOf } from '../views';
import type { Context, Handlers } from './context';

const HOUR_MS = 3600_000;

export function notesHandlers({ outbox, signedIn, accountOf, open, viewOf }: Context): Handlers<NotesReplies> {
  return {
    async notes(input, sender) {
      const { account, feed } = await signedIn(sender.jar);
      const subreddit = await account.subreddit(input.subreddit).catch((error) => {
        account.lookForNewRole(input.isInFeed);
        throw error;
      });
      if (!subreddit.mayUseWiki) account.lookForNewRole(input.isInFeed);
      await feed.watch(subreddit, input.users);
      const isNew = !(await subreddit.pages.listedAt());
      const view = await viewOf(subreddit, input.users);
      if (isNew && !view.isUnread) setTimeout(() => feed.readAhead(subreddit).catch(explain));
      feed.poll(false);
      return view;
    },

    async notesElsewhere(input, sender) {
      const subreddit = await open(input, sender);
      await (await signedIn(sender.jar)).feed.lookFor(subreddit, input.user);
      return viewOf(subreddit, [input.user], 'extra');
    },

    async refresh({ when, users, ...input }, sender) {
      const { account, feed } = await signedIn(sender.jar);
      const subreddit = await account.subreddit(input.subreddit);
      if (!subreddit.mayUseWiki) return;
      await feed.watch(subreddit, users);
      if (when === 'if old') await feed.poll(true);
      else if (when === 'now') await feed.openPanel(subreddit, users);
      else if (!(await feed.look(subreddit, 'panel', true))) {
        await attempt(subreddit, 'extra', () => lockOldest(subreddit, 'extra', 4, 0));
        await account.moderated(HOUR_MS, 'extra').catch(explain);
      }
    },

    dismissWasPublic: async (input, sender) => dismissWasPublic(await open(input, sender)),

    async count(input, sender) {
      const known = await loadState(
        await open(input, sender),
        outbox,
        input.load ? { level: 'all' } : undefined,
        'extra',
      );
      const facts = factsOf(known);
      return { ...facts, count: facts.isUnread ? null : countOf(known.pages) };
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
        return outlineOf({ ...(await loadState(subreddit, outbox)), problem });
      }
      await loadState(subreddit, outbox, { level: 'badges' });
      return outlineOf(await loadState(subreddit, outbox, { level: 'all' }, 'extra'));
    },

    notesOnPage: async (input, sender) =>
      notesOnPage((await loadState(await open(input, sender), outbox)).pages, input.page),

    async requestsLeft(_, sender) {
      const { budget } = (await accountOf(sender)).session;
      return { ...budget.left(), spare: budget.spare('extra') };
    },
  };
}
