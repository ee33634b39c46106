import { MAX_NOTE_LENGTH } from '../../codec/note';
import type { Progress } from '../../codec/wiki/progress';
import type { ChangesReplies, Checked } from '../../messages';
import { fail } from '../../problems';
import { followChange, followUndo } from '../panel/copies';
import { cancel, discard, fillInUndos, retry, undiscard } from '../saving/answers';
import { type Entry, unfinished } from '../saving/entry';
import { describe, maySee } from '../saving/unsent';
import type { Context, Handlers, Sender } from './context';
import { recentHandlers } from './recent';

const MAX_OTHER_FIELDS = 600;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** A tab runs beside Reddit's own scripts, so it may ask only for what its panel offers. */
function checkFromTab({ change, user, account }: Checked<'change'>) {
  const { note } = change;
  if (note.user.toLowerCase() !== user.toLowerCase()) fail('invalid', 'the note is not about that user');
  if (change.kind !== 'add') return;
  if (note.moderator !== account) fail('invalid', 'a new note must be in your own name');
  if (JSON.stringify([note.type, note.link, note.extra]).length > MAX_OTHER_FIELDS)
    fail('invalid', 'its type or link is too long');
  if (note.text.length > MAX_NOTE_LENGTH) fail('invalid', `a note holds at most ${MAX_NOTE_LENGTH} characters`);
}

/** What was discarded counts as neither done nor missed. */
function countIn({ progress, discarded }: Entry, stages: Progress['stage'][]) {
  const left = new Set(discarded);
  return progress.filter(({ stage }, index) => stages.includes(stage) && !left.has(index)).length;
}

export function changesHandlers(context: Context): Handlers<ChangesReplies> {
  const { outbox, accountOf, viewerOf, viewOf, submit } = context;

  async function withEntry(id: string, sender: Sender, act: (entry: Entry) => Promise<unknown>) {
    const viewer = await viewerOf(sender);
    const entry = outbox.find(id);
    if (entry) await (maySee(entry, viewer) ? act(entry) : fail('other-account'));
  }

  return {
    ...recentHandlers(context),

    async change(input, sender) {
      if (!sender.isOurPage) checkFromTab(input);
      const subreddit = await submit(input, { changes: [input.change], spelling: input.user }, sender);
      await followChange(subreddit, outbox, input.id, input.change);
      return viewOf(subreddit, [input.user], null);
    },

    async bulkChange(input, sender) {
      await submit(input, { changes: input.changes, kind: input.changes.length > 1 ? 'bulk' : undefined }, sender);
    },

    async undo(input, sender) {
      for (const id of input.of) await withEntry(id, sender, (entry) => cancel(outbox, entry));
      const subreddit = await submit(input, { changes: [], undoes: input.of }, sender);
      await fillInUndos(outbox);
      await followUndo(subreddit, outbox, input.id, input.of);
    },

    async retry({ id, index }, sender) {
      // Signed out, there is no session to wake, and the entry will say so.
      const account = await accountOf(sender).catch(() => undefined);
      account?.session.lookAgain();
      await withEntry(id, sender, (entry) => retry(outbox, entry, index));
    },

    discard: ({ id, index }, sender) => withEntry(id, sender, (entry) => discard(outbox, entry, index)),

    undiscard: async ({ id, index }, sender) =>
      undiscard(outbox, { account: (await accountOf(sender)).name, jar: sender.jar }, id, index),

    async progress({ ids }) {
      const entries = ids.flatMap((id) => outbox.find(id) ?? []);
      const receipts = await outbox.records(ids.filter((id) => !entries.some((entry) => entry.id === id)));
      return {
        left: sum(entries.map((entry) => unfinished(entry).length || 1)),
        done: sum([...receipts.map(({ done }) => done), ...entries.map((entry) => countIn(entry, ['done', 'was-so']))]),
        missed: sum([...receipts.map(({ missed }) => missed), ...entries.map((entry) => countIn(entry, ['missed']))]),
        mayBeSaved: receipts.some((receipt) => receipt.isInDoubt) || undefined,
        problem: entries.find(({ problem }) => problem)?.problem,
      };
    },

    async unsent({ maxLines }, sender) {
      const viewer = await viewerOf(sender);
      return outbox.entries.filter(({ isCancelled }) => !isCancelled).map((entry) => describe(entry, viewer, maxLines));
    },
  };
}
