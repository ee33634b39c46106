// The practice Reddit's awkward parts, which other tests rely on to be awkward.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { handle } from './handle.js';
import { World } from './world.js';

let world;
let cookie;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'Date'] });
  world = Object.assign(new World(), { staleMs: 0 });
  world.addAccount('me', { a: ['all'], b: ['wiki'] });
  cookie = `reddit_session=${world.signIn('me')}; csrf_token=x`;
  world.tokens.set('t', world.signIn('me'));
});
afterEach(() => vi.useRealTimers());

function call(path, fields, headers = { authorization: 'bearer t' }) {
  const body = fields && new FormData();
  for (const [name, value] of Object.entries(fields ?? {})) body.set(name, value);
  return handle(
    world,
    new Request(`https://oauth.reddit.com${path}`, { method: body ? 'POST' : 'GET', body, headers }),
  );
}
const get = async (...args) => (await call(...args)).json();
const items = async (path) => (await get(path)).data.children;
const edit = (content, previous = '') => call('/r/a/api/wiki/edit', { page: 'p', content, previous });

test('the mod log lists edits of every subreddit, in each of its moods', async () => {
  world.put('a', 'usernotes', '1', { reason: 'first' });
  world.put('b', 'other', '2');
  world.put('foreign', 'usernotes', '3');
  const log = async (names = 'mod') =>
    (await items(`/r/${names}/about/log?type=wikirevise`)).map(({ data }) => [data.details, data.description]);
  const both = [
    ['Page other edited', null],
    ['Page usernotes edited', 'first'],
  ];
  expect([await log(), await log('a+b'), await log('a')]).toEqual([both, both, [both[1]]]);
  world.modLog = 'swapped';
  expect(await log('a')).toEqual([['first', 'Page usernotes edited']]);
  world.modLog = 'silent';
  world.put('a', 'usernotes', '4');
  expect(await log()).toEqual(both);
  world.modLog = 'empty';
  expect(await log()).toEqual([]);
  world.modLog = 'refused';
  expect((await call('/r/mod/about/log')).status).toBe(403);
});

test("a subreddit's revisions go back a week, a hundred at a time", async () => {
  world.put('a', 'old', '');
  vi.advanceTimersByTime(8 * 86_400_000);
  for (let i = 0; i < 150; i++) world.put('a', `p${i % 2}`, '', { reason: `${i}` });
  const { children, after } = (await get('/r/a/wiki/revisions?limit=100')).data;
  const all = [...children, ...(await items(`/r/a/wiki/revisions?limit=100&after=${after}`))];
  expect(all.map(({ reason }) => 149 - reason)).toEqual([...Array(150).keys()]);
  world.hasSubredditRevisions = false;
  expect((await call('/r/a/wiki/revisions')).status).toBe(404);
});

test('a blank page has no revision, and an unlisted one is not among the pages', async () => {
  world.addBlankPage('a', 'p');
  expect((await get('/r/a/wiki/p')).data).toMatchObject({ content_md: '', revision_id: null });
  expect([await items('/r/a/wiki/revisions/p'), (await get('/r/a/wiki/pages')).data]).toEqual([[], ['p']]);
  world.page('a', 'p').listed = false;
  expect((await get('/r/a/wiki/pages')).data).toEqual([]);
});

test.each([
  [0, [200, 409]],
  [100, [200, 200]],
])('two edits of one revision, with commits of %i ms, get %j', async (commitMs, statuses) => {
  vi.useRealTimers();
  world.commitMs = commitMs;
  const { id } = world.put('a', 'p', 'base');
  expect((await Promise.all([edit('x', id), edit('y', id)])).map(({ status }) => status)).toEqual(statuses);
});

test('a refused edit writes nothing', async () => {
  world.refusesNewPages = true;
  expect(await (await edit('x')).json()).toMatchObject({ reason: 'WIKI_CREATE_ERROR' });
  world.editErrors = [['NO', 'no', null]];
  expect([(await edit('x')).status, world.page('a', 'p')]).toEqual([200, undefined]);
});

