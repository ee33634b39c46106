// A stale save: another tool reads the page, Sidenote writes, and the tool then writes its old copy.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import {
  ARCHIVE,
  act,
  afterEachWrite,
  BOBS,
  DAY,
  look,
  MINUTE,
  notesShown,
  OLD,
  putBack,
  seenBy,
  THEIRS,
  today,
  undo,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, move, note, remove, save, useScenes } from './scene.js';
import { outcome, pass, skipAhead, until } from './time.js';

useScenes();

const YEAR_2020 = Date.UTC(2020, 0) / 1000;

/** The other tools have read the page, and will save that copy. */
function withOldCopies(...notes) {
  const made = withNotes(...notes);
  for (const tool of [made.toolbox, made.bot]) tool.read();
  return made;
}

describe.each([
  ['Toolbox’s manager deleting another note', ({ toolbox }) => toolbox.removeInManager('bob'), ['old']],
  ['Toolbox adding a note', ({ toolbox }) => toolbox.add(THEIRS), ['bob', 'old', 'theirs']],
  ['a bot deleting another note', ({ bot }) => bot.remove('bob'), ['old']],
])('a stale save by %s', (_, staleSave, others) => {
  describe.each([
    ['unarchiving', false, 'a'],
    ['archiving', true, 'a (archived)'],
  ])('%s', (_, archived, expected) => {
    test.each([1, 2, 'last'])('after write %s leaves the note moved, or offers to move it', async (nth) => {
      const made = withOldCopies(OLD, BOBS, ...(archived ? [note('a')] : []));
      const { world, me, put, onWiki } = made;
      put(ARCHIVE, pageOf(archived ? [] : [note('a')]));
      afterEachWrite(world, (writes) => writes === nth && staleSave(made));
      await save(me, move('a', archived));
      if (nth === 'last') staleSave(made);
      await look(me);
      await putBack(me);
      expect([onWiki(), me.problems()]).toEqual([[expected, ...others], []]);
    });
  });
});

describe('today’s note', () => {
  const RECENT = note('recent', { time: 1_750_000_000 });

  test.each([
    ['a prune of notes before 2020', ({ toolbox }) => toolbox.pruneBefore(YEAR_2020)],
    ['a prune of another account', ({ toolbox }) => toolbox.pruneAccounts('Bob')],
    ['the deletion of another user’s notes', ({ toolbox }) => toolbox.removeUser('Bob')],
    ['the manager’s deletion of another note on that user', ({ toolbox }) => toolbox.removeInManager('old')],
    ['a bot’s deletion of another note', ({ bot }) => bot.remove('bob')],
  ])('dropped by %s is offered back', async (_, staleSave) => {
    const made = withOldCopies(OLD, RECENT, BOBS);
    const { me, texts } = made;
    await save(me, add('mine', today()));
    staleSave(made);
    const others = texts();
    await look(me);
    expect([me.problems(), texts()]).toEqual([['overwritten'], others]);
    await putBack(me);
    await look(me);
    expect([me.problems(), texts()]).toEqual([[], ['mine', ...others].sort()]);
  });

  test('is offered back where it was its user’s only one, and an account prune may not have meant it', async () => {
    const { me, toolbox } = withOldCopies(BOBS, THEIRS);
    await save(me, add('mine', today()));
    toolbox.pruneAccounts('Bob');
    await look(me);
    expect(me.problems()).toEqual(['overwritten']);
  });

  test.each([
    ['deletes it', (toolbox) => toolbox.remove('mine'), 0],
    ['deletes it in the manager', (toolbox) => toolbox.removeInManager('mine'), 0],
    ['prunes all that has been written until then', (toolbox) => toolbox.pruneBefore(today().time), 0],
    ['later deletes all of that user’s notes', (toolbox) => toolbox.removeUser('Ann'), 16 * MINUTE],
    ['later prunes that user’s account', (toolbox) => toolbox.pruneAccounts('Ann'), 16 * MINUTE],
  ])('raises no alarm when Toolbox %s', async (_, drop, wait) => {
    const { me, toolbox } = withNotes(OLD, RECENT, BOBS);
    await save(me, add('mine', today()));
    await pass(wait);
    drop(toolbox.read());
    await look(me);
    expect(me.problems()).toEqual([]);
    expect(await seenBy(me)).not.toContain('mine');
  });

  test.each([
    ['its author returns on day 8', () => skipAhead(8 * DAY)],
    ['its author returns after a month', () => skipAhead(30 * DAY)],
    ['an archive page is unreadable', ({ put }) => put(ARCHIVE, 'broken')],
    [
      'its author returns after 120 more revisions and nine days',
      ({ bot }) => {
        for (let i = 0; i < 120; i++) bot.read().add({ user: `user${i}`, text: 'spam' });
        skipAhead(9 * DAY);
      },
    ],
  ])('overwritten after a minute is offered back though %s', async (_, happen) => {
    const made = withOldCopies(OLD);
    const { me, toolbox } = made;
    await save(me, add('mine', today()));
    await pass(MINUTE);
    toolbox.add(THEIRS);
    happen(made);
    me.kill();
    await look(me);
    expect([me.problems(), await seenBy(me)]).toEqual([['overwritten'], ['mine', 'old']]);
  });
});

