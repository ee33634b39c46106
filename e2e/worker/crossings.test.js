// Two changes that cross: each begins before the other has reached all its pages.
import { describe, expect, test } from 'vitest';
import { FAULTS } from '../reddit/faults.js';
import { pageOf } from '../reddit/notes.js';
import { MIRROR_FLAG } from '../reddit/nxg.js';
import {
  ARCHIVE,
  afterEachWrite,
  ask,
  BOBS,
  besideNextWrite,
  halfway,
  look,
  MINUTE,
  OLD,
  putBack,
  THEIRS,
  today,
  unsent,
  withA,
  withNotes,
} from './moderator.js';
import { add, edit, move, note, remove, retype, save, settle, useScenes } from './scene.js';
import { outcome, pass, until } from './time.js';

useScenes();

describe('when Reddit lets my save through beside another tool’s,', () => {
  test('an edit in NXG holds, though the same save archives the note for being off the mirror', async () => {
    const { world, me, nxg, toolbox, texts } = withA();
    nxg.migrate();
    toolbox.read().remove('a');
    await look(me);
    besideNextWrite(world, () => nxg.read().edit('a', { text: 'b' }), 1);
    await save(me, add('mine', today()));
    expect(texts()).toEqual(['b', 'bob', 'mine', 'old']);
  });

  test('an unarchiving in NXG holds, though the same save drops another note’s link from the mirror', async () => {
    const { world, me, nxg, onWiki } = withA();
    nxg.migrate().archive('a');
    await save(me, add('mail', { ...today(), link: 'https://mod.reddit.com/mail/all/abc' }));
    await look(me);
    Object.assign(nxg, { pausesBeforeMirror: true }).read().unarchive('a');
    besideNextWrite(world, () => nxg.writeMirror());
    await save(me, add('mine', { ...today(), user: 'Di' }));
    expect(onWiki()).toContain('a');
  });

  test.each([
    ['with', true],
    ['without', false],
  ])('a deletion from NXG’s old copy holds, %s the wiki’s listing', async (_, hasSubredditRevisions) => {
    const { world, me, mate, nxg, texts } = withA();
    Object.assign(world, { hasSubredditRevisions });
    Object.assign(nxg.migrate({ shards: 8 }), { pausesBeforeMirror: true });
    await look(me);
    await save(mate, add('new', today()));
    await look(me);
    nxg.remove('a');
    besideNextWrite(world, () => nxg.writeMirror());
    await save(me, add('mine', { ...today(), user: 'Di' }));
    expect(texts()).toEqual(['bob', 'mine', 'new', 'old']);
  });

  test('what NXG’s old copy undid is not taken for the edit that it made to an archived note', async () => {
    const { world, me, nxg, texts } = withA();
    Object.assign(nxg.migrate().archive('old'), { pausesBeforeMirror: true });
    await save(me, edit('a', 'mine'));
    nxg.edit('old', { text: 'older' });
    besideNextWrite(world, () => nxg.writeMirror());
    await save(me, add('new', { ...today(), user: 'Di' }));
    await look(me);
    await putBack(me);
    expect(texts()).toEqual(['bob', 'mine', 'new', 'older']);
  });

  test('a note that NXG added is live, though a teammate rewords it before I have put it back', async () => {
    const { world, me, mate, nxg, onWiki } = withNotes(OLD);
    Object.assign(nxg.migrate(), { pausesBeforeMirror: true });
    await look(me);
    const theirs = { ...today(), moderator: nxg.name };
    nxg.add({ user: 'Ann', text: 'a', ...theirs });
    besideNextWrite(world, () => nxg.writeMirror());
    const goOn = await halfway(world, me, add('mine', { ...today(), user: 'Di' }));
    await save(mate, edit('a', 'b', { ...theirs, archived: true }));
    await goOn();
    expect(onWiki()).toEqual(['b', 'mine', 'old']);
  });

  test('a note that a stale prune of accounts merely lacked is not pruned', async () => {
    const { world, me, mate, toolbox, texts } = withNotes(OLD, BOBS);
    toolbox.read();
    await save(mate, add('new', { ...today(), user: 'Di' }), edit('old', 'older', { time: OLD.time }));
    await look(me);
    besideNextWrite(world, () => toolbox.pruneAccounts('Bob'));
    await save(me, add('mine', today()));
    expect(texts()).toContain('new');
  });

  test('a note that NXG leaves out as it turns the mirror on is not archived', async () => {
    const { world, me, mate, nxg, onWiki } = withNotes(OLD, BOBS);
    nxg.migrate().read();
    await save(mate, add('a'));
    await look(me);
    besideNextWrite(world, () => nxg.writeMirror('Turn 6.x compatibility on'));
    await save(me, add('mine', today()));
    expect(onWiki()).toEqual(['a', 'bob', 'mine', 'old']);
  });
});

