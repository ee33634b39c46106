// Reddit allows an account 100 requests in ten minutes.
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { MANIFEST } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { noise } from '../stored/load.js';
import { Toolbox } from '../team/toolbox.js';
import { counted, WINDOW, withSubreddits } from './counting.js';
import { longNote, withFullShard } from './full-shard.js';
import { ARCHIVE, ask, HOUR, keepInView, labels, look, MINUTE, OLD, seenBy, THEIRS, withNotes } from './moderator.js';
import { add, EDIT, edit, move, note, remove, save, useScenes } from './scene.js';
import { Tab } from './tab.js';
import { outcome, pass, until } from './time.js';

useScenes();

async function loadQueue({ me, subreddits }, user = 'Ann') {
  await outcome(me.ask('account', { fresh: false }));
  return outcome(Promise.all(subreddits.map((subreddit) => me.ask('notes', { subreddit, users: [user] }))));
}

const filled = (views) => views.filter(({ notes }) => notes[0].length).length;

/** Opens the queue, and leaves it open until colours and layouts have had time to arrive. */
async function settleIn(made) {
  await loadQueue(made);
  await keepInView(made.me, WINDOW + made.subreddits.length * 2 * MINUTE, made.subreddits);
  expect(filled(await loadQueue(made))).toBe(made.subreddits.length);
  await pass(5000);
  return made;
}

async function expectSavedAtOnce({ me, texts }, text = 'typed') {
  await outcome(me.submit([add(text)]));
  await pass(10_000);
  expect(texts().filter((each) => each === text)).toEqual([text]);
}

test.each([40, 158])('the options page with %i subreddits takes at most 3 requests', async (count) => {
  const { me, subreddits, costOf } = withSubreddits(count);
  const cost = await costOf(async () => {
    expect((await outcome(me.ask('account', { fresh: true }))).subreddits).toHaveLength(count);
    for (const subreddit of subreddits) expect((await ask(me, 'count', { subreddit, load: false })).count).toBeNull();
    await pass(WINDOW);
  });
  expect(cost).toBeLessThanOrEqual(3);
  for (const load of [true, false]) expect((await ask(me, 'count', { load })).count).toBe(2);
});

test.each([
  ['alone', {}],
  ['without the mod log', { modLog: 'refused' }],
  ['without listings of revisions', { hasSubredditRevisions: false }],
])('after an install, a queue of 40 subreddits fills in 45 requests %s, and leaves room to save', async (_, quirks) => {
  const made = withSubreddits(40);
  Object.assign(made.world, quirks);
  expect(await made.costOf(async () => expect(filled(await loadQueue(made))).toBe(40))).toBeLessThanOrEqual(45);
  await keepInView(made.me, 2 * MINUTE, made.subreddits);
  await expectSavedAtOnce(made);
});

test('beside a program that uses half of the budget, that queue fills too, and a note goes in the next window', async () => {
  const made = withSubreddits(40);
  made.world.spentElsewhere = 50;
  expect(await made.costOf(async () => expect(filled(await loadQueue(made))).toBe(40))).toBeLessThanOrEqual(45);
  await keepInView(made.me, 2 * MINUTE, made.subreddits);
  await outcome(made.me.submit([add('typed')]));
  await pass(9 * MINUTE);
  expect(made.texts()).toContain('typed');
});

describe.each([1, 40])('with %i subreddits cached', (count) => {
  test('a page load takes 1 request, a minute or five hours later, and up to 2 more for a page that changed', async () => {
    const made = await settleIn(withSubreddits(count));
    const load = async () => {
      expect(filled(await loadQueue(made))).toBe(count);
      await pass(20_000);
    };
    for (const later of [MINUTE, 5 * HOUR]) {
      await pass(later);
      made.me.kill();
      expect(await made.costOf(load)).toBeLessThanOrEqual(1);
    }
    made.toolbox.add({ ...THEIRS, user: 'Ann' });
    await pass(MINUTE);
    expect(await made.costOf(load)).toBeLessThanOrEqual(count === 1 ? 2 : 3);
    expect(await seenBy(made.me, 'Ann')).toContain('theirs');
  });
});

