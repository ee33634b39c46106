// What goes on after a long wait, or a failure, has not seen what happened meanwhile.
import { describe, expect, test } from 'vitest';
import { decodeManifest, shardFor } from '../../src/codec/manifest';
import { pageOf } from '../reddit/notes.js';
import { MANIFEST, MIRROR_FLAG } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Nxg } from '../team/nxg.js';
import {
  BOBS,
  blockWatches,
  halfway,
  holdUp,
  look,
  MINUTE,
  OLD,
  putBack,
  THEIRS,
  today,
  withA,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { outcome, pass, until } from './time.js';

useScenes();

describe('with the mirror on, the second half of', () => {
  test('an old addition does not undo my deletion', async () => {
    const { world, me, mate, nxg, toolbox, texts } = withNotes(OLD);
    nxg.migrate();
    await look(mate);
    const goOn = await halfway(world, mate, add('a'));
    toolbox.read();
    await look(me);
    await save(me, remove('a'));
    toolbox.add(THEIRS);
    await goOn();
    await look(me);
    expect(me.problems()).toEqual(['returned']);
    await putBack(me);
    expect(texts()).toEqual(['old', 'theirs']);
  });

  test('an addition that was on its way does not undo my deletion', async () => {
    const { world, me, mate, nxg, texts } = withNotes(OLD);
    nxg.migrate();
    await look(me, mate);
    let release;
    world.fail(EDIT, (perform) => perform());
    world.fail(EDIT, (perform) => new Promise((resume) => (release = resume)).then(perform));
    await outcome(mate.submit([add('a')]));
    await until(() => release);
    await outcome(me.refresh());
    await save(me, remove('a'));
    mate.latency = () => 10 * MINUTE;
    release();
    await look(me);
    await putBack(me);
    expect(texts()).toEqual(['old']);
  });

  test('an old archiving, which finds its shard split, does not undo my unarchiving', async () => {
    const { world, me, mate, nxg, onWiki } = withA();
    nxg.migrate();
    await look(mate);
    const goOn = await halfway(world, mate, move('a', true));
    Object.assign(nxg, { shardLimit: 100 }).read().add(THEIRS);
    expect(JSON.parse(nxg.text(MANIFEST)).shards).toHaveLength(2);
    await look(me);
    await save(me, move('a', false));
    await goOn();
    await look(me);
    await putBack(me);
    expect(onWiki()).toEqual(['a', 'bob', 'old', 'theirs']);
  });

  test('an old archiving, which finds its shard split, does not undo an unarchiving in NXG', async () => {
    const { world, me, nxg, onWiki } = withA();
    nxg.migrate();
    await look(me);
    const goOn = await halfway(world, me, move('a', true));
    Object.assign(nxg, { shardLimit: 100 }).read().add(THEIRS);
    await pass(MINUTE);
    Object.assign(nxg, { shardLimit: Infinity }).read().unarchive('a');
    await goOn();
    expect([onWiki(), me.problems()]).toEqual([['a', 'bob', 'old', 'theirs'], []]);
  });

  test('an unarchiving whose first half I saw raises no alarm', async () => {
    const { world, me, mate, nxg, onWiki } = withA();
    nxg.migrate();
    await save(me, move('a', true));
    await look(mate);
    const goOn = await halfway(world, mate, move('a', false));
    await look(me);
    await save(me, add('mine', today()));
    await goOn();
    await look(me);
    expect([me.problems(), onWiki()]).toEqual([[], ['a', 'bob', 'mine', 'old']]);
  });
});

test('a repair that had to wait does not delete a note that has since been retyped', async () => {
  const { world, me, mate, toolbox, texts } = withNotes(OLD, note('a'));
  await look(me, mate);
  world.commitMs = 100;
  mate.latency = () => 40;
  await outcome(Promise.all([me.submit([remove('a')]), mate.submit([add('b', today())])]));
  await until(() => me.outbox.entries.some(({ kind }) => kind === 'repair'));
  me.latency = () => 10 * MINUTE;
  me.kill();
  await pass(MINUTE);
  toolbox.read();
  await save(mate, retype('a', 'ban'));
  toolbox.add(THEIRS);
  me.latency = () => 20;
  me.kill();
  await look(me, mate);
  expect([texts(), me.problems(), mate.problems()]).toEqual([
    ['a', 'b', 'old', 'theirs'],
    ['returned'],
    ['overwritten'],
  ]);
});

test('a check that stored only part of what it found does not take old revisions for new', async () => {
  const { me, mate, toolbox } = withNotes(OLD);
  await save(me, add('mine', today()));
  const { set } = me.disk;
  me.disk.set = (key, value) => (key.startsWith('checked/') ? Promise.reject(new Error('full')) : set(key, value));
  await save(mate, add('a'));
  toolbox.read();
  await save(me, remove('a'));
  me.disk.set = set;
  toolbox.add(THEIRS);
  await look(me);
  expect(me.problems()).toEqual(['returned']);
});

test('a page that is older than what has been checked does not have old revisions taken for new', async () => {
  const { world, me, mate, toolbox } = withNotes(OLD);
  await save(mate, add('a'));
  await look(me);
  toolbox.read();
  const { set } = me.cache;
  me.cache.set = () => Promise.reject(new Error('full'));
  await save(me, remove('a'));
  me.cache.set = set;
  me.kill();
  // A check follows a save that has failed, with no listing before it.
  const outage = world.fail(EDIT, '413', Infinity);
  await save(me, add('mine', today()));
  outage.times = 0;
  toolbox.add(THEIRS);
  await look(me);
  expect(me.problems()).toContain('returned');
});

test('an offer is made only once what it rests on is stored', async () => {
  const { me, nxg, toolbox, onWiki } = withNotes(OLD);
  nxg.migrate();
  toolbox.read();
  await save(me, add('a'));
  const unblock = blockWatches(me, 'set');
  nxg.read().edit('a', { text: 'b' });
  toolbox.add(THEIRS);
  await look(me);
  unblock();
  await putBack(me);
  await look(me);
  await putBack(me);
  expect([onWiki(), me.problems()]).toEqual([['b', 'old', 'theirs'], []]);
});

test('a deletion from a mirror that was read before it was known to be on raises no alarm', async () => {
  const { world, me, nxg, toolbox } = withNotes(OLD);
  nxg.migrate().switchMirror(false);
  await save(me, add('a', today()));
  await pass(MINUTE);
  nxg.read().writeMirror('Turn 6.x compatibility on');
  toolbox.read().remove('a');
  // A browser that has lost its copies begins with `usernotes`.
  for (const key of await me.cache.keys('')) await me.cache.delete(key);
  me.restart();
  await look(me);
  const config = { ...JSON.parse(nxg.text('toolbox-nxg')), [MIRROR_FLAG]: true };
  world.put(SUBREDDIT, 'toolbox-nxg', JSON.stringify(config));
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('my archiving is offered again when a note that Toolbox then deleted from the mirror returns', async () => {
  const { me, nxg, toolbox, bot, onWiki } = withA();
  nxg.migrate().read();
  await save(me, move('a', true));
  nxg.add(THEIRS);
  bot.read();
  toolbox.read().remove('a');
  await look(me);
  expect(me.problems()).toEqual([]);
  bot.add({ user: 'Di', text: 'bot' });
  await look(me);
  await putBack(me);
  expect(onWiki()).toContain('a (archived)');
});

test('NXG’s archiving by hand stands, though the shard did not have my note yet', async () => {
  const { world, me, nxg, onWiki } = withNotes(OLD);
  nxg.migrate();
  await look(me);
  const goOn = await halfway(world, me, add('a'));
  await pass(MINUTE);
  nxg.read().archive('a');
  await goOn();
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'old'], []]);
});