describe('with the mirror on,', () => {
  test('a second copy is noticed though the mirror is back just as I left it', async () => {
    const { me, nxg, bot, texts } = withA();
    nxg.migrate();
    await save(me, edit('a', 'b'));
    bot.read();
    nxg.read().edit('b', { text: 'c' });
    bot.add(THEIRS);
    await look(me);
    await putBack(me);
    expect(texts()).toEqual(['bob', 'c', 'old', 'theirs']);
  });

  test('a type that has reached only the mirror is offered when a teammate replaces it unseen', async () => {
    const { world, me, mate, nxg } = withA();
    nxg.migrate();
    await look(me, mate);
    const goOn = await halfway(world, me, retype('a', 'spamwatch'));
    await save(mate, { kind: 'edit', note: note('a'), to: note('b', { type: 'ban' }) });
    await goOn();
    expect(me.problems()).toEqual(['overwritten']);
  });

  test('a teammate who archives a note that a stale save took off the mirror has decided', async () => {
    const { me, mate, nxg, toolbox, onWiki } = withNotes(OLD, BOBS);
    nxg.migrate();
    toolbox.read();
    await save(me, add('a'));
    toolbox.add(THEIRS);
    nxg.read().save();
    await save(mate, move('a', true));
    nxg.add({ user: 'Di', text: 'later' });
    await look(me);
    await putBack(me);
    expect(onWiki()).toContain('a (archived)');
  });

  test('a note that I archived halfway through a teammate’s edit, and then deleted, is not offered', async () => {
    const { world, me, mate, nxg, texts } = withA();
    nxg.migrate();
    await look(me, mate);
    const goOn = await halfway(world, mate, edit('a', 'b'));
    await look(me);
    await save(me, move('a', true));
    await goOn();
    await save(me, remove('b'));
    await look(me);
    expect([texts(), me.problems()]).toEqual([['bob', 'old'], []]);
  });
});

test.each([
  ['edit', edit('a', 'b')],
  ['unarchiving', move('a', false)],
])('an %s that reached only a mirror which had been turned off revives no deleted note', async (_, change) => {
  const { me, nxg, texts } = withA();
  nxg.migrate();
  if (change.kind === 'move') nxg.read().archive('a');
  await look(me);
  // NXG's last write to the mirror has been seen, but not yet its switch.
  nxg.writeJson('toolbox-nxg', { [MIRROR_FLAG]: false }, 'Turn 6.x compatibility off');
  nxg.read().remove('a');
  await save(me, change);
  expect([texts(), me.problems()]).toEqual([['bob', 'old'], ['gone']]);
});

test('a write of mine that is not yet confirmed is not taken for part of Toolbox’s deletion', async () => {
  const { world, me, toolbox } = withNotes(OLD);
  await save(me, add('a', { ...today(), user: 'Di' }));
  toolbox.read().removeInManager('a');
  const once = afterEachWrite(world, () => {
    once.times = 0;
    world.fail(/revisions/, FAULTS[500], 2);
  });
  await outcome(me.submit([edit('old', 'older', { time: OLD.time })]));
  await until(() => me.problems().length > 0);
  await ask(me, 'refresh', { when: 'now' });
  await settle(me);
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('an archiving keeps its place behind an addition that a storage failure has put off', async () => {
  const { me, onWiki } = withNotes(OLD);
  await look(me);
  const { set } = me.disk;
  const refused = new Set();
  me.disk.set = async (key, value) => {
    const token = value.attempts?.at(-1)?.token;
    if (!token || refused.has(token) || refused.size === 5) return set(key, value);
    refused.add(token);
    throw new Error('The disk is busy.');
  };
  await outcome(me.submit([add('a')]));
  await until(() => refused.size === 5);
  await save(me, move('a', true));
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'old'], []]);
});

test('another note of the same second, put back beside an edit, is not taken for my note’s new words', async () => {
  const { me, mate, toolbox, onWiki } = withNotes(OLD, BOBS, note('a'));
  toolbox.read();
  await save(mate, add('twin'), edit('old', 'older', { time: OLD.time }));
  toolbox.add(THEIRS);
  await look(me, mate);
  await save(me, move('a', true));
  const offers = await unsent(mate);
  await outcome(Promise.all(offers.map(({ id }) => mate.ask('retry', { id }))));
  await settle(mate);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob', 'older', 'theirs', 'twin'], []]);
});

