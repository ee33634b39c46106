import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, ask, DAY, HOUR, keepInView, look, MINUTE, OLD, seenBy, THEIRS, withNotes } from './moderator.js';
import { add, atEveryStep, EDIT, move, note, save, useScenes } from './scene.js';
import { outcome, pass, skipAhead } from './time.js';

useScenes();

/** Makes a store's calls reject whenever `fails` says so. It must be called before the worker starts. */
function spoil(store, fails, name = 'UnknownError') {
  for (const [method, call] of Object.entries(store)) {
    store[method] = (...args) => (fails(method) ? Promise.reject(new DOMException('No.', name)) : call(...args));
  }
}

/** Calls `happen` at the step at which `atEveryStep` would have the worker die. */
function atThatStep(client, isNow, happen) {
  client.diesNow = () => {
    if (isNow()) happen();
    return false;
  };
}

test('signing in again at any moment of a save does not hold it up', () =>
  atEveryStep(async (isNow) => {
    const { me, texts } = withNotes(OLD);
    await outcome(me.submit([add('new')]));
    atThatStep(me, isNow, () => me.signInAgain());
    await pass(20_000);
    expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
  }));

describe('after the browser was closed', () => {
  test.each(['disk', 'cache'])(
    'at any moment of a save, with a call to its %s failing, the note lands at start-up',
    (store) =>
      atEveryStep(async (isNow) => {
        const { me, texts } = withNotes(OLD);
        let failures = 0;
        spoil(me[store], () => failures-- > 0);
        await outcome(me.submit([add('new')]));
        atThatStep(me, isNow, () => {
          failures = 1;
        });
        await pass(3000);
        me.kill();
        me.diesNow = () => false;
        failures = 0;
        await pass(MINUTE);
        expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
      }),
  );

  test('with its cookies out of reach as it went, the note lands at start-up', async () => {
    const { me, texts } = withNotes(OLD);
    const cookie = Object.getOwnPropertyDescriptor(me, 'cookie');
    await outcome(me.submit([add('new')]));
    const get = () => {
      throw new Error('The browser is shutting down.');
    };
    Object.defineProperty(me, 'cookie', { get, configurable: true });
    await pass(3000);
    Object.defineProperty(me, 'cookie', cookie);
    me.kill();
    await pass(20_000);
    expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
  });

  test.each([
    ['no connection', (world, isOn) => Object.assign(world, { isOffline: isOn })],
    ['a disabled wiki', (world, isOn) => Object.assign(world.subreddit(SUBREDDIT), { isWikiDisabled: isOn })],
    ['a full page', (world, isOn) => Object.assign(world, { faults: [] }).fail(EDIT, '413', isOn ? Infinity : 0)],
  ])('a change that waited for %s is tried at start-up', async (_, trouble) => {
    const { world, me, texts } = withNotes(OLD);
    await seenBy(me);
    trouble(world, true);
    await outcome(me.submit([add('new')]));
    await pass(3 * MINUTE + 10_000);
    expect(texts()).toEqual(['old']);
    trouble(world, false);
    me.restart();
    await pass(10_000);
    expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
  });
});

describe.each([
  ['an hour', HOUR],
  ['three days', 3 * DAY],
])('a clock that is %s fast', (_, error) => {
  function withFastClock(...notes) {
    const made = withNotes(...notes);
    let ahead = error;
    skipAhead(ahead);
    made.world.now = () => Date.now() - ahead;
    const correct = () => {
      skipAhead(-ahead);
      ahead = 0;
    };
    return { ...made, correct };
  }

  test.each([false, true])('and is corrected does not keep old notes on show (restart: %s)', async (restarts) => {
    const { me, toolbox, correct } = withFastClock(OLD);
    await look(me);
    await keepInView(me, MINUTE);
    correct();
    if (restarts) me.kill();
    toolbox.add(THEIRS);
    await keepInView(me, MINUTE);
    expect(await seenBy(me, THEIRS.user)).toEqual(['theirs']);
  });

  test('and is corrected does not make archiving trust a copy that is gone', async () => {
    const { me, mate, put, onWiki, correct } = withFastClock(OLD);
    put(ARCHIVE, pageOf([note('a')]));
    await look(me);
    await save(mate, move('a', false));
    correct();
    await save(me, move('a', true));
    expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'old'], []]);
  });

  test.each([
    ['the rate limit', ({ world, me }) => world.spend(me.name, 100)],
    ['a failed write', ({ world }) => world.fail(EDIT, '500')],
    ['a lost reply', ({ world }) => world.fail(EDIT, 'lost reply')],
  ])('and is corrected does not prolong the wait after %s', async (_, trouble) => {
    const made = withFastClock(OLD);
    const { me, texts, correct } = made;
    await look(me);
    trouble(made);
    await outcome(me.submit([add('new')]));
    await pass(900);
    correct();
    me.kill();
    await pass(11 * MINUTE);
    expect([texts(), me.problems()]).toEqual([['new', 'old'], []]);
  });

  test('does not hinder saving', async () => {
    const { world, me, texts } = withFastClock(OLD);
    await outcome(me.submit([add('new')]));
    await pass(20_000);
    expect(texts()).toEqual(['new', 'old']);
    expect(world.requests(/shreddit\/token/)).toHaveLength(1);
  });
});

