import type { Needs } from '../../codec/wiki/layout';
import type { Change, Checked, PanelReplies } from '../../messages';
import { causeOf } from '../../problems';
import { explain } from '../failure';
import { compose, composeCopy, matchType, outcomeOf } from '../panel/compose';
import { know } from '../reading';
import { hasAll, headingOf } from '../views';
import type { Context, Handlers, Sender } from './context';

/** A note that goes to both the wiki and Reddit is two entries. */
const idsOf = (id: string) => [id, `${id}-2`] as const;

export function panelHandlers({ outbox, openAs, viewOf, rulesOf, submit }: Context): Handlers<PanelReplies> {
  async function submitNote(input: Checked<'copyNote'> | Checked<'saveNote'>, changes: Change[], sender: Sender) {
    for (const [i, change] of changes.entries())
      await submit(
        { ...input, id: idsOf(input.id)[i] as string },
        { changes: [change], spelling: input.note.user },
        sender,
      );
  }

  return {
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
  };
}
