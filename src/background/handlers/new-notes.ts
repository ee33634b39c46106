import type { NewItem, NewNotesReplies } from '../../messages';
import { fail, ProblemError } from '../../problems';
import type { Account } from '../account';
import { markSeen, newestFirst, newIn, seenAfter } from '../new-notes';
import { loadState } from '../reading';
import type { Subreddit } from '../subreddit';
import { factsOf } from '../views';
import type { Context, Handlers } from './context';

const MOST_NEW = 500;
const MOST_SEEN = 50;

async function subredditsOf(account: Account, except: string[]): Promise<Subreddit[]> {
  const wanted = (await account.moderated()).filter(({ name }) => !except.includes(name.toLowerCase()));
  return Promise.all(wanted.map(({ name }) => account.subreddit(name)));
}

export function newNotesHandlers({ outbox, signedIn, accountOf, open }: Context): Handlers<NewNotesReplies> {
  return {
    async newNotes({ except, visit }, sender) {
      const { account, feed } = await signedIn(sender.jar);
      const all: NewItem[] = [];
      const subreddits = [];
      const seen = [];
      for (const subreddit of await subredditsOf(account, except)) {
        const { name } = subreddit;
        const listedAt = await feed.wholeAsOf(subreddit);
        subreddits.push({ name, listedAt });
        if (!subreddit.mayUseWiki) continue;
        const { items, lastSince } = await newIn(subreddit, visit);
        for (const item of items) all.push(item);
        if (items.length || listedAt) seen.push(seenAfter(name, items, lastSince, listedAt));
      }
      all.sort(newestFirst);
      const fresh = all.filter(({ isNew }) => isNew);
      const items = [...fresh.slice(0, MOST_NEW), ...all.filter(({ isNew }) => !isNew).slice(0, MOST_SEEN)];
      return { account: account.name, items, omitted: Math.max(0, fresh.length - MOST_NEW), subreddits, seen };
    },

    async countNewNotes({ except }, sender) {
      const counts = { notes: 0, deletions: 0 };
      for (const subreddit of await subredditsOf(await accountOf(sender), except)) {
        const items = subreddit.mayUseWiki ? (await newIn(subreddit)).items : [];
        counts.notes += items.filter(({ isNew, kind }) => isNew && kind === 'note').length;
        counts.deletions += items.filter(({ isNew, kind }) => isNew && kind === 'deletion').length;
      }
      return counts;
    },

    async updateNewNotes(input, sender) {
      const subreddit = await open(input, sender);
      if (!subreddit.mayUseWiki) fail('no-permission');
      const { feed } = await signedIn(sender.jar);
      const problem = (await feed.bringUpToDate(subreddit)) ?? factsOf(await loadState(subreddit, outbox)).problem;
      if (problem) throw new ProblemError(problem);
    },

    async markSeen(input, sender) {
      const account = await accountOf(sender);
      if (account.name !== input.account) return;
      for (const seen of input.seen) await markSeen(await account.subreddit(seen.subreddit), input.visit, seen);
    },
  };
}
