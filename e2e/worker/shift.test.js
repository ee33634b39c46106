// A moderator clears a busy queue at full speed, under Reddit's 100 requests in ten minutes.
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { notesOnWiki } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Client } from './client.js';
import { WINDOW, withSubreddits } from './counting.js';
import { MINUTE, OLD } from './moderator.js';
import { EDIT, useScenes } from './scene.js';
import { Tab } from './tab.js';
import { delay, outcome, pass } from './time.js';

useScenes();

const LAYOUTS = {
  'the classic page': () => {},
  '4 shards': (nxg) => nxg.migrate({ shards: 4 }).switchMirror(false),
  'a mirrored shard': (nxg) => nxg.migrate({ shards: 1 }),
  '4 mirrored shards': (nxg) => nxg.migrate({ shards: 4 }),
};
const RECORD = /GET \/api\/mod\/notes$/;
/** Three requests, of 40 ms each in these tests, and no wait. */
const AT_ONCE_MS = 500;

/** A fresh install, with a tab on a queue of users who are spread over `inQueue` of the account's subreddits. */
async function atQueue({ users = 43, layout = 'the classic page', subreddits = 1, inQueue = subreddits, ...quirks }) {
  const made = withSubreddits(subreddits);
  const { world, me } = made;
  made.put('usernotes', pageOf([OLD, ...madeUpNotes(50)]));
  LAYOUTS[layout](made.nxg);
  Object.assign(world, quirks);
  const items = Array.from({ length: users }, (_, i) => ({
    subreddit: made.subreddits[i % inQueue],
    user: `queue_user_${i}`,
  }));
  const tab = await outcome(new Tab(me, items).load());
  const [typedAt, landedAt, bans] = [new Map(), new Map(), []];

  // With a mirror, a note has landed only once its shard has it too.
  const isHome = (page) => layout === 'the classic page' || page !== 'usernotes';
  async function noteLanding(perform) {
    const before = world.edits;
    const reply = await perform();
    for (const name of made.subreddits) {
      const pages = [...world.subreddit(name).pages].filter(([, { revisions }]) => revisions.at(-1)?.serial > before);
      if (!pages.some(([page]) => isHome(page))) continue;
      for (const { text } of notesOnWiki(world, name)) if (!landedAt.has(text)) landedAt.set(text, Date.now());
    }
    return reply;
  }
  world.fail(EDIT, noteLanding, Infinity);

  /** Opens the user's panel and saves a note, with a ban and a removal or without, in `ms` all told. */
  async function work(item, ms, withBan) {
    const done = delay(ms);
    const text = `about ${item.user}`;
    await outcome(tab.openPanel(item));
    if (withBan) bans.push(await outcome(tab.saveAndBan(text, { kind: 'remove', item: thingBy(world, item) })));
    else await outcome(tab.save(text));
    typedAt.set(withBan ? `${text} ` : text, withBan ? bans.at(-1).pressedAt : Date.now());
    await outcome(done);
  }

  /** The longest that a note took from Enter to the wiki. A ban's note ends with the ban's length. */
  function longestWait() {
    const landed = (typed) =>
      [...landedAt].find(([text]) => (typed.endsWith(' ') ? text.startsWith(typed) : text === typed));
    return Math.max(...[...typedAt].map(([text, at]) => (landed(text)?.[1] ?? Infinity) - at));
  }

  function expectBansAtOnce(count) {
    expect(bans.map(({ states }) => states)).toEqual(Array(count).fill(['done', 'done']));
    expect(world.messages).toHaveLength(count);
    expect(Math.max(...bans.map(({ ms }) => ms))).toBeLessThan(AT_ONCE_MS);
  }

  const saved = () =>
    made.subreddits.flatMap((name) => notesOnWiki(world, name)).filter(({ text }) => text.startsWith('about '));
  return { ...made, items, tab, work, longestWait, expectBansAtOnce, saved };
}

function thingBy(world, { subreddit, user }) {
  const name = `t1_c${user.replace(/\D/g, '')}`;
  world.things.set(name, { name, subreddit, author: user, body: 'Buy seeds' });
  return name;
}

/** Notes 40 users, 3 seconds apart, and after `pause` bans three more. */
async function clearQueue({ items, work }, pause = 0) {
  for (const item of items.slice(0, 40)) await work(item, 3000);
  await pass(pause);
  for (const item of items.slice(40)) await work(item, 3000, true);
}

