import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { notesOnWiki } from '../reddit/nxg.js';
import { ask, look, MINUTE, OLD, withNotes } from './moderator.js';
import { ban, history, record, saveNote, sent, toolbox, typed } from './panel-use.js';
import { settle, useScenes } from './scene.js';
import { pass } from './time.js';

useScenes();

const NOTES = /GET \/api\/mod\/notes/;

describe('the history', () => {
  test('puts Reddit’s record into words, and sums it up', async () => {
    const { world, me } = withNotes(OLD);
    record(world, 'BAN', 'banuser', { details: '7 days' }).created_at = Date.UTC(2021, 2, 15) / 1000;
    record(world, 'BAN', 'unbanuser');
    record(world, 'CONTENT_CHANGE', 'editflair');
    record(world, 'APPROVAL', 'approvelink', { reddit_id: 't3_p' });
    record(world, 'SPAM', 'spamlink', { reddit_id: 't3_p', details: 'confirm_spam' });
    record(world, 'REMOVAL', 'removecomment', { reddit_id: 't1_c', details: 'remove' });
    record(world, 'REMOVAL', 'addremovalreason', { reddit_id: 't1_c', description: 'Be kind' });
    const { actions, summary, restrictions } = await history(me);
    expect(actions.map(({ title, text }) => [title, text])).toEqual([
      ['Comment removed', 'Be kind'],
      ['Post removed as spam', ''],
      ['Post approved', ''],
      ['Unbanned', ''],
      ['Banned for 7 days', ''],
    ]);
    expect([summary, restrictions]).toEqual([['2 removals', 'banned once, in March 2021'], []]);
    expect(world.requests(NOTES)).toHaveLength(1);
  });

  test('finds a note behind 120 actions with one request more, and says what its count covers', async () => {
    const { world, me } = withNotes(OLD);
    record(world, 'NOTE', null, { note: 'early' });
    for (let i = 0; i < 120; i++) record(world, 'REMOVAL', 'removecomment', { reddit_id: `t1_${i}` });
    expect(await history(me)).toMatchObject({
      notes: [{ text: 'early' }],
      summary: ['100 removals', expect.stringContaining('newest 100')],
    });
    expect(world.requests(NOTES)).toHaveLength(2);
  });

  test('does not count a removal that was then approved', async () => {
    const { world, me } = withNotes(OLD);
    for (const reddit_id of ['t1_a', 't1_b', 't1_c'])
      record(world, 'REMOVAL', 'removecomment', { reddit_id, operator: 'AutoModerator' });
    for (const reddit_id of ['t1_a', 't1_b']) record(world, 'APPROVAL', 'approvecomment', { reddit_id });
    expect((await history(me)).summary).toEqual(['1 removal']);
  });

  test('is kept for five minutes, also by a new worker, and for as long as its panel is open', async () => {
    const { world, me } = withNotes(OLD);
    await history(me);
    me.kill();
    await pass(4 * MINUTE);
    await history(me, 'second');
    await pass(4 * MINUTE);
    await history(me, 'second');
    expect(world.requests(NOTES)).toHaveLength(1);
    await history(me, 'third');
    expect(world.requests(NOTES)).toHaveLength(2);
  });

  test('that fails is tried once for each opening, and never reads as clean', async () => {
    const { world, me } = withNotes(OLD);
    world.fail(NOTES, '500', Infinity);
    expect((await history(me)).summary).toEqual(['Reddit’s record not loaded']);
    const tries = world.requests(NOTES).length;
    await history(me);
    expect(world.requests(NOTES)).toHaveLength(tries);
    await history(me, 'second');
    expect(world.requests(NOTES)).toHaveLength(2 * tries);
  });

  async function withRequestsLeft(count) {
    const made = withNotes(OLD);
    record(made.world, 'NOTE', null, { note: 'there' });
    await look(made.me);
    made.world.spend(made.me.name, made.world.spend(made.me.name, 0).remaining - count - 1);
    await ask(made.me, 'userStatus', { user: 'Bob' });
    return made;
  }

  test('is left out when requests are short, says so, and comes at one click', async () => {
    const { world, me } = await withRequestsLeft(28);
    expect(await history(me)).toMatchObject({ isLeftOut: true, summary: ['Reddit’s record not loaded'] });
    expect(world.requests(NOTES)).toEqual([]);
    expect(await history(me, 'first', { isWanted: true })).toMatchObject({
      isLeftOut: false,
      notes: [{ text: 'there' }],
    });
  });

  test('that is wanted with no request left says until when, and then comes', async () => {
    const { me } = await withRequestsLeft(0);
    const { problem } = await history(me, 'first', { isWanted: true });
    await pass(problem.retryAt - Date.now());
    expect(await history(me)).toMatchObject({ notes: [{ text: 'there' }], problem: undefined });
  });
});

describe('a tab', () => {
  test('cannot choose a note’s author or time', async () => {
    const { me, notes } = withNotes();
    await saveNote(me, { moderator: 'mod_second', time: 1000, archived: true, extra: { x: 1 } });
    await settle(me);
    expect(notes()).toMatchObject([{ moderator: me.name, time: expect.closeTo(Date.now() / 1000, -2) }]);
    expect(notes()[0].archived).toBeFalsy();
  });

  test.each([
    [{ user: 'no name' }, {}],
    [{ text: 'x'.repeat(200_000) }, {}],
    [{ type: 'x'.repeat(200_000) }, {}],
    [{ link: 'https://example.com/' }, {}],
    [{ link: `l,${'x'.repeat(200_000)}` }, {}],
    [{ user: 'Bob' }, { replaces: OLD }],
    [{ text: 'x'.repeat(200_000) }, { replaces: OLD }],
  ])('cannot save what its panel does not offer: %#', async (fields, more) => {
    const { me, texts } = withNotes(OLD);
    await expect(saveNote(me, fields, more)).rejects.toThrow('cannot accept');
    await settle(me);
    expect(texts()).toEqual(['old']);
  });
});