test.each([
  ['written', (method) => method === 'set'],
  ['used at all', () => true],
])('while the cache cannot be %s, notes show and every change lands', async (_, fails) => {
  const { me, onWiki } = withNotes(OLD, note('a'));
  spoil(me.cache, fails, 'QuotaExceededError');
  expect(await seenBy(me)).toEqual(['a', 'old']);
  await save(me, add('new'), move('a', true));
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'new', 'old'], []]);
});

test.each([
  new DOMException('The current transaction exceeded its limitations.', 'QuotaExceededError'),
  new Error('IO error: .../000003.log: FILE_ERROR_NO_SPACE (ChromeMethodBFE: 3::WritableFileAppend::8)'),
  new Error('NS_ERROR_FILE_NO_DEVICE_SPACE'),
])('a full disk is named, and the note is not taken for stored: %s', async (error) => {
  const { me, texts } = withNotes(OLD);
  me.disk.set = () => Promise.reject(error);
  await expect(outcome(me.submit([add('new')]))).rejects.toThrow('disk is full');
  await pass(MINUTE);
  expect([texts(), await seenBy(me)]).toEqual([['old'], ['old']]);
});

describe('the notes of a team that the moderator has left', () => {
  async function afterUse() {
    const made = withNotes(OLD);
    const { world, me } = made;
    const { moderates } = world.accounts.get(me.name);
    moderates.Other = ['all'];
    world.put('Other', 'usernotes', pageOf([note('elsewhere')]));
    await save(me, add('my saved words'));
    await look(me);
    await ask(me, 'notes', { subreddit: 'Other', users: ['Ann'] });
    const blobOf = (subreddit) => JSON.parse(world.text(subreddit, 'usernotes')).blob;
    const traces = { page: blobOf(SUBREDDIT), saved: 'my saved words', other: blobOf('Other') };
    async function kept() {
      const stored = JSON.stringify(await Promise.all([me.disk.list(''), me.cache.list('')]));
      return Object.keys(traces).filter((name) => stored.includes(traces[name]));
    }
    expect(await kept()).toEqual(['page', 'saved', 'other']);
    return { ...made, moderates, kept };
  }

  test.each([
    ['the options page is opened', true, 0],
    ['Reddit is opened two days later', false, 2 * DAY],
  ])('are removed when %s', async (_, fresh, later) => {
    const { me, moderates, kept } = await afterUse();
    delete moderates[SUBREDDIT];
    skipAhead(later);
    me.kill();
    await outcome(me.ask('account', { fresh }));
    await keepInView(me, 2 * MINUTE, ['Other']);
    expect(await kept()).toEqual(['other']);
  });

  test('stay while Reddit has not said so', async () => {
    const { world, me, kept } = await afterUse();
    world.fail(/mine\/moderator/, 'html', Infinity);
    await outcome(me.ask('account', { fresh: true }));
    await pass(MINUTE);
    expect(await kept()).toEqual(['page', 'saved', 'other']);
  });

  test('go without taking an unsent note along', async () => {
    const { world, me, moderates, kept } = await afterUse();
    world.isOffline = true;
    await outcome(me.submit([add('unsent words')]));
    delete moderates[SUBREDDIT];
    world.isOffline = false;
    await outcome(me.ask('account', { fresh: true }));
    await pass(5 * MINUTE);
    expect(await kept()).toEqual(['other']);
    expect(JSON.stringify(await outcome(me.ask('unsent', { maxLines: 5 })))).toContain('unsent words');
  });
});