describe.each([
  ['the classic page', () => {}, 3],
  ['one of 8 shards', (nxg) => nxg.migrate({ shards: 8 }).switchMirror(false), 3],
  ['one of 8 mirrored shards', (nxg) => nxg.migrate({ shards: 8 }), 5],
])('on %s', (_, setUp, limit) => {
  async function inUse() {
    const made = counted(withNotes(OLD, note('a'), ...madeUpNotes(50)));
    setUp(made.nxg);
    await look(made.me);
    await save(made.me, add('first', { time: 5 }));
    await pass(WINDOW);
    return made;
  }

  test.each([
    ['an addition', add('new'), ['a', 'new']],
    ['an edit', edit('a', 'b'), ['b']],
    ['a deletion', remove('a'), []],
  ])(`%s takes at most ${limit} requests`, async (_, change, expected) => {
    const { me, notes, costOf } = await inUse();
    me.kill();
    const cost = await costOf(() => save(me, change).then(() => pass(WINDOW)));
    expect(labels(notes().filter(({ user }) => user.toLowerCase() === 'ann'))).toEqual(
      [...expected, 'first', 'old'].sort(),
    );
    expect(cost).toBeLessThanOrEqual(limit);
  });

  test.each([
    ['an edit', edit('a', 'b')],
    ['a deletion', remove('a')],
  ])('%s soon after another save does not ask again whether the page is moderator-only', async (_, change) => {
    const { me, costOf } = await inUse();
    await save(me, add('second', { time: 6 }));
    expect(await costOf(() => save(me, change))).toBeLessThan(limit);
  });

  test('with no tab in view, the panel shows the cached notes at once, and takes at most 2 requests', async () => {
    const { me, costOf } = await inUse();
    me.latency = () => 1000;
    const cost = await costOf(async () => {
      const opened = Date.now();
      const opening = new Tab(me, []).openPanel({ subreddit: SUBREDDIT, user: 'Ann' });
      expect(labels((await outcome(me.view('Ann'))).notes[0])).toEqual(['a', 'first', 'old']);
      expect(Date.now() - opened).toBeLessThan(1000);
      await outcome(opening);
      await pass(20_000);
    });
    expect(cost).toBeLessThanOrEqual(2);
  });
});

test.each([
  ['archiving the first note', [note('a')], null, true],
  ['archiving a note', [note('a')], [THEIRS], true],
  ['unarchiving a note', [], [note('a')], false],
])('%s takes at most 8 requests', async (_, live, inArchive, archived) => {
  const { me, put, onWiki, costOf } = counted(withNotes(OLD, ...live));
  if (inArchive) put(ARCHIVE, pageOf(inArchive));
  await look(me);
  await pass(WINDOW);
  const cost = await costOf(() => save(me, move('a', archived)).then(() => pass(WINDOW)));
  expect(onWiki().filter((label) => label.startsWith('a'))).toEqual([archived ? 'a (archived)' : 'a']);
  expect(cost).toBeLessThanOrEqual(8);
});

test('splitting a shard takes at most 18 requests', async () => {
  const { world, me, notes, costOf } = counted(withFullShard());
  await look(me);
  await pass(WINDOW);
  const cost = await costOf(() => save(me, longNote('mine')).then(() => pass(WINDOW)));
  expect([JSON.parse(world.text(SUBREDDIT, MANIFEST)).shards.length, notes().length]).toEqual([2, 5]);
  expect(cost).toBeLessThanOrEqual(18);
});

