import { describe, expect, test } from 'vitest';
import { notesIn, pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { recording, restoreReddit } from '../stored/load.js';
import { look, OLD, recent, redoAll, undo, undoneRows } from './moderator.js';
import { EDIT, note, scene, settle, shownTo, useScenes } from './scene.js';
import { outcome, pass, skipAhead } from './time.js';

useScenes();

/** Starts today's worker on what an earlier release left, ten seconds later. */
async function upgrade(name, index = 0, meanwhile = () => {}) {
  const story = recording(name);
  const moment = story.moments[index];
  skipAhead(moment.now + 10_000 - Date.now());
  const made = scene();
  restoreReddit(made.world, story, moment);
  for (const store of ['disk', 'cache']) {
    for (const [key, value] of Object.entries(moment[store] ?? {})) await made.me[store].set(key, value);
  }
  await meanwhile(made);
  await pass(600_000);
  await settle(made.me);
  await outcome(made.me.refresh());
  return made;
}

const momentsOf = (name) => recording(name).moments.map((_, index) => index);
const label = ({ text, archived, page = '' }) => (archived || page.includes('archive') ? `${text} (archived)` : text);

describe.each([
  ['add', ['a', 'new', 'old']],
  ['edit', ['b', 'old']],
  ['delete', ['old']],
  ['archive', ['a (archived)', 'old']],
  ['unarchive', ['a', 'old']],
  ['delete-from-two-pages', ['old']],
  ['edit-on-two-pages', ['b', 'old']],
  ['bulk', ['a (archived)', 'imported (archived)', 'new', 'old']],
  ['restore', ['a', 'old']],
  ['postponed', ['newer', 'old']],
  ['refused-as-full', ['a', 'new', 'old']],
  ['mirror-off', ['a (archived)', 'old']],
  ['cache', ['b (archived)', 'new', 'old']],
  ...['', 'mirror-'].flatMap((layout) => [
    [`ecb4fa8/${layout}add`, ['a', 'new', 'old']],
    [`ecb4fa8/${layout}edit`, ['b', 'old']],
    [`ecb4fa8/${layout}delete`, ['old']],
    [`ecb4fa8/${layout}archive`, ['a (archived)', 'old']],
    [`ecb4fa8/${layout}unarchive`, ['a', 'old']],
  ]),
  ['ecb4fa8/bulk', ['a (archived)', 'imported (archived)', 'new', 'old']],
  ['ecb4fa8/undo', ['a', 'old']],
  ['ecb4fa8/by-rule', ['a', 'expired (archived)', 'old']],
])('%s', (name, expected) => {
  test.each(momentsOf(name))('stopped at moment %i, lands once', async (index) => {
    const { me, notes } = await upgrade(name, index);
    const [shown] = (await outcome(me.view('Ann'))).notes;
    expect([notes().map(label).sort(), shown.map(label).sort(), me.problems()]).toEqual([expected, expected, []]);
  });
});

test.each(momentsOf('add'))('a note stopped at moment %i keeps its fields, and makes one revision', async (index) => {
  const { notes, revisions } = await upgrade('add', index);
  expect(notes()).toContainEqual(expect.objectContaining(note('new', { type: 'ban', link: 'l,abc,def' })));
  expect(revisions()).toHaveLength(2);
});

test.each([2, 3])('a note that landed unconfirmed (moment %i) and was then deleted stays deleted', async (index) => {
  const { me, texts } = await upgrade('add', index, ({ put }) =>
    put('usernotes', pageOf([note('old'), note('a')]), {
      reason: '"delete note 1700000000000 on user Ann" via toolbox',
    }),
  );
  expect([texts(), me.problems()]).toEqual([['a', 'old'], []]);
});

test.each(momentsOf('archive-copy-overwritten'))(
  'a note whose archive copy was overwritten (moment %i) is kept once',
  async (index) => {
    const { texts } = await upgrade('archive-copy-overwritten', index);
    expect(texts()).toEqual(['a', 'old']);
  },
);

test.each(momentsOf('mirror-on'))('a note made with NXG’s mirror on (moment %i) lands once', async (index) => {
  const { world, me } = await upgrade('mirror-on', index);
  const mirrored = notesIn(world.text(SUBREDDIT, 'usernotes')).map(label);
  const expected = ['a', 'new', 'old'];
  expect([mirrored.sort(), (await shownTo(me)).sort(), me.problems()]).toEqual([expected, expected, []]);
});

describe.each([
  // The first has the same words as an older note by the same moderator.
  ['native-add', [{ note: 'hello', label: 'BAN', reddit_id: 't1_def' }, { note: 'hello' }]],
  ['native-delete', [{ note: 'kept' }]],
])('%s', (name, expected) => {
  test.each(momentsOf(name))('stopped at moment %i, lands once', async (index) => {
    const { world, me } = await upgrade(name, index);
    expect([world.modNotes.map(({ user_note_data }) => user_note_data), me.problems()]).toMatchObject([expected, []]);
  });
});

test.each(momentsOf('types'))('a change to the types stopped at moment %i lands once', async (index) => {
  const { world, me, revisions } = await upgrade('types', index);
  const { banMacros, usernoteColors } = JSON.parse(world.text(SUBREDDIT, 'toolbox'));
  expect(usernoteColors.slice(7)).toEqual([{ key: 'watch', text: 'Watch', color: 'teal' }]);
  expect([banMacros, revisions('toolbox').length, me.problems()]).toEqual(['', 2, []]);
});

test.each([
  ['gone', 'my words'],
  ['overwritten', 'new'],
])('the offer "%s" still waits for the moderator, and lands once when taken', async (kind, text) => {
  const { world, me, texts } = await upgrade(kind);
  expect([me.problems(), world.requests(EDIT)]).toEqual([[kind], []]);
  const { waiting } = (await outcome(me.view('Ann'))).notes[0].find((each) => each.text === text);
  await outcome(me.ask('retry', { id: waiting.id, index: waiting.index }));
  await settle(me);
  expect([texts().filter((each) => each === text), me.problems()]).toEqual([[text], []]);
});

test('saved notes are still watched', async () => {
  const { me, put } = await upgrade('watched');
  expect(me.problems()).toEqual([]);
  put('usernotes', pageOf([note('old'), note('a'), note('theirs', { user: 'Bob' })]), {
    reason: '"create new note on user Bob" via toolbox',
  });
  await pass(60_000);
  await outcome(me.refresh());
  expect([...new Set(me.problems())]).toEqual(['overwritten']);
  expect((await shownTo(me)).sort()).toEqual(['b', 'new', 'old']);
});

test('the notice that a page was public still shows', async () => {
  const { me } = await upgrade('was-public');
  expect((await outcome(me.view())).wasPublic).toBe(true);
});

test.each(momentsOf('split'))('a split stopped at moment %i is finished', async (index) => {
  const { world, me, notes } = await upgrade('split', index);
  const users = notes().map(({ user }) => user);
  expect([users.sort(), me.problems()]).toEqual([['mine', 'user1', 'user2', 'user3', 'user4'], []]);
  expect(JSON.parse(world.text(SUBREDDIT, MANIFEST)).shards).toHaveLength(2);
  expect(world.text(SUBREDDIT, FIRST_SHARD)).toBe('TBUN-RETIRED');
});

describe('from commit ecb4fa8', () => {
  test.each(momentsOf('ecb4fa8/add'))(
    'a note stopped at moment %i makes one revision, and has a receipt',
    async (index) => {
      const { me, revisions } = await upgrade('ecb4fa8/add', index);
      expect([revisions().length, await recent(me)]).toMatchObject([2, [{ state: 'holds' }]]);
    },
  );

  test.each([
    ['overwritten', ['a', 'new', 'old', 'theirs']],
    ['returned', ['old', 'theirs']],
    ['gone', ['my words', 'old']],
    ['missed', ['old']],
  ])('the offer "%s" stays, is listed once, and lands once when taken', async (kind, expected) => {
    const { world, me, texts } = await upgrade(`ecb4fa8/${kind}`);
    expect([me.problems(), world.requests(EDIT)]).toEqual([[kind], []]);
    expect(await undoneRows(me)).toMatchObject([{ alerts: [me.waiting()[0].id] }]);
    await redoAll(me);
    expect([texts(), me.problems()]).toEqual([expected, []]);
  });

  /** Alters the one stored entry, for states that no recording has. */
  const withEntry =
    (fields) =>
    async ({ me }) => {
      const [key] = await me.disk.keys('unsent/');
      await me.disk.set(key, { ...(await me.disk.get(key)), ...fields });
    };

  test('a repair that nobody had asked for, and that had not begun, waits for the moderator', async () => {
    const { me, texts } = await upgrade('ecb4fa8/delete', 0, withEntry({ kind: 'repair', seenAt: 1 }));
    expect([texts(), me.problems()]).toEqual([['a', 'old'], ['returned']]);
  });

  test('a note that was discarded after its write had landed is taken back', async () => {
    const { me, texts } = await upgrade('ecb4fa8/add', 2, withEntry({ isCancelled: true }));
    expect([texts(), me.problems()]).toEqual([['a', 'old'], []]);
  });

  test('a "Put back" that was on its way lands once', async () => {
    const { me, texts } = await upgrade('ecb4fa8/put-back');
    expect([texts(), me.problems()]).toEqual([['a', 'new', 'old', 'theirs'], []]);
  });

  test('a change that was undone already is listed without a new alert', async () => {
    const { me } = await upgrade('ecb4fa8/offer-discarded');
    expect([await recent(me), me.problems()]).toMatchObject([[{ state: 'undone', alerts: [] }], []]);
  });

  test('watches go, and their changes have receipts that Undo can use and a stale save breaks', async () => {
    const { me, put, notes } = await upgrade('ecb4fa8/watched');
    expect([await me.disk.keys('watched/'), await me.disk.keys('checked/')]).toEqual([[], []]);
    const rows = await recent(me);
    expect(rows.map(({ state, count }) => `${state} ${count}`)).toEqual(['holds 25', 'holds 1', 'holds 1']);
    await undo(me, rows[0].id);
    expect(notes()).toHaveLength(3);
    put('usernotes', pageOf([OLD, note('a')]));
    await look(me);
    expect(me.problems()).toEqual(['overwritten', 'overwritten']);
  });
});
