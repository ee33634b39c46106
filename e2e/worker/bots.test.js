// The example in docs/bots.md, run on the packed tarball against the practice Reddit, beside a Sidenote.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { handle } from '../reddit/handle.js';
import { notesIn, pageOf, seeded } from '../reddit/notes.js';
import { FIRST_SHARD, migrate, notesInShard } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, act, look, MAIL, OLD, seenBy, today, unsent, withNotes } from './moderator.js';
import { add, EDIT, move, note, scene, settle, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const [SETUP, USAGE] = Array.from(
  readFileSync(join(ROOT, 'docs/bots.md'), 'utf8').matchAll(/```js\n([^`]|`(?!``))*```/g),
  ([block]) => block.slice('```js'.length, -3),
);
const BOTS = { user: 'Ann', text: 'by the bot', time: 1_700_000_500, moderator: 'my_bot' };
const LAYOUTS = ['classic', 'mirror on', 'mirror off'];

let folder;
let usernotesOf;

/** Builds and packs the codec in a folder of its own, and unpacks it where a bot would have it. */
function install() {
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  run(process.execPath, tsc, '-p', join(ROOT, 'src/codec'), '--outDir', 'dist/codec');
  const tarball = run('npm', 'pack').trim();
  mkdirSync(join(folder, 'bot/node_modules/sidenote'), { recursive: true });
  run('tar', '-xzf', tarball, '-C', 'bot/node_modules/sidenote', '--strip-components=1');
  symlinkSync(join(ROOT, 'node_modules/pako'), join(folder, 'bot/node_modules/pako'), 'junction');
  writeFileSync(join(folder, 'bot/package.json'), '{"type":"module"}');
  writeFileSync(join(folder, 'bot/bot.js'), SETUP);
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'sidenote-bot-'));
  install();
  ({ usernotesOf } = await import(join(folder, 'bot/bot.js')));
}, 240_000);
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllGlobals());
useScenes();

function withBot(made) {
  const { world } = made;
  world.rateLimit.requests = 1000;
  world.addAccount('my_bot', { [SUBREDDIT]: ['wiki'] });
  world.tokens.set('token', world.signIn('my_bot'));
  world.tokenExpiry.set('token', Infinity);
  vi.stubGlobal('fetch', async (url, { method = 'GET', headers, body }) => {
    await delay(20);
    return handle(world, { url, method, body, headers: new Headers(headers) });
  });
  const requests = (method) => world.log.filter((each) => each.account === 'my_bot' && each.method === method).length;
  const text = (page) => world.text(SUBREDDIT, page);
  return { ...made, requests, text, bot: usernotesOf(SUBREDDIT, 'token') };
}

function team(layout, ...notes) {
  const made = layout === 'classic' ? withNotes(OLD, ...notes) : scene();
  if (layout !== 'classic') migrate(made.world, SUBREDDIT, [OLD, ...notes], { isMirrored: layout === 'mirror on' });
  if (layout === 'mirror on') made.put('usernotes', pageOf([OLD, ...notes]));
  return withBot(made);
}

const refusal = (call) =>
  outcome(
    call.then(
      () => null,
      (error) => error,
    ),
  );