describe.each([
  ['feeds that work', {}, MINUTE],
  ['a mod log with its fields swapped', { modLog: 'swapped' }, MINUTE],
  ['another program using half of the budget', { spentElsewhere: 50 }, 5 * MINUTE],
  ['no listing of a subreddit’s revisions', { hasSubredditRevisions: false }, MINUTE],
  ['a mod log that is refused', { modLog: 'refused' }, 2 * HOUR],
  ['a mod log that is empty', { modLog: 'empty' }, 2 * HOUR],
  ['a mod log that is silent', { modLog: 'silent' }, 2 * HOUR],
  ['neither feed', { modLog: 'refused', hasSubredditRevisions: false }, 2 * HOUR],
])('with %s', (_, quirks, freshness) => {
  test.each([1, 10, 40])(
    `ten idle minutes on %i subreddits take at most 25 requests, and a teammate’s note shows in ${freshness / MINUTE} min`,
    async (count) => {
      const made = withSubreddits(count);
      const { world, me, subreddits, costOf } = made;
      // Beside such a program, reading the colours of 40 subreddits would go on for hours.
      Object.assign(world, quirks, { spentElsewhere: 0 });
      await settleIn(made);
      Object.assign(world, quirks);
      for (let i = 0; i < 3; i++)
        expect(await costOf(() => keepInView(me, WINDOW, subreddits))).toBeLessThanOrEqual(25);

      const subreddit = subreddits.at(-1);
      new Toolbox(world, 'mod_toolbox', subreddit).add(THEIRS);
      await keepInView(me, freshness, subreddits);
      // The tab asks again only when it is told of a change, so the note must have been fetched by now.
      world.isOffline = true;
      expect(labels((await ask(me, 'notes', { subreddit, users: [THEIRS.user] })).notes[0])).toEqual(['theirs']);
      expect(world.log.filter(({ status }) => status === 429)).toEqual([]);
    },
  );

  test('saving is as safe: through a lost reply, a teammate’s save, a change of layout and an overwrite', async () => {
    const { world, me, toolbox, nxg, onWiki } = withSubreddits(1);
    Object.assign(world, quirks);
    await look(me);
    toolbox.add(THEIRS);
    world.fail(EDIT, 'lost reply');
    await save(me, add('new', { time: 5 }));
    toolbox.add({ user: 'Cy', text: 'stale' });
    await pass(WINDOW);
    await look(me);
    expect(me.problems()).toEqual(['overwritten']);
    nxg.switchMirror(false);
    await save(me, edit('a', 'b'));
    expect(onWiki()).toEqual(['b', 'old', 'stale', 'theirs']);
  });
});

test('with no tab in view and nothing unsent, no request is made', async () => {
  const made = withSubreddits(40);
  const { me, costOf } = made;
  await loadQueue(made);
  await save(me, add('new'));
  await pass(MINUTE);
  const idle = async () => {
    await pass(3 * HOUR);
    me.kill();
    await pass(3 * HOUR);
  };
  expect([await costOf(idle), made.texts()]).toEqual([0, ['a', 'new', 'old']]);
});

test('every subreddit of a queue gets its colours in the end', async () => {
  const made = withSubreddits(40);
  const usernoteColors = [{ key: 'watch', text: 'Watch', color: 'teal' }];
  for (const name of made.subreddits) made.world.put(name, 'toolbox', JSON.stringify({ ver: 1, usernoteColors }));
  await settleIn(made);
  expect((await loadQueue(made)).map(({ types }) => types)).toEqual(Array(40).fill(usernoteColors));
});

describe('as the budget runs out', () => {
  test('with 40 left, badges show their notes, and nothing else is fetched', async () => {
    const made = withSubreddits(10);
    const { me, subreddits, costOf, leave } = made;
    leave(41);
    await outcome(me.ask('account', { fresh: false }));
    const cost = await costOf(async () => {
      expect(filled(await loadQueue(made))).toBe(10);
      await keepInView(me, 5 * MINUTE, subreddits);
    });
    expect(cost).toBe(10);
  });

  test.each([35, 50])('from %i, badges stop at 28, say when they will fill, and then do', async (left) => {
    const made = withSubreddits(40);
    made.leave(left);
    const waiting = (await loadQueue(made)).filter(({ notes }) => !notes[0].length);
    expect(made.remaining()).toBe(28);
    const retryAt = expect.closeTo(made.world.accounts.get(made.me.name).resetAt, -4);
    for (const view of waiting)
      expect(view).toMatchObject({ isUnread: true, problem: { kind: 'rate-limited', retryAt } });
    await expectSavedAtOnce(made);
    await pass(waiting[0].problem.retryAt - Date.now());
    expect(filled(await loadQueue(made))).toBe(40);
  });

  test('the layout is looked up at once where there is no page `usernotes`', async () => {
    const { world, me, nxg, leave } = withSubreddits(1);
    nxg.switchMirror(false);
    world.subreddit(SUBREDDIT).pages.delete('usernotes');
    leave(32);
    expect(labels((await ask(me, 'notes', { users: ['Ann'] })).notes[0])).toEqual(['a', 'old']);
  });

  test('the layout is looked up before the first save', async () => {
    const made = withSubreddits(1);
    made.nxg.switchMirror(false);
    const before = made.revisions().length;
    made.leave(25);
    await loadQueue(made);
    await expectSavedAtOnce(made);
    expect(made.revisions()).toHaveLength(before);
  });

  test.each(['always', 'not on 429', 'never'])('a save waits without hammering (headers: %s)', async (headers) => {
    const { world, me, texts, costOf, leave } = withSubreddits(1);
    world.rateLimitHeaders = headers;
    await look(me);
    await pass(WINDOW);
    leave(0);
    const cost = await costOf(() => outcome(me.submit([add('new')])).then(() => keepInView(me, 9 * MINUTE)));
    expect([me.problems(), cost <= 10]).toEqual([['rate-limited'], true]);
    await pass(WINDOW);
    expect(texts()).toEqual(['a', 'new', 'old']);
  });
});

