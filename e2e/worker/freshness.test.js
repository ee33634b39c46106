// A tab in view shows current notes, or says how old they are, and downloads only what is looked at.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Toolbox } from '../team/toolbox.js';
import { WINDOW, withSubreddits } from './counting.js';
import { DAY, HOUR, MINUTE, OLD } from './moderator.js';
import { add, note, save, useScenes } from './scene.js';
import { Tab } from './tab.js';
import { outcome, pass } from './time.js';

useScenes();

const DOWNLOAD = /GET .*wiki\/usernotes$/;
const ANN = { subreddit: SUBREDDIT, user: 'Ann' };

/** A tab that has shown Ann in every subreddit for long enough to have read all that there is. */
async function inView(count = 1) {
  const made = withSubreddits(count);
  const items = made.subreddits.map((subreddit) => ({ subreddit, user: 'Ann' }));
  const tab = await outcome(new Tab(made.me, items).load());
  await pass(count === 1 ? WINDOW : 6 * WINDOW);
  return { ...made, tab };
}

async function eachMinute(minutes, happen) {
  for (let minute = 0; minute < minutes; minute++) {
    await happen(minute);
    await pass(MINUTE);
  }
}

describe.each([1, 3])('with %i subreddits in view, while teammates note other people each minute', (count) => {
  test('an hour takes at most 8 downloads, and no note waits longer than ten minutes', async () => {
    const { world, me, toolbox, tab } = await inView(count);
    const before = world.requests(DOWNLOAD).length;
    await eachMinute(60, (minute) => toolbox.add({ user: `other${minute}`, text: 'theirs' }));
    expect(world.requests(DOWNLOAD).length - before).toBeLessThanOrEqual(8);
    expect(tab.views.get(SUBREDDIT).keptAt).toBeUndefined();
    world.isOffline = true;
    expect((await outcome(me.view('other50'))).notes[0]).toHaveLength(1);
  });

  test.each([
    ['a note on somebody in view', ({ toolbox }) => toolbox.add({ user: 'ann', text: 'news' })],
    ['a save that names nobody', ({ put }) => put('usernotes', pageOf([note('news')]))],
    [
      'a reason that is cut short',
      ({ put }) =>
        put('usernotes', pageOf([note('news')]), {
          reason: `"${`create new notes (40) on users ${'somebody, '.repeat(40)}`.slice(0, 120)}" via Sidenote [a_b]`,
        }),
    ],
  ])('%s shows within a minute', async (_, happen) => {
    const made = await inView(count);
    await eachMinute(3, (minute) => made.toolbox.add({ user: `other${minute}`, text: 'theirs' }));
    made.me.kill();
    happen(made);
    await pass(MINUTE);
    expect(made.tab.notesOn(ANN)).toContain('news');
  });

  test('their note shows as soon as one of those people appears', async () => {
    const { toolbox, tab } = await inView(count);
    await eachMinute(2, (minute) => toolbox.add({ user: `other${minute}`, text: 'theirs' }));
    const other = { subreddit: SUBREDDIT, user: 'other0' };
    tab.items.push(other);
    await outcome(tab.fill(SUBREDDIT));
    await pass(2000);
    expect(tab.notesOn(other)).toEqual(['theirs']);
  });
});

test('when polling has stopped for the budget, notes are marked at five minutes, and not before', async () => {
  const { tab, leave } = await inView();
  const markAfter = async (ms) => pass(ms).then(() => tab.views.get(SUBREDDIT).keptAt);
  await pass(MINUTE);
  const stoppedAt = Date.now() / 1000;
  leave(5);
  expect(await markAfter(4.9 * MINUTE)).toBeUndefined();
  expect(await markAfter(1.2 * MINUTE)).toBeCloseTo(stoppedAt, -2);
  expect(await markAfter(5 * MINUTE)).toBeUndefined();
});

