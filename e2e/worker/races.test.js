import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { pageOf } from '../reddit/notes.js';
import {
  BOBS,
  besideNextWrite,
  keepInView,
  look,
  MINUTE,
  OLD,
  recent,
  redoAll,
  undoneRows,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, note, remove, save, scene, settle, useScenes } from './scene.js';
import { delay, outcome, pass, until } from './time.js';

useScenes();

describe.each([
  ['the classic page', () => {}],
  ['a shard', (nxg) => nxg.switchMirror(false)],
])('two saves to %s that Reddit both accepts', (_, setUp) => {
  test.each([
    ['two additions', add('mine', { time: 5 }), ['a', 'bob', 'mine', 'old', 'theirs']],
    ['an edit and an addition', edit('a', 'b'), ['b', 'bob', 'old', 'theirs']],
    ['a deletion and an addition', remove('a'), ['bob', 'old', 'theirs']],
  ])('both hold, with nobody asked: %s', async (_, mine, expected) => {
    const { world, me, mate, nxg, texts } = withNotes(OLD, BOBS, note('a'));
    setUp(nxg);
    await look(me, mate);
    world.commitMs = 100;
    // Mine is held until theirs arrives, and theirs passes the check of `previous` while mine is being committed.
    let release;
    const held = world.fail(EDIT, (perform) => new Promise((resume) => (release = resume)).then(perform));
    world.fail(EDIT, (perform) => {
      release();
      return delay(90).then(perform);
    });
    await outcome(me.submit([mine]));
    await until(() => !held.times);
    await outcome(mate.submit([add('theirs', { user: 'Bob' })]));
    await settle(me, mate);
    await keepInView(me, 2 * MINUTE);
    expect(world.requests(EDIT).slice(0, 2)).toMatchObject([{ status: 200 }, { status: 200 }]);
    expect([texts(), me.problems(), mate.problems()]).toEqual([expected, [], []]);
  });
});

describe('a write that Reddit lets through just before ours', () => {
  const firstRelease = (summary) => ({ author: 'mod_second', reason: `"${summary}" via Sidenote [5b9cd4e67801]` });

  test.each([
    [
      'an addition by the first release',
      [OLD, BOBS, note('x')],
      firstRelease('create new note on user Ann'),
      ['bob', 'x'],
    ],
    ['a deletion by the first release', [OLD], firstRelease('delete note on user Bob'), []],
    ['another tool’s, of which only the additions', [OLD, note('x')], {}, ['bob', 'x']],
  ])('is repeated as a repair: %s', async (_, theirs, signature, others) => {
    const { world, me, put, texts, revisions } = withNotes(OLD, BOBS);
    await look(me);
    besideNextWrite(world, () => put('usernotes', pageOf(theirs), signature));
    await save(me, add('mine', { time: 5 }));
    expect([texts(), me.problems()]).toEqual([[...others, 'mine', 'old'].sort(), []]);
    expect(revisions().at(-1).reason).toContain('(repair)');
    expect(await recent(me)).toHaveLength(1);
  });

  test('is not doubled where its author has put the new words back before the repair', async () => {
    const { world, me, put, notes, texts } = withNotes(OLD, note('a'));
    await look(me);
    besideNextWrite(world, () => {
      put('usernotes', pageOf([OLD, note('b')]), firstRelease('edit note on user Ann'));
      setTimeout(() => put('usernotes', pageOf([...notes(), note('b')])), 100);
    });
    await save(me, add('mine', { time: 5 }));
    expect(texts()).toEqual(['b', 'mine', 'old']);
  });

  test('is repeated though ours only created the page', async () => {
    const { world, me, put, texts } = scene();
    besideNextWrite(world, () => put('usernotes', pageOf([BOBS])));
    await save(me, add('mine'));
    expect(texts()).toEqual(['bob', 'mine']);
  });
});

describe.each(['hang', 'dropped'])('a note whose first request ("%s") arrives 40 seconds late', (fault) => {
  test.each(['me', 'mate'])('after %s deleted it is listed for them to delete again', async (who) => {
    const made = withNotes();
    const { world, me, texts } = made;
    await save(me, { kind: 'add', note: OLD });
    world.fail(EDIT, (perform) => {
      setTimeout(perform, 40_000);
      return FAULTS[fault]();
    });
    await outcome(me.submit([add('new')]));
    await until(() => texts().includes('new'));
    await pass(2000);
    await save(made[who], remove('new'));
    await pass(MINUTE);
    expect(await undoneRows(made[who])).toMatchObject([{ action: 'Delete again' }]);
    await redoAll(made[who]);
    expect(texts()).toEqual(['old']);
  });
});

describe.each([
  ['a read that lags', 1500],
  ['the cached page', 0],
])('a change that %s shows as made already is written', (_, lag) => {
  test.each([
    ['an addition', add('a'), ['a'], []],
    ['a deletion', remove('a'), [], ['a']],
    ['an edit', edit('a', 'b'), ['b'], ['a']],
  ])('%s', async (_, change, expected, meanwhile) => {
    const withOld = (list) => [OLD, ...list.map((text) => note(text))];
    const { me, put, texts } = withNotes(...withOld(expected));
    await look(me);
    put('usernotes', pageOf(withOld(meanwhile)), { visibleAt: Date.now() + lag });
    await save(me, change);
    expect([texts(), me.problems()]).toEqual([[...expected, 'old'], []]);
  });
});
