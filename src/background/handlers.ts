import { PageError } from '../codec/json';
import { diffNotes } from '../codec/note';
import { allNotes } from '../codec/notebook';
import type { Rules } from '../codec/rules';
import type { Change, Input, Outcome, Output, Requests, View } from '../messages';
import { causeOf, fail } from '../problems';
import { userStatus } from '../reddit/account';
import { threadOf } from '../reddit/things';
import type { Account } from './account';
import type { ChangesFeed } from './changes-feed';
import { runCheck } from './check';
import { errorLog, explain } from './failure';
import { banForm, lift, noteOpening, restrict, restrictionsOn } from './panel/bans';
import { compose, composeCopy, matchType, outcomeOf } from './panel/compose';
import { newestModNotes, outdateRecord, recordOf } from './panel/mod-notes';
import { actionsIn, summaryOf } from './panel/user-record';
import { attempt, catchUp, know, lockOldest, notedElsewhere, twinsShown } from './reading';
import { type Entry, type NewEntry, type Outbox, unfinished } from './saving/outbox';
import { dismissWasPublic, type Subreddit } from './subreddit';
import { countOf, describe, hasAll, headingOf, isListed, maySee, notesFor, notesOnPage, outlineOf } from './views';
import { asFoundOn, decode, type Needs } from './wiki/layout';

export interface Sender {
  jar: string;
  isOurPage: boolean;
  openOptions(route: string): Promise<void>;
  showBadgesHidden(areHidden: boolean): Promise<void>;
}

export interface SignedIn {
  account: Account;
  feed: ChangesFeed;
}

export type Handlers = {
  [Name in keyof Requests]: (
    input: Input<Name>,
    sender: Sender,
  ) => Promise<Output<Name> extends null ? void : Output<Name>>;
};

const HOUR_MS = 3600_000;

