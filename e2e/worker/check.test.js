import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST, migrate, shardOf } from '../reddit/nxg.js';
import { json } from '../reddit/replies.js';
import { createWorld, MODERATOR, SUBREDDIT } from '../reddit/seed.js';
import { Client } from './client.js';
import { ARCHIVE, HOUR, MINUTE, OLD } from './moderator.js';
import { add, EDIT, useScenes } from './scene.js';
import { outcome, pass, skipAhead } from './time.js';

const KEYS = {
  'Signing in by token': 'token',
  'Signing in by cookies': 'cookies',
  'Signing in by cookies, on Reddit’s API host': 'third',
  'Reddit’s API': 'api',
  'Your subreddits': 'list',
  'The notes page': 'page',
  'Who can read the notes': 'readers',
  'The wiki’s list of revisions': 'revisions',
  'The mod log’s feed of wiki edits': 'log',
  'Reddit’s own mod notes': 'notes',
  'The rate limit’s headers': 'headers',
  Saving: 'saving',
};

useScenes();

/**
 * Gives the lines that did not pass, as `{key: 'result: detail'}`, less the usual word that saving was not tried.
 * `before` happens ahead of the first use, and `change` after it. Every run must be small, harmless and anonymous.
 */
async function check(change, { account = MODERATOR, subreddit = SUBREDDIT, before } = {}) {
  const world = createWorld();
  if (account === 'newcomer') world.addAccount(account, { Fresh: ['all'] });
  const me = new Client(world, account);
  await outcome(me.ask('account', { fresh: false }));
  await before?.(world, me);
  await change(world, me);
  world.log = [];
  const lines = await outcome(me.ask('check', { subreddit }));

  expect(lines.length).toBeGreaterThanOrEqual(11);
  expect(world.log.length).toBeLessThanOrEqual(12);
  expect(world.log.filter(({ method, path }) => method !== 'GET' && path !== '/svc/shreddit/token')).toEqual([]);
  expect(JSON.stringify(lines)).not.toMatch(/mod_|Practice|a_1|Seed|Shop|token-/);
  const told = lines.filter(({ result, detail }) => result !== 'passed' && !detail.endsWith('No change is stuck.'));
  expect(lines.at(-1).detail).toContain('saving was not tried');
  return Object.fromEntries(told.map(({ name, result, detail }) => [KEYS[name], `${result}: ${detail}`]));
}

const nothing = () => {};
const set = (fields) => (world) => Object.assign(world, fields);
const broken = (pattern, kind) => (world) => world.fail(pattern, kind, Infinity);
const refusing = (way, path) => (world) => world.refusedWays.push({ way, path });
const putting = (page, text) => (world) => world.put(SUBREDDIT, page, text);
const readEverything = (_, me) => outcome(me.refresh());
const failed = (words) => expect.stringMatching(new RegExp(`^failed: .*${words}`));
const notTried = expect.stringMatching(/^not tried: /);
const untried = { page: notTried, readers: notTried, revisions: notTried, log: notTried, notes: notTried };

test.each([
  ['nothing is wrong', nothing],
  ['the mod log’s fields are swapped', set({ modLog: 'swapped' })],
  ['the list starts with the account’s profile', set({ listsOwnProfile: true })],
  ['the token has expired', (world) => world.expireTokens()],
])('every line passes when %s', async (_, change) => {
  expect(await check(change)).toEqual({});
});

test.each([
  [
    'gives no token',
    (world) => Object.assign(world, { isTokenRouteDown: true }).expireTokens(),
    { token: failed('no API token'), notes: notTried },
  ],
  ['refuses its own token', broken(/v1\/me/, '401'), { token: failed('own mod notes'), notes: notTried }],
  ['refuses cookies', refusing('cookies', /./), { cookies: failed('refuses') }],
  ['refuses the third way', refusing('oauth-cookies', /./), { third: failed('refuses') }],
  ['fails to list the subreddits', broken(/mine/, '500'), { third: failed('500'), list: failed('500'), ...untried }],
  ['sends a web page for the notes', broken(/wiki\/usernotes/, 'html'), { page: failed('a web page') }],
  ['renames the page’s text', broken(/wiki\/usernotes/, () => json({ data: {} })), { page: failed('unexpected') }],
  ['has no list of revisions', set({ hasSubredditRevisions: false }), { revisions: failed('more requests') }],
  [
    'leaves the list of revisions empty',
    broken(/wiki\/revisions/, () => json({ data: { children: [] } })),
    { revisions: failed('lacks a recent edit') },
  ],
  ['refuses the mod log', set({ modLog: 'refused' }), { log: failed('take longer to show') }],
  ['leaves the mod log empty', set({ modLog: 'empty' }), { log: failed('lacks a recent edit') }],
  [
    'has stopped logging edits',
    (world) => {
      world.modLog = 'silent';
      skipAhead(HOUR);
      world.put(SUBREDDIT, 'usernotes', world.text(SUBREDDIT));
    },
    { log: failed('lacks a recent edit') },
  ],
  ['refuses its own mod notes', refusing('token', /mod\/notes/), { notes: failed('wiki are not affected') }],
  ['sends no rate-limit headers', set({ rateLimitHeaders: 'never' }), { headers: failed('a save may wait') }],
])('Reddit %s', async (_, change, expected) => {
  expect(await check(change)).toEqual(expected);
});

