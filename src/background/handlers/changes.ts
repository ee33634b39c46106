import type { ChangesReplies } from '../../messages';
import { fail } from '../../problems';
import { type Entry, unfinished } from '../saving/outbox';
import { describe, maySee } from '../saving/unsent';
import type { Context, Handlers, Sender } from './context';

export function changesHandlers({ outbox, viewerOf, viewOf, submit }: Context): Handlers<ChangesReplies> {
  async function withEntry(id: string, sender: Sender, act: (entry: Entry) => Promise<unknown>) {
    const entry = outbox.find(id);
    if (entry) await (maySee(entry, await viewerOf(sender)) ? act(entry) : fail('other-account'));
  }

  return {
    change: async (input, sender) =>
      viewOf(await submit(input, { changes: [input.change], spelling: input.user }, sender), [input.user], null),

    bulkChange: async (input, sender) =>
      void (await submit(
        input,
        { changes: input.changes, kind: input.changes.length > 1 ? 'bulk' : undefined },
        sender,
      )),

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

    recentChanges: async () => fail('unexpected'),
    redo: async () => fail('unexpected'),
  };
}
