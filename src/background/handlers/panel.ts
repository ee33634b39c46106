import type { Note } from '../../codec/note';
import { DEFAULT_RULES } from '../../codec/rules';
import { DEFAULT_TYPES } from '../../codec/types';
import type { Checked, PanelReplies } from '../../messages';
import { causeOf, fail, problem } from '../../problems';
import { explain } from '../failure';
import { checkedEdit, checkNote, matchType, outcomeOf } from '../panel/compose';
import { followChange } from '../panel/copies';
import { altersNote, placeOrders } from '../panel/orders';
import { hasAccess, teamOf } from '../panel/team';
import { addNote, HOLD_MS } from '../panel/typed-notes';
import type { Subreddit } from '../subreddit';
import type { Context, Handlers } from './context';

export function panelHandlers({ outbox, openAs, viewOf, rulesOf, submit }: Context): Handlers<PanelReplies> {
  /** The author and the time are never the tab's to choose. A repeated request keeps the time of the first. */
  function stamped(subreddit: Subreddit, { id, note, saveTo }: Checked<'saveNote' | 'copyNote'>): Note {
    if (saveTo === 'reddit' && !hasAccess(subreddit))
      fail('invalid', 'Reddit’s own mod notes need the “Manage Users” permission');
    const first = outbox.find(id)?.changes[0];
    const time = first && 'note' in first ? first.note.time : Math.floor(subreddit.now());
    return { ...note, text: note.text.trim(), time, moderator: subreddit.account };
  }

  async function saveNew(subreddit: Subreddit, input: Checked<'saveNote'>) {
    const { id, saveTo, orders } = input;
    const note = stamped(subreddit, input);
    const isOnlyLifting = !note.text && orders.length > 0 && orders.every(({ kind }) => kind.startsWith('un'));
    if (!isOnlyLifting) {
      checkNote(note, input, await rulesOf(subreddit));
      await addNote(subreddit, outbox, { id, note, saveTo }, orders.some(altersNote) ? Date.now() + HOLD_MS : 0);
    }
    await placeOrders(subreddit, outbox, { press: id, user: note.user, note, saveTo }, orders);
  }

  return {
    async saveNote(input, sender) {
      const subreddit = await openAs(input, sender);
      if (input.replaces) {
        if (input.orders.length) fail('invalid', 'an edit cannot ban, mute or remove');
        const edit = checkedEdit(input.replaces, input.note, await rulesOf(subreddit));
        await submit(input, { changes: [edit], spelling: input.note.user }, sender);
        await followChange(subreddit, outbox, input.id, edit);
      } else {
        await saveNew(subreddit, input);
      }
      return viewOf(subreddit, [input.note.user], null);
    },

    async copyNote(input, sender) {
      const { id, saveTo, label } = input;
      const subreddit = await openAs(input, sender);
      const failed = `The note is not saved in r/${input.subreddit}.`;
      if (!subreddit.mayUseWiki) return { text: `${failed} ${causeOf(problem('no-permission'))}`, isFailure: true };
      // Where that team's settings are out of reach, the note waits on disk all the same.
      const { team } = await teamOf(subreddit, outbox, 'panel');
      const type = matchType(team?.types ?? DEFAULT_TYPES, input.note.type, label)?.key ?? null;
      const lacking = team ? `That team has no type “${label}”.` : 'It has no type, as that team’s types are unread.';
      const remark = input.note.type && !type ? lacking : '';
      try {
        const note = { ...stamped(subreddit, input), type };
        checkNote(note, input, team?.rules ?? DEFAULT_RULES);
        await addNote(subreddit, outbox, { id, note, saveTo });
      } catch (error) {
        return { text: `${failed} ${causeOf(explain(error))} ${remark}`, isFailure: true };
      }
      return { text: remark, note: { subreddit: input.subreddit, id } };
    },

    async noteOutcome({ subreddit, id }) {
      // The Undo of a deletion on Reddit does its work in a second entry.
      const second = outbox.find(`${id}-2`);
      const isCopy = second?.changes.some((change) => 'copy' in change);
      const unsent = outbox.find(id) ?? (isCopy ? undefined : second);
      const [record] = await outbox.records([id]);
      return outcomeOf(subreddit, unsent, record);
    },
  };
}