test('old notes that I have just imported are offered back after a stale prune of another account', async () => {
  const { me, toolbox } = withNotes(BOBS, note('stays', { user: 'Cy' }));
  toolbox.read();
  await save(me, [add('a'), add('older', { time: OLD.time })]);
  toolbox.pruneAccounts('Bob');
  await look(me);
  expect(me.waiting().flatMap(({ changes }) => changes)).toHaveLength(2);
});

test('my words are offered when a teammate’s repair replaces them with words that I never saw', async () => {
  const { world, me } = withA();
  await save(me, edit('a', 'mine'));
  const merged = pageOf([OLD, BOBS, note('other')]);
  const reason = '"edit note (repair) on user Ann" via Sidenote [abc]';
  world.put(SUBREDDIT, 'usernotes', merged, { author: 'mod_second', reason });
  await look(me);
  expect(me.problems()).toEqual(['gone']);
});

test.each([
  ['the classic page', () => {}, 2],
  ['a shard', (nxg) => nxg.migrate().switchMirror(false), 1],
])('an archiving on %s that I asked for twice is made once', async (_, arrange, writes) => {
  const { world, me, mate, nxg, onWiki } = withA();
  arrange(nxg);
  await save(me, move('a', true), move('a', false));
  await look(me, mate);
  world.isOffline = true;
  for (const _ of [1, 2]) await outcome(me.submit([move('a', true)]));
  await pass(MINUTE);
  world.isOffline = false;
  await holdUp(world, me, writes - 1);
  await pass(5000);
  await outcome(mate.refresh());
  await save(mate, move('a', false));
  me.latency = () => 20;
  await look(me, mate);
  expect([onWiki(), me.problems(), mate.problems()]).toEqual([['a', 'bob', 'old'], [], []]);
});

