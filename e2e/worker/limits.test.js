// All work is bounded: by a small number of requests however long the history, and by the change and not the past.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { act, ask, BOBS, DAY, HOUR, keepInView, look, MINUTE, OLD, seenBy, THEIRS, withNotes } from './moderator.js';
import { add, EDIT, note, save, settle, useScenes } from './scene.js';
import { outcome, pass, skipAhead } from './time.js';

useScenes();

async function requestsDuring(world, work) {
  const before = world.log.length;
  await work();
  return world.log.length - before;
}

/** A bot saves the page `count` times over three days. */
function botSaves({ world, put, notes }, count, page = 'usernotes') {
  const texts =
    page === 'usernotes' ? ['x', 'y'].map((text) => pageOf([...notes(), note(text, { user: 'Spammer' })])) : ['x', 'y'];
  for (let i = 0; i < count; i++) {
    skipAhead(Math.floor((3 * DAY) / count));
    put(page, texts[i % 2], { author: 'notes_bot' });
  }
  expect(world.edits).toBeGreaterThan(count);
}

async function afterFirstSave() {
  const made = withNotes(OLD);
  made.put('toolbox', '{"ver":1}');
  await save(made.me, add('first', { time: 5 }));
  await look(made.me);
  return made;
}

describe('after 12,000 revisions by a bot', () => {
  test.each([
    ['coming back and saving', (me) => outcome(me.view('Ann'))],
    ['saving without looking first', () => {}],
  ])('%s takes at most 15 requests', async (_, comeBack) => {
    const made = await afterFirstSave();
    const { world, me, texts } = made;
    botSaves(made, 12_000);
    me.restart();
    const spent = await requestsDuring(world, async () => {
      await comeBack(me);
      await save(me, add('second', { time: 6 }));
      await pass(10 * MINUTE);
    });
    expect([texts(), me.problems()]).toEqual([['first', 'old', 'second', 'y'], []]);
    expect(spent).toBeLessThanOrEqual(15);
  });

  test('an idle tab costs no more than before, and a later overwrite is noticed', async () => {
    const made = await afterFirstSave();
    const { world, me, put } = made;
    botSaves(made, 12_000);
    await keepInView(me, 2 * MINUTE);
    expect(await requestsDuring(world, () => keepInView(me, 10 * MINUTE))).toBeLessThanOrEqual(25);
    put('usernotes', pageOf([OLD, BOBS]));
    await keepInView(me, 2 * MINUTE);
    expect(me.problems()).toEqual(['overwritten']);
  });
});

test('after 150 revisions of another page, one catch-up brings back the usual cost of a save', async () => {
  const made = await afterFirstSave();
  const { world, me } = made;
  botSaves(made, 150, 'index');
  await save(me, add('second', { time: 6 }));
  await look(me);
  await save(me, add('third', { time: 7 }));
  expect(await requestsDuring(world, () => save(me, add('fourth', { time: 8 })))).toBe(2);
});

test('a page that changed within a gap in the listing is read again', async () => {
  const made = await afterFirstSave();
  made.toolbox.read().add(THEIRS);
  botSaves(made, 150, 'index');
  await ask(made.me, 'refresh', { when: 'everything now' });
  expect(await seenBy(made.me, THEIRS.user)).toEqual(['theirs']);
});

test('a write that Reddit accepts and never shows is not repeated without end', async () => {
  const { world, me } = await afterFirstSave();
  world.rateLimit.requests = 10_000;
  world.fail(EDIT, () => Response.json({}), Infinity);
  await outcome(me.submit([add('second')]));
  await pass(2 * MINUTE);
  expect(me.problems()).toEqual(['unavailable']);
});

test('conflicts without end are given up on for a while', async () => {
  const { world, me } = await afterFirstSave();
  world.fail(EDIT, () => Response.json({ reason: 'EDIT_CONFLICT' }, { status: 409 }), Infinity);
  await outcome(me.submit([add('second')]));
  await pass(MINUTE);
  expect([me.problems(), world.requests(EDIT).length < 20]).toEqual([['unavailable'], true]);
});

test('a Discard ends the work, also after a restart', async () => {
  const { world, me } = await afterFirstSave();
  world.fail(EDIT, '500', Infinity);
  const id = await outcome(me.submit([add('second')]));
  await pass(MINUTE);
  await ask(me, 'discard', { id });
  await pass(2 * MINUTE);
  me.restart();
  expect([await requestsDuring(world, () => pass(HOUR)), me.outbox.entries]).toEqual([0, []]);
});

test('after an import, a save and a load read and write as little of the disk as before', async () => {
  const { me, mate } = await afterFirstSave();
  let bytes = 0;
  for (const name of ['get', 'list', 'set']) {
    const usual = me.disk[name];
    me.disk[name] = async (key, value) => {
      const result = await usual(key, value);
      bytes += JSON.stringify(value ?? result ?? '').length;
      return result;
    };
  }
  async function costOfWork(time) {
    bytes = 0;
    me.kill();
    await save(mate, add('theirs', { time, user: 'Cy' }));
    await look(me);
    await save(me, add('mine', { time }));
    return bytes;
  }
  const before = await costOfWork(6);
  await act(me, ...Array.from({ length: 3000 }, (_, i) => add(`imported ${i}`, { user: `user${i}` })));
  await look(me);
  await settle(me);
  expect(await costOfWork(7)).toBeLessThan(2 * before);
});

describe('a tab may ask only for what its panel offers', () => {
  test.each([
    ['another moderator’s name', { moderator: 'mod_second' }, 'own name'],
    ['a name that is no username', { user: '<b> not a name' }, 'not about that user'],
    ['a huge type', { type: 'x'.repeat(200_000) }, 'too long'],
    ['a huge link', { link: 'x'.repeat(200_000) }, 'too long'],
    ['huge extra keys', { extra: { key: 'x'.repeat(200_000) } }, 'too long'],
    ['200,000 characters', { text: 'x'.repeat(200_000) }, '10000 characters'],
  ])('and not for a note with %s', async (_, fields, cause) => {
    const { me } = withNotes(OLD);
    const input = {
      id: 'x',
      account: me.name,
      subreddit: me.subreddit,
      user: 'Ann',
      change: { kind: 'add', note: { ...note('a'), ...fields } },
    };
    const worker = await outcome(me.life.worker);
    const reply = await outcome(worker.answer({ request: 'change', input }, { jar: '0', isOurPage: false }));
    expect([reply.problem?.message, me.outbox.entries]).toEqual([expect.stringContaining(cause), []]);
  });
});
