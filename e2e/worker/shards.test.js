import { describe, expect, test } from 'vitest';
import { hashUser } from '../../src/codec/shard';
import { pageOf, seeded } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST, migrate, shardOf } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { add, atEveryStep, EDIT, edit, move, note, remove, save, scene, settle, shownTo, useScenes } from './scene.js';
import { delay, outcome } from './time.js';

useScenes();

test.each([
  ['the flag true', '{"Toolbox.Utils.compatibilityWrites":true}', '{"ver":1}', 'mirror'],
  ['the flag false', '{"Toolbox.Utils.compatibilityWrites":false}', '{"ver":1}', 'shard'],
  ['no flag and a real config', '{"ver":2}', '{"ver":1}', 'mirror'],
  ['no flag and a marker', '{"ver":2}', '{"Toolbox.Utils.wikiLayout":"nxg"}', 'shard'],
  ['no flag and no config', '{"ver":2}', undefined, 'shard'],
])('with %s, notes are read from and written to the right page', async (_, config, toolbox, expected) => {
  const { world, me, put, revisions } = scene();
  migrate(world, SUBREDDIT, [note('shard')]);
  put('usernotes', pageOf([note('mirror')]));
  put('toolbox-nxg', config);
  if (toolbox) put('toolbox', toolbox);
  await outcome(me.refresh());
  expect((await outcome(me.view('Ann'))).notes[0].filter(({ archived }) => !archived)).toMatchObject([
    { text: expected },
  ]);
  expect((await outcome(me.view())).types).toEqual([
    { key: 'ban', text: 'NXG ban', color: 'red', colorDark: '#00ffff', banDuration: 7 },
  ]);
  await save(me, add('new'));
  expect([revisions().length, revisions(FIRST_SHARD).length]).toEqual(expected === 'mirror' ? [2, 2] : [1, 2]);
});

test('every kind of change works in a shard', async () => {
  const { world, me, notes, revisions } = scene();
  migrate(world, SUBREDDIT, [note('a'), note('b'), note('c'), note('d', { archived: true })]);
  await save(me, add('new'), edit('a', 'edited'), remove('b'), move('c', true), move('d', false));
  expect(
    notes()
      .map(({ text, archived }) => `${text}${archived ? ' archived' : ''}`)
      .sort(),
  ).toEqual(['c archived', 'd', 'edited', 'new']);
  expect(revisions()).toEqual([]);
});

test('a subreddit that began with NXG gets its first shard and manifest', () =>
  atEveryStep(async (diesNow) => {
    const { me, put, texts } = scene();
    put('toolbox-nxg', '{"Toolbox.Utils.compatibilityWrites":false}');
    await save(Object.assign(me, { diesNow }), add('new'));
    expect([texts(), me.outbox.entries]).toEqual([['new'], []]);
  }, 3));

test('once the mirror is turned off, the cached classic page is not written', async () => {
  const { world, me, put, texts, revisions } = scene();
  put('usernotes', pageOf([note('old')]));
  await shownTo(me);
  migrate(world, SUBREDDIT, [note('old')]);
  await save(me, add('new'));
  expect([texts(), revisions().length]).toEqual([['new', 'old'], 1]);
});

describe('splitting a full shard', () => {
  const random = seeded(1);
  const noise = (length) => Buffer.from(Uint8Array.from({ length }, () => random() * 256)).toString('base64');
  const FULL = Array.from({ length: 60 }, (_, i) => note(`${i} ${noise(5870)}`, { user: `user${i}` }));
  const [MINE, THEIRS] = ['mine', 'theirs'].map((name) => add(`${name} ${noise(6000)}`, { user: name }));

  function withFullShard() {
    const made = scene();
    migrate(made.world, SUBREDDIT, FULL);
    return made;
  }

  function expectSplit({ world, notes }, ...users) {
    const { shards } = JSON.parse(world.text(SUBREDDIT, MANIFEST));
    expect(shards).toHaveLength(2);
    expect(
      notes()
        .map(({ user }) => user)
        .sort(),
    ).toEqual([...FULL.map(({ user }) => user), ...users].sort());
    for (const { user, page } of notes())
      expect(page).toContain(shards.findLast(({ start }) => start <= hashUser(user)).page);
    expect(world.text(SUBREDDIT, FIRST_SHARD)).toBe('TBUN-RETIRED');
  }

  test('can stop anywhere, and every note is listed all the while', () =>
    atEveryStep(async (diesNow) => {
      const made = withFullShard();
      let listed = FULL.length;
      made.me.diesNow = () => {
        const dies = diesNow();
        if (dies) listed = made.notes().length;
        return dies;
      };
      await save(made.me, MINE);
      expect(listed).toBeGreaterThanOrEqual(FULL.length);
      expectSplit(made, 'mine');
    }, 5));

  test.each([0, 300, 900, 1800])('while a teammate splits it %i ms later', async (gap) => {
    const made = withFullShard();
    await outcome(Promise.all([made.me.submit([MINE]), delay(gap).then(() => made.mate.submit([THEIRS]))]));
    await settle(made.me, made.mate);
    expectSplit(made, 'mine', 'theirs');
  });

  test.each([2, 4, 5, 6])('while NXG adds a note to the old shard just before our write %i', async (nth) => {
    const made = withFullShard();
    let writes = 0;
    const interfere = (perform) => {
      if (++writes === nth) made.put(FIRST_SHARD, shardOf([...FULL, note('late', { user: 'late' })]));
      return perform();
    };
    made.world.fail(EDIT, interfere, Infinity);
    await save(made.me, MINE);
    expectSplit(made, 'mine', 'late');
  });
});
