// For seven days, each change either holds or is listed, and one click makes it again.
// A stale save: another tool reads the page, Sidenote writes, and the tool then writes its old copy.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import {
  ARCHIVE,
  act,
  afterEachWrite,
  ask,
  BOBS,
  DAY,
  HOUR,
  look,
  MINUTE,
  notesShown,
  OLD,
  putBack,
  recent,
  redoAll,
  seenBy,
  THEIRS,
  today,
  undo,
  undoneRows,
  unsent,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, move, note, remove, save, settle, useScenes } from './scene.js';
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
    ['deletes it', (toolbox) => toolbox.remove('mine')],
    ['deletes it in the manager', (toolbox) => toolbox.removeInManager('mine')],
    ['prunes all that has been written until then', (toolbox) => toolbox.pruneBefore(today().time)],
    ['deletes all of that user’s notes', (toolbox) => toolbox.removeUser('Ann')],
  ])('raises no alarm when Toolbox %s', async (_, drop) => {
    const { me, toolbox } = withNotes(OLD, RECENT, BOBS);
    await save(me, add('mine', today()));
    await pass(1000);
    drop(toolbox.read());
    await look(me);
    expect(me.problems()).toEqual([]);
    expect(await seenBy(me)).not.toContain('mine');
    expect(await undoneRows(me)).toMatchObject([{ action: 'Put back', alerts: [] }]);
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
});

describe.each([
  ['the classic page', () => {}, 'toolbox'],
  ['a mirror', ({ nxg }) => nxg.migrate(), 'toolbox'],
  ['a shard', ({ nxg }) => nxg.switchMirror(false), 'nxg'],
])('on %s, a row of Recent changes', (layout, setUp, tool) => {
  const cases = [
    ['an addition', add('new', { time: 5 }), 'Put back', ['a', 'new']],
    ['an edit', edit('a', 'b'), 'Put back', ['b']],
    ['a deletion', remove('a'), 'Delete again', []],
    ['an archiving', move('a', true), 'Archive again', ['a (archived)']],
    // A stale classic page lacks the note, which has also left the archive page.
    ['an unarchiving', move('a', false), layout === 'the classic page' ? 'Put back' : 'Unarchive again', ['a']],
  ];
  // A note that is archived in its shard stays so, whatever is saved to the mirror.
  const undoable = cases.filter(([name]) => layout !== 'a mirror' || name !== 'an archiving');

  test.each(undoable)(
    'holds, then tells what undid %s, and one click makes it again',
    async (_, change, action, result) => {
      const made = withNotes(OLD, note('a'));
      const { me, onWiki } = made;
      setUp(made);
      if (change.archived === false) await save(made.mate, move('a', true));
      made[tool].read();
      const id = await act(me, change);
      expect(await recent(me)).toMatchObject([{ id, state: 'holds', count: 1 }]);

      made[tool].add(THEIRS);
      await pass(MINUTE);
      const save1 = { author: made[tool].name, reason: expect.stringContaining('create new note on new user Cy') };
      expect(await recent(me)).toMatchObject([
        { id, state: 'undone', action, savedSince: [save1], alerts: [expect.any(String)] },
      ]);
      expect(await unsent(me)).toMatchObject([
        { action, problem: { message: expect.stringContaining(`u/${save1.author} on Dec 1`) } },
      ]);

      await redoAll(me);
      expect([onWiki(), me.problems()]).toEqual([[...result, 'old', 'theirs'].sort(), []]);
      expect(await recent(me)).toMatchObject([{ state: 'holds' }]);
    },
  );
});