describe('the reserve', () => {
  test('nothing but a ban touches it, and it is enough for three with their removals', async () => {
    const { world, me, leave, remaining } = withSubreddits(1);
    const items = ['a', 'b', 'c'].map((name) => ({ subreddit: SUBREDDIT, user: `spammer_${name}` }));
    leave(14);
    const tab = await outcome(new Tab(me, items).load());
    await outcome(tab.openPanel(items[0]));
    await outcome(tab.save('a note that has to wait'));
    await outcome(me.refresh());
    await pass(5 * MINUTE);
    expect(remaining()).toBe(12);
    for (const item of items) {
      const name = `t1_${item.user.at(-1)}`;
      world.things.set(name, { name, subreddit: SUBREDDIT, author: item.user });
      await outcome(tab.openPanel(item));
      expect((await outcome(tab.saveAndBan('spam', { kind: 'remove', item: name }))).states).toEqual(['done', 'done']);
    }
  });

  test('Reddit’s record is left out before notes have to stop, and says so', async () => {
    const made = withSubreddits(1);
    const ann = { subreddit: SUBREDDIT, user: 'Ann' };
    const tab = await outcome(new Tab(made.me, [ann]).load());
    await pass(5000);
    made.leave(30);
    await look(made.me);
    expect((await outcome(tab.openPanel(ann))).history.isLeftOut).toBe(true);
    await expectSavedAtOnce(made);
  });
});

describe('long work', () => {
  test('looking up accounts leaves room to save, says when to go on, and resumes where it stopped', async () => {
    const made = withSubreddits(1);
    const { world, me, remaining } = made;
    async function lookUpAll() {
      for (let i = 0; i < 100; i++) await outcome(me.ask('checkUser', { user: `user${i}`, withActivity: false }));
    }
    const { problem } = await lookUpAll().catch((error) => error);
    expect([problem.kind, remaining()]).toEqual(['rate-limited', 32]);
    await expectSavedAtOnce(made);
    me.kill();
    await pass(problem.retryAt - Date.now());
    await lookUpAll();
    expect(world.requests(/\/user\//)).toHaveLength(100);
  });

  test.each([1000, 2 * MINUTE])('a note typed %i ms into an import over 40 shards does not wait', async (later) => {
    const made = counted(withNotes(OLD));
    const { me, nxg, notes } = made;
    nxg.migrate({ shards: 40 }).switchMirror(false);
    await outcome(me.submit(madeUpNotes(400).map((each) => ({ kind: 'add', note: each }))));
    await pass(later);
    await expectSavedAtOnce(made);
    await until(() => me.isIdle());
    expect([notes().length, me.problems()]).toEqual([402, []]);
  });

  test('an import that the page has no room for lands whole or not at all, and a typed note passes it', async () => {
    const made = counted(withNotes(OLD));
    const { me, notes } = made;
    await outcome(me.submit(Array.from({ length: 160 }, (_, i) => add(noise(i + 1, 7000), { time: i + 1 }))));
    await expectSavedAtOnce(made);
    expect([notes().length, me.problems()]).toEqual([2, ['full']]);
  });
});
