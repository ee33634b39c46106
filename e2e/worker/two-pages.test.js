// Reddit checks only the page that is written. These changes rest on another page, or wait between two.
import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { pageOf } from '../reddit/notes.js';
import {
  ARCHIVE,
  afterEachWrite,
  ask,
  halfway,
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
import { delay, outcome, pass, until } from './time.js';

useScenes();

/** The note `a` is archived, and both browsers know. */
async function withArchived(isMirrored) {
  const made = withA();
  if (isMirrored) made.nxg.migrate();
  await save(made.me, move('a', true));
  await look(made.me, made.mate);
  return made;
}

describe('from a kept copy of the other page,', () => {
  test.each([
    ['the classic page', false],
    ['a mirror', true],
  ])('unarchiving to %s revives no deleted note', async (_, isMirrored) => {
    const { world, me, mate, texts } = await withArchived(isMirrored);
    await save(mate, remove('a', { archived: true }));
    const written = [];
    afterEachWrite(world, () => written.push(texts()));
    await save(me, move('a', false));
    expect([written, me.problems()]).toEqual([[], ['gone']]);
  });

  test('unarchiving a note that a teammate has unarchived and reworded leaves one note', async () => {
    const { world, me, mate, onWiki } = await withArchived();
    world.hasSubredditRevisions = false;
    await look(me);
    await save(mate, move('a', false), edit('a', 'b'));
    await ask(me, 'refresh', { when: 'now' });
    await save(me, move('a', false));
    await look(me, mate);
    expect([onWiki(), me.problems(), mate.problems()]).toEqual([['b', 'bob', 'old'], [], []]);
  });

  test('rewording a note does not put its old type back on the mirror', async () => {
    const { world, me, mate, nxg, notes } = withA();
    nxg.migrate();
    await look(me, mate);
    const goOn = await halfway(world, mate, retype('a', 'ban'));
    await look(me);
    await goOn();
    const written = [];
    afterEachWrite(world, () => written.push(...notes().filter(({ text }) => text === 'b')));
    await save(me, edit('a', 'b'));
    expect(written.filter(({ type }) => type !== 'ban')).toEqual([]);
  });
});

describe('while an unarchiving waits between the mirror and the shard,', () => {
  test('a teammate who has accepted the note as archived is offered nothing', async () => {
    const { world, me, mate, nxg, toolbox } = withA();
    nxg.migrate();
    toolbox.read();
    await save(me, { kind: 'add', note: note('mine', { time: 1_710_000_000 }) });
    toolbox.add(THEIRS);
    nxg.read().save();
    await look(me, mate);
    await ask(me, 'discard', { id: me.waiting()[0].id });
    await look(me);
    await halfway(world, mate, { kind: 'move', note: note('mine', { time: 1_710_000_000 }), archived: false });
    await look(me);
    expect(me.problems()).toEqual([]);
  });
});

test('a deletion in Toolbox is offered again, if the unarchiving before it was finished after it', async () => {
  const { world, me, nxg, toolbox, onWiki } = withA();
  nxg.migrate();
  toolbox.read().remove('a');
  await look(me);
  const goOn = await halfway(world, me, move('a', false));
  toolbox.read().remove('a');
  await goOn();
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a', 'bob', 'old'], ['overwritten']]);
  await putBack(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob', 'old'], []]);
});

test('an unarchiving that a teammate had already made, in other words, is offered back', async () => {
  const { mate, nxg, bot, onWiki } = withA();
  nxg.migrate().archive('a').edit('a', { text: 'b' });
  bot.read();
  nxg.read().unarchive('b');
  await save(mate, move('a', false));
  bot.add(THEIRS);
  await look(mate);
  await putBack(mate);
  expect(onWiki()).toContain('b');
});

describe('while an addition waits between the mirror and the shard,', () => {
  test('its second write does not overrule a type that a teammate has set', async () => {
    const { world, me, mate, nxg, notes } = withNotes(OLD);
    nxg.migrate();
    await look(me, mate);
    const finishAdding = await halfway(world, mate, add('a'));
    await look(me);
    const finishRetyping = await halfway(world, me, retype('a', 'ban'));
    const writes = afterEachWrite(world, (count) => {
      if (count < 2) return;
      writes.times = 0;
      world.signOut(mate.cookie);
    });
    await finishAdding();
    await finishRetyping();
    expect(notes().find(({ text }) => text === 'a').type).toBe('ban');
  });

  test('an edit in NXG, which then keeps the old words too, is offered as one note', async () => {
    const { world, me, nxg, texts } = withNotes(OLD);
    nxg.migrate();
    await look(me);
    const goOn = await halfway(world, me, add('a', { link: 'l,abc' }));
    nxg.read().edit('a', { text: 'b' });
    await goOn();
    await putBack(me);
    expect(texts()).toEqual(['b', 'old']);
  });
});

test('a rewording that carries the shard’s old type to the mirror does not overrule my new type', async () => {
  const { world, me, mate, nxg, notes } = withA();
  nxg.migrate();
  await look(me, mate);
  // My write to the shard waits for the teammate's second try at the mirror, and then just beats it.
  let [writes, letGo] = [0];
  const hold = async (perform) => {
    if (++writes === 2) await new Promise((resume) => (letGo = resume));
    else if (writes === 4) await delay(letGo() ?? 10);
    return perform();
  };
  world.fail(EDIT, hold, 4);
  await outcome(me.submit([retype('a', 'ban')]));
  await until(() => writes === 2);
  await save(mate, edit('a', 'b'));
  await look(me, mate);
  await putBack(me);
  expect(notes().filter(({ time }) => time === note('a').time)).toMatchObject([{ text: 'b', type: 'ban' }]);
});

describe('while an edit waits between the mirror and the shard,', () => {
  test.each(['Ann', 'Bob', 'Cy', 'Di'])(
    'a teammate’s save on %s does not archive its new words by the team’s rule',
    async (user) => {
      const { world, me, mate, nxg, onWiki } = withA();
      nxg.migrate({ shards: 4 }).setType({ key: 'botban', autoArchiveDays: 1 });
      await look(me, mate);
      await halfway(world, mate, { kind: 'edit', note: note('a'), to: note('b', { type: 'botban' }) });
      await look(me);
      await save(me, add('mine', today({ user })));
      expect(onWiki()).toContain('b');
    },
  );

  test('a note that drops off the mirror is offered back, though I then undo the edit', async () => {
    const { world, me, nxg, bot, onWiki } = withA();
    nxg.migrate();
    await look(me);
    bot.read();
    const goOn = await halfway(world, me, edit('a', 'b'));
    nxg.read().save();
    bot.add(THEIRS);
    await ask(me, 'undo', { id: 'undo', account: me.name, of: [me.waiting()[0].id] });
    await goOn();
    await putBack(me);
    expect(onWiki()).toEqual(['a', 'bob', 'old', 'theirs']);
  });
});

test('a teammate’s repair of a half-done archiving does not overrule the type that I have set since', async () => {
  const { world, me, mate, notes } = withA();
  await save(me, { kind: 'move', note: OLD, archived: true });
  await look(me, mate);
  // My first type lands after the teammate's look at the live page, and before their copy.
  const overtake = () => me.submit([retype('a', 'ban')]).then(() => delay(5000));
  const { exchange } = mate;
  mate.exchange = async (url, ...rest) => {
    if (url.includes('wiki/edit')) await overtake().then(() => delete mate.exchange);
    return exchange.call(mate, url, ...rest);
  };
  const goOn = await halfway(world, mate, move('a', true), 1);
  await look(me);
  await save(me, { kind: 'edit', note: note('a', { type: 'ban' }), to: note('a') });
  await goOn();
  await look(me);
  await putBack(me);
  expect(notes().filter(({ text }) => text === 'a')).toMatchObject([{ type: null }]);
});

test('the second half of an addition, just before my deletion, does not end my watch', async () => {
  const { world, me, mate, nxg } = withNotes(OLD);
  nxg.migrate();
  await look(me, mate);
  const finishAdding = await halfway(world, mate, add('a'));
  await look(me);
  nxg.read();
  await finishAdding();
  await save(me, remove('a'));
  nxg.add({ user: 'Ann', text: 'stale' });
  await look(me);
  expect(me.problems()).toEqual(['returned']);
});

describe('a note is never on neither page,', () => {
  /** The writes after which it was. */
  function gapsIn({ world, texts }) {
    const gaps = [];
    afterEachWrite(world, (write) => texts().includes('a') || gaps.push(write));
    return gaps;
  }

  test('though the kept archive page has a copy that has gone', async () => {
    const made = await withArchived();
    const { world, me, mate, onWiki } = made;
    world.hasSubredditRevisions = false;
    await look(me);
    await save(mate, move('a', false));
    await ask(me, 'refresh', { when: 'now' });
    const gaps = gapsIn(made);
    await save(me, move('a', true));
    await look(me, mate);
    expect([gaps, onWiki(), mate.problems()]).toEqual([[], ['a (archived)', 'bob', 'old'], []]);
  });

  test('though its copy was taken away while the second write waited', async () => {
    const made = withA();
    const { world, me, mate, texts } = made;
    await look(me);
    const refusal = world.fail(
      EDIT,
      (perform) => (made.revisions(ARCHIVE).length > 1 ? FAULTS[429]() : perform()),
      Infinity,
    );
    await outcome(me.submit([move('a', true)]));
    await until(() => me.problems()[0]);
    refusal.times = 0;
    made.put(ARCHIVE, pageOf([]), { author: mate.name, reason: '"move note on user Ann" via Sidenote [abc]' });
    const gaps = gapsIn(made);
    await look(me);
    expect([gaps, texts()]).toEqual([[], ['a', 'bob', 'old']]);
  });
});

test('a note that has just been deleted is not copied to the archive from a kept page', async () => {
  const { world, me, toolbox, texts } = withA();
  await save(me, move('old', true, { time: OLD.time }));
  await look(me);
  toolbox.read().removeUser('Ann');
  const written = [];
  afterEachWrite(world, () => written.push(texts()));
  await save(me, move('a', true));
  expect([written, texts()]).toEqual([[], ['bob', 'old']]);
});

test('without the wiki’s listing, a check takes in nothing from pages of different ages', async () => {
  const { world, me, mate, onWiki } = await withArchived();
  world.hasSubredditRevisions = false;
  await look(me);
  await save(mate, edit('a', 'b', { archived: true }), move('b', false), edit('b', 'c'));
  await pass(MINUTE);
  await ask(me, 'refresh', { when: 'now' });
  await pass(MINUTE);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['bob', 'c', 'old'], []]);
});

test('an edit’s new words are in sight from its first write, though the kept mirror lacks the note', async () => {
  const { world, me, mate, nxg, toolbox, onWiki } = withA();
  nxg.migrate();
  toolbox.read().remove('a');
  await look(me, mate);
  await save(mate, move('a', false));
  const written = [];
  afterEachWrite(world, () => written.push(onWiki()));
  await save(me, edit('a', 'b', { archived: true }));
  expect(written).toEqual([
    ['a (archived)', 'b', 'bob', 'old'],
    ['b', 'bob', 'old'],
  ]);
});
