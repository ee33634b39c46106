import { expect, test } from 'vitest';
import { FIRST_SHARD, MANIFEST, notesInShard, shardOf } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { FILLERS, longNote, withFullShard } from './full-shard.js';
import { afterEachWrite, look, MINUTE, seenBy } from './moderator.js';
import { add, note, save, settle, useScenes } from './scene.js';
import { outcome, pass, until } from './time.js';

useScenes();

const isSplit = (world) => JSON.parse(world.text(SUBREDDIT, MANIFEST)).shards.length > 1;
const usersOf = (notes) => notes.map(({ user }) => user).sort();

/** Begins a split, and stops that browser for as long as its `diesNow` is left so. */
async function stoppedWhen(isDue) {
  const made = withFullShard();
  const { world, me } = made;
  let hasStopped = false;
  afterEachWrite(world, (writes) => {
    if (hasStopped || !(isDue(writes) || isSplit(world))) return;
    hasStopped = true;
    me.diesNow = () => true;
  });
  await outcome(me.submit([longNote('mine')]));
  await until(() => hasStopped);
  await pass(5000);
  return made;
}

const stoppedAfterManifest = () => stoppedWhen(() => false);

async function comeBack(client) {
  client.diesNow = () => false;
  await pass(5000);
  await settle(client);
}

test.each([1, 2, 3, 4, 5])('a teammate finishes a split whose browser went away after write %i', async (nth) => {
  const { world, me, mate, notes } = await stoppedWhen((writes) => writes === nth);
  await save(mate, longNote('theirs', 10));
  await look(mate);
  expect(usersOf(notes()).filter((user) => user !== 'mine')).toEqual(['theirs', ...FILLERS]);
  expect([world.text(SUBREDDIT, FIRST_SHARD).slice(0, 20), mate.problems()]).toEqual(['TBUN-RETIRED', []]);
  await comeBack(me);
  expect([usersOf(notes()), me.problems()]).toEqual([['mine', 'theirs', ...FILLERS], []]);
});

test.each([
  ['looks', (mate) => look(mate)],
  ['saves', (mate) => save(mate, add('theirs', { user: 'user1' })).then(() => pass(MINUTE))],
])('a note that reached the old shard too late is brought over by a teammate who %s', async (_, visit) => {
  const { world, me, mate, put, notes } = await stoppedAfterManifest();
  put(FIRST_SHARD, shardOf([...notesInShard(world.text(SUBREDDIT, FIRST_SHARD)), note('late')]));
  await visit(mate);
  const late = () => notes().filter(({ text }) => text === 'late');
  expect([await seenBy(mate), late().length]).toEqual([['late'], 1]);
  await comeBack(me);
  expect([late().length, me.problems()]).toEqual([1, []]);
});

test.each(['broken', '{"format":"nxg-usernotes","ver":2}', ''])(
  'an old shard that reads "%s" before it is retired costs no note, and jams nothing',
  async (damage) => {
    const { me, put, notes } = await stoppedAfterManifest();
    put(FIRST_SHARD, damage);
    await comeBack(me);
    await save(me, add('next', { user: 'next' }));
    expect([usersOf(notes()), me.problems()]).toEqual([['mine', 'next', ...FILLERS], []]);
  },
);