export function createHandlers(outbox: Outbox, signedIn: (jar: string) => Promise<SignedIn>): Handlers {
  const accountOf = async ({ jar }: Sender) => (await signedIn(jar)).account;
  const viewerOf = (sender: Sender) =>
    accountOf(sender).then(
      ({ name }) => name,
      () => null,
    );
  const open = async ({ subreddit }: { subreddit: string }, sender: Sender) =>
    (await accountOf(sender)).subreddit(subreddit);

  async function viewOf(subreddit: Subreddit, users: string[], urgency?: 'extra' | null): Promise<View> {
    const known = await know(
      subreddit,
      outbox,
      urgency === null ? undefined : { level: 'badges', users },
      urgency ?? 'badge',
    );
    const others = notedElsewhere(subreddit);
    const elsewhere = users.map((user) => others.filter(([, noted]) => isListed(noted, user)).map(([name]) => name));
    return { ...headingOf(known, users), notes: notesFor(known, users), elsewhere };
  }

  /** For what is done in the moderator's name, which must be the one that they saw. */
  async function openAs(input: { account: string; subreddit: string }, sender: Sender) {
    const account = await accountOf(sender);
    if (account.name !== input.account) fail('other-account', `u/${input.account}`);
    return account.subreddit(input.subreddit);
  }

  /** From the kept pages; with an urgency, those that are missing are read first. */
  const rulesOf = async (subreddit: Subreddit, urgency?: 'save') =>
    headingOf(await know(subreddit, outbox, urgency && { level: 'live', users: [] }, urgency)).rules;

  async function submit(
    input: Input<'undo'> | Omit<Input<'undo'>, 'of'>,
    fields: Pick<NewEntry, 'changes' | 'kind' | 'spelling' | 'undoes'>,
    sender: Sender,
  ) {
    const subreddit = await openAs(input, sender);
    const seenBeside = await twinsShown(subreddit, outbox, fields.changes);
    await outbox.add({
      ...fields,
      seenBeside,
      id: input.id,
      account: input.account,
      jar: sender.jar,
      subreddit: subreddit.name,
    });
    return subreddit;
  }

  /** A note that goes to both the wiki and Reddit is two entries. */
  const idsOf = (id: string) => [id, `${id}-2`] as const;

  async function submitNote(input: Input<'copyNote'> | Input<'saveNote'>, changes: Change[], sender: Sender) {
    for (const [i, change] of changes.entries())
      await submit(
        { ...input, id: idsOf(input.id)[i] as string },
        { changes: [change], spelling: input.note.user },
        sender,
      );
  }

  /** Bans and their lifting add to Reddit's record. */
  async function withRules(
    input: Input<'lift'>,
    sender: Sender,
    act: (subreddit: Subreddit, rules: Rules) => Promise<Outcome>,
  ) {
    const subreddit = await openAs(input, sender);
    const outcome = await act(subreddit, await rulesOf(subreddit, 'save'));
    if (!outcome.isFailure) outdateRecord(subreddit, input.user);
    subreddit.announce();
    return outcome;
  }

  async function withEntry(id: string, sender: Sender, act: (entry: Entry) => Promise<unknown>) {
    const entry = outbox.find(id);
    if (entry) await (maySee(entry, await viewerOf(sender)) ? act(entry) : fail('other-account'));
  }

  async function notesAt(input: Input<'notesAt'>, sender: Sender, revision = input.revision) {
    const found = await (await open(input, sender)).pages.wiki('panel').read(input.page, revision);
    const notebook = decode(input.page, found?.text ?? '');
    if (notebook instanceof PageError) throw notebook;
    return asFoundOn(input.page, allNotes(notebook));
  }

  return {
    async account({ fresh }, sender) {
      const account = await accountOf(sender);
      const list = await (fresh
        ? account.moderated(1000, 'panel').catch(() => account.moderated())
        : account.moderated());
      const names = (subreddits: typeof list) => subreddits.map(({ name }) => name);
      return {
        name: account.name,
        subreddits: names(list),
        withoutWiki: names(list.filter(({ mayUseWiki }) => !mayUseWiki)),
      };
    },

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
    userStatus: async ({ user }, sender) => userStatus((await accountOf(sender)).session, user),

    change: async (input, sender) =>
      viewOf(await submit(input, { changes: [input.change], spelling: input.user }, sender), [input.user], null),
    bulkChange: async (input, sender) =>
      void (await submit(
        input,
        { changes: input.changes, kind: input.changes.length > 1 ? 'bulk' : undefined },
        sender,
      )),

    async saveNote(input, sender) {
      const subreddit = await openAs(input, sender);
      await submitNote(input, compose(input, await rulesOf(subreddit)), sender);
      return viewOf(subreddit, [input.note.user], null);
    },

    async copyNote(input, sender) {
      const { id, subreddit, note, label } = input;
      const failed = `The note is not saved in r/${subreddit}.`;
      const needs: Needs = { level: 'live', users: [] };
      const known = await know(await openAs(input, sender), outbox, needs, 'panel');
      if (!hasAll(known.pages, needs)) {
        const text = `${failed} Its rules could not be read. ${known.problem ? causeOf(known.problem) : ''}`;
        return { text, isFailure: true, mayRetry: known.problem?.kind !== 'no-permission' };
      }
      const { types, rules } = headingOf(known);
      const type = matchType(types, note.type, label)?.key ?? null;
      const remark = note.type && !type ? `That team has no type “${label}”.` : '';
      try {
        await submitNote(input, composeCopy({ ...input, note: { ...note, type } }, rules), sender);
      } catch (error) {
        return { text: `${failed} ${causeOf(explain(error))} ${remark}`, isFailure: true };
      }
      return { text: remark, note: { subreddit, id } };
    },

    async noteOutcome({ subreddit, id }) {
      const unsent = idsOf(id).flatMap((each) => outbox.find(each) ?? []);
      return outcomeOf(subreddit, unsent, (await outbox.records([id]))[0]?.done === 0);
    },

    async banForm(input, sender) {
      const subreddit = await open(input, sender);
      return banForm(subreddit, await rulesOf(subreddit), input);
    },

    restrict: (input, sender) => withRules(input, sender, (subreddit, rules) => restrict(subreddit, rules, input)),
    lift: (input, sender) => withRules(input, sender, (subreddit, rules) => lift(subreddit, rules, input)),

    async undo(input, sender) {
      for (const id of input.of) await withEntry(id, sender, (entry) => outbox.discard(entry));
      await submit(input, { changes: [], undoes: input.of }, sender);
      await outbox.fillInUndos();
    },

    retry: ({ id, index }, sender) => withEntry(id, sender, (entry) => outbox.retry(entry, index)),
    discard: ({ id, index }, sender) => withEntry(id, sender, (entry) => outbox.discard(entry, index)),

    async progress({ ids }) {
      const entries = ids.flatMap((id) => outbox.find(id) ?? []);
      const records = await outbox.records(ids.filter((id) => !entries.some((entry) => entry.id === id)));
      const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
      const count = (end: 'done' | 'missed') =>
        sum([
          ...records.map((record) => record[end]),
          ...entries.map(({ progress }) => progress.filter((each) => each.end === end).length),
        ]);
      const left = sum(entries.map((entry) => unfinished(entry).length || 1));
      return {
        left,
        done: count('done'),
        missed: count('missed'),
        problem: entries.find(({ problem }) => problem)?.problem,
      };
    },

    async unsent({ maxLines }, sender) {
      const viewer = await viewerOf(sender);
      return outbox.entries.filter(({ isCancelled }) => !isCancelled).map((entry) => describe(entry, viewer, maxLines));
    },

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
    revisions: async (input, sender) =>
      (await open(input, sender)).pages.wiki('panel').revisions(input.page, 25, input.after),
    notesAt,

    /** `earlier` lists the revisions before it, newest first; damaged ones are passed over. */
    async changesIn(input, sender) {
      const after = await notesAt(input, sender);
      for (const id of input.earlier) {
        const before = await notesAt(input, sender, id).catch((error) =>
          error instanceof PageError ? null : Promise.reject(error),
        );
        if (before) return diffNotes(before, after);
      }
      return diffNotes([], after);
    },

    checkUser: async ({ user, withActivity }, sender) => (await accountOf(sender)).checkUser(user, withActivity),
    dismissWasPublic: async (input, sender) => dismissWasPublic(await open(input, sender)),
    openOptions: ({ route }, sender) => sender.openOptions(route),
    badgesHidden: ({ areHidden }, sender) => sender.showBadgesHidden(areHidden),
    check: async ({ subreddit }, sender) => runCheck((await accountOf(sender)).session, subreddit),
    diagnostics: async () => ({
      unsent: outbox.entries.map(({ problem }) => problem?.kind ?? 'saving'),
      recentErrors: errorLog.recent,
    }),
  };
}