describe('the team’s rules', () => {
  async function withRules(rules) {
    const made = withNotes(OLD);
    made.put('toolbox', toolbox(rules));
    await look(made.me);
    return made;
  }

  test.each([
    [{}, { text: ' ' }, 'empty'],
    [{}, { text: '', type: 'ban' }, 'requires text'],
    [{ requireUsernoteText: false }, { text: '' }, 'empty'],
    [{ requireUsernoteType: true }, {}, 'requires a type'],
    [{ requireUsernoteLink: true }, {}, 'requires a link'],
  ])('%j refuse %j', async (rules, fields, reason) => {
    const { me, texts } = await withRules(rules);
    await expect(saveNote(me, fields)).rejects.toThrow(reason);
    await settle(me);
    expect(texts()).toEqual(['old']);
  });

  test('allow a type alone, and ask for no link in an edit or where there is none to give', async () => {
    const { me, texts } = await withRules({ requireUsernoteText: false, requireUsernoteLink: true });
    await saveNote(me, { text: '', type: 'ban' }, { mayLink: false });
    await saveNote(me, { text: 'edited' }, { replaces: OLD });
    await settle(me);
    expect(texts()).toEqual(['', 'edited']);
  });
});

test('a line break counts twice in one of Reddit’s own notes', async () => {
  const { world, me } = withNotes(OLD);
  const lines = (length) => ({ text: `a\n${'b'.repeat(length)}` });
  await expect(saveNote(me, lines(248), { saveTo: 'both' })).rejects.toThrow('at most 250');
  await saveNote(me, lines(247), { saveTo: 'both' });
  await settle(me);
  expect([world.modNotes.length, me.problems()]).toEqual([1, []]);
});

describe('a note for another subreddit', () => {
  function network(config, permissions = ['all']) {
    const made = withNotes(OLD);
    made.world.accounts.get(made.me.name).moderates.Other = permissions;
    made.world.put('Other', 'usernotes', pageOf([]));
    made.world.put('Other', 'toolbox', config);
    const copy = () =>
      ask(made.me, 'copyNote', typed(made.me, { type: 'spamwarn' }, { subreddit: 'Other', label: 'Spam Warning' }));
    return { ...made, copy, there: () => notesOnWiki(made.world, 'Other') };
  }
  const type = (key, text) => ({ key, text, color: 'red' });

  test.each([
    [[type('x', 'Spam Warning'), type('spamwarn', 'Renamed')], 'spamwarn', ''],
    [[type('x', ' spam WARNING')], 'x', ''],
    [[type('x', 'Unlike')], null, 'That team has no type “Spam Warning”.'],
  ])('finds its type by key, then by label: %j', async (types, key, remark) => {
    const { me, copy, there } = network(toolbox({}, { usernoteColors: types }));
    const { text, note: saved } = await copy();
    expect((await ask(me, 'noteOutcome', saved)).text).toContain('being saved');
    await settle(me);
    expect([text, there()]).toMatchObject([remark, [{ text: 'new', type: key }]]);
    expect((await ask(me, 'noteOutcome', saved)).text).toBe('The note in r/Other is saved.');
  });

  test('waits on disk while offline, though that subreddit was never read', async () => {
    const { world, me, copy, there } = network('{}');
    await ask(me, 'account', { fresh: false });
    world.isOffline = true;
    expect(await copy()).toMatchObject({ note: { subreddit: 'Other' } });
    me.restart();
    await pass(MINUTE);
    world.isOffline = false;
    await settle(me);
    expect(there()).toMatchObject([{ text: 'new', type: 'spamwarn' }]);
  });

  test('never carries a ban’s length', async () => {
    const { me, copy, there } = network('{}');
    await Promise.all([ban(me), copy()]);
    await settle(me);
    expect(there()).toMatchObject([{ text: 'new' }]);
  });

  test.each([
    [
      'its rules',
      toolbox({ requireUsernoteType: true }, { usernoteColors: [type('x', 'Unlike')] }),
      ['all'],
      /requires a type.*no type/,
    ],
    ['a missing permission', '{}', ['posts'], /lack the wiki permission/],
  ])('is stopped by %s, and says so', async (_, config, permissions, reason) => {
    const { me, copy, there } = network(config, permissions);
    expect(await copy()).toMatchObject({ text: expect.stringMatching(reason), isFailure: true });
    await settle(me);
    expect(there()).toEqual([]);
  });
});

test('the outcome of a change, and of its Undo, is what became of it', async () => {
  const { world, me } = withNotes(OLD);
  await look(me);
  const stateOf = async (id) => (await ask(me, 'noteOutcome', { id })).state;
  world.isOffline = true;
  const [discarded, undone, kept] = [
    await saveNote(me),
    await saveNote(me, { text: 'b' }),
    await saveNote(me, { text: 'c' }),
  ];
  await pass(MINUTE);
  expect(await stateOf(kept)).toBe('saving');
  await ask(me, 'discard', { id: discarded });
  const undoing = sent(me);
  await ask(me, 'undo', { ...undoing, of: [undone] });
  world.isOffline = false;
  await settle(me);
  const missed = await saveNote(me, {}, { replaces: { ...OLD, time: 5 } });
  await settle(me);
  expect(await Promise.all([discarded, undoing.id, kept, missed].map(stateOf))).toEqual([
    'missed',
    'saved',
    'saved',
    'missed',
  ]);
});