describe('Recent changes', () => {
  async function withLostNote() {
    const made = withOldCopies(OLD);
    await save(made.me, add('mine', { time: 5 }));
    made.toolbox.add(THEIRS);
    await look(made.me);
    return made;
  }

  test('keeps a change whose alert was dismissed, and does not alert again', async () => {
    const { me, toolbox } = await withLostNote();
    await ask(me, 'discard', { id: me.waiting()[0].id });
    toolbox.read().add({ user: 'Di', text: 'later' });
    me.kill();
    await look(me);
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'undone', alerts: [] }], []]);
  });

  test('makes a change again though the page has changed since its row was shown', async () => {
    const { world, me, toolbox, texts } = await withLostNote();
    const [{ id }] = await undoneRows(me);
    toolbox.read().add({ user: 'Di', text: 'later' });
    const outage = world.fail(/GET .*wiki\/usernotes$/, '500', Infinity);
    await look(me);
    const press = () => ask(me, 'redo', { id: crypto.randomUUID(), account: me.name, of: id });
    await expect(press()).rejects.toThrow('could not be reached');
    outage.times = 0;
    await press();
    await settle(me);
    expect(texts()).toContain('mine');
  });

  test.each([
    ['deleted', remove('a')],
    ['edited', edit('a', 'c')],
  ])('drops an undone edit once I have %s the words that came back', async (_, later) => {
    const { me, toolbox } = withOldCopies(OLD, note('a'));
    await save(me, edit('a', 'b'));
    toolbox.add(THEIRS);
    await look(me);
    await save(me, later);
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'holds' }], []]);
  });

  test('keeps an edit whose old words I delete from beside the new', async () => {
    const { me, put } = withNotes(note('a'));
    await save(me, edit('a', 'b'));
    put('usernotes', pageOf([note('a'), note('b')]));
    await look(me);
    await save(me, remove('a'));
    put('usernotes', pageOf([OLD]));
    await look(me);
    expect(me.waiting()).toMatchObject([{ changes: [add('b')] }]);
  });

  test('keeps an alert though a note with the same words and another link holds', async () => {
    const { me, toolbox } = withNotes(OLD);
    await save(me, add('spam', { link: 'l,aaa' }));
    toolbox.read();
    await save(me, add('spam', { link: 'l,bbb' }));
    toolbox.add(THEIRS);
    await look(me);
    await recent(me);
    expect(me.problems()).toEqual(['overwritten']);
  });

  test('lets no receipt go by a page that was last listed before its week was over', async () => {
    const { world, me, toolbox } = withOldCopies(OLD);
    await save(me, add('mine'));
    await look(me);
    toolbox.add(THEIRS);
    skipAhead(8 * DAY);
    world.isOffline = true;
    await recent(me);
    world.isOffline = false;
    await look(me);
    expect(me.problems()).toEqual(['overwritten']);
  });

  test('withdraws an alert once the change holds again', async () => {
    const { me, mate } = await withLostNote();
    await save(mate, add('mine', { time: 5 }));
    await look(me);
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'holds' }], []]);
  });

  test('lets a receipt go after seven days, but keeps an alert until it is answered', async () => {
    const { me, texts } = await withLostNote();
    await save(me, add('safe', { time: 6 }));
    skipAhead(7 * DAY - HOUR);
    expect(await recent(me)).toHaveLength(2);
    skipAhead(2 * HOUR);
    expect(await recent(me)).toMatchObject([
      { state: 'undone', explanation: expect.stringContaining('u/mod_toolbox') },
    ]);
    expect([await me.disk.keys('done/'), await me.disk.keys('judged/')]).toEqual([[], []]);
    await redoAll(me);
    expect([texts(), me.problems()]).toEqual([['mine', 'old', 'safe', 'theirs'], []]);
  });

  test('goes by Reddit’s clock when the computer’s is eight days fast', async () => {
    const { world, me, toolbox } = withOldCopies(OLD);
    world.computerAheadMs = 8 * DAY;
    await save(me, add('mine'));
    await look(me);
    toolbox.add(THEIRS);
    await look(me);
    expect(me.problems()).toEqual(['overwritten']);
  });

  test('shows words that I have not seen, and leaves them beside mine', async () => {
    const { me, mate, texts } = withNotes(OLD, note('a'));
    await save(me, edit('a', 'mine'));
    await save(mate, edit('mine', 'theirs'));
    const lines = [{ change: edit('a', 'mine'), now: [{ text: 'theirs' }] }];
    expect(await recent(me)).toMatchObject([{ state: 'undone', lines, keepsBoth: true, alerts: [] }]);
    await redoAll(me);
    expect(texts()).toEqual(['mine', 'old', 'theirs']);
  });

  test('has one row for a bulk change, with counts, and none for a note that I have changed again', async () => {
    const { me, mate, texts } = withNotes(OLD);
    const notes = Array.from({ length: 30 }, (_, i) => note(`n${i}`, { time: 100 + i }));
    await save(me, { kind: 'add', note: BOBS });
    await act(me, ...notes.map((each) => ({ kind: 'add', note: each })), { kind: 'remove', note: BOBS });
    await save(mate, { kind: 'remove', note: notes[0] }, { kind: 'remove', note: notes[1] });
    await look(me);
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'undone', count: 31, undoneCount: 2 }], []]);
    await redoAll(me);
    expect(texts()).toHaveLength(31);
  });

  test('alerts about an import that a stale save took, without being opened', async () => {
    const { me, toolbox } = withOldCopies(OLD);
    await act(me, ...Array.from({ length: 30 }, (_, i) => add(`n${i}`, { time: 100 + i })));
    await look(me);
    toolbox.add(THEIRS);
    await look(me);
    expect(await unsent(me)).toMatchObject([{ left: 30, action: 'Put back' }]);
  });

  test('covers every subreddit, and says where it could not look', async () => {
    const { world, me } = withNotes(OLD);
    world.addAccount(me.name, { [me.subreddit]: ['all'], Other: ['all'] });
    await save(me, add('here'));
    await ask(me, 'change', { id: 'there', account: me.name, subreddit: 'Other', user: 'Ann', change: add('there') });
    await settle(me);
    await recent(me);
    const checkedAt = expect.closeTo(Date.now() / 1000, -2);
    await pass(HOUR);
    world.isOffline = true;
    const row = { checkedAt, problem: { kind: 'unavailable' }, changes: [{ state: 'holds' }] };
    expect(await ask(me, 'recentChanges', { fresh: true })).toMatchObject([
      { subreddit: 'Other', ...row },
      { subreddit: me.subreddit, ...row },
    ]);
  });

  test('does not say that a change holds on a page that cannot be read', async () => {
    const { me, put } = withNotes(OLD);
    await save(me, add('mine'));
    put('usernotes', '{"ver":6,');
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'unchecked' }], []]);
  });

  test('counts archiving by the team’s rule as no change of mine, and as undoing none', async () => {
    const { me, nxg, onWiki } = withNotes(OLD);
    nxg.switchMirror(false).setType({ key: 'botban', autoArchiveDays: 1 });
    await save(me, add('expired', { type: 'botban' }));
    expect([onWiki(), await recent(me)]).toMatchObject([['expired (archived)', 'old'], [{ state: 'holds' }]]);
  });
});