test('a deleted note of the same second, which returns beside my note’s old words, is not offered in its place', async () => {
  const { me, mate, toolbox, texts } = withNotes(OLD, note('a twin'), note('first'));
  toolbox.read();
  await save(mate, remove('a twin'));
  await look(me);
  await save(me, edit('first', 'second'));
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['a twin', 'old', 'second', 'theirs']);
});

test.each([
  ['retyped', retype('a', 'ban'), ['a']],
  ['reworded', edit('a', 'b'), ['b']],
  ['deleted', remove('a'), []],
])('deleting a note that was just %s never offers another of the same second', async (_, change, offered) => {
  const { me, mate } = withNotes(OLD, note('twin'), note('a'), note('triplet'));
  await look(me);
  await save(mate, change);
  await save(me, remove('a'));
  expect(me.waiting().flatMap(({ changes }) => changes.map(({ note }) => note.text))).toEqual(offered);
});

test('a teammate who archived and unarchived a note just before I archive it has not overruled me', async () => {
  const { me, mate, nxg } = withA();
  nxg.migrate().switchMirror(false);
  await save(mate, add('first', today()));
  await look(me, mate);
  await save(mate, move('a', true), move('a', false));
  nxg.read();
  await save(me, move('a', true));
  nxg.add({ user: 'Ann', text: 'theirs' });
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
});

test('a teammate who only puts a note back on the mirror has not overruled my archiving', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  await save(me, move('a', true));
  toolbox.read();
  nxg.add({ user: 'Di', text: 'stale' });
  await look(mate);
  await save(mate, edit('a', 'b'));
  toolbox.add(THEIRS);
  await look(mate);
  await putBack(mate);
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
});

test('a prune of the live copy that a stale save returned removes no archived note unasked', async () => {
  const { me, bot, toolbox, onWiki } = withA();
  bot.read();
  await save(me, move('a', true));
  bot.add(THEIRS);
  toolbox.read().pruneBefore(1_700_000_001);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'theirs'], ['returned']]);
});

test('putting back an archiving does not return a note that a bot has since removed', async () => {
  const { me, bot, toolbox, texts } = withA();
  await save(me, add('one', today()), add('two', today()));
  toolbox.read();
  await save(me, move('a', true));
  toolbox.add(THEIRS);
  await look(me);
  const [offer] = await unsent(me);
  bot.read().remove('a');
  me.world.put(me.subreddit, ARCHIVE, pageOf([]), { author: 'notes_bot', reason: null });
  await ask(me, 'retry', { id: offer.id });
  await look(me);
  expect(texts()).not.toContain('a');
});

test('an edit of a note that Toolbox had deleted does not return it when its old words come back', async () => {
  const { me, nxg, bot, toolbox, onWiki } = withA();
  nxg.migrate();
  bot.read();
  toolbox.read().remove('a');
  await look(me);
  await save(me, edit('a', 'b'));
  bot.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', 'bob', 'old', 'theirs']);
});

describe('beside a note of the same second that has no link,', () => {
  const MAIL = { link: 'https://mod.reddit.com/mail/all/abc12' };

  test('NXG’s new words for a note with a modmail link are that note’s', async () => {
    const { me, mate, nxg } = withNotes(OLD);
    nxg.migrate().switchMirror(false);
    await save(me, add('a', MAIL));
    await look(me);
    nxg.read();
    await save(mate, add('twin'));
    nxg.edit('a', { text: 'b' });
    await look(me);
    expect(me.problems()).toEqual([]);
  });

  test('on the classic page, that note is never taken for old words of one with a modmail link', async () => {
    const { me, mate, bot, texts } = withNotes(OLD, note('twin'));
    bot.read();
    await save(mate, remove('twin'));
    await look(me);
    await save(me, add('a', MAIL));
    bot.add(THEIRS);
    await look(me);
    await putBack(me);
    expect(texts()).toEqual(['a', 'old', 'theirs', 'twin']);
  });
});

test('a teammate’s put-back does not overrule my later unarchiving, and our offers come to an end', async () => {
  const { me, mate, nxg, onWiki } = withA();
  nxg.migrate().switchMirror(false).read();
  await save(mate, move('a', true));
  await look(me);
  nxg.add({ user: 'Ann', text: 'stale' });
  await save(me, move('a', false));
  await look(mate);
  await putBack(mate);
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
  await putBack(me);
  await look(me, mate);
  expect([onWiki(), me.problems(), mate.problems()]).toEqual([['a', 'bob', 'old', 'stale'], [], []]);
});

