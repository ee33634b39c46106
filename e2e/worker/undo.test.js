import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { pageOf } from '../reddit/notes.js';
import { ARCHIVE, act, ask, HOUR, look, MINUTE, OLD, recent, undo, withNotes } from './moderator.js';
import { add, EDIT, edit, move, note, remove, save, settle, useScenes } from './scene.js';
import { outcome, pass, until } from './time.js';

useScenes();

const [B, C] = [{ time: 1_710_000_000 }, { time: 1_720_000_000 }];

async function seen(setUp = () => {}) {
  const made = withNotes(OLD, note('a'), note('b', B), note('c', C));
  setUp(made);
  await look(made.me);
  return made;
}

describe.each([
  ['the classic page', undefined],
  ['a shard', ({ nxg }) => nxg.switchMirror(false)],
  ['a mirrored shard', ({ nxg }) => nxg.migrate()],
])('on %s, Undo reverses only what took effect', (_, setUp) => {
  test('of a prune, when a teammate had edited one note and deleted another', async () => {
    const { me, mate, onWiki } = await seen(setUp);
    await save(mate, edit('a', 'a, reworded'), remove('b', B));
    const id = await act(me, remove('a'), remove('b', B), remove('c', C));
    expect(onWiki()).toEqual(['a, reworded', 'old']);
    const { done, missed } = await outcome(me.ask('progress', { ids: [id] }));
    await undo(me, id);
    expect(onWiki()).toEqual(['a, reworded', 'c', 'old']);
    expect([missed > 0, done + missed]).toEqual([true, 3]);
  });

  test.each([
    ['a deletion, when a teammate had edited the note', edit('a', 'z'), [remove('a')], ['z']],
    ['a deletion, when a teammate had deleted the note', remove('a'), [remove('a')], []],
    ['an import, when a teammate had added one of its notes', add('x'), [add('x'), add('y')], ['a', 'x']],
    ['archiving, when a teammate had archived the note', move('a', true), [move('a', true)], ['a (archived)']],
  ])('of %s', async (_, theirs, mine, expected) => {
    const { me, mate, onWiki } = await seen(setUp);
    await save(mate, theirs);
    await undo(me, await act(me, ...mine));
    expect(onWiki()).toEqual([...expected, 'b', 'c', 'old'].sort());
  });
});

test.each([
  ['a deletion', remove('a')],
  ['archiving', move('a', true)],
])('%s that finds its note edited is reported', async (_, change) => {
  const { me, mate, onWiki } = await seen();
  await save(mate, edit('a', 'z'));
  await save(me, change);
  expect([onWiki(), me.problems()]).toEqual([['b', 'c', 'old', 'z'], ['missed']]);
});

test('Undo brings a deleted note back as it was on the page, after a restart too, and can be undone', async () => {
  const fields = { type: 'ban', link: 'l,abc' };
  const { me, put, notes, onWiki } = withNotes(OLD);
  put(ARCHIVE, pageOf([note('a', fields)]));
  await look(me);
  const id = await act(me, remove('a', { ...fields, archived: true }));
  me.kill();
  const undone = await undo(me, id);
  expect(notes()).toMatchObject([OLD, { ...note('a', fields), archived: true }]);
  await undo(me, undone);
  expect([onWiki(), me.problems()]).toEqual([['old'], []]);
});

test.each(['dropped', 'lost reply', 'lands late'])(
  'Undo of a prune whose write met "%s" restores all',
  async (fault) => {
    const { world, me, onWiki } = await seen();
    world.fail(EDIT, fault);
    const id = await outcome(me.submit([remove('a'), remove('b', B)]));
    await until(() => world.requests(EDIT).length);
    await ask(me, 'undo', { id: 'undoing', account: me.name, of: [id] });
    await pass(3 * MINUTE);
    expect([onWiki(), me.problems()]).toEqual([['a', 'b', 'c', 'old'], []]);
  },
);

test('Undo reverses a deletion that cancelled out with its addition, so that neither was written', async () => {
  const { world, me, texts } = await seen();
  await save(me, edit('b', 'packed by Sidenote', B));
  world.isOffline = true;
  await outcome(me.submit([add('new')]));
  const id = await outcome(me.submit([remove('new')]));
  await pass(5000);
  world.isOffline = false;
  await settle(me);
  await undo(me, id);
  expect(texts()).toContain('new');
});