test('a note is watched from my first change to it, though a later one was finished first', async () => {
  const { world, me, mate, nxg, texts } = withNotes(OLD);
  nxg.migrate({ shards: 2 });
  await look(me, mate);
  const manifest = decodeManifest(nxg.text(MANIFEST));
  const user = ['Bob', 'Cy', 'Di', 'Ed'].find((name) => shardFor(manifest, name) !== shardFor(manifest, 'Ann'));
  const { exchange } = me;
  me.exchange = (url, init, cookie) =>
    new URLSearchParams(init.body).get('page')?.endsWith(shardFor(manifest, user).page)
      ? Promise.reject()
      : exchange.call(me, url, init, cookie);
  await outcome(me.submit([add('a'), add('held up', { user })]));
  await pass(MINUTE);
  await outcome(mate.refresh());
  const goOn = await halfway(world, mate, remove('a'));
  await pass(20_000);
  await outcome(me.refresh());
  await outcome(me.submit([move('a', true)]));
  await pass(20_000);
  await outcome(me.refresh());
  delete me.exchange;
  await look(me);
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['held up', 'old'], []]);
});

test('when the mirror returns, what happened there before my change does not overrule that', async () => {
  const { me, mate, nxg, onWiki } = withA();
  nxg.migrate();
  await save(me, move('a', true));
  await look(me, mate);
  await save(mate, move('a', false));
  await pass(MINUTE);
  nxg.switchMirror(false);
  await look(me);
  const copy = new Nxg(nxg.world, 'mod_stale').read();
  await save(me, move('a', true));
  await look(me);
  copy.add(THEIRS);
  nxg.switchMirror(true);
  await look(me);
  await putBack(me);
  expect(onWiki()).toContain('a (archived)');
});

test('an edit whose words have been offered as a new note is not made as well, though its note returns', async () => {
  const { me, mate, bot, texts } = withA();
  await look(me);
  bot.read();
  await save(mate, remove('a'));
  me.diesNow = () => {
    if (!me.outbox || !me.problems().includes('gone')) return false;
    me.diesNow = () => false;
    bot.add(THEIRS);
    return true;
  };
  await save(me, edit('a', 'mine'));
  await look(me);
  expect([texts(), me.problems()]).toEqual([['a', 'bob', 'old', 'theirs'], ['gone']]);
});

test('a repair on a quiet page is not late just because somebody saves a moment before it', async () => {
  const { world, me, mate, bot, texts } = withNotes(OLD);
  const base = world.page(SUBREDDIT, 'usernotes').revisions.at(-1);
  await save(me, add('a'));
  const reason = `"create new note on user Bob" via Sidenote [${base.id.slice(0, 8)}_abc]`;
  world.put(SUBREDDIT, 'usernotes', pageOf([OLD, BOBS]), { author: mate.name, reason });
  world.fail(EDIT, (perform) => {
    bot.read().add(THEIRS);
    // It must not need deciding again.
    blockWatches(me, 'get');
    return perform();
  });
  await look(me);
  expect(texts()).toContain('a');
});

test('a first try that lands after its retry was planned has not seen what the retry had', async () => {
  const { world, me, mate, onWiki } = withA();
  await save(me, move('old', true, OLD));
  await look(me, mate);
  let first;
  world.fail(EDIT, async (perform) => {
    first = perform;
    return new Response('', { status: 503 });
  });
  await outcome(me.submit([move('a', true), move('bob', true, BOBS)]));
  await until(() => first);
  world.fail(EDIT, (perform) => perform());
  world.fail(EDIT, (perform) => first().then(perform));
  await outcome(mate.submit([edit('a', 'b')]));
  await look(me);
  await look(me, mate);
  expect(onWiki()).toEqual(['b (archived)', 'bob (archived)', 'old (archived)']);
});

test.each([
  ['an archive page', () => {}],
  ['a shard', (nxg) => nxg.migrate()],
])('a deletion from %s that is confirmed late leaves the note that was since restored', async (_, arrange) => {
  const { world, me, mate, nxg, onWiki } = withA();
  arrange(nxg);
  await save(mate, move('a', true));
  await look(me);
  const goOn = await halfway(world, me, remove('a', { archived: true }));
  await pass(MINUTE);
  await save(mate, add('a', { archived: true }));
  await save(mate, move('a', false));
  await goOn();
  await look(me, mate);
  expect([onWiki(), me.problems(), mate.problems()]).toEqual([['a', 'bob', 'old'], [], []]);
});

test('an edit that is confirmed after a split does not revive the note that Toolbox has since deleted', async () => {
  const { world, me, nxg, toolbox, onWiki } = withA();
  nxg.migrate().switchMirror(false);
  await look(me);
  nxg.switchMirror(true);
  const goOn = await halfway(world, me, edit('a', 'b'));
  toolbox.read().remove('a');
  Object.assign(nxg, { shardLimit: 100 }).read().add(THEIRS);
  Object.assign(nxg, { shardLimit: Infinity }).switchMirror(false);
  await goOn();
  expect(onWiki()).not.toContain('b');
});

test('my waiting unarchiving of an imported note asks again if a teammate has archived it anew', async () => {
  const { me, mate, onWiki } = withNotes(OLD);
  await save(mate, add('a', { archived: true }));
  await look(me);
  me.latency = () => 10 * MINUTE;
  await outcome(me.submit([move('a', false)]));
  await save(mate, move('a', false));
  await save(mate, move('a', true));
  me.latency = () => 20;
  me.kill();
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'old'], ['missed']]);
});