test('my words are offered with no doubt if NXG’s edit of the same note also lacks a note that came with them', async () => {
  const { me, nxg } = withA();
  nxg.migrate().switchMirror(false).read();
  await save(me, [edit('a', 'mine'), add('more', { time: 1_600_000_000 })]);
  nxg.edit('a', { text: 'theirs' });
  await look(me);
  expect(me.problems().sort()).toEqual(['gone', 'overwritten']);
  expect(me.waiting().filter(({ problem }) => problem.message.includes('may have been meant'))).toEqual([]);
});

test('with the mirror on, a teammate who replaces the type that a stale save returned has not seen mine', async () => {
  const { me, mate, nxg } = withA();
  nxg.migrate();
  await save(me, retype('a', 'spamwatch'));
  nxg.pausesBeforeMirror = true;
  nxg.add({ user: 'Ann', text: 'stale' });
  await look(mate);
  await save(mate, { kind: 'edit', note: note('a'), to: note('b', { type: 'ban' }) });
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
});

test('an offer that the disk failed to clear goes once it has been put back, before any further look', async () => {
  const { world, me, toolbox, texts } = withNotes(OLD);
  toolbox.read();
  await save(me, add('a'));
  toolbox.add(THEIRS);
  await look(me);
  const [{ id }] = await unsent(me);
  let failures = 1;
  me.storageFails = (store, call) => store === 'disk' && call === 'delete' && failures-- > 0;
  const { keys } = me.disk;
  afterEachWrite(world, () => {
    me.disk.keys = (prefix) => (prefix.startsWith('done/') ? new Promise(() => {}) : keys(prefix));
  });
  await ask(me, 'retry', { id }).catch(() => {});
  await settle(me);
  expect([texts(), me.problems()]).toEqual([['a', 'old', 'theirs'], []]);
});

test('deleting one of two unsent notes of the same second leaves the other watched', async () => {
  const { world, me, toolbox, texts } = withNotes(OLD);
  await look(me);
  toolbox.read();
  world.isOffline = true;
  await outcome(me.submit([add('one'), add('two'), add('far', { user: 'Di', archived: true })]));
  await outcome(me.submit([remove('one')]));
  // The deletion ends first, while the import waits for its archive page.
  const outage = world.fail(/settings\/usernotes\/archive/, FAULTS[500], Infinity);
  world.isOffline = false;
  await pass(2 * MINUTE);
  await outcome(me.refresh());
  outage.times = 0;
  await look(me);
  expect(me.problems()).toEqual([]);
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['far', 'old', 'theirs', 'two']);
});

test('a note that I restore in a teammate’s words stays when I put it back, though I knew it as deleted', async () => {
  const { me, mate, toolbox, texts } = withNotes(OLD, note('a'));
  await save(me, retype('a', 'ban'));
  await save(mate, edit('a', 'b', { type: 'ban' }));
  await save(mate, remove('b', { type: 'ban' }));
  toolbox.read();
  await save(me, add('b', { type: 'ban' }));
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  await look(me);
  expect([texts(), me.problems()]).toEqual([['b', 'old', 'theirs'], []]);
});

test('the team’s rule, finding a note retyped, does not make me accept that it dropped off the mirror', async () => {
  const { world, me, nxg, bot, onWiki } = withNotes(OLD);
  nxg.migrate().setType({ key: 'botban', autoArchiveDays: 1 });
  bot.read();
  await look(me);
  const expired = note('a', { type: 'botban' });
  const goOn = await halfway(world, me, { kind: 'add', note: expired });
  const once = afterEachWrite(world, () => {
    if (!me.waiting().some(({ id }) => id.startsWith('expired-'))) return;
    once.times = 0;
    bot.add(THEIRS);
  });
  await outcome(me.submit([{ kind: 'edit', note: expired, to: note('a', { type: 'spamwatch' }) }]));
  await goOn();
  await putBack(me);
  expect([once.times, onWiki()]).toEqual([0, ['a', 'old', 'theirs']]);
});

test('a typed deletion keeps its place behind bulk work on its note, though a tool has respelt the words', async () => {
  const { world, me, texts } = withNotes(OLD, note('?id=1©=2'));
  await look(me);
  world.isOffline = true;
  await outcome(me.submit([add('?id=1&copy=2'), add('other', { user: 'Di' })]));
  await outcome(me.submit([remove('?id=1©=2')]));
  world.isOffline = false;
  await look(me);
  expect(texts()).toEqual(['old', 'other']);
});
