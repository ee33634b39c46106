import type { Rules } from '../../codec/rules';
import type { BansReplies, Checked, Outcome } from '../../messages';
import { banForm, lift, restrict } from '../panel/bans';
import { outdateRecord } from '../panel/mod-notes';
import type { Subreddit } from '../subreddit';
import type { Context, Handlers, Sender } from './context';

export function bansHandlers({ open, openAs, rulesOf }: Context): Handlers<BansReplies> {
  /** Bans and their lifting add to Reddit's record. */
  async function withRules(
    input: Checked<'lift'>,
    sender: Sender,
    act: (subreddit: Subreddit, rules: Rules) => Promise<Outcome>,
  ) {
    const subreddit = await openAs(input, sender);
    const outcome = await act(subreddit, await rulesOf(subreddit, 'save'));
    if (!outcome.isFailure) outdateRecord(subreddit, input.user);
    subreddit.announce();
    return outcome;
  }

  return {
    async banForm(input, sender) {
      const subreddit = await open(input, sender);
      return banForm(subreddit, await rulesOf(subreddit), input);
    },

    restrict: (input, sender) => withRules(input, sender, (subreddit, rules) => restrict(subreddit, rules, input)),

    lift: (input, sender) => withRules(input, sender, (subreddit, rules) => lift(subreddit, rules, input)),
  };
}
