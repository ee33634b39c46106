// Recent changes: what I did this week in all my subreddits, and whether it still holds.
import type { ChangesReplies, RecentChanges } from '../../messages';
import { fail, isAlert } from '../../problems';
import type { Account } from '../account';
import { attempt, loadState } from '../reading';
import { withdrawAlerts } from '../receipts/alerts';
import { checkAllReceipts } from '../receipts/check';
import { recentRows, undoneIn } from '../receipts/recent';
import { receiptKeys } from '../receipts/store';
import { versionsOf } from '../receipts/wishes';
import { retry } from '../saving/answers';
import type { Subreddit } from '../subreddit';
import { factsOf } from '../views';
import type { Context, Handlers } from './context';

async function bringUpToDate({ pages }: Subreddit) {
  if (await pages.listedAt()) await pages.list('badge');
  await pages.load({ level: 'all' }, 'badge');
}

export function recentHandlers({
  outbox,
  accountOf,
  openAs,
  submit,
}: Context): Handlers<Pick<ChangesReplies, 'recentChanges' | 'redo'>> {
  /** Those with a receipt or an alert, the longest unchecked first, in case the budget does not reach to all. */
  async function subredditsOf(account: Account) {
    const alerts = outbox.entries.filter((entry) => entry.account === account.name && isAlert(entry.problem));
    const all = [...(await receiptKeys(outbox.disk, account.name)), ...alerts];
    const names = new Set(all.map(({ subreddit }) => subreddit.toLowerCase()));
    const moderated = (await account.moderated()).filter(({ name }) => names.has(name.toLowerCase()));
    const subreddits = await Promise.all(moderated.map(({ name }) => account.subreddit(name)));
    await Promise.all(subreddits.map(({ pages }) => pages.listedAt()));
    return subreddits.sort((a, b) => a.pages.listed.at - b.pages.listed.at);
  }

  async function listOf(subreddit: Subreddit, fresh: boolean): Promise<RecentChanges> {
    if (fresh && subreddit.mayUseWiki) await attempt(subreddit, 'badge', () => bringUpToDate(subreddit));
    const reviews = await checkAllReceipts(subreddit, outbox);
    const facts = factsOf(await loadState(subreddit, outbox));
    return {
      subreddit: subreddit.name,
      types: facts.types,
      checkedAt: Math.floor(subreddit.pages.listed.at / 1000),
      problem: facts.problem,
      changes: recentRows(reviews, outbox, subreddit.scope),
    };
  }

  return {
    async recentChanges({ fresh }, sender) {
      const lists: RecentChanges[] = [];
      for (const subreddit of await subredditsOf(await accountOf(sender))) lists.push(await listOf(subreddit, fresh));
      const shown = lists.filter(({ changes }) => changes.length);
      return shown.sort((a, b) => a.subreddit.localeCompare(b.subreddit));
    },

    async redo(input, sender) {
      const subreddit = await openAs(input, sender);
      const alert = outbox.of(subreddit.scope).find(({ id, problem }) => id === input.of && isAlert(problem));
      if (alert) return retry(outbox, alert, undefined, input.id);
      // The row may be older than the latest listing, and a page that is out of date cannot be compared.
      await subreddit.pages.load({ level: 'all' }, 'save');
      const review = (await checkAllReceipts(subreddit, outbox)).find(({ receipt }) => receipt.id === input.of);
      const findings = review ? undoneIn(review) : [];
      const changes = findings.flatMap(({ undone }) => undone.redo);
      const isUnchecked = review?.findings.some(({ state }) => state === 'unchecked');
      if (!changes.length && isUnchecked) fail('invalid', 'its page cannot be read, or its note is being saved');
      if (!changes.length) return;
      await submit(input, { changes, kind: changes.length > 1 ? 'bulk' : undefined }, sender);
      await withdrawAlerts(outbox, subreddit.scope, () => findings.flatMap(({ wish }) => versionsOf(wish)));
    },
  };
}
