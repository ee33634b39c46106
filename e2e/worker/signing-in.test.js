import { describe, expect, test } from 'vitest';
import { Session } from '../../src/reddit/session';
import { SUBREDDIT } from '../reddit/seed.js';
import { WAYS } from '../reddit/world.js';
import { ask, DAY, HOUR, keepInView, MINUTE, OLD, seenBy, withNotes } from './moderator.js';
import { add, EDIT, save, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

useScenes();

const PAGE = `/r/${SUBREDDIT}/wiki/usernotes`;
const MOD_NOTES = ['/api/mod/notes', { query: { subreddit: SUBREDDIT, user: 'Ann' }, needsToken: true }];
const refused = (world) => world.log.filter(({ status }) => status === 401 || status === 403);

/** A session by itself, which has not been told its account's name. */
function bareSession({ me }) {
  const fetch = (url, init) => me.exchange(url, init, me.cookie);
  return new Session({ fetch, csrfToken: async () => 'csrf' });
}

describe.each(WAYS)('with only the way "%s" left', (way) => {
  test('the account is found, and notes are read and saved', async () => {
    const made = withNotes(OLD);
    const { world, me, texts } = made;
    world.leaveOnly(way);
    expect(await outcome(bareSession(made).accountName())).toBe(me.name);
    expect(await seenBy(me)).toEqual(['old']);
    await save(me, add('new'));
    expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
  });

  test('finding it costs at most seven refusals, and a restart of the worker none', async () => {
    const { world, me } = withNotes(OLD);
    await save(me, add('before'));
    world.leaveOnly(way);
    await save(me, add('one'));
    expect(refused(world).length).toBeLessThanOrEqual(7);
    world.log = [];
    me.kill();
    await save(me, add('two'));
    expect([refused(world), me.problems()]).toEqual([[], []]);
  });
});

test('each kind of call keeps to its own way', async () => {
  const { world, me, texts } = withNotes(OLD);
  world.leaveOnly('oauth-cookies', /wiki\/revisions/);
  world.leaveOnly('cookies', /wiki\/edit/);
  world.leaveOnly('token', /wiki\/settings/);
  await save(me, add('one'), add('two'));
  await save(me, add('three'));
  world.log = [];
  await save(me, add('four'));
  expect([texts().length, refused(world)]).toEqual([5, []]);
});

test('mod notes follow Reddit when it moves them to cookies', async () => {
  const made = withNotes();
  made.world.refusedWays = [];
  made.world.leaveOnly('oauth-cookies');
  expect(await outcome(bareSession(made).call(...MOD_NOTES))).toMatchObject({ mod_notes: [] });
});

test('a call that no way takes pauses by itself, and the others go on', async () => {
  const made = withNotes(OLD);
  const { world } = made;
  world.leaveOnly('oauth-cookies');
  world.hasMeOnOauth = false;
  const session = bareSession(made);
  for (const call of [MOD_NOTES, MOD_NOTES, ['/api/info'], ['/api/info']]) {
    world.refusedWays.push({ path: /api\/info/, way: 'oauth-cookies' });
    await expect(outcome(session.call(...call))).rejects.toMatchObject({ kind: 'wrong-way' });
  }
  expect(world.requests(/mod\/notes|info/).length).toBeLessThanOrEqual(6);
  expect(await outcome(session.call(PAGE))).toMatchObject({ kind: 'wikipage' });
});

test('a container without the CSRF cookie is told how to get it, and gets mod notes as soon as it has', async () => {
  const { me } = withNotes();
  let csrf;
  const session = new Session({ fetch: (url, init) => me.exchange(url, init, me.cookie), csrfToken: async () => csrf });
  await expect(outcome(session.call(...MOD_NOTES))).rejects.toThrow('open sh.reddit.com');
  csrf = 'csrf';
  expect(await outcome(session.call(...MOD_NOTES))).toMatchObject({ mod_notes: [] });
});

describe('a token', () => {
  test('is renewed when it expires, with no refused request', async () => {
    const made = withNotes();
    made.world.computerAheadMs = -3 * DAY;
    const session = bareSession(made);
    await outcome(session.call(...MOD_NOTES));
    await pass(DAY - 1000);
    await pass(2000);
    await outcome(session.call(...MOD_NOTES));
    expect([made.world.tokens.size, refused(made.world)]).toEqual([2, []]);
  });

  test.each([401, 403])('that expires early and gets a %i is renewed once', async (status) => {
    const made = withNotes();
    const session = bareSession(made);
    await outcome(session.call(...MOD_NOTES));
    Object.assign(made.world, { expiredTokenGets: status }).expireTokens();
    await outcome(Promise.all([session.call(...MOD_NOTES), session.call(...MOD_NOTES)]));
    expect([made.world.tokens.size, made.world.log.filter(({ way }) => way === 'oauth-cookies')]).toEqual([2, []]);
  });
});

test('a modhash that has been replaced is fetched again', async () => {
  const { world, me, texts } = withNotes(OLD);
  world.leaveOnly('cookies');
  await save(me, add('one'));
  world.accounts.get(me.name).modhash = 'another';
  await save(me, add('two'));
  expect([texts(), me.problems()]).toEqual([['old', 'one', 'two'], []]);
});

describe('when Reddit refuses every way', () => {
  test('the moderator is told, keeps the notes, and Reddit is asked only now and then', async () => {
    const { world, me, texts } = withNotes(OLD);
    await save(me, add('before'));
    Object.assign(world, { isApiClosed: true, log: [] });
    await outcome(me.submit([add('waiting')]));
    await keepInView(me, HOUR);
    expect(world.log.length).toBeLessThanOrEqual(22);
    world.log = [];
    me.kill();
    await keepInView(me, HOUR);
    expect(world.log.length).toBeLessThanOrEqual(6);
    expect([me.problems(), await seenBy(me)]).toEqual([['closed'], ['before', 'old', 'waiting']]);

    world.isApiClosed = false;
    await pass(31 * MINUTE);
    expect([texts(), me.problems()]).toEqual([['before', 'old', 'waiting'], []]);
  });

  test('Retry looks at once', async () => {
    const { world, me, texts } = withNotes(OLD);
    await save(me, add('before'));
    world.isApiClosed = true;
    const id = await outcome(me.submit([add('waiting')]));
    await pass(10 * MINUTE);
    world.isApiClosed = false;
    await outcome(me.ask('retry', { id }));
    await pass(10_000);
    expect(texts()).toContain('waiting');
  });

  test('for writes alone, the message leads to the editor too', async () => {
    const { world, me } = withNotes(OLD);
    world.refusedWays.push(...WAYS.map((way) => ({ path: /wiki\/edit/, way })));
    await outcome(me.submit([add('waiting')]));
    await pass(HOUR);
    expect(me.waiting()[0].problem).toMatchObject({ kind: 'closed', message: expect.stringContaining('wiki editor') });
    expect(world.requests(EDIT).length).toBeLessThanOrEqual(16);
  });
});

test.each([undefined, 'cookies', 'oauth-cookies'])(
  'a session that has ended is signed out, though its cookie is there, and its note goes at sign-in (only way: %s)',
  async (way) => {
    const { world, me, texts } = withNotes(OLD);
    if (way) world.leaveOnly(way);
    await save(me, add('before'));
    world.signOut(me.cookie);
    await expect(outcome(me.ask('account', { fresh: true }))).rejects.toThrow('signed out');
    await expect(outcome(me.ask('account', { fresh: false }))).rejects.toThrow('signed out');
    await outcome(me.submit([add('waiting')]));
    await pass(5 * MINUTE);
    expect(me.problems()).toEqual(['signed-out']);
    me.signInAgain();
    await pass(10_000);
    expect(texts()).toContain('waiting');
  },
);

test('wikis that are down are not taken for a missing permission, and the note goes afterwards', async () => {
  const { world, me, texts } = withNotes(OLD);
  world.isWikiDown = true;
  const { problem } = await ask(me, 'notes', { users: ['Ann'] });
  expect(problem.message).toContain('switched all its wikis off');
  await outcome(me.submit([add('new')]));
  await pass(MINUTE);
  world.isWikiDown = false;
  await pass(10 * MINUTE);
  expect(texts()).toEqual(['new', 'old']);
});

test.each([DAY, -8 * DAY])('Reddit’s clock sets the time when the computer’s is %i ms ahead', async (aheadMs) => {
  const made = withNotes(OLD);
  made.world.computerAheadMs = aheadMs;
  const session = bareSession(made);
  await outcome(session.accountName());
  expect(session.now()).toBeCloseTo(made.world.now() / 1000, -1);
});

describe('over a slow line', () => {
  const SIGNED_IN = { hasAskedName: true, token: { current: { value: 't' } } };

  /** Every reply arrives a character at a time. */
  function dripping(text, pauseMs) {
    const rest = [...text];
    async function pull(output) {
      await delay(pauseMs);
      if (rest.length) output.enqueue(new TextEncoder().encode(rest.shift()));
      else output.close();
    }
    const state = SIGNED_IN;
    return new Session({ fetch: async () => new Response(new ReadableStream({ pull })) }, { state });
  }

  test('a read goes on while bytes are moving', async () => {
    expect(await outcome(dripping('{"slow":true}', 15_000).call(PAGE))).toEqual({ slow: true });
  });

  test('a read that falls silent is given up', async () => {
    await expect(outcome(dripping('{}', HOUR).call(PAGE))).rejects.toThrow('no answer in time');
  });

  test('a full page has three minutes to go up, and the worker is kept awake just that long', async () => {
    const awake = [];
    const login = {
      fetch: (_, { signal }) => delay(3 * MINUTE).then(() => signal.throwIfAborted() ?? Response.json({})),
      stayAwake() {
        const since = Date.now();
        return () => awake.push(Date.now() - since);
      },
    };
    const session = new Session(login, { state: SIGNED_IN });
    await outcome(session.call('/edit', { method: 'POST', form: { content: 'x'.repeat(1_000_000) } }));
    expect(awake[0]).toBeGreaterThanOrEqual(3 * MINUTE);
  });
});
