import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { undo } from './moderator.js';
import { add, atEveryStep, EDIT, edit, move, note, remove, save, scene, settle, shownTo, useScenes } from './scene.js';
import { delay, outcome, pass, skipAhead, until } from './time.js';

useScenes();

function withPage() {
  const made = scene();
  made.put('usernotes', pageOf([note('old')]));
  return made;
}

describe('a change lands exactly once', () => {
  const passing = Object.keys(FAULTS).filter((kind) => kind !== '413');
  const requests = [EDIT, /GET .*wiki\/usernotes$/, /revisions/, /settings/, /toolbox-nxg/];

  test.each(passing.flatMap((kind) => requests.map((pattern) => [kind, pattern])))(
    'through "%s" on %s',
    async (kind, pattern) => {
      const { world, me, texts, revisions } = withPage();
      const fault = world.fail(pattern, kind);
      await save(me, add('new'));
      expect(fault.times).toBe(0);
      expect([texts(), me.problems(), revisions().length]).toEqual([['new', 'old'], [], 2]);
    },
  );

  test('wherever the worker dies, on a page that does not exist yet', () =>
    atEveryStep(async (diesNow) => {
      const { me, texts } = scene();
      await save(Object.assign(me, { diesNow }), add('new'));
      expect([texts(), me.problems()]).toEqual([['new'], []]);
    }));

  test('when two moderators with cached pages save together', async () => {
    const { world, me, mate, texts } = withPage();
    await Promise.all([shownTo(me), shownTo(mate)]);
    await outcome(Promise.all([me.submit([add('mine')]), mate.submit([add('theirs', { user: 'Bob' })])]));
    await settle(me, mate);
    expect(world.requests(EDIT).map(({ status }) => status)).toContain(409);
    expect(texts()).toEqual(['mine', 'old', 'theirs']);
  });

  test.each([0, 50, 100, 200, 400, 800])('when two moderators create the page %i ms apart', async (gap) => {
    const { me, mate, texts } = scene();
    await outcome(Promise.all([me.submit([add('mine')]), delay(gap).then(() => mate.submit([add('theirs')]))]));
    await settle(me, mate);
    expect(texts()).toEqual(['mine', 'theirs']);
  });

  test('when reads lag two seconds behind writes, and it never drops out of sight', async () => {
    const { world, me, texts } = withPage();
    world.staleMs = 2000;
    await outcome(me.submit([add('new')]));
    for (let i = 0; i < 40; i++) {
      me.refresh();
      await pass(100);
      expect(await shownTo(me)).toContain('new');
    }
    await settle(me);
    expect([texts(), world.requests(EDIT).length]).toEqual([['new', 'old'], 1]);
  });

  test('and is not made again when a teammate deletes it before we learn that it landed', async () => {
    const { world, me, put, texts } = withPage();
    world.fail(EDIT, (perform) =>
      FAULTS['lost reply'](() => perform().then(() => put('usernotes', pageOf([note('old')])))),
    );
    await save(me, add('new'));
    expect(texts()).toEqual(['old']);
  });

  test('when its reply is lost, and the listing no longer reaches its write', async () => {
    const { world, me, put, notes, texts } = withPage();
    world.fail(EDIT, async (perform) => {
      await perform();
      skipAhead(5000);
      for (let i = 0; i < 120; i++)
        put('usernotes', pageOf([...notes().filter(({ user }) => user === 'Ann'), note(`${i}`, { user: 'Bob' })]));
      return FAULTS.dropped();
    });
    const id = await outcome(me.submit([add('new')]));
    await settle(me);
    expect([texts(), world.requests(EDIT).length]).toEqual([['119', 'new', 'old'], 1]);
    await undo(me, id);
    expect(texts()).toEqual(['119', 'old']);
  });

  test('and is not added again where a teammate has archived it, out of the listing’s reach', async () => {
    const { world, me, mate, put, notes } = withPage();
    world.fail(EDIT, async (perform) => {
      await perform();
      me.latency = () => 600_000;
      return FAULTS.dropped();
    });
    await outcome(me.submit([add('new')]));
    await until(() => notes().length === 2);
    await save(mate, move('new', true));
    for (let i = 0; i < 120; i++) put('usernotes', pageOf([note(`${i}`)]));
    me.latency = () => 20;
    me.kill();
    await pass(300_000);
    expect(notes().filter(({ text }) => text === 'new')).toMatchObject([{ archived: true }]);
  });

  test('after the refused addition of its note, and not before', async () => {
    const { world, me, texts } = withPage();
    world.fail(EDIT, () => Response.json({ reason: 'BAD_STRING' }, { status: 400 }));
    await save(me, add('new'));
    expect(me.problems()).toEqual(['refused']);
    await outcome(me.submit([edit('new', 'newer')]));
    await pass(60_000);
    expect([texts(), me.problems()]).toEqual([['newer', 'old'], []]);
  });

  test.each([true, false])('over a conflict whose page has entities in it (escaped: %s)', async (escapesConflicts) => {
    const { world, me, put, notes } = withPage();
    world.escapesConflicts = escapesConflicts;
    await save(me, add('first'));
    put('usernotes', pageOf([note('theirs', { type: 'Q&amp;A <b>' })]));
    await save(me, add('new'));
    expect(
      notes()
        .map(({ type }) => type)
        .sort(),
    ).toEqual(['Q&amp;A <b>', null]);
  });

  test.each(['isTokenRouteDown', 'omitsRevisionIds'])('with %s', async (quirk) => {
    const { world, me, texts } = withPage();
    world[quirk] = true;
    await save(me, add('new'), edit('old', 'edited'));
    expect(texts()).toEqual(['edited', 'new']);
    expect(world.requests(EDIT)[0].host).toBe(world.isTokenRouteDown ? 'old.reddit.com' : 'oauth.reddit.com');
  });
});