describe.each([
  ['in one edit', (me, changes) => act(me, ...changes)],
  ['in quick succession', (me, changes) => save(me, ...changes)],
])('of three notes that were saved %s and are offered back', (_, saveAll) => {
  test('each is discarded or put back by itself', async () => {
    const { me, toolbox, texts } = withOldCopies(BOBS);
    const users = ['one', 'two', 'three'];
    await saveAll(
      me,
      users.map((user) => add(user, { user })),
    );
    toolbox.add(THEIRS);
    await look(me);
    async function click(request, user) {
      const [{ waiting }] = await notesShown(me, user);
      await outcome(me.ask(request, { id: waiting.id, index: waiting.index }));
      await look(me);
    }
    await click('discard', 'one');
    await click('retry', 'three');
    expect([texts(), await seenBy(me, 'one')]).toEqual([['bob', 'theirs', 'three'], []]);
    expect(await notesShown(me, 'two')).toMatchObject([{ waiting: { problem: { kind: 'overwritten' } } }]);
  });
});

describe.each(['alt of <SomeUser>', '?id=1&copy=2', '<deleted>', 'a <b>bold</b> claim &not more'])(
  'the text "%s", once another tool has parsed it as HTML,',
  (text) => {
    test.each(['toolbox', 'nxg'])('is one note and no alarm (%s)', async (tool) => {
      const made = withNotes(OLD);
      const { me, notes } = made;
      made[tool].read();
      await save(me, add(text));
      made[tool].read().add(THEIRS);
      await look(me);
      expect([me.problems(), notes().length, (await notesShown(me)).length]).toEqual([[], 3, 2]);
    });

    test('can still be undone', async () => {
      const { me, toolbox, texts } = withNotes(OLD);
      const id = await act(me, add(text));
      toolbox.read().add(THEIRS);
      await undo(me, id);
      expect([texts(), me.problems()]).toEqual([['old', 'theirs'], []]);
    });
  },
);

describe('putting back', () => {
  describe.each([
    ['Toolbox', ({ toolbox }) => toolbox.read().remove('a')],
    ['Sidenote', ({ mate }) => save(mate, remove('a'))],
  ])('an edit of a note that a teammate has since deleted in %s', (_, deleteIt) => {
    test.each(['before', 'after'])('%s the offer leaves it deleted', async (when) => {
      const made = withOldCopies(OLD, note('a'));
      const { me, toolbox, texts } = made;
      await save(me, edit('a', 'b'));
      toolbox.add(THEIRS);
      if (when === 'after') await look(me);
      await deleteIt(made);
      await look(me);
      await putBack(me);
      expect(texts()).toEqual(['old', 'theirs']);
    });
  });

  test.each([
    ['two edits', [edit('a', 'b'), edit('b', 'c')], ['c']],
    ['three edits', [edit('a', 'b'), edit('b', 'c'), edit('c', 'd')], ['d']],
    ['an edit and a deletion', [edit('a', 'b'), remove('b')], []],
    ['an addition and its edit', [add('b', { time: 5 }), edit('b', 'c', { time: 5 })], ['a', 'c']],
  ])('%s gives what the last one left', async (_, changes, expected) => {
    const { me, toolbox, texts } = withOldCopies(OLD, note('a'));
    await save(me, ...changes);
    toolbox.add(THEIRS);
    await look(me);
    await putBack(me);
    await look(me);
    expect([texts(), me.problems()]).toEqual([[...expected, 'old', 'theirs'], []]);
  });
});

describe('a note that I deleted', () => {
  test.each([
    ['Toolbox', ({ toolbox }) => toolbox.add(THEIRS)],
    ['Toolbox’s manager', ({ toolbox }) => toolbox.removeInManager('bob')],
    ['a bot', ({ bot }) => bot.add(THEIRS)],
  ])('and that %s brings back is offered for deletion again', async (_, staleSave) => {
    const made = withOldCopies(OLD, BOBS, note('a'));
    const { me, texts } = made;
    await save(me, remove('a'));
    staleSave(made);
    const [, ...others] = texts();
    await look(me);
    expect([me.problems(), texts()]).toEqual([['returned'], ['a', ...others]]);
    await putBack(me);
    expect([me.problems(), texts()]).toEqual([[], others]);
  });

  test.each(['me', 'mate'])('and that is restored on purpose (by %s) raises no alarm', async (who) => {
    const made = withNotes(OLD, note('a'));
    await save(made.me, remove('a'));
    await save(made[who], add('a'));
    await look(made.me);
    expect([made.me.problems(), made.texts()]).toEqual([[], ['a', 'old']]);
  });
});

describe('a note that is deleted in Toolbox does not return as archived', () => {
  async function expectGone({ me, mate, toolbox, onWiki }, others) {
    toolbox.read().remove('a');
    await look(me);
    expect([onWiki(), await seenBy(me), await seenBy(mate)]).toEqual([others, ['old'], ['old']]);
  }

  test.each([
    ['discarded', (me, id) => outcome(me.ask('discard', { id }))],
    ['undone', undo],
  ])('when its archiving was %s after the copy', async (_, cancel) => {
    const made = withNotes(OLD, note('a'));
    const { world, me, put, notes } = made;
    put(ARCHIVE, pageOf([]));
    const outage = world.fail(EDIT, (perform) => (notes().length > 2 ? Promise.reject(new Error()) : perform()), 99);
    const id = await outcome(me.submit([move('a', true)]));
    await until(() => me.problems()[0]);
    expect(made.onWiki()).toEqual(['a', 'a (archived)', 'old']);
    outage.times = 0;
    await cancel(me, id);
    await pass(2 * MINUTE);
    await expectGone(made, ['old']);
  });

  test.each([false, true])('when a stale save had returned the original (noticed first: %s)', async (isNoticed) => {
    const made = withOldCopies(OLD, note('a'));
    await save(made.me, move('a', true));
    made.toolbox.add(THEIRS);
    if (isNoticed) await look(made.me);
    await expectGone(made, ['old', 'theirs']);
  });
});
