import { describe, expect, test } from 'vitest';
import { keyOf } from '../../src/codec/note';
import { SUBREDDIT } from '../reddit/seed.js';
import { act, ask, DAY, HOUR, look, MINUTE, notesShown, OLD, undo, withNotes } from './moderator.js';
import { BAN, form, history, press, record, saveNote, sent, toolbox } from './panel-use.js';
import { atEveryStep, EDIT, note, settle, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const CREATE = /POST \/api\/mod\/notes/;
const BOTH = { saveTo: 'both' };
const SIGNED = /^changed \(by mod_demo on 2026-12-01 via Sidenote\)$/;

const onReddit = ({ modNotes }) =>
  modNotes.filter(({ type }) => type === 'NOTE').map((each) => each.user_note_data.note);

async function inPanel(me) {
  const { notes, copies } = await history(me, crypto.randomUUID());
  return [...(await notesShown(me)).map((each) => ({ ...each, copies: new Map(copies).get(keyOf(each)) })), ...notes];
}

async function team(rules = { moderatorsOnPhones: true }, notes = []) {
  const made = withNotes(...notes);
  made.put('toolbox', toolbox(rules));
  await look(made.me, made.mate);
  return made;
}

/** A team with one note in both places, an hour old. */
async function withCopy(rules) {
  const made = await team(rules);
  await saveNote(made.me, {}, BOTH);
  await settle(made.me);
  await pass(HOUR);
  await look(made.me, made.mate);
  const [saved] = await notesShown(made.me);
  return { ...made, saved };
}

async function edit(me, replaces, fields = { text: 'changed' }) {
  const id = await saveNote(me, fields, { replaces });
  await settle(me);
  return id;
}

describe('a note in both places', () => {
  test('costs one request more, and is one note on a teammate’s badge and in their panel', async () => {
    const { world, mate } = await withCopy();
    expect(world.requests(/mod\/notes/)).toHaveLength(1);
    const [newest] = await ask(mate, 'newestNativeNotes', { users: ['Ann'] });
    const one = [{ text: 'new', copies: [{ isOurs: true }] }];
    expect([...(await notesShown(mate)), ...newest]).toHaveLength(1);
    expect(await inPanel(mate)).toMatchObject(one);
  });

  test.each(['dropped', '500', 'lost reply', 'lands, then hangs', 'lands late'])(
    'is copied once through "%s"',
    async (fault) => {
      const { world, me } = await team();
      world.fail(CREATE, fault);
      await saveNote(me, {}, BOTH);
      await settle(me);
      expect(onReddit(world)).toEqual(['new']);
    },
  );

  test('has its ban’s length in both', async () => {
    const { world, me } = await team();
    await press(me, [BAN], {}, BOTH);
    await settle(me);
    expect(onReddit(world)).toEqual(['new (banned for 3 days)']);
  });

  test('yields to notes and bans, shows as one meanwhile, and is copied when requests are back', async () => {
    const { world, me, texts } = await team();
    world.spend(me.name, world.spend(me.name, 0).remaining - 27);
    await ask(me, 'userStatus', { user: 'Bob' });
    await press(me, [BAN], {}, BOTH);
    await saveNote(me, { user: 'Bob', text: 'only there' }, { saveTo: 'reddit' });
    await pass(2 * MINUTE);
    expect([texts().length, world.messages.length, onReddit(world)]).toEqual([1, 1, ['only there']]);
    expect(await inPanel(me)).toMatchObject([{ copies: [{ note: { waiting: {} } }] }]);
    await settle(me);
    expect(onReddit(world)).toHaveLength(2);
    expect(await inPanel(me)).toMatchObject([{ copies: [{ isOurs: true }] }]);
  });

  test('costs little on disk while a queue’s copies wait', async () => {
    const { world, me } = await team();
    const { set } = me.disk;
    let writes = 0;
    me.disk.set = (key, value) => {
      if (key.endsWith('-2')) writes++;
      return set(key, value);
    };
    for (let i = 0; i < 100; i++) {
      await history(me, `opening${i}`, { user: `user${i}` });
      await saveNote(me, { user: `user${i}` }, BOTH);
      await pass(6000);
    }
    await settle(me);
    expect(onReddit(world)).toHaveLength(100);
    expect(writes).toBeLessThan(1500);
  });

  test('that is too long for Reddit is saved whole, and its copy shortened', async () => {
    const { world, me, texts } = await team();
    await saveNote(me, { text: 'word '.repeat(80).trim() }, BOTH);
    await settle(me);
    expect([texts()[0].length, onReddit(world)[0].length]).toEqual([399, 250]);
    expect(await inPanel(me)).toHaveLength(1);
  });

  test('whose post has gone is copied without the link', async () => {
    const { world, me } = await team();
    world.things.set('t3_abc', { isGone: true });
    await saveNote(me, { link: 'l,abc' }, BOTH);
    await settle(me);
    expect(onReddit(world)).toEqual(['new']);
  });

  test('that is discarded before it is saved leaves no copy', async () => {
    const { world, me } = await team();
    world.isOffline = true;
    const id = await saveNote(me, {}, BOTH);
    await pass(MINUTE);
    await ask(me, 'discard', { id });
    world.isOffline = false;
    await settle(me);
    expect([onReddit(world), me.waiting()]).toEqual([[], []]);
  });

  test('that is edited before it is copied has one copy, in the new words', async () => {
    const { world, me } = await team({});
    await saveNote(me, {}, BOTH);
    const [{ waiting: _, ...shown }] = await notesShown(me);
    await edit(me, shown);
    expect(onReddit(world)).toEqual(['changed']);
  });

  test('is not offered without "Manage Users", and leaves nothing stuck', async () => {
    const { world, me, texts } = await team();
    world.accounts.get(me.name).moderates[SUBREDDIT] = ['wiki'];
    await ask(me, 'account', { fresh: true });
    expect((await form(me)).refusals).toMatchObject({
      reddit: expect.stringContaining('Manage Users'),
      copy: expect.stringContaining('Manage Users'),
    });
    await expect(saveNote(me, {}, { saveTo: 'reddit' })).rejects.toThrow('Manage Users');
    await saveNote(me, {}, BOTH);
    await settle(me);
    expect([texts(), me.waiting()]).toEqual([['new'], []]);
  });

  test('is not copied for a week after the transfer app has copied a note back', async () => {
    const { world, me, put } = await team();
    put('usernotes', `${world.text(SUBREDDIT)} `, { reason: '"create new note on Bob" via Toolbox Notes Transfer' });
    await look(me);
    expect((await form(me)).refusals.copy).toContain('Toolbox Notes Transfer');
    await saveNote(me, {}, BOTH);
    await settle(me);
    expect([onReddit(world), me.waiting()]).toEqual([[], []]);
    for (let i = 0; i < 15; i++) await pass(DAY / 2);
    expect((await form(me)).refusals.copy).toBeUndefined();
  });
});

describe('our copy', () => {
  test.each([
    ['the team’s rule', undefined],
    ['a personal setting', {}],
  ])('made by %s follows a teammate’s edit, a deletion, and the Undo of each', async (_, rules) => {
    const { world, mate, saved } = await withCopy(rules);
    await inPanel(mate);
    const edited = await edit(mate, saved);
    expect(onReddit(world)).toEqual([expect.stringMatching(SIGNED)]);
    expect(await inPanel(mate)).toMatchObject([{ text: 'changed', copies: [{}] }]);
    await undo(mate, edited);
    expect(onReddit(world)).toEqual([expect.stringMatching(/^new \(by mod_demo/)]);
    const deleted = await act(mate, { kind: 'remove', note: saved });
    expect(onReddit(world)).toEqual([]);
    await undo(mate, deleted);
    expect(await inPanel(mate)).toMatchObject([{ text: 'new', copies: [{}] }]);
  });

  test('takes a new type', async () => {
    const { world, me, saved } = await withCopy();
    world.fail(/DELETE/, '500');
    await edit(me, saved, { text: 'new', type: 'ban' });
    expect(world.modNotes.map((each) => each.user_note_data.label)).toEqual(['BAN']);
  });

  test('stays until its replacement is confirmed', async () => {
    const { world, me, saved } = await withCopy();
    world.fail(CREATE, '500', Infinity);
    await saveNote(me, { text: 'changed' }, { replaces: saved });
    await pass(5 * MINUTE);
    expect(onReddit(world)).toEqual(['new']);
  });

  test('stays while the deletion has not reached the wiki', async () => {
    const { world, me, saved } = await withCopy();
    world.fail(EDIT, '500', Infinity);
    await outcome(me.submit([{ kind: 'remove', note: saved }]));
    await pass(5 * MINUTE);
    expect(onReddit(world)).toEqual(['new']);
  });

  test('is replaced once wherever the worker dies', () =>
    atEveryStep(async (diesNow) => {
      const { world, me, saved } = await withCopy();
      await edit(Object.assign(me, { diesNow }), saved);
      expect(onReddit(world)).toEqual([expect.stringMatching(SIGNED)]);
    }, 2));

  test('is untouched by archiving, pinning and pruning', async () => {
    const { world, me, saved } = await withCopy();
    const before = structuredClone(world.modNotes);
    await edit(me, saved, { text: '[pinned] new' });
    const [pinned] = await notesShown(me);
    await act(me, { kind: 'move', note: pinned, archived: true });
    await ask(me, 'bulkChange', { ...sent(me), changes: [{ kind: 'remove', note: { ...pinned, archived: true } }] });
    await settle(me);
    expect([await notesShown(me), world.modNotes]).toEqual([[], before]);
  });
});

test('another tool’s copy is left by an edit and by a deletion', async () => {
  const { world, me } = await team(undefined, [OLD]);
  const theirs = 'old, added by mod_demo on 2017-07-14';
  record(world, 'NOTE', null, { note: theirs, operator: 'toolboxnotesxfer' });
  expect(await inPanel(me)).toMatchObject([{ copies: [{ isOurs: false }] }]);
  await undo(me, await edit(me, OLD));
  await act(me, { kind: 'remove', note: OLD });
  expect(onReddit(world)).toEqual([theirs]);
});

describe('"Copy to Reddit"', () => {
  test('keeps the author and date, and skips a note that is there', async () => {
    const { world, mate } = await team({}, [OLD]);
    for (let i = 0; i < 2; i++) await ask(mate, 'copyToReddit', { ...sent(mate), note: OLD });
    await settle(mate);
    expect(onReddit(world)).toEqual(['old (by mod_demo on 2017-07-14 via Sidenote)']);
  });

  test('writes nothing that is not on the wiki', async () => {
    const { world, me } = await team({}, [OLD]);
    await ask(me, 'copyToReddit', { ...sent(me), note: note('made up') });
    await settle(me);
    expect(onReddit(world)).toEqual([]);
  });

  test('of many notes goes on over windows and a restart, past a deleted account, and leaves room for a ban', async () => {
    const notes = Array.from({ length: 90 }, (_, i) =>
      note(`note ${i}`, { user: `user${i % 60}`, time: 1_600_000_000 + i }),
    );
    const { world, me } = await team({}, notes);
    world.users.set('user59', { state: 'deleted' });
    const job = { ...sent(me), notes };
    await ask(me, 'copyAllToReddit', job);
    await pass(MINUTE);
    expect(await press(me, [BAN])).toMatchObject([{ state: 'done' }]);
    me.restart();
    await settle(me);
    expect([onReddit(world).length, new Set(onReddit(world)).size]).toEqual([89, 89]);
    expect(await ask(me, 'progress', { ids: [job.id] })).toMatchObject({ left: 0, done: 89, missed: 1 });
    expect(world.log.filter(({ status }) => status === 429)).toEqual([]);
  });
});