test('changes made offline show at once, back off, and then go in order in one edit', async () => {
  const { world, me, texts } = withPage();
  await shownTo(me);
  world.isOffline = true;
  for (const change of [add('a'), edit('a', 'b'), add('c'), remove('old')]) await outcome(me.submit([change]));
  await pass(600_000);
  expect((await shownTo(me)).sort()).toEqual(['b', 'c']);
  expect(me.outbox.entries[0].failures).toBeLessThan(20);
  world.isOffline = false;
  await settle(me);
  expect([texts(), world.requests(EDIT).length]).toEqual([['b', 'c'], 1]);
});

test.each([undefined, 'dropped', 'lands late', 'lost reply'])(
  'a note deleted at once is gone (its write: %s)',
  async (fault) => {
    const { world, me, texts } = scene();
    await save(me, add('old'));
    if (fault) world.fail(EDIT, fault);
    await outcome(me.submit([add('oops')]));
    if (fault) await until(() => me.problems()[0]);
    await save(me, remove('oops'));
    expect([texts(), await shownTo(me), me.problems()]).toEqual([['old'], ['old'], []]);
  },
);

test('nothing is sent until the rate limit has reset', async () => {
  const { world, me, texts } = withPage();
  world.rateLimit.requests = 18;
  for (const text of ['a', 'b', 'c']) await save(me, add(text));
  expect(texts()).toEqual(['a', 'b', 'c', 'old']);
  expect(world.log.length).toBeGreaterThan(12);
  expect(world.log.filter(({ status }) => status === 429)).toEqual([]);
});

test('an edit of a note that a teammate deleted is reported, and its text can be saved anew', async () => {
  const { me, mate, texts } = withPage();
  await shownTo(me);
  await save(mate, remove('old'));
  await save(me, edit('old', 'my words'));
  expect([texts(), me.problems(), await shownTo(me)]).toEqual([[], ['gone'], ['my words']]);
  await outcome(me.ask('retry', { id: me.waiting()[0].id }));
  await settle(me);
  expect(texts()).toEqual(['my words']);
});

