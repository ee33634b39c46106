import { originOf } from '../../codec/note';
import { isSameNote } from '../../codec/same';
import { isNoteChange } from '../../codec/wiki/plan';
import type { Change, Checked, Output, RequestName, View } from '../../messages';
import { fail, isAlert } from '../../problems';
import type { Urgency } from '../../reddit/budget';
import type { Account } from '../account';
import type { ChangesFeed } from '../changes-feed';
import { loadState, notedElsewhere } from '../reading';
import type { NewEntry } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { factsOf, isListed, notesFor } from '../views';

export interface Sender {
  jar: string;
  isOurPage: boolean;
  /** The address of the tab or page. */
  url?: string;
  /** Names the account where Reddit's API will not. */
  recognise?(name: string): Promise<void>;
  openOptions(route: string): Promise<void>;
  showBadgesHidden(areHidden: boolean): Promise<void>;
}

export interface SignedIn {
  account: Account;
  feed: ChangesFeed;
}

/** One for each of these replies. */
export type Handlers<Replies> = {
  [Name in keyof Replies & RequestName]: (
    input: Checked<Name>,
    sender: Sender,
  ) => Promise<Output<Name> extends null ? void : Output<Name>>;
};

type Sent = { id: string; account: string; subreddit: string };

const MOST_TWINS = 20;

export type Context = ReturnType<typeof createContext>;

export function createContext(outbox: Outbox, signedIn: (jar: string) => Promise<SignedIn>) {
  const accountOf = async ({ jar }: Sender) => (await signedIn(jar)).account;
  const viewerOf = (sender: Sender) =>
    accountOf(sender).then(
      ({ name }) => name,
      () => null,
    );
  const open = async ({ subreddit }: { subreddit: string }, sender: Sender) =>
    (await accountOf(sender)).subreddit(subreddit);

  async function viewOf(subreddit: Subreddit, users: string[], urgency?: 'extra' | null): Promise<View> {
    const known = await loadState(
      subreddit,
      outbox,
      urgency === null ? undefined : { level: 'badges', users },
      urgency ?? 'badge',
    );
    const others = notedElsewhere(subreddit);
    const elsewhere = users.map((user) => others.filter(([, noted]) => isListed(noted, user)).map(([name]) => name));
    return { ...factsOf(known, users), notes: notesFor(known, users), elsewhere };
  }

  /** For what is done in the moderator's name, which must be the one that they saw. */
  async function openAs(input: { account: string; subreddit: string }, sender: Sender) {
    const account = await accountOf(sender);
    if (account.name !== input.account) fail('other-account', `u/${input.account}`);
    return account.subreddit(input.subreddit);
  }

  /** From the kept pages; with an urgency, those that are missing are read first. */
  const rulesOf = async (subreddit: Subreddit, urgency?: Urgency) =>
    factsOf(await loadState(subreddit, outbox, urgency && { level: 'live', users: [] }, urgency)).rules;

  /** The other texts that are shown with the note's user, second and moderator. They are other notes, not its wordings. */
  async function twinsShown(subreddit: Subreddit, [change, ...others]: Change[]) {
    if (others.length || !change || !isNoteChange(change) || change.kind === 'add') return undefined;
    const { note } = change;
    const known = await loadState(subreddit, outbox);
    const entries = known.entries.filter(({ problem }) => !isAlert(problem));
    const [shown = []] = notesFor({ ...known, entries }, [note.user]);
    const family = shown.filter((other) => originOf(other) === originOf(note));
    const twins = family.filter((other) => !isSameNote(other, note));
    // If the note itself is no longer shown, one of them may be its new wording after all.
    return twins.length && twins.length < family.length
      ? twins.slice(0, MOST_TWINS).map(({ text }) => text)
      : undefined;
  }

  async function submit(input: Sent, fields: Omit<NewEntry, keyof Sent | 'jar'>, sender: Sender) {
    const subreddit = await openAs(input, sender);
    await outbox.add({
      ...fields,
      twins: await twinsShown(subreddit, fields.changes),
      id: input.id,
      account: input.account,
      jar: sender.jar,
      subreddit: subreddit.name,
    });
    return subreddit;
  }

  return { outbox, signedIn, accountOf, viewerOf, open, openAs, viewOf, rulesOf, submit };
}