test('a closed API is named, with the way out', async () => {
  const ways = { token: failed('refuses'), cookies: failed('refuses'), third: failed('refuses') };
  expect(await check(set({ isApiClosed: true }))).toMatchObject({ ...ways, api: failed('wiki editor'), ...untried });
});

test('the pages are checked within twelve requests when their paths refuse the token', async () => {
  const lines = await check(refusing('token', /^\/(r|subreddits)\//), { before: readEverything });
  expect(Object.keys(lines).filter((key) => !['log', 'notes'].includes(key))).toEqual([]);
});

test('a used-up rate limit is no failure', async () => {
  const lines = await check((world) => world.spend(MODERATOR, 100));
  expect(Object.values(lines)).toEqual(Array(10).fill(notTried));
});

test.each([
  ['no connection', set({ isOffline: true }), 'could not be reached'],
  ['a 500', broken(/wiki/, '500'), 'HTTP 500'],
  ['wikis that are down', set({ isWikiDown: true }), 'all its wikis off'],
  ['a session that has ended', (world, me) => world.signOut(me.cookie), 'signed out'],
])('with %s, the cause is named and the moderator is not blamed', async (_, change, cause) => {
  const text = Object.values(await check(change)).join(' ');
  expect(text).toContain(cause);
  expect(text).not.toMatch(/permission|Manage|you moderate|moderates nothing/);
});

describe('the pages that hold the notes', () => {
  const toNxg = (isMirrored) => (world) => {
    migrate(world, SUBREDDIT, [OLD], { isMirrored });
    if (!isMirrored) world.removePage(SUBREDDIT);
  };

  test.each([
    ['a damaged page', putting('usernotes', '{"ver":6,"blob":"AAAA'), 'damaged'],
    ['version 9', putting('usernotes', '{"ver":9}'), 'format'],
    ['a damaged archive', putting(ARCHIVE, 'text'), 'archive/1'],
    ['a page that is gone', (world) => world.removePage(SUBREDDIT), 'gone'],
    ['a page that was wiped', putting('usernotes', pageOf([])), 'wiped'],
  ])('fail with %s', async (_, change, words) => {
    expect(await check(change, { before: readEverything })).toMatchObject({ page: failed(words) });
  });

  test.each([
    ['a damaged shard', putting(FIRST_SHARD, '{"format":'), 's1-'],
    ['a missing shard', (world) => world.removePage(SUBREDDIT, FIRST_SHARD), 'missing'],
    ['a damaged manifest', putting(MANIFEST, '['), 'toolbox-nxg/usernotes'],
  ])('fail with %s', async (_, change, words) => {
    expect(await check(change, { before: toNxg(false) })).toMatchObject({ page: failed(words) });
  });

  test('are the shards, for a team without `usernotes`', async () => {
    expect(await check(nothing, { before: toNxg(false) })).toEqual({});
    expect(await check((world) => world.fail(/s1-/, '500', 9), { before: toNxg(false) })).toHaveProperty('page');
  });

  test.each([
    ['usernotes', nothing],
    [FIRST_SHARD, toNxg(false)],
    ['usernotes', toNxg(true)],
  ])('fail when anybody can read %s', async (page, before) => {
    const open = (world) => Object.assign(world.page(SUBREDDIT, page), { permlevel: 0 });
    expect(await check(open, { before })).toMatchObject({ readers: failed(page) });
  });

  test('are not passed when there are more than the check can ask for', async () => {
    function manyShards(world) {
      toNxg(false)(world);
      const shards = [...Array(10).keys()].map((i) => ({ start: i * 1e8, page: `s1-${i}` }));
      world.put(SUBREDDIT, MANIFEST, JSON.stringify({ ...JSON.parse(world.text(SUBREDDIT, MANIFEST)), shards }));
      for (const { page } of shards) world.put(SUBREDDIT, `${MANIFEST}/${page}`, shardOf([]));
    }
    expect(await check(manyShards)).toMatchObject({ page: expect.stringMatching(/^not tried: \d of 10/) });
  });
});

test('a change that is stuck fails the line about saving', async () => {
  const lines = await check(async (world, me) => {
    world.fail(EDIT, '413', Infinity);
    await outcome(me.submit([add('new')]));
    await pass(MINUTE / 2);
  });
  expect(lines).toEqual({ saving: failed('1 change is stuck. The page is full') });
});

test('the open tab’s subreddit is the one tried', async () => {
  const turnOff = (world) => Object.assign(world.subreddit('a_1'), { isWikiDisabled: true });
  expect(await check(turnOff, { subreddit: 'NotMine' })).toEqual({});
  expect(await check(turnOff, { subreddit: 'A_1' })).toMatchObject({ page: failed('wiki is disabled') });
});

test('a subreddit without notes passes, and what needs an edit is not tried', async () => {
  expect(await check(nothing, { account: 'newcomer' })).toEqual({
    readers: notTried,
    revisions: notTried,
    log: notTried,
  });
});

test('an account that lacks something is told what', async () => {
  expect(await check(nothing, { account: 'plain_reader' })).toEqual({ list: failed('moderates nothing'), ...untried });
  expect(await check(nothing, { account: 'mod_no_wiki' })).toMatchObject({
    page: failed('Manage Wiki Pages'),
    notes: expect.stringMatching(/^not tried: .*Manage Users/),
  });
});
