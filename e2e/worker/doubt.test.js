// Some saves give the same page and reason whether or not their author had seen our change. Its author is then asked.
import { describe, expect, test } from 'vitest';
import { Nxg } from '../team/nxg.js';
import { Toolbox } from '../team/toolbox.js';
import { BOBS, HOUR, look, MINUTE, OLD, putBack, THEIRS, today, withA, withNotes } from './moderator.js';
import { add, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const ASKED = [expect.stringContaining('may have been meant')];
const messages = (client) => client.waiting().map(({ problem }) => problem.message);
const IMPORTED = { time: 1_400_000_000 };

describe.each([
  ['classic', () => {}],
  ['mirror on', (nxg) => nxg.migrate()],
])('%s:', (_, arrange) => {
  describe.each([
    ['deletes all of that user’s notes', today, (toolbox) => toolbox.removeUser('Ann')],
    ['prunes that user’s account', today, (toolbox) => toolbox.pruneAccounts('Ann')],
    ['prunes notes as old as my imported one', () => IMPORTED, (toolbox) => toolbox.pruneBefore(OLD.time + 1)],
  ])('when Toolbox %s,', (_, when, sweep) => {
    async function added() {
      const made = withNotes(OLD, BOBS);
      arrange(made.nxg);
      made.toolbox.read();
      await save(made.me, add('mine', when()));
      await pass(MINUTE);
      return made;
    }

    test('a note that its copy lacked is offered back', async () => {
      const { me, toolbox, onWiki } = await added();
      sweep(toolbox);
      await look(me);
      expect(messages(me)).toEqual(ASKED);
      await putBack(me);
      await look(me);
      expect([onWiki().filter((text) => text.startsWith('mine')), me.problems()]).toEqual([['mine'], []]);
    });

    test('Discard accepts that for good', async () => {
      const { me, toolbox, onWiki } = await added();
      sweep(toolbox.read());
      await look(me);
      await outcome(me.ask('discard', { id: me.waiting()[0].id }));
      toolbox.read().add(THEIRS);
      await look(me);
      expect([onWiki().includes('mine'), me.problems()]).toEqual([false, []]);
    });

    test.each([
      ['has a later note', ({ bot }) => bot.read().add(THEIRS)],
      ['is saved long after', () => pass(15 * MINUTE)],
    ])('nobody is asked if its copy %s', async (_, happen) => {
      const made = await added();
      await happen(made);
      await pass(MINUTE);
      sweep(made.toolbox.read());
      await look(made.me);
      expect(made.me.problems()).toEqual([]);
    });
  });

  test.each([true, false])(
    'my note is offered back when a prune follows its unarchiving (seen: %s)',
    async (isSeen) => {
      const { me, mate, nxg, toolbox } = withNotes(OLD, BOBS);
      arrange(nxg);
      await save(me, add('mine', IMPORTED));
      await save(mate, move('mine', true, IMPORTED));
      await pass(20 * MINUTE);
      toolbox.read();
      await save(mate, move('mine', false, IMPORTED));
      if (isSeen) await look(me);
      toolbox.pruneBefore(OLD.time + 1);
      await look(me);
      expect(messages(me)).toEqual(ASKED);
    },
  );

  describe('a teammate’s note that I reworded, when all of its user’s go,', () => {
    async function reworded(clockError) {
      const made = withNotes(OLD, BOBS);
      const when = { time: today().time + clockError / 1000 };
      arrange(made.nxg);
      made.toolbox.read();
      await save(made.mate, add('a', when));
      await pass(MINUTE);
      made.bot.read().add(THEIRS);
      await save(made.me, edit('a', 'b', when));
      return made;
    }

    test('is offered back if it came lately, however old its date', async () => {
      const { me, toolbox, bot } = await reworded(-HOUR);
      bot.read().remove('theirs');
      toolbox.removeUser('Ann');
      await look(me);
      expect(messages(me)).toEqual(ASKED);
    });

    test('is not if the copy must have had it, though a fast clock dated it', async () => {
      const { me, toolbox } = await reworded(HOUR);
      toolbox.read().removeUser('Ann');
      await look(me);
      expect(me.problems()).toEqual([]);
    });
  });

  test('a note that I only reworded goes with the rest of its user’s, since any copy had it', async () => {
    const { me, nxg, toolbox } = withA();
    arrange(nxg);
    toolbox.read();
    await save(me, edit('a', 'b'));
    toolbox.removeUser('Ann');
    await look(me);
    expect(messages(me)).not.toEqual(ASKED);
  });

  test.each([
    ['on that user', today, 'removeInManager'],
    ['of that second', () => ({}), 'remove'],
  ])('my note is offered back when a deletion %s may be of one that had just gone', async (_, when, verb) => {
    const { me, mate, nxg, toolbox } = withA();
    arrange(nxg);
    toolbox.read();
    await save(me, add('mine', when()));
    await save(mate, remove('a'));
    toolbox[verb]('a');
    await look(me);
    expect(messages(me)).toEqual(ASKED);
  });

  test('my note is offered back when a much older copy is saved without another note of that second', async () => {
    const { me, mate, nxg, toolbox } = withA();
    arrange(nxg);
    toolbox.read();
    await save(mate, remove('a'));
    for (let time = 1; time <= 6; time++) await save(mate, add('more', { user: 'Di', time }));
    await save(me, add('mine'));
    toolbox.remove('a');
    await look(me);
    expect(messages(me)).toEqual(ASKED);
  });

  test('nobody is asked when one person deletes two notes in turn, or the other note went from another user', async () => {
    const { world, me, nxg, toolbox } = withA();
    arrange(nxg);
    await save(me, add('mine', today()));
    toolbox.read().removeInManager('a');
    new Toolbox(world, 'mod_other').read().removeInManager('bob');
    toolbox.read().removeInManager('mine');
    await look(me);
    expect(me.problems()).toEqual([]);
  });
});

describe.each([true, false])('beside NXG with its mirror on (%s),', (isOn) => {
  describe.each([
    ['words', edit('a', 'mine'), { text: 'theirs' }, 'gone'],
    ['type', retype('a', 'ban'), { type: 'spamwatch' }, 'overwritten'],
  ])('my new %s, replaced', (_, change, to, offer) => {
    async function changed() {
      const made = withA();
      made.nxg.migrate().switchMirror(isOn).read();
      await save(made.me, change);
      return made;
    }

    test('from a copy that may be older, are offered', async () => {
      const { me, nxg } = await changed();
      nxg.edit('a', to);
      await look(me);
      expect([me.problems(), messages(me)]).toEqual([[offer], ASKED]);
    });

    test('long after, are not', async () => {
      const { me, nxg } = await changed();
      await pass(16 * MINUTE);
      nxg.read().edit(change.to.text, to);
      await look(me);
      expect(me.problems()).toEqual([]);
    });
  });
});

test('my note is offered back when NXG deletes the note that had its index before a stale save', async () => {
  const { world, me, nxg } = withA();
  nxg.migrate().switchMirror(false);
  const stale = new Nxg(world, 'mod_stale').read();
  nxg.add({ user: 'Ann', text: 'short-lived' }).read();
  stale.add(THEIRS);
  await pass(MINUTE);
  await save(me, add('mine', today()));
  nxg.remove('short-lived');
  await look(me);
  expect(me.waiting().flatMap(({ changes }) => changes)).toMatchObject([{ kind: 'add', note: { text: 'mine' } }]);
});

test('a note that I put back is in doubt again for as long as a new one', async () => {
  const { me, toolbox, bot } = withNotes(OLD, BOBS, note('older'));
  bot.read();
  await save(me, add('mine', today()));
  bot.add(THEIRS);
  await pass(60 * MINUTE);
  await look(me);
  toolbox.read();
  await putBack(me);
  toolbox.removeUser('Ann');
  await look(me);
  expect(messages(me)).toEqual(ASKED);
});