test('among 40 busy subreddits the stalest goes first, and each is either current or marked', async () => {
  const { world, subreddits, tab } = await inView(40);
  const tools = subreddits.map((subreddit) => new Toolbox(world, 'mod_toolbox', subreddit));
  const newestIn = (subreddit) =>
    Math.max(-1, ...tab.notesOn({ subreddit, user: 'Ann' }).map(Number).filter(Number.isFinite));
  await eachMinute(50, (minute) => {
    for (const tool of tools) tool.add({ user: 'Ann', text: String(minute) });
  });
  for (const subreddit of subreddits) {
    const minutesBehind = 49 - newestIn(subreddit);
    expect(minutesBehind).toBeLessThanOrEqual(25);
    if (minutesBehind > 5) expect(tab.views.get(subreddit).keptAt).toBeDefined();
    if (minutesBehind < 4) expect(tab.views.get(subreddit).keptAt).toBeUndefined();
  }
});

describe('after a long absence', () => {
  async function awayFor(revisions, page) {
    const made = await inView();
    await save(made.me, add('mine', { time: Math.floor(Date.now() / 1000) }));
    made.tab.close();
    const text = made.world.text(SUBREDDIT, 'usernotes');
    for (let i = 0; i < revisions; i++) made.put(page, text + ' '.repeat(1 + (i % 2)), { author: 'a_bot' });
    await pass(DAY);
    made.me.restart();
    return made;
  }

  test.each([
    [8500, 'usernotes'],
    [150, 'some/other/page'],
  ])('%i revisions of %s take one catch-up, and then the usual costs', async (revisions, page) => {
    const { me, costOf, put } = await awayFor(revisions, page);
    const tab = new Tab(me, [ANN]);
    expect(await costOf(() => outcome(tab.load()).then(() => pass(20_000)))).toBeLessThanOrEqual(10);
    for (let i = 0; i < 2; i++) expect(await costOf(() => pass(WINDOW))).toBeLessThanOrEqual(25);
    await save(me, add('first', { time: 5 }));
    await outcome(me.ask('refresh', { subreddit: SUBREDDIT, when: 'if old' }));
    tab.close();
    expect(await costOf(() => save(me, add('second', { time: 6 })))).toBe(2);

    await outcome(new Tab(me, [ANN]).load());
    put('usernotes', pageOf([OLD, note('a')]), { author: 'a_bot' });
    await pass(MINUTE);
    expect(me.problems()).toContain('overwritten');
  });
});

describe('a new role', () => {
  const visit = (me, more) =>
    outcome(me.ask('notes', { subreddit: 'Joined', users: ['Ann'], ...more })).catch(() => {});

  test.each([
    ['an invitation', undefined],
    ['the wiki permission', ['posts']],
  ])('%s is seen at the next page of that subreddit', async (_, before) => {
    const { world, me } = withSubreddits(1);
    const { moderates } = world.accounts.get(me.name);
    world.put('Joined', 'usernotes', pageOf([OLD]));
    if (before) moderates.Joined = before;
    await visit(me);
    await pass(10_000);
    moderates.Joined = ['all'];
    await visit(me);
    await pass(1000);
    expect((await visit(me)).notes[0]).toHaveLength(1);
  });

  test.each([
    ['other people’s subreddits', {}, 8],
    ['a feed', { isInFeed: true }, 0],
  ])('browsing %s spends little on looking for one', async (_, more, limit) => {
    const { me, costOf } = withSubreddits(1);
    await outcome(me.ask('account', { fresh: false }));
    await pass(HOUR / 2);
    const browse = async () => {
      for (let page = 0; page < 60; page++) await visit(me, more).then(() => pass(9000));
    };
    expect(await costOf(browse)).toBeLessThanOrEqual(limit);
  });

  test('a list of subreddits that never ends is not followed for ever', async () => {
    const { world, me, costOf } = withSubreddits(1);
    const endless = () => Response.json({ data: { children: [], after: crypto.randomUUID() } });
    world.fail(/subreddits\/mine/, endless, Infinity);
    expect(await costOf(() => outcome(me.ask('account', { fresh: false })))).toBeLessThanOrEqual(21);
  });
});