describe.each(LAYOUTS)('%s', (layout) => {
  const home = layout === 'classic' ? 'usernotes' : FIRST_SHARD;
  const writesPerChange = layout === 'mirror on' ? 2 : 1;

  test('the example, run twice while a moderator saves, loses nothing and doubles nothing', async () => {
    const { me, notes, requests } = team(layout, note('Unverified', { user: 'SomeUser', moderator: 'my_bot' }));
    const example = new (async () => {}).constructor('usernotesOf', 'token', USAGE);
    await outcome(Promise.all([example(usernotesOf, 'token'), me.submit([add('by hand', { user: 'SomeUser' })])]));
    await settle(me);
    const writes = requests('POST');
    await outcome(example(usernotesOf, 'token'));
    await look(me);
    expect(requests('POST')).toBe(writes);
    expect(await seenBy(me, 'SomeUser')).toEqual(['Link to a shop', 'by hand']);
    expect(notes()).toHaveLength(3);
    expect(notes().find(({ moderator }) => moderator === 'my_bot')).toMatchObject({
      type: 'spamwatch',
      link: 'l,abc123',
    });
  });

  test('a change costs the requests that the docs say', async () => {
    const { bot, requests } = team(layout);
    await outcome(bot.add(BOTS));
    expect([requests('GET'), requests('POST')]).toEqual([layout === 'classic' ? 4 : 6, writesPerChange]);
  });

  test('a save between its read and its write is kept', async () => {
    const { bot, me, world, texts } = team(layout);
    const overtake = async (perform) => {
      await me.submit([add('between')]);
      await delay(5000);
      return perform();
    };
    world.fail(EDIT, overtake);
    expect(await outcome(bot.add(BOTS))).toBe(true);
    await look(me);
    expect(world.log.some(({ account, status }) => account === 'my_bot' && status === 409)).toBe(true);
    expect([texts(), await seenBy(me)]).toEqual(Array(2).fill(['between', 'by the bot', 'old']));
  });

  test('after a lost reply, the same call finishes the change on every page', async () => {
    const { bot, world, text } = team(layout);
    const lose = async (perform) => {
      await perform();
      return new Response('', { status: 503 });
    };
    const mail = { ...BOTS, url: MAIL };
    world.fail(EDIT, lose);
    expect((await refusal(bot.add(mail))).message).toContain('503');
    await outcome(bot.add(mail));
    expect((layout === 'classic' ? notesIn : notesInShard)(text(home))).toHaveLength(2);
    expect(await outcome(bot.notesFor('ann'))).toMatchObject([{ text: BOTS.text, url: MAIL }, { text: 'old' }]);
    world.fail(EDIT, lose);
    await refusal(bot.remove(mail));
    await outcome(bot.remove(mail));
    expect(await outcome(bot.notesFor('ann'))).toMatchObject([{ text: 'old' }]);
  });

  test('calls made together, faster than Reddit shows them, hold in their order', async () => {
    const { bot, requests, texts } = team(layout);
    const calls = [bot.add(BOTS), bot.add(BOTS), bot.notesFor('u/Ann'), bot.remove(BOTS), bot.remove(BOTS)];
    expect(await outcome(Promise.all(calls))).toMatchObject([true, false, { length: 2 }, true, false]);
    expect([texts(), requests('POST')]).toEqual([['old'], 2 * writesPerChange]);
  });

  test("removing a moderator's new note raises no alert in their Sidenote", async () => {
    const { bot, me } = team(layout);
    await act(me, add('Q&amp;A', today({ link: 'l,abc' })));
    const [theirs] = await outcome(bot.notesFor('Ann'));
    expect(await outcome(bot.remove(theirs))).toBe(true);
    await look(me);
    expect([await seenBy(me), await unsent(me)]).toEqual([['old'], []]);
  });

  test('an archived note is marked, is not added again, and can be removed', async () => {
    const { bot, me, texts } = team(layout, note(BOTS.text, BOTS));
    await act(me, move(BOTS.text, true, BOTS));
    expect((await outcome(bot.notesFor('Ann'))).map(({ archived }) => archived)).toEqual([true, undefined]);
    expect([await outcome(bot.add(BOTS)), await outcome(bot.remove(BOTS))]).toEqual([false, true]);
    expect(texts()).toEqual(['old']);
  });

  test.each([
    ['damaged', 'not valid JSON', (made) => made.put(home, '{"ver":6,')],
    ['missing', 'blank', (made) => made.put(home, '')],
    [layout === 'classic' ? 'missing' : 'damaged', 'missing', (made) => made.world.removePage(SUBREDDIT, home)],
  ])('a page that is %s (%s) is refused, and nothing is written', async (kind, cause, spoil) => {
    const made = team(layout);
    spoil(made);
    await pass(1000);
    for (const call of [made.bot.add(BOTS), made.bot.remove(OLD), made.bot.notesFor('Ann')].map(refusal)) {
      expect(await call).toMatchObject({
        name: 'RefusedError',
        kind,
        message: expect.stringMatching(`^${home}: .*${cause}`),
      });
    }
    expect(made.requests('POST')).toBe(0);
  });
});

test('a full page is refused, and can still lose a note', async () => {
  const random = seeded(1);
  const noise = (length) => Buffer.from(Array.from({ length }, () => 256 * random())).toString('base64');
  const big = note(noise(775_500), { user: 'Bob' });
  const { bot, requests, text } = team('classic', big);
  expect(text('usernotes').length).toBeLessThan(2 ** 20);
  expect(await refusal(bot.add({ ...BOTS, text: noise(7400) }))).toMatchObject({ kind: 'full' });
  expect(requests('POST')).toBe(0);
  expect(await outcome(bot.remove(OLD))).toBe(true);
});

test('a damaged archive page is not passed off as having no notes', async () => {
  const { bot, put } = team('classic');
  put(ARCHIVE, 'scribbles');
  expect(await refusal(bot.notesFor('Ann'))).toMatchObject({ kind: 'damaged' });
  expect(await refusal(bot.remove(BOTS))).toMatchObject({ kind: 'damaged' });
});

test('conflicts are retried eight times, and no more', async () => {
  const { bot, world } = team('classic');
  let tries = 0;
  const conflict = () => {
    tries++;
    return new Response('{}', { status: 409 });
  };
  world.fail(EDIT, conflict, Infinity);
  expect([(await refusal(bot.add(BOTS))).kind, tries]).toEqual(['conflict', 8]);
});

test('nothing is written without a revision to guard it', async () => {
  const { bot, world, requests } = team('classic');
  world.omitsRevisionIds = true;
  expect([(await refusal(bot.add(BOTS))).message, requests('POST')]).toEqual([
    expect.stringContaining('no revision'),
    0,
  ]);
});

test('a name with u/, a Date and a full address are put right', async () => {
  const { bot, notes } = team('classic');
  const link = 'https://old.reddit.com/r/a/comments/abc/title/def/?context=3';
  await outcome(
    bot.add({ ...BOTS, user: 'u/Ann', moderator: '/u/my_bot', time: new Date(BOTS.time * 1000 + 7), link }),
  );
  expect(notes()).toContainEqual(expect.objectContaining({ ...BOTS, link: 'l,abc,def' }));
});

test.each([
  ['user', 'two names'],
  ['moderator', undefined],
  ['time', undefined],
  ['time', 'soon'],
  ['text', ' '],
  ['text', 'x'.repeat(10_001)],
  ['url', 'https://example.com/'],
])('a wrong %s is refused by name, before any request', async (field, value) => {
  const { bot, requests } = team('classic');
  expect(await refusal(bot.add({ ...BOTS, [field]: value }))).toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(`"${field}"`),
  });
  expect(requests('GET')).toBe(0);
});