test.each([
  ['full', ({ world }) => world.fail(EDIT, '413')],
  [
    'no-permission',
    ({ world, me }) => Object.assign(world.accounts.get(me.name).moderates, { [SUBREDDIT]: ['posts'] }),
  ],
  ['wiki-disabled', ({ world }) => Object.assign(world.subreddit(SUBREDDIT), { isWikiDisabled: true })],
  ['signed-out', ({ world, me }) => world.signOut(me.cookie)],
  ['signed-out', ({ world, me }) => world.sessions.set(me.cookie, 'mod_second')],
  ['damaged', ({ put }) => put('usernotes', '{"ver":6,')],
  ['version', ({ put }) => put('usernotes', '{"ver":7}')],
])('what cannot land waits with its reason, through a restart: %s', async (kind, spoil) => {
  const made = withPage();
  await outcome(made.me.ask('account', { fresh: false }));
  made.me.restart();
  spoil(made);
  const before = made.revisions().length;
  await save(made.me, add('kept'));
  made.me.kill();
  await settle(made.me);
  expect([made.me.problems(), made.revisions().length]).toEqual([[kind], before]);
  expect(made.me.outbox.entries[0].changes).toEqual([add('kept')]);
});

test.each([
  ['another note of the same second', add('second'), ['kept', 'second']],
  ['an edit of it', edit('kept', 'reworded'), ['reworded']],
])('what waits behind a note that cannot land says why, and Retry sends both: %s', async (_, change, saved) => {
  const { world, me, texts } = scene();
  world.subreddit(SUBREDDIT).isWikiDisabled = true;
  await save(me, add('kept'));
  const id = await outcome(me.submit([change]));
  await pass(5000);
  expect(me.problems()).toEqual(['wiki-disabled', 'wiki-disabled']);
  world.subreddit(SUBREDDIT).isWikiDisabled = false;
  await outcome(me.ask('retry', { id }));
  await pass(10_000);
  expect([texts(), me.problems()]).toEqual([saved, []]);
});

test('an unsent change stored in format version 1 is sent', async () => {
  const { me, texts } = withPage();
  const stored = `{"version":1,"id":"a","order":1,"account":"mod_demo","jar":"0","subreddit":"PracticeGarden",
    "changes":[{"kind":"add","note":{"user":"Ann","text":"stored","time":5,"moderator":"mod_demo","type":null,"link":null}}],
    "progress":["todo"],"attempts":[],"failures":0,"dueAt":0}`;
  await me.disk.set('unsent/a', JSON.parse(stored));
  await settle(me);
  expect(texts()).toEqual(['old', 'stored']);
});

test('a page of 700 KB reads and saves', async () => {
  const { me, put, notes, revisions } = scene();
  put('usernotes', pageOf(madeUpNotes(19_000)));
  await save(me, add('new'));
  expect(revisions()[0].text.length).toBeGreaterThan(700_000);
  expect(notes()).toHaveLength(19_001);
});

test('the edit reason names the user and not the note', async () => {
  const { me, revisions } = withPage();
  await save(me, add('a secret'));
  expect(revisions().at(-1).reason).toMatch(/^"create new note on user Ann" via Sidenote \[\w+\]$/);
});

describe('privacy', () => {
  test('a public page is locked before it gets a note, and the moderator is told', async () => {
    const { world, me, texts } = withPage();
    world.page(SUBREDDIT).permlevel = 0;
    await save(me, add('new'));
    expect([texts(), world.page(SUBREDDIT).permlevel]).toEqual([['new', 'old'], 2]);
    expect((await outcome(me.view())).wasPublic).toBe(true);
  });

  test('while the lock does not take, no note is written', async () => {
    const { world, me, texts } = scene();
    world.fail(/POST .*settings/, () => Response.json({}), Infinity);
    await save(me, add('new'));
    expect([texts(), me.problems()]).toEqual([[], ['refused']]);
  });
});
