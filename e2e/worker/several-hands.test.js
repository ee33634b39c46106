// One note in several hands: a stale save, and then somebody who works on what it left.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';

import { Toolbox } from '../team/toolbox.js';
import {
  ARCHIVE,
  act,
  afterEachWrite,
  BOBS,
  besideNextWrite,
  halfway,
  look,
  MINUTE,
  notesShown,
  OLD,
  putBack,
  THEIRS,
  today,
  undo,
  withA,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, move, note, remove, retype, save, scene, settle, useScenes } from './scene.js';
import { delay, outcome, pass, until } from './time.js';

useScenes();

const WITH_OTHERS = ['bob', 'old', 'theirs'];

describe('a note that I deleted, and that a stale save brings back,', () => {
  async function returned() {
    const made = withA();
    made.toolbox.read();
    await save(made.me, remove('a'));
    made.toolbox.add(THEIRS);
    return made;
  }

  test.each([
    ['rewords', edit('a', 'b')],
    ['archives', move('a', true)],
  ])('is offered for deletion though a teammate %s it', async (_, change) => {
    const { me, mate, onWiki } = await returned();
    await save(mate, change);
    await look(me);
    expect(me.problems()).toEqual(['returned']);
    await putBack(me);
    expect(onWiki()).toEqual(WITH_OTHERS);
  });

  test('is no longer offered once I have deleted it from the panel', async () => {
    const { me } = await returned();
    await look(me);
    await save(me, remove('a'));
    await look(me);
    expect(me.problems()).toEqual([]);
  });

  test('stays once I have discarded the offer, whatever teammates do to it', async () => {
    const { me, mate, onWiki } = await returned();
    await look(me);
    await outcome(me.ask('discard', { id: me.waiting()[0].id }));
    await save(mate, move('a', true));
    await look(me);
    expect([onWiki(), me.problems()]).toEqual([['a (archived)', ...WITH_OTHERS], []]);
  });
});

test('a note that I archived is offered again when a teammate edits the copy that a stale save returned', async () => {
  const { me, mate, toolbox, onWiki } = withA();
  toolbox.read();
  await save(me, move('a', true));
  toolbox.add(THEIRS);
  await save(mate, edit('a', 'b'));
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', ...WITH_OTHERS]);
});

test('a type that a teammate replaces without having seen it is offered, and not forced on them', async () => {
  const { me, mate, toolbox, notes } = withA();
  const retype = (type) => ({ kind: 'edit', note: note('a'), to: note('a', { type }) });
  toolbox.read();
  await save(me, retype('ban'));
  toolbox.add(THEIRS);
  await save(mate, retype('spamwatch'));
  await look(me);
  expect([me.problems(), notes().find(({ text }) => text === 'a').type]).toEqual([['overwritten'], 'spamwatch']);
});

test('putting back a note that has since returned and been deleted leaves it deleted', async () => {
  const { me, mate, toolbox, bot, texts } = withNotes(OLD, BOBS);
  toolbox.read();
  await save(me, add('a'));
  bot.read();
  toolbox.add(THEIRS);
  await look(me);
  bot.add(THEIRS);
  toolbox.read().remove('a');
  await putBack(me);
  await look(me, mate);
  await putBack(me);
  expect(texts()).toEqual(WITH_OTHERS);
});

describe('with the mirror on,', () => {
  test('a note that I edited is offered back when a stale save takes it off the mirror', async () => {
    const { me, nxg, toolbox, onWiki } = withNotes(OLD, BOBS);
    nxg.migrate();
    toolbox.read();
    nxg.add(note('a'));
    await save(me, edit('a', 'b'));
    toolbox.add(THEIRS);
    await look(me);
    await putBack(me);
    expect(onWiki()).toEqual(['b', ...WITH_OTHERS]);
  });

  test('one click mends an edit, though both its wordings are by then archived', async () => {
    const { me, nxg, toolbox, bot, onWiki } = withNotes(OLD, BOBS);
    nxg.migrate();
    bot.read();
    nxg.add(note('a'));
    toolbox.read();
    await save(me, edit('a', 'b'));
    toolbox.add(THEIRS);
    nxg.read().save();
    bot.add({ ...THEIRS, moderator: toolbox.name });
    await look(me);
    await putBack(me);
    expect([onWiki(), me.problems()]).toEqual([['b', ...WITH_OTHERS], []]);
  });

  test('an unarchiving that is held up halfway gives way to a teammate who archives the note again', async () => {
    const { world, me, mate, nxg, toolbox, onWiki } = withA();
    nxg.migrate();
    toolbox.read().remove('a');
    await look(me, mate);
    const goOn = await halfway(world, me, move('a', false));
    await until(() => onWiki().includes('a'));
    await save(mate, move('a', true));
    await goOn();
    expect(onWiki()).toEqual(['a (archived)', 'bob', 'old']);
  });

  test('a modmail link is kept, though NXG and a stale save both come between the two writes', async () => {
    const { world, me, nxg, toolbox, notes } = withNotes(OLD);
    nxg.migrate();
    await look(me);
    toolbox.read();
    afterEachWrite(world, (writes) => writes === 1 && nxg.read().save() && toolbox.add(THEIRS));
    await save(me, add('a', { link: 'https://mod.reddit.com/mail/all/2abc' }));
    await look(me);
    expect(notes().find(({ text }) => text === 'a').link).toMatch(/2abc$/);
  });
});

