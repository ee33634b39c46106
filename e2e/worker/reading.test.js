import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { add, edit, note, remove, save, scene, settle, shownTo, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const DOWNLOAD = /GET .*wiki\/usernotes$/;

test('an unchanged page is downloaded once, whoever asks and however often the worker restarts', async () => {
  const { world, me, put } = scene();
  put('usernotes', pageOf([note('old')]));
  await outcome(Promise.all(Array.from({ length: 20 }, () => me.view('Ann'))));
  me.kill();
  await outcome(me.refresh());
  await save(me, add('mine'));
  await outcome(me.refresh());
  expect(world.requests(DOWNLOAD)).toHaveLength(1);
  put('usernotes', pageOf([note('old'), note('mine'), note('theirs')]));
  await outcome(me.refresh());
  expect(await shownTo(me)).toContain('theirs');
  expect(world.requests(DOWNLOAD)).toHaveLength(2);
});

test('the wiki of somebody else’s subreddit is never asked for', async () => {
  const { world, me } = scene();
  me.subreddit = 'SomebodyElses';
  await expect(outcome(me.view('Ann'))).rejects.toThrow('You do not moderate');
  expect(world.requests(/wiki/)).toEqual([]);
});

test('a damaged page shows its last readable revision, and restoring that lets a waiting note through', async () => {
  const { me, put, revisions, texts } = scene();
  for (const text of [pageOf([note('old')]), '{"ver":6,', 'still broken']) put('usernotes', text);
  await save(me, add('new'));
  expect(await outcome(me.view('Ann'))).toMatchObject({ problem: { kind: 'damaged' }, readableAt: expect.any(Number) });
  expect(await shownTo(me)).toEqual(['new', 'old']);
  await save(me, { kind: 'restore', page: 'usernotes', revision: revisions()[0].id });
  expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
});

describe('a note of ours that vanishes', () => {
  const toolbox = (summary) => ({ reason: `"${summary}" via toolbox` });
  const theirs = note('theirs', { user: 'Bob' });

  async function after(happen) {
    const made = scene();
    made.put('usernotes', pageOf([note('old')]));
    await save(made.me, add('mine'));
    await happen(made);
    await pass(1000);
    await outcome(made.me.refresh());
    return made;
  }

  test.each([
    ['an addition', [note('old'), theirs], toolbox('create new note on user Bob')],
    ['the deletion of another note', [], toolbox('delete note 1600000000000 on user Ann')],
    ['a bot that gives no reason', [note('old'), theirs], {}],
  ])('under %s is offered back, and not put back unasked', async (_, notes, options) => {
    const { me, texts } = await after(({ put }) => put('usernotes', pageOf(notes), options));
    await pass(3600_000);
    expect(me.problems()).toEqual(['overwritten']);
    expect(texts()).not.toContain('mine');
    await outcome(me.ask('retry', { id: me.waiting()[0].id }));
    await settle(me);
    expect(texts()).toEqual(['mine', ...notes.map(({ text }) => text)]);
  });

  test.each([
    [
      'Toolbox deletes it',
      ({ put }) => put('usernotes', pageOf([note('old')]), toolbox('delete note 1700000000000 on user Ann')),
    ],
    [
      'Toolbox prunes it an hour later',
      ({ put }) => pass(3600_000).then(() => put('usernotes', pageOf([]), toolbox('prune: notes older than 30 days'))),
    ],
    ['Sidenote deletes it', ({ mate }) => save(mate, remove('mine'))],
    ['Sidenote edits it', ({ mate }) => save(mate, edit('mine', 'ours'))],
    [
      'it is deleted, and later notes are added',
      async ({ mate, put }) => {
        await save(mate, remove('mine'));
        put('usernotes', pageOf([note('old'), theirs]), toolbox('create new note on user Bob'));
      },
    ],
  ])('stays gone when %s', async (_, happen) => {
    const { me } = await after(happen);
    expect(me.problems()).toEqual([]);
    expect(await shownTo(me)).not.toContain('mine');
  });
});

test('a change to the types keeps the team’s other settings, and leaves a broken page alone', async () => {
  const { world, me, put, revisions } = scene();
  const [before, after] = ['Old', 'New'].map((text) => [{ key: 'a', text, color: 'red' }]);
  put('toolbox', JSON.stringify({ ver: 1, removalReasons: { header: '<é>' }, usernoteColors: before }));
  await save(me, { kind: 'types', before, after });
  expect(JSON.parse(world.text(SUBREDDIT, 'toolbox'))).toEqual({
    ver: 1,
    removalReasons: { header: '<é>' },
    usernoteColors: after,
  });
  put('toolbox', '{"ver":1,');
  await save(me, { kind: 'types', before: after, after: before });
  expect([me.problems(), revisions('toolbox').length]).toEqual([['damaged'], 3]);
});