test('some paths take only one way of signing in', async () => {
  const cookies = { cookie, 'x-modhash': world.accounts.get('me').modhash };
  const statuses = async (path) => [(await call(path)).status, (await call(path, undefined, cookies)).status];
  expect(await statuses('/api/info?id=t3_a')).toEqual([403, 200]);
  expect(await statuses('/api/mod/notes?subreddit=a&user=x')).toEqual([200, 403]);
  expect(await statuses('/r/a/wiki/pages')).toEqual([200, 200]);
  world.isApiClosed = true;
  expect(await statuses('/r/a/wiki/pages')).toEqual([403, 403]);
});

test('cookies alone read on oauth.reddit.com, get no name there, and write only with the modhash', async () => {
  expect((await call('/r/a/wiki/pages', undefined, { cookie })).status).toBe(200);
  expect(await get('/api/v1/me', undefined, { cookie })).not.toHaveProperty('name');
  expect((await call('/r/a/api/wiki/edit', { page: 'p', content: 'x' }, { cookie })).status).toBe(403);
});

test.each([401, 403])('an expired token gets %i', async (status) => {
  world.expiredTokenGets = status;
  world.expireTokens();
  expect((await call('/r/a/wiki/pages')).status).toBe(status);
});

test.each([
  [true, 'a &amp; b'],
  [false, 'a & b'],
])('a conflict brings the newer page; escaped: %s', async (escapesConflicts, newcontent) => {
  world.escapesConflicts = escapesConflicts;
  const [old, newer] = ['old', 'a & b'].map((text) => world.put('a', 'p', text));
  expect(await (await edit('x', old.id)).json()).toMatchObject({ newcontent, newrevision: newer.id });
});

test('a reply is dated by Reddit’s clock', async () => {
  world.computerAheadMs = 86_400_000;
  expect((await call('/r/a/wiki/none')).headers.get('date')).toBe(new Date(Date.now() - 86_400_000).toUTCString());
});

test('a 404 and another program both spend the budget', async () => {
  const remaining = async () => (await call('/r/a/wiki/none')).headers.get('x-ratelimit-remaining');
  world.spentElsewhere = 50;
  expect(await remaining()).toBe('99.0');
  vi.advanceTimersByTime(world.rateLimit.windowMs / 2);
  expect(await remaining()).toBe('73.0');
  world.spend('me', 73);
  world.rateLimitHeaders = 'not on 429';
  expect([await remaining(), world.log.at(-1).status]).toEqual([null, 429]);
});

test('mod notes need access, and count a line break twice', async () => {
  for (const subreddit of ['a', 'b']) world.addModNote({ subreddit, user: 'x', note: 'n' });
  const count = async (name) => (await get(`/api/mod/notes?subreddit=${name}&user=x`)).mod_notes.length;
  expect([await count('a'), await count('b')]).toEqual([1, 0]);
  const post = async (note) => (await call('/api/mod/notes', { subreddit: 'a', user: 'x', note })).status;
  expect([await post('n'.repeat(250)), await post(`n\n${'n'.repeat(248)}`)]).toEqual([200, 400]);
});

test('a ban is listed, noted and sent to its user; a refused one is not', async () => {
  const ban = { api_type: 'json', type: 'banned', name: 'X', ban_message: 'why' };
  expect((await get('/r/a/api/friend', { ...ban, duration: '1000' })).json.errors[0][0]).toBe('BAD_NUMBER');
  expect((await call('/r/b/api/friend', ban)).status).toBe(403);
  expect((await get('/r/a/api/friend', ban)).json.errors).toEqual([]);
  expect(await items('/r/a/about/banned?user=x')).toMatchObject([{ name: 'X', days_left: null }]);
  expect(world.messages).toEqual([{ subreddit: 'a', user: 'X', kind: 'ban', text: 'why', days: null }]);
  await call('/r/a/api/unfriend', { type: 'banned', name: 'x' });
  expect(await items('/r/a/about/banned?user=x')).toEqual([]);
  const actions = async (filter) =>
    (await get(`/api/mod/notes?subreddit=a&user=x&filter=${filter}`)).mod_notes.map(
      (each) => each.mod_action_data.action,
    );
  expect([await actions('MOD_ACTION'), await actions('NOTE')]).toEqual([['unbanuser', 'banuser'], []]);
});