describe('a bot that gives no reason, and alters only my note,', () => {
  test('may have saved an old copy, if a teammate had just made the deletion that it set out to make', async () => {
    const { me, toolbox, bot } = withNotes(OLD, BOBS);
    bot.read();
    toolbox.read().remove('bob');
    await save(me, add('mine', today()));
    bot.remove('bob');
    await look(me);
    expect(me.problems()).toEqual(['overwritten']);
  });

  test('is not undone in silence when I archive the note that it has just deleted', async () => {
    const { me, toolbox, bot, put, texts } = withA();
    put(ARCHIVE, pageOf([]));
    toolbox.read().add(THEIRS);
    await look(me);
    bot.read().remove('a');
    await save(me, move('a', true));
    await putBack(me);
    expect(texts()).toEqual(WITH_OTHERS);
  });
});

test('old notes that I have just imported are offered back from a prune that cannot have seen them', async () => {
  const { me, toolbox } = withNotes(OLD, BOBS);
  toolbox.read();
  await save(me, [add('imported', { time: 1_400_000_000 }), add('recent')]);
  toolbox.pruneBefore(1_505_000_000);
  await look(me);
  expect(me.waiting().flatMap(({ changes }) => changes.map((change) => change.note.text))).toEqual([
    'imported',
    'recent',
  ]);
});

test('an unarchiving in NXG holds when Reddit lets my save through beside it', async () => {
  const { world, me, nxg, onWiki } = withNotes(OLD, note('a'));
  nxg.switchMirror(false).archive('a');
  await look(me);
  besideNextWrite(world, () => nxg.read().unarchive('a'));
  await save(me, add('mine', today()));
  expect(onWiki()).toEqual(['a', 'mine', 'old']);
});

test('a note that Toolbox creates the page with is kept, when Reddit lets my empty page through beside it', async () => {
  const { world, me, texts } = scene();
  besideNextWrite(world, () => new Toolbox(world).read().add(THEIRS));
  await save(me, add('mine'));
  expect(texts()).toEqual(['mine', 'theirs']);
});

test('Undo of a deletion adds no second copy of a note that a teammate has restored and edited', async () => {
  const { me, mate, texts } = withA();
  const id = await act(me, remove('a'));
  for (const change of [add('a'), edit('a', 'b')]) await save(mate, change);
  await undo(me, id);
  expect(texts()).toEqual(['b', 'bob', 'old']);
});

test('archiving waits for the same note’s addition, which has had to be put off', async () => {
  const { world, me, onWiki } = withNotes(OLD);
  await look(me);
  const slow = world.fail(EDIT, () => delay(2000).then(() => new Response('', { status: 503 })), 5);
  await outcome(me.submit([add('a')]));
  await until(() => !slow.times);
  await outcome(me.submit([move('a', true)]));
  await pass(3 * MINUTE);
  await settle(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'old'], []]);
});

test('a teammate’s changes to other notes on the user cost no look at old revisions', async () => {
  const { world, me, mate } = withNotes(OLD);
  await save(me, { kind: 'move', note: OLD, archived: true }, add('mine', today()));
  for (const change of [add('a'), edit('a', 'b'), edit('b', 'c'), remove('c')]) await save(mate, change);
  const start = world.log.length;
  await look(me);
  expect(world.log.slice(start).filter(({ path }) => /wiki\/usernotes(\.json)?$/.test(path))).toHaveLength(1);
});

