import { PageError } from '../../codec/json';
import { open, type Page, USERNOTES } from '../../codec/wiki/layout';
import type { Checked, EditorReplies, EditorState, Served } from '../../messages';
import { causeOf, fail, isAlert } from '../../problems';
import { isRedditError } from '../../reddit/errors';
import { confirmChanges } from '../editor/confirm';
import { countFillable, fill, insistFillable } from '../editor/fill';
import { refuseToFill } from '../editor/refusals';
import { explain } from '../failure';
import { type Entry, isNative, unfinished } from '../saving/entry';
import type { Subreddit } from '../subreddit';
import type { Context, Handlers, Sender } from './context';

type Editor = Checked<'editorOpened'>;

const EDITOR = /^https:\/\/[\w.-]+\/r\/(\w+)\/wiki\/(?:edit|create)\/usernotes\/?(?:[?#]|$)/;

const changesText = (count: number) => (count === 1 ? '1 change' : `${count} changes`);
const countIn = (entries: Entry[]) => entries.filter(({ isCancelled }) => !isCancelled).flatMap(unfinished).length;

const leftOut = (count: number) =>
  count > 0
    ? `${changesText(count)} cannot go in here: another page is needed, as for archiving, or the note has changed.`
    : '';

const sentences = (...parts: (string | false)[]) => parts.filter(Boolean).join(' ');

/** The kept pages, with the served one in place of ours. That may be newer by now, if the editor has long been open. */
async function pagesWith({ pages }: Subreddit, { text, revision }: Served) {
  const kept = await pages.load({ level: 'all' });
  const served: Page = { name: USERNOTES, text, revision, time: 0, version: revision, storedAt: Date.now() };
  const copy = kept.get(USERNOTES);
  return kept.set(USERNOTES, copy?.revision === revision && !copy.unconfirmed ? copy : served);
}

/** Whether Reddit's API has told of a later revision than this. */
function isOutdated({ pages }: Subreddit, { revision }: Served) {
  const revisions = pages.listed.recent.filter(({ page }) => page === USERNOTES);
  return revisions.findIndex(({ id }) => id === revision) > 0;
}

export function editorHandlers({ outbox, accountOf, viewerOf }: Context): Handlers<EditorReplies> {
  /** Every account's. An alert waits for an answer, not for the API. */
  const waitingIn = (subreddit: string) =>
    outbox.entries.filter((entry) => {
      const isHere = entry.subreddit.toLowerCase() === subreddit.toLowerCase();
      return isHere && !isNative(entry) && !isAlert(entry.problem) && !entry.undoes && entry.kind !== 'carried';
    });
  const ownIn = ({ name, account }: Subreddit) => waitingIn(name).filter((entry) => entry.account === account);

  /** The subreddit, as the account that would save in this editor. */
  async function openEditor(input: Editor, sender: Sender) {
    const account = await accountOf(sender).catch(async (error) => {
      if (!isRedditError(error, 'closed')) throw error;
      if (!input.account || !sender.recognise) refuseToFill('account unknown');
      await sender.recognise(input.account);
      return accountOf(sender);
    });
    if (account.name !== (input.account ?? account.name)) refuseToFill('account changed');
    const owners = waitingIn(input.subreddit).map((entry) => entry.account);
    if (owners.length && !owners.includes(account.name)) fail('other-account', `u/${owners[0]}`);
    return account.subreddit(input.subreddit);
  }

  /** Takes the served page as the fresh copy. Resolves to how many waiting changes it holds. */
  async function take(subreddit: Subreddit, served: Served) {
    await subreddit.pages.listedAt();
    if (isOutdated(subreddit, served)) refuseToFill('outdated');
    if (!served.revision) return 0;
    const page = await subreddit.pages.accept(USERNOTES, served);
    if (open(page) instanceof PageError) return 0;
    // What has no problem is the saver's, which is at work on it.
    const stuck = ownIn(subreddit).filter(({ problem, isCancelled }) => problem || isCancelled);
    return confirmChanges(subreddit, outbox, await pagesWith(subreddit, served), stuck);
  }

  async function opened(subreddit: Subreddit, served: Served): Promise<EditorState> {
    const confirmed = await take(subreddit, served);
    const news =
      confirmed > 0 && `${changesText(confirmed)} of yours ${confirmed === 1 ? 'is' : 'are'} on the wiki now.`;
    const waiting = countIn(ownIn(subreddit));
    if (!waiting) return { waiting, message: sentences(news) };
    const pages = await pagesWith(subreddit, served);
    await insistFillable(subreddit, pages);
    const fillable = countFillable(subreddit, pages, ownIn(subreddit));
    const offer = fillable > 0 && `${changesText(fillable)} can be filled in, in place of anything typed here.`;
    return { waiting, message: sentences(news, offer, leftOut(waiting - fillable)) };
  }

  async function filled(subreddit: Subreddit, served: Served): Promise<EditorState> {
    const pages = await pagesWith(subreddit, served);
    await insistFillable(subreddit, pages);
    const waiting = countIn(ownIn(subreddit));
    const write = await fill(subreddit, outbox, pages, ownIn(subreddit));
    if (!write) return { waiting, message: leftOut(waiting) || 'No change is waiting.', isRefusal: waiting > 0 };
    const { count, ...fields } = write;
    const done = `Filled in ${changesText(count)}. Press Reddit’s save button, then open this editor once more.`;
    return { waiting, message: sentences(done, leftOut(waiting - count)), filled: fields };
  }

  /** A refusal is an answer too, but is given only to somebody who has changes waiting. */
  async function inEditor(input: Editor, sender: Sender, act: typeof opened): Promise<EditorState> {
    const [, named] = EDITOR.exec(sender.url ?? '') ?? [];
    if (named?.toLowerCase() !== input.subreddit.toLowerCase()) fail('invalid', 'this is not that wiki’s editor');
    try {
      const subreddit = await openEditor(input, sender);
      const served = input.served ?? refuseToFill('outdated');
      return await subreddit.inTurn('editor', () => act(subreddit, served));
    } catch (error) {
      const waiting = countIn(waitingIn(input.subreddit));
      const problem = explain(error);
      const cause = ['damaged', 'full', 'closed'].includes(problem.kind) ? causeOf(problem) : problem.message;
      const message = waiting || act === filled ? `Nothing can be filled in. ${cause}` : '';
      return { waiting, message, isRefusal: true };
    }
  }

  return {
    editorOpened: (input, sender) => inEditor(input, sender, opened),
    fillEditor: (input, sender) => inEditor(input, sender, filled),

    async filledIn({ subreddit }, sender) {
      const viewer = await viewerOf(sender);
      return waitingIn(subreddit).some(({ account, attempts }) => account === viewer && attempts.length > 0);
    },
  };
}
