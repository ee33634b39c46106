// A change that was cancelled, missed its note or had to wait still leaves the rest of that note's story watched.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import {
  ARCHIVE,
  act,
  afterEachWrite,
  ask,
  BOBS,
  besideNextWrite,
  halfway,
  holdUp,
  look,
  MAIL,
  MINUTE,
  OLD,
  putBack,
  THEIRS,
  undo,
  withA,
  withNotes,
} from './moderator.js';
import { add, EDIT, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { outcome, pass, until } from './time.js';

useScenes();

test('my deletion is offered again after I begin to archive the note that returned, and cancel that', async () => {
  const { world, me, toolbox, put } = withA();
  put(ARCHIVE, pageOf([]));
  toolbox.read();
  await save(me, remove('a'));
  toolbox.add(THEIRS);
  const goOn = await halfway(world, me, move('a', true));
  await outcome(me.ask('discard', { id: me.waiting()[0].id }));
  await goOn();
  expect(me.problems()).toEqual(['returned']);
});

test('an archiving that found my note deleted is offered when a stale save returns it', async () => {
  const { me, mate, toolbox, onWiki } = withNotes(OLD, BOBS, note('a', { archived: false }));
  await save(me, move('a', true), move('a', false));
  toolbox.read();
  await save(mate, remove('a'));
  await save(me, move('a', true));
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['a (archived)', 'bob', 'old', 'theirs']);
});

test('an addition that waited to give the shard its modmail link leaves the note archived, as NXG has it', async () => {
  const { world, me, nxg, notes } = withNotes(OLD, BOBS);
  nxg.migrate();
  const goOn = await halfway(world, me, add('a', { link: MAIL }));
  nxg.read().archive('a').switchMirror(false);
  await goOn();
  expect(notes().filter(({ text }) => text === 'a')).toMatchObject([{ archived: true, link: /abc/ }]);
});

test('a teammate’s words that I had not seen are not left beside mine untold', async () => {
  const { world, me, nxg, toolbox, onWiki } = withA();
  nxg.migrate();
  await look(me);
  toolbox.read();
  world.isOffline = true;
  await outcome(me.submit([edit('a', 'mine')]));
  nxg.read().edit('a', { text: 'rival' });
  toolbox.add(THEIRS);
  world.isOffline = false;
  await look(me);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['bob', 'mine', 'old', 'rival (archived)', 'theirs'], ['overwritten']]);
});

test('words that I replaced are offered for deletion when a teammate’s deleted note returns in both wordings', async () => {
  const { me, mate, toolbox, bot, onWiki } = withA();
  await save(me, edit('a', 'b'));
  toolbox.read();
  await save(mate, remove('b'));
  await look(me);
  toolbox.add(THEIRS);
  bot.read().add(note('a'));
  await look(me);
  await putBack(me);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['b', 'bob', 'old', 'theirs'], []]);
});

test('a type that I put back is offered again when a teammate’s put-back of the words takes it along', async () => {
  const { world, me, mate, nxg, notes } = withA();
  nxg.migrate();
  await save(mate, edit('a', 'b'));
  await save(me, retype('b', 'ban'));
  nxg.add(THEIRS);
  await look(me, mate);
  const goOn = await holdUp(world, me, 0, () => outcome(me.ask('retry', { id: me.waiting()[0].id })));
  await putBack(mate);
  await goOn();
  await look(me);
  await putBack(me);
  expect(notes().filter(({ time }) => time === note('').time)).toMatchObject([{ text: 'b', type: 'ban' }]);
});

test('an Undo that has to wait does not restore a note which I have since deleted again', async () => {
  const { world, me, nxg, onWiki } = withA();
  nxg.migrate({ shards: 8 });
  const isDown = () => !onWiki().includes('a');
  const outage = world.fail(EDIT, (perform) => (isDown() ? Promise.reject(new Error()) : perform()), 99);
  const id = await outcome(me.submit([remove('a'), { kind: 'remove', note: BOBS }]));
  await until(() => me.problems()[0]);
  await ask(me, 'undo', { id: 'undo', account: me.name, of: [id] });
  await outcome(me.submit([remove('a', { archived: true })]));
  // The deletion reaches this note's shard, and then waits for the other's.
  outage.kind = (perform) => (onWiki().length < 3 ? Promise.reject(new Error()) : perform());
  await pass(5 * MINUTE);
  outage.times = 0;
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['bob', 'old'], []]);
});

// Reddit accepts a write on an earlier revision whose text is the page's again.
describe('a teammate’s changes that cancelled out before my write overrule nothing:', () => {
  test('my Undo of a deletion', async () => {
    const { me, mate, onWiki } = withA();
    const id = await act(me, remove('a'));
    for (const step of [add('a'), remove('a')]) await save(mate, step);
    await undo(me, id);
    await look(me, mate);
    expect([onWiki(), me.problems(), mate.problems()]).toEqual([['a', 'bob', 'old'], [], []]);
  });

  test.each([
    ['words', edit('a', 'mine'), [remove('a'), add('a')], { text: 'mine' }],
    ['words', edit('a', 'mine'), [edit('a', 'b'), edit('b', 'a')], { text: 'mine' }],
    ['type', retype('a', 'ban'), [remove('a'), add('a')], { type: 'ban' }],
  ])('my new %s, which a stale save then undoes (%#)', async (_, change, detour, result) => {
    const { me, mate, toolbox, notes } = withA();
    for (const step of detour) await save(mate, step);
    await look(me);
    for (const step of detour) await save(mate, step);
    toolbox.read();
    await save(me, change);
    await look(me);
    expect(me.problems()).toEqual([]);
    toolbox.add(THEIRS);
    await look(me);
    await putBack(me);
    expect(notes().filter(({ user, time }) => user === 'Ann' && time === note('').time)).toMatchObject([result]);
  });
});

test('making Toolbox’s deletion again, which only archives, does not withdraw my own', async () => {
  const { world, me, nxg, toolbox, bot, texts } = withA();
  nxg.migrate();
  await look(me);
  bot.read();
  besideNextWrite(world, () => toolbox.read().remove('a'));
  afterEachWrite(world, (write) => write === 1 && bot.add(THEIRS));
  await save(me, remove('a'));
  await look(me);
  expect(me.problems()).toEqual(['returned']);
  await putBack(me);
  expect(texts()).toEqual(['bob', 'old', 'theirs']);
});