test('an edit reason fits Reddit’s 256 characters, however many notes it is about', async () => {
  const { me, revisions } = withNotes(OLD);
  for (const count of [30, 31, 300])
    await save(
      me,
      Array.from({ length: count }, (_, i) => add(`${count}`, { user: `a_rather_long_name${i}`, time: i + 1 })),
    );
  const lengths = revisions('usernotes')
    .slice(1)
    .map(({ reason }) => reason.length);
  expect([lengths.length, Math.max(...lengths) < 256]).toEqual([3, true]);
});

test.each([
  ['words', edit('a', 'b')],
  ['type', retype('a', 'ban')],
])('discarding the offer to merge two copies does not make their old %s mine', async (_, change) => {
  const { world, me, mate, toolbox, notes } = withNotes(OLD);
  await save(me, add('a'));
  toolbox.read();
  await look(mate);
  await save(mate, change);
  const later = new Toolbox(world).read();
  await save(mate, { kind: 'move', note: change.to, archived: true });
  toolbox.add(THEIRS);
  await look(me);
  await outcome(me.ask('discard', { id: me.waiting()[0].id }));
  await look(me);
  later.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(notes().filter(({ time }) => time === change.to.time)).toMatchObject([{ ...change.to, archived: true }]);
});

test('offers about a note in two wordings end, when I discard them', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  toolbox.read();
  await save(me, edit('a', 'mine'));
  toolbox.add(THEIRS);
  await look(mate);
  await save(mate, edit('a', 'rival'));
  for (const _ of ['to merge them', 'to bring mine into sight']) {
    await look(me);
    await outcome(me.ask('discard', { id: me.waiting()[0].id }));
  }
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('a deletion of all a user’s notes, between my two writes, takes the archived copy only if I agree', async () => {
  const { world, me, toolbox, onWiki } = withA();
  await save(me, move('bob', true, BOBS));
  const goOn = await halfway(world, me, move('a', true));
  toolbox.read().removeUser('Ann');
  await goOn();
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob (archived)'], ['returned']]);
});

test('an archiving that finds no note does not choose its words', async () => {
  const { me, mate, toolbox } = withA();
  toolbox.read().remove('a').add(THEIRS);
  await look(me);
  await save(me, add('a'), edit('a', 'mine'));
  await look(mate);
  await save(mate, edit('mine', 'later'));
  toolbox.add({ user: 'Di', text: 'stale' });
  await save(me, move('a', true));
  await look(me);
  expect(me.waiting().flatMap(({ changes }) => changes.map(({ note }) => note.text))).toEqual(['later']);
});

test('an edit that turns out to have been made does not bring back a note that Toolbox has deleted', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  await look(me, mate);
  await save(mate, retype('a', 'ban'));
  toolbox.read().remove('a');
  await save(me, retype('a', 'ban'));
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('an unarchiving that had to wait asks again if a teammate has archived the note anew', async () => {
  const { me, mate, onWiki } = withA();
  await save(me, move('a', true));
  const { waiting, ...seen } = (await notesShown(me)).find(({ text }) => text === 'a');
  await look(mate);
  await save(mate, move('a', false), move('a', true));
  await save(me, { kind: 'move', note: seen, archived: false });
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob', 'old'], ['missed']]);
  await outcome(me.ask('retry', { id: me.waiting()[0].id }));
  await settle(me);
  expect([onWiki(), me.problems()]).toEqual([['a', 'bob', 'old'], []]);
});

test('two edits in one write leave no old words in the archive untold', async () => {
  const { world, me, mate, texts } = withA();
  await save(mate, move('bob', true, BOBS));
  await halfway(world, mate, move('a', true));
  await look(me);
  world.isOffline = true;
  for (const change of [edit('a', 'b'), edit('b', 'c')]) await outcome(me.submit([change]));
  world.isOffline = false;
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['bob', 'c', 'old']);
});

test('an archiving asks again if it finds only other wordings, which a stale save could bring into sight', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  await look(me, mate);
  await save(mate, edit('a', 'b'));
  toolbox.read();
  await save(mate, edit('b', 'c'));
  toolbox.add(THEIRS);
  nxg.read().add({ user: 'Di', text: 'nxg' });
  toolbox.read().remove('b');
  await save(me, move('a', true));
  expect(me.problems()).toEqual(['missed']);
});
