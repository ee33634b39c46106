// Each of these fails if one safeguard is taken out of the worker, where the rest would hide its loss.
import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { pageOf } from '../reddit/notes.js';
import { MANIFEST, shardOf } from '../reddit/nxg.js';
import { FILLERS, longNote, withFullShard } from './full-shard.js';
import { ARCHIVE, ask, look, MINUTE, OLD, seenBy, withNotes } from './moderator.js';
import { add, EDIT, edit, move, note, remove, save, settle, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

useScenes();

/** The worker's own object, for what no request can time exactly. */
async function subredditOf(client) {
  const { signedIn } = await client.life.worker;
  return (await signedIn('0')).account.subreddit(client.subreddit);
}

function slowDown({ disk }) {
  const { set } = disk;
  disk.set = (...args) => delay(500).then(() => set(...args));
}

test('a change is on disk before it is accepted', async () => {
  const { me, texts } = withNotes(OLD);
  const { set } = me.disk;
  // A write that is still under way dies with the worker.
  me.disk.set = (...args) => delay(500).then(() => me.deaths || set(...args));
  await outcome(me.submit([add('new')]));
  me.kill();
  await pass(1000);
  me.disk.set = set;
  await settle(me);
  expect(texts()).toEqual(['new', 'old']);
});

test('an attempt is on disk before its write, so a note deleted meanwhile is not written again', async () => {
  const { world, me, put, texts } = withNotes(OLD);
  world.fail(EDIT, async (perform) => {
    me.kill();
    await perform();
    put('usernotes', pageOf([OLD]), { reason: '"delete note 5000 on user Ann" via toolbox' });
    return FAULTS.dropped();
  });
  await save(me, add('new', { time: 5 }));
  expect(texts()).toEqual(['old']);
});

test('a change that is discarded while its write is being prepared is not sent', async () => {
  const { world, me, texts } = withNotes(OLD);
  slowDown(me);
  world.fail(/settings/, (perform) => me.ask('discard', { id: me.waiting()[0].id }).then(perform));
  await save(me, add('new'));
  expect([texts(), world.requests(EDIT)]).toEqual([['old'], []]);
});

test('a note is not "gone" while an archive page cannot be read', async () => {
  const { me, put } = withNotes(OLD);
  put(ARCHIVE, '{"ver":7}');
  await save(me, edit('a', 'b', { archived: true }));
  expect(me.problems()).toEqual(['version']);
});

test('a note that a teammate has moved gets a second look before it is taken for lost', async () => {
  const { world, me, mate, onWiki } = withNotes(OLD);
  world.hasSubredditRevisions = false;
  await look(me);
  await save(me, add('mine', { time: 5 }));
  await save(mate, { ...move('mine', true), note: note('mine', { time: 5 }) });
  const before = world.requests(EDIT).length;
  await ask(me, 'refresh', { when: 'now' });
  await pass(MINUTE);
  expect([onWiki(), me.problems(), world.requests(EDIT).length]).toEqual([['mine (archived)', 'old'], [], before]);
});

test('a listing that lags behind what is known does not take a note out of sight', async () => {
  const { world, me } = withNotes(OLD);
  let lagging;
  world.fail(/revisions$/, async (perform) => {
    const reply = await perform();
    lagging = await reply.clone().json();
    return reply;
  });
  await look(me);
  await pass(MINUTE);
  await save(me, add('new'));
  world.fail(/revisions$/, () => Response.json(lagging));
  await ask(me, 'refresh', { when: 'now' });
  expect(await seenBy(me)).toEqual(['new', 'old']);
});

test('a request that is repeated after its change was saved counts once', async () => {
  const { me, mate, texts } = withNotes(OLD);
  const request = { id: 'once', account: me.name, user: 'Ann', change: add('new') };
  await ask(me, 'change', request);
  await settle(me);
  await save(mate, remove('new'));
  await ask(me, 'change', request);
  await settle(me);
  expect(texts()).toEqual(['old']);
});

test('a slow read does not replace a newer copy', async () => {
  const { world, me, put } = withNotes(OLD);
  await look(me);
  const { pages } = await outcome(subredditOf(me));
  const base = await outcome(pages.read('usernotes', 'save'));
  // A teammate adds a note and takes it back, so Reddit will still let a write over our base through.
  put('usernotes', pageOf([OLD, note('brief')]));
  put('usernotes', base.text);
  await outcome(pages.list('save'));
  world.fail(/GET .*wiki\/usernotes$/, (perform) => perform().then((reply) => delay(2000).then(() => reply)));
  const slow = pages.read('usernotes', 'save');
  await pass(500);
  await outcome(pages.write(base, pageOf([OLD, note('new')]), 'create new note on user Ann'));
  await outcome(slow);
  expect(await seenBy(me)).toEqual(['new', 'old']);
});

test('that a page is moderator-only is asked again after ten minutes, and when it has been made anew', async () => {
  const { world, me, put, texts } = withNotes(OLD);
  await save(me, add('a'));
  await pass(10 * MINUTE);
  world.page(me.subreddit).permlevel = 0;
  await save(me, add('b'));
  expect(world.page(me.subreddit).permlevel).toBe(2);
  const text = world.text(me.subreddit);
  world.removePage(me.subreddit);
  put('usernotes', text, { permlevel: 0 }).wasPublic = false;
  await save(me, add('c'));
  expect([texts(), world.page(me.subreddit).permlevel]).toEqual([['a', 'b', 'c', 'old'], 2]);
});

describe('a split does not list its new shards', () => {
  /** Calls `interfere` just after the second new shard is filled. Gives the notes as the manifest first changed. */
  async function listedAfter(interfere) {
    const made = withFullShard();
    const { world, me } = made;
    let [writes, listed] = [0];
    const before = made.revisions(MANIFEST).length;
    const watch = async (perform) => {
      const reply = await perform();
      if (++writes === 4) interfere(made);
      if (made.revisions(MANIFEST).length > before) listed ??= made.notes().map(({ user }) => user);
      return reply;
    };
    world.fail(EDIT, watch, Infinity);
    await save(me, longNote('mine'));
    return listed.sort();
  }

  test('until it has read them back', async () => {
    const overwrite = ({ put }) => put(`${MANIFEST}/s2-00000000`, shardOf([note('other')]));
    expect(await listedAfter(overwrite)).toEqual(FILLERS);
  });

  test('while the old one holds a note that they lack', async () => {
    const addLate = ({ nxg }) => nxg.read().add({ user: 'late', text: 'late' });
    expect(await listedAfter(addLate)).toEqual(['late', ...FILLERS]);
  });
});