describe.each(Object.keys(LAYOUTS))('on %s', (layout) => {
  test('40 users 3 seconds apart, then 3 bans: the bans go at once, and each note within 90 seconds', async () => {
    const queue = await atQueue({ layout });
    await clearQueue(queue);
    await pass(3 * MINUTE);
    queue.expectBansAtOnce(3);
    expect(queue.longestWait()).toBeLessThanOrEqual(90_000);
    expect(queue.world.requests(RECORD).length).toBeGreaterThanOrEqual(20);
    expect(queue.saved()).toHaveLength(43);
  });

  test.each([
    ['spread out', [20, 50, 80]],
    ['midway', [49, 50, 51]],
    ['last', [96, 97, 98]],
  ])('100 users a window for three windows, 3 bans %s: bans at once, notes within 2 minutes', async (_, banned) => {
    const queue = await atQueue({ layout, users: 300 });
    const records = [];
    const all = [...queue.items];
    for (const [index, item] of all.entries()) {
      // The queue shows 25 at a time.
      if (index % 25 === 0) await outcome(queue.tab.show(all.slice(index, index + 25)));
      await queue.work(item, 6000, banned.includes(index % 100));
      if (index % 100 === 99) records.push(queue.world.requests(RECORD).length - records.reduce((a, b) => a + b, 0));
    }
    await pass(3 * MINUTE);
    queue.expectBansAtOnce(9);
    expect(queue.longestWait()).toBeLessThanOrEqual(2 * MINUTE);
    expect(Math.min(...records)).toBeGreaterThanOrEqual(20);
    expect(queue.saved()).toHaveLength(300);
  });

  test.each([0, 7.5])(
    'beside a program that spends half the budget, bans %s minutes after the queue go at once, and no note is lost',
    async (minutes) => {
      const queue = await atQueue({ layout, spentElsewhere: 50 });
      await clearQueue(queue, minutes * MINUTE);
      await pass(2 * WINDOW);
      queue.expectBansAtOnce(3);
      expect(queue.saved()).toHaveLength(43);
    },
  );
});

test.each([
  ['a queue of 40 subreddits', { subreddits: 40 }, 2 * WINDOW],
  ['an account with 300, in one of them', { subreddits: 300, inQueue: 1 }, 90_000],
  ['an account with 300, in a queue of 43', { subreddits: 300, inQueue: 43 }, 2 * WINDOW],
])('after an install, with %s, bans go at once and every note follows', async (_, options, longest) => {
  const queue = await atQueue(options);
  await clearQueue(queue);
  await pass(2 * WINDOW);
  queue.expectBansAtOnce(3);
  expect(queue.longestWait()).toBeLessThanOrEqual(longest);
  expect(queue.saved()).toHaveLength(43);
});

test('a note that waits for its turn shows at once, is no problem, and goes with no tab open after a restart', async () => {
  const { me, tab, items, work, leave, saved } = await atQueue({});
  leave(30);
  for (const item of items.slice(0, 2)) await work(item, 3000);
  expect([saved().length, tab.notesOn(items[1]), me.problems()]).toEqual([1, ['about queue_user_1'], [undefined]]);
  tab.close();
  me.restart();
  await pass(2 * MINUTE);
  expect(saved()).toHaveLength(2);
});

test('20 moderators save five notes each within 30 seconds, and all are on the wiki within 2 minutes', async () => {
  const { world, notes } = withSubreddits(1);
  const team = [];
  for (let i = 0; i < 20; i++) {
    world.addAccount(`mod_${i}`, { [SUBREDDIT]: ['all'] });
    const client = Object.assign(new Client(world, `mod_${i}`), { latency: () => 50 + Math.random() * 200 });
    const items = Array.from({ length: 5 }, (_, n) => ({ subreddit: SUBREDDIT, user: `user_${i}_${n}` }));
    team.push(await outcome(new Tab(client, items).load()));
  }
  await pass(5000);
  async function noteFive(tab) {
    await delay(Math.random() * 3000);
    for (const item of tab.items) await Promise.all([delay(6000), tab.openPanel(item).then(() => tab.save('busy'))]);
  }
  const busy = () => notes().filter(({ text }) => text === 'busy').length;
  await outcome(Promise.all([...team.map(noteFive), delay(2 * MINUTE)]));
  expect(busy()).toBe(100);
});

describe('one action', () => {
  /** Just after a first save, so that no poll falls within what is counted. */
  async function warmedUp(layout, withBan) {
    const queue = await atQueue({ layout });
    await queue.work(queue.items[0], 5000, withBan);
    return queue;
  }
  const costOf = (queue, action) => queue.costOf(() => outcome(action()).then(() => pass(15_000)));

  test('opening the panel takes 1 request for a new user, and none again within minutes', async () => {
    const queue = await warmedUp();
    const open = () => queue.tab.openPanel(queue.items[1]);
    expect(await costOf(queue, open)).toBe(1);
    // Polls go on meanwhile, and the next is not due for 20 seconds.
    await pass(3 * MINUTE + 11_000);
    expect(await costOf(queue, open)).toBe(0);
  });

  test.each([
    ['the classic page', 2],
    ['a mirrored shard', 4],
  ])('a save after the first on %s takes %i', async (layout, limit) => {
    const queue = await warmedUp(layout);
    expect(await costOf(queue, () => queue.tab.save('about them again'))).toBeLessThanOrEqual(limit);
    expect(queue.saved()).toHaveLength(2);
  });

  test('a save after a teammate’s unseen write takes 4', async () => {
    const queue = await warmedUp();
    queue.toolbox.add({ user: 'Cy', text: 'about Cy' });
    expect(await costOf(queue, () => queue.tab.save('about them again'))).toBeLessThanOrEqual(4);
    expect(queue.saved()).toHaveLength(3);
  });

  test('to open, note and ban takes 7, after an earlier ban', async () => {
    const queue = await warmedUp(undefined, true);
    const { tab, items } = queue;
    expect(
      await costOf(queue, () => tab.openPanel(items[1]).then(() => tab.saveAndBan('about one more'))),
    ).toBeLessThanOrEqual(7);
    expect([queue.saved().length, queue.world.messages.length]).toEqual([2, 2]);
  });
});
