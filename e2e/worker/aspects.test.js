// A note's words, type and place are changed by different people, and a stale save can undo any one of them.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import {
  ARCHIVE,
  afterEachWrite,
  BOBS,
  look,
  MINUTE,
  notesShown,
  OLD,
  putBack,
  THEIRS,
  withA,
  withNotes,
} from './moderator.js';
import { add, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const WITH_OTHERS = ['bob', 'old', 'theirs'];

test('an edit is still watched after a teammate has archived the note', async () => {
  const { me, mate, toolbox, onWiki } = withA();
  toolbox.read();
  await save(me, edit('a', 'b'));
  await save(mate, move('b', true));
  await look(me);
  toolbox.add(THEIRS);
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', ...WITH_OTHERS]);
});

test('an archive is still watched after a teammate has edited the note', async () => {
  const { me, mate, nxg, onWiki } = withA();
  nxg.switchMirror(false);
  await save(me, move('a', true));
  nxg.add(THEIRS);
  await save(mate, edit('a', 'b'));
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', ...WITH_OTHERS]);
});

test('archiving a note does not accept the words that a stale save gave it', async () => {
  const { me, toolbox, onWiki } = withA();
  toolbox.read();
  await save(me, edit('a', 'b'));
  toolbox.add(THEIRS);
  await save(me, move('a', true));
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', ...WITH_OTHERS]);
});

test('a note that returns with its old type, beside its archived self, ends as one', async () => {
  const { me, mate, toolbox, notes } = withA();
  toolbox.read();
  await save(mate, move('a', true));
  await save(me, { kind: 'edit', note: note('a'), to: note('a', { type: 'ban' }) });
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(notes().filter(({ text }) => text === 'a')).toMatchObject([{ type: 'ban', archived: true }]);
});

test('a deleted note that returns in two wordings is offered for deletion in each', async () => {
  const { me, put, texts } = withA();
  await save(me, remove('a'));
  put('usernotes', pageOf([OLD, BOBS, note('a'), note('earlier')]));
  for (const _ of ['a', 'earlier']) {
    await look(me);
    await putBack(me);
  }
  expect(texts()).toEqual(['bob', 'old']);
});

test('a deletion that found the note dropped is offered again when its author puts it back', async () => {
  const { me, mate, toolbox } = withNotes(OLD, BOBS);
  toolbox.read();
  await save(mate, add('a'));
  toolbox.add(THEIRS);
  await save(me, remove('a'));
  await look(mate);
  await putBack(mate);
  await look(me);
  expect(me.problems()).toEqual(['returned']);
});

test('unarchiving a note that has gone offers to add it', async () => {
  const { me, texts } = withNotes(OLD);
  await save(me, move('a', false));
  expect([me.problems(), texts()]).toEqual([['gone'], ['old']]);
});

test('words that missed their note become a new note by whoever typed them', async () => {
  const { me, mate } = withA();
  await save(me, edit('a', 'b'));
  await save(mate, edit('a', 'c'));
  await outcome(mate.ask('retry', { id: mate.waiting()[0].id }));
  await look(mate);
  const [newer, older] = await notesShown(mate);
  expect([newer, older]).toMatchObject([{ text: 'c', moderator: mate.name }, note('b')]);
  expect(newer.time).toBeGreaterThan(older.time);
});

test('a stale deletion of a note that had already gone is not taken for the deletion of ours', async () => {
  const { me, mate, toolbox } = withNotes(OLD, BOBS);
  toolbox.read();
  await save(mate, remove('old', OLD), add('other', { user: 'Cy' }));
  await save(me, add('mine'));
  toolbox.removeInManager('old');
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
});

test('a note being archived as NXG arrives ends in the shard alone', async () => {
  const { world, me, nxg, put, notes } = withA();
  put(ARCHIVE, pageOf([]));
  afterEachWrite(world, (writes) => writes === 1 && nxg.migrate());
  await save(me, move('a', true));
  expect(notes().filter(({ text }) => text === 'a')).toMatchObject([{ archived: true }]);
});

describe.each([
  ['on', true],
  ['off', false],
])('with the mirror %s, no alarm follows when a teammate in NXG', (_, isOn) => {
  test.each([
    ['changes the type that I chose', [retype('a', 'ban')], [(nxg) => nxg.edit('a', { type: 'gooduser' })]],
    ['unarchives what I archived', [move('a', true)], [(nxg) => nxg.unarchive('a')]],
    ['archives what I unarchived', [move('a', true), move('a', false)], [(nxg) => nxg.archive('a')]],
    [
      'rewords my note, and later changes its type',
      [retype('a', 'ban')],
      [(nxg) => nxg.edit('a', { text: 'b' }), (nxg) => nxg.edit('b', { type: 'gooduser' })],
    ],
  ])('%s', async (_, mine, theirs) => {
    const { me, nxg, notes } = withA();
    nxg.migrate().switchMirror(isOn);
    for (const change of mine) await save(me, change);
    for (const change of theirs) {
      await pass(16 * MINUTE);
      change(nxg.read());
    }
    const meant = notes();
    await look(me);
    expect([me.problems(), notes()]).toEqual([[], meant]);
  });
});

test('a teammate’s unarchiving stands, though a stale save had put the note back on the mirror', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  toolbox.read();
  await save(me, move('a', true));
  toolbox.add(THEIRS);
  await save(mate, move('a', false));
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('a teammate’s new type stands, though a stale save had given the mirror an older one', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  toolbox.read();
  await save(me, retype('a', 'ban'));
  toolbox.add(THEIRS);
  await save(mate, { kind: 'edit', note: note('a', { type: 'ban' }), to: note('a', { type: 'gooduser' }) });
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('an edit in NXG that splits the shard is not taken for an old copy', async () => {
  const { me, nxg } = withNotes(OLD, BOBS);
  nxg.migrate();
  await save(me, add('a'));
  await look(me);
  Object.assign(nxg, { shardLimit: 100 }).read().edit('a', { text: 'b' });
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('a teammate’s new type stands, though a stale save had brought back older words', async () => {
  const { me, mate, nxg } = withA();
  nxg.migrate().switchMirror(false);
  await save(me, retype('a', 'ban'));
  nxg.read();
  await save(mate, edit('a', 'b', { type: 'ban' }));
  nxg.add({ user: 'Ann', text: 'stale' });
  await save(mate, { kind: 'edit', note: note('a', { type: 'ban' }), to: note('c', { type: 'gooduser' }) });
  await look(me);
  expect(me.problems()).toEqual([]);
});

test.each([1, 2])(
  'a teammate’s archiving stands, on a shard that came and went between two looks (%i)',
  async (splits) => {
    const { me, mate, nxg } = withNotes(
      OLD,
      BOBS,
      ...['Di', 'Ed', 'Flo', 'Gus', 'Hal'].map((user) => note('x', { user })),
    );
    const split = (text) => Object.assign(nxg, { shardLimit: 100 }).read().add({ user: 'Ann', text });
    if (splits > 1) nxg.migrate();
    await save(me, add('a'));
    await pass(MINUTE);
    if (splits > 1) split('first');
    else nxg.migrate();
    await look(mate);
    await save(mate, move('a', true));
    split('last');
    await look(me);
    expect([me.problems(), nxg.stored().manifest.gen]).toEqual([[], splits + 1]);
  },
);