describe('Discard', () => {
  /** The note's write has met `fault`, and then the line has dropped. */
  async function cutOff(fault) {
    const made = await seen();
    const { world, me } = made;
    world.fail(EDIT, (perform) =>
      Promise.resolve(FAULTS[fault](perform)).finally(() => Object.assign(world, { isOffline: true })),
    );
    const id = await outcome(me.submit([add('new', { time: 5 })]));
    await until(() => me.problems()[0]);
    await ask(me, 'discard', { id });
    return { ...made, id };
  }

  test('of a change that was never sent costs no request, and can be undone', async () => {
    const { world, me, texts } = await seen();
    world.subreddit(me.subreddit).isWikiDisabled = true;
    const id = await act(me, add('new', { time: 5 }));
    const before = world.log.length;
    await ask(me, 'discard', { id });
    await pass(HOUR);
    expect([world.log.length, await recent(me, false)]).toEqual([before, []]);
    world.subreddit(me.subreddit).isWikiDisabled = false;
    for (const _click of [1, 2]) await ask(me, 'undiscard', { id });
    await settle(me);
    expect(texts()).toEqual(['a', 'b', 'c', 'new', 'old']);
  });

  test('takes back a write that had landed unheard', async () => {
    const { world, me, texts } = await cutOff('lands, then 503');
    expect(texts()).toContain('new');
    world.isOffline = false;
    await pass(5 * MINUTE);
    expect([texts(), me.outbox.entries]).toEqual([['a', 'b', 'c', 'old'], []]);
  });

  test('waits for a request that may yet arrive, and takes that back too', async () => {
    const { world, me, texts, revisions } = await seen();
    world.fail(EDIT, (perform) => {
      setTimeout(perform, 30_000);
      return FAULTS.dropped();
    });
    const id = await outcome(me.submit([add('new', { time: 5 })]));
    await until(() => me.problems()[0]);
    await ask(me, 'discard', { id });
    await pass(5 * MINUTE);
    expect([texts(), revisions().length]).toEqual([['a', 'b', 'c', 'old'], 3]);
  });

  test('that is undone while the write is in doubt leaves the note, once', async () => {
    const { world, me, id, texts } = await cutOff('lands, then 503');
    await ask(me, 'undiscard', { id });
    world.isOffline = false;
    await pass(5 * MINUTE);
    expect([texts(), me.outbox.entries]).toEqual([['a', 'b', 'c', 'new', 'old'], []]);
  });

  test('says that the note may have been saved, where the listing no longer reaches its write', async () => {
    const { world, me, id, bot } = await cutOff('lands, then 503');
    await pass(MINUTE);
    for (let i = 0; i < 120; i++) bot.read().add({ user: 'Spammer', text: `${i}` });
    world.isOffline = false;
    await pass(5 * MINUTE);
    expect((await outcome(me.ask('progress', { ids: [id] }))).mayBeSaved).toBe(true);
    expect(await recent(me)).toMatchObject([{ state: 'maybe-saved', lines: [{ change: add('new', { time: 5 }) }] }]);
  });

  test('says the same where Reddit refuses the listing', async () => {
    const { world, me } = await cutOff('lands, then 503');
    world.subreddit(me.subreddit).isWikiDisabled = true;
    world.isOffline = false;
    await pass(5 * MINUTE);
    expect(await recent(me)).toMatchObject([{ state: 'maybe-saved' }]);
  });

  test('of an edit’s text that had missed its note can be undone', async () => {
    const { me, mate } = await seen();
    await save(mate, remove('a'));
    await save(me, edit('a', 'my words'));
    const [{ id }] = me.waiting();
    await ask(me, 'discard', { id, index: 0 });
    expect(me.problems()).toEqual([]);
    await ask(me, 'undiscard', { id, index: 0 });
    expect(me.waiting()).toMatchObject([{ problem: { kind: 'gone' }, changes: [{ note: { text: 'my words' } }] }]);
  });
});

test('a deletion whose note has gone does not offer to delete its twin', async () => {
  const { me, mate, texts } = withNotes(note('a'), note('twin'));
  await look(me);
  await save(mate, remove('a'));
  await save(me, remove('a'));
  expect([texts(), me.problems()]).toEqual([['twin'], []]);
});
