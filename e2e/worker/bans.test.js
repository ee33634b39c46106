import { describe, expect, test } from 'vitest';
import { MIRROR_FLAG, migrate } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { recording } from '../stored/load.js';
import { ask, DAY, HOUR, look, MAIL, MINUTE, OLD, withNotes } from './moderator.js';
import { BAN, ban, form, history, MUTE, press, record, saveNote, sendAgain, typed } from './panel-use.js';
import { atEveryStep, settle, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

useScenes();

const FRIEND = /POST .*api\/friend/;
const MESSAGE = { subreddit: SUBREDDIT, user: 'Ann', kind: 'ban', text: 'Hello', days: 3 };
const BANNED = { state: 'done', text: 'u/Ann is banned for 3 days.' };
const REMOVE = { kind: 'remove', item: 't1_c2' };

const inForce = async (me, opening) => (await history(me, opening)).restrictions;
const listed = async (me) =>
  (await ask(me, 'orders', { subreddit: undefined })).filter(({ state }) => state !== 'done');
const listBan = (world, days) =>
  world
    .subreddit(SUBREDDIT)
    .banned.set('ann', { name: 'Ann', date: Math.floor(Date.now() / 1000) - 60, note: '', days });

async function withRules(rules = {}) {
  const made = withNotes();
  migrate(made.world, SUBREDDIT, [OLD]);
  made.put('toolbox-nxg', JSON.stringify({ [MIRROR_FLAG]: false, ...rules }));
  await look(made.me);
  return made;
}

async function classic() {
  const made = withNotes(OLD);
  await look(made.me);
  return made;
}

/** The next ban lands, and then the line is down. */
const landsUnheard = (world) =>
  world.fail(FRIEND, async (perform) => {
    await perform();
    world.isOffline = true;
    throw new Error('dropped');
  });

describe('a ban', () => {
  test('shows the note only to moderators, and leaves its length in it', async () => {
    const { world, me, texts, revisions } = await classic();
    expect(await ban(me, { note: `private\n${'🌱'.repeat(9)}` }, { text: 'x'.repeat(400) })).toMatchObject(BANNED);
    expect(world.messages).toEqual([MESSAGE]);
    expect(world.modNotes[0].mod_action_data.reddit_id).toBe('t1_c2');
    expect(world.modNotes[0].mod_action_data.description).toMatch(/^private 🌱+ x+$/u);
    await settle(me);
    expect(texts()).toEqual(['old', `${'x'.repeat(400)} (banned for 3 days)`]);
    expect(revisions('usernotes')).toHaveLength(2);
  });

  test('with its opening and its note takes at most seven requests, after an earlier one', async () => {
    const { world, me } = await classic();
    async function handle(user) {
      await Promise.all([history(me, user, { user }), form(me, { user, opening: user })]);
      await form(me, { user, opening: user, ticked: ['ban'] });
      await ban(me, {}, { user });
      await settle(me);
      await form(me, { user, opening: user });
      return history(me, user, { user });
    }
    await handle('Bob');
    const before = world.log.length;
    expect(await handle('Ann')).toMatchObject({
      actions: [{ title: 'Banned for 3 days' }],
      summary: ['banned once, today'],
      restrictions: [{ text: 'Banned, with 3 days left.' }],
    });
    expect(world.log.length - before).toBeLessThanOrEqual(7);
  });

  test('goes from the reserve, three times with a removal, in a subreddit whose settings are unread', async () => {
    const { world, me } = withNotes(OLD);
    await outcome(me.ask('account', { fresh: false }));
    world.spend(me.name, 85);
    await ask(me, 'userStatus', { user: 'Bob' });
    for (const user of ['Ann', 'Bob', 'Cy'])
      expect(await press(me, [BAN, REMOVE], { user })).toMatchObject([{ state: 'done' }, { state: 'done' }]);
  });

  test('is permanent only by name', async () => {
    const { world, me, texts } = await classic();
    await ban(me, { length: 'permanent' });
    await settle(me);
    expect([world.messages, texts()]).toEqual([[{ ...MESSAGE, days: null }], ['new (banned permanently)', 'old']]);
  });

  test.each([
    [{ length: null }, '1 to 999'],
    [{ length: '' }, '1 to 999'],
    [{ length: 0 }, '1 to 999'],
    [{ length: 1000 }, '1 to 999'],
    [{ length: 1.5 }, '1 to 999'],
    [{ message: 'See {Title} and {choice:why}' }, '{Title}, {choice:why}'],
    [{ note: 'spam from {domain}' }, 'ban list still has {domain}'],
    [{ message: 'a\n'.repeat(1700) }, '5,000 characters'],
    [{ item: 't5_abc' }, 'not a post or a comment'],
  ])('with a slip sends nothing, and its note is not saved: %#', async (slip, words) => {
    const { world, me, texts } = withNotes(OLD);
    await expect(ban(me, slip)).rejects.toThrow(words);
    await settle(me);
    expect([texts(), world.messages]).toEqual([['old'], []]);
  });

  test.each([
    [5000, 'is banned'],
    [1000, 'too long'],
  ])('with 5,000 characters, where Reddit takes %i', async (limit, words) => {
    const { world, me } = await classic();
    world.banMessageLimit = limit;
    const message = 'a'.repeat(5000);
    expect(await ban(me, { message })).toMatchObject({ text: expect.stringContaining(words), message });
  });

  test.each(['lost reply', 'lands, then 503', 'lands, then hangs', 'lands late'])(
    'is found to have taken effect after "%s", and so is a mute',
    async (fault) => {
      const { world, me, texts } = await classic();
      world.fail(FRIEND, fault, 2);
      expect(await ban(me)).toMatchObject(BANNED);
      expect(await ban(me, MUTE, { text: 'muted' })).toMatchObject({ text: 'u/Ann is muted for 3 days.' });
      expect(world.messages).toEqual([MESSAGE, { ...MESSAGE, kind: 'mute' }]);
      await settle(me);
      expect(texts()).toEqual(['muted', 'new (banned for 3 days)', 'old']);
    },
  );

  test('holds its note for ten seconds at most', async () => {
    const { world, me, texts } = await classic();
    world.fail(FRIEND, 'hang');
    await saveNote(me, {}, { orders: [BAN] });
    await pass(9000);
    expect(texts()).toEqual(['old']);
    await pass(3000);
    expect(texts()).toEqual(['new', 'old']);
  });

  test.each([
    ['a dropped connection', (world) => world.fail(FRIEND, 'dropped'), 'did not answer'],
    ['a 500', (world) => world.fail(FRIEND, '500'), 'did not answer'],
    ['a 429', (world) => world.fail(FRIEND, '429'), 'rate limit'],
    ['no connection', (world) => Object.assign(world, { isOffline: true }), 'could not be reached'],
    ['a spent budget', (world, me) => world.spend(me.name, 100), 'rate limit'],
    ['a deleted account', (world) => world.users.set('ann', { state: 'deleted' }), 'no such account'],
    ['a moderator', (world) => world.addAccount('Ann', { [SUBREDDIT]: ['posts'] }), 'They moderate'],
  ])('that meets %s is said at once not to be made, and is never sent later', async (_, spoil, cause) => {
    const { world, me, texts } = await withRules();
    spoil(world, me);
    const pressed = Date.now();
    const { text, state } = await ban(me);
    expect([text, state]).toEqual([expect.stringMatching(`^u/Ann is not banned.*${cause}`), 'failed']);
    expect(text).not.toContain('try again by itself');
    expect(Date.now() - pressed).toBeLessThan(5000);
    world.isOffline = false;
    me.kill();
    await pass(HOUR);
    expect(await listed(me)).toMatchObject([{ text }]);
    expect([world.messages, texts()]).toEqual([[], ['new', 'old']]);
  });

  test('is not sent where the disk cannot record that it was, and says so', async () => {
    const { world, me } = await classic();
    const id = await saveNote(me, {}, { orders: [BAN] });
    me.storageFails = (_, call) => call === 'set';
    expect(await ask(me, 'ordersSettled', { press: id })).toMatchObject([{ state: 'failed' }]);
    expect(world.messages).toEqual([]);
  });

  test('is sent at most once wherever the worker dies, and the answer and the note are true', () =>
    atEveryStep(async (diesNow) => {
      const { world, me, texts } = await classic();
      const { state } = await ban(Object.assign(me, { diesNow }));
      await pass(MINUTE);
      expect([world.messages, texts()]).toEqual(
        state === 'done' ? [[MESSAGE], ['new (banned for 3 days)', 'old']] : [[], ['new', 'old']],
      );
    }));

  test('that a closed browser had only accepted is listed, and not sent', async () => {
    const { world, me } = await classic();
    await saveNote(me, {}, { orders: [BAN] });
    me.kill();
    await pass(HOUR);
    await ask(me, 'orders');
    await pass(5000);
    expect(await listed(me)).toMatchObject([{ state: 'failed', message: 'Hello' }]);
    expect(world.messages).toEqual([]);
  });

  test('goes once when two tabs ban the same user together', async () => {
    const { world, me } = await classic();
    const [[first], [second]] = await Promise.all([press(me, [BAN]), press(me, [BAN], { user: 'ANN' })]);
    expect([first.state, second.state]).toEqual(['done', 'failed']);
    expect(world.messages).toEqual([MESSAGE]);
  });

  test.each([
    [null, null, 'already banned permanently'],
    [null, 'temporary', 'already banned permanently'],
    [30, null, 'already banned, with 30 days left'],
  ])('never replaces one of %s days when the moderator saw %s, until told to', async (days, replaces, words) => {
    const { world, me } = await classic();
    listBan(world, days);
    const line = await ban(me, { replaces });
    expect(line).toMatchObject({ text: expect.stringContaining(words), action: 'Replace it: ban for 3 days' });
    expect(world.messages).toEqual([]);
    expect(await sendAgain(me, line)).toMatchObject(BANNED);
  });

  test.each([
    ['lost reply', 'done', [MESSAGE]],
    ['dropped', 'unknown', []],
  ])('over an old one is not mistaken for it after "%s", and is never repeated', async (fault, state, messages) => {
    const { world, me } = await classic();
    listBan(world, 30);
    world.fail(FRIEND, fault);
    const line = await ban(me, { replaces: 'temporary' });
    expect([line.state, line.action]).toEqual([state, undefined]);
    await sendAgain(me, line);
    expect(world.messages).toEqual(messages);
  });

  test('that was dropped is not mistaken for a teammate’s longer one', async () => {
    const { world, me } = await classic();
    world.fail(FRIEND, 'dropped');
    delay(300).then(() => listBan(world, null));
    expect((await ban(me)).state).toBe('unknown');
  });

  test.each([DAY, 8 * DAY, -DAY])(
    'has its days left, and its note’s time, by Reddit’s clock: %i ms off',
    async (ms) => {
      const { world, me, mate, notes } = withNotes(OLD);
      world.computerAheadMs = ms;
      await look(me);
      await ban(me);
      await settle(me);
      expect(await inForce(mate)).toMatchObject([{ text: 'Banned, with 3 days left.' }]);
      expect(Math.abs(notes().find(({ text }) => text !== 'old').time - world.now() / 1000)).toBeLessThan(60);
    },
  );
});

describe('a ban that did not go', () => {
  async function withFailed() {
    const made = await classic();
    made.world.fail(FRIEND, '429');
    const line = await ban(made.me);
    await settle(made.me);
    return { ...made, line };
  }

  test('stays listed with its message through other notes, a restart and a month, until dismissed', async () => {
    const { me, line } = await withFailed();
    await saveNote(me, { text: 'another' });
    await settle(me);
    me.restart();
    for (let i = 0; i < 60; i++) await pass(DAY / 2);
    expect(await listed(me)).toMatchObject([{ user: 'Ann', message: 'Hello', action: 'Try again: ban for 3 days' }]);
    await ask(me, 'dismissOrder', { id: line.id });
    expect(await listed(me)).toEqual([]);
  });

  test('is sent again once, however often that is pressed, and its note then gains the length', async () => {
    const { world, me, line, texts } = await withFailed();
    expect(await Promise.all([sendAgain(me, line), sendAgain(me, line)])).toMatchObject([BANNED, BANNED]);
    await settle(me);
    expect([world.messages, await listed(me), texts()]).toEqual([[MESSAGE], [], ['new (banned for 3 days)', 'old']]);
  });

  test('is answered by a later ban of that user, and by no other', async () => {
    const { me } = await withFailed();
    await ban(me, {}, { user: 'Bob' });
    expect(await listed(me)).toHaveLength(1);
    await ban(me);
    expect(await listed(me)).toEqual([]);
  });

  test('or may have, says so, and trying again does not message twice', async () => {
    const { world, me } = await classic();
    landsUnheard(world);
    const line = await ban(me);
    expect(line).toMatchObject({ state: 'unknown', text: expect.stringContaining('not known whether') });
    expect((await sendAgain(me, line)).state).toBe('unknown');
    world.isOffline = false;
    expect(await sendAgain(me, line)).toMatchObject(BANNED);
    expect(world.messages).toEqual([MESSAGE]);
  });

  test.each([
    [undefined, 'done'],
    [{ outcome: { text: 'u/Ann is not banned.', isFailure: true } }, 'failed'],
    [{ outcome: undefined }, 'unknown'],
  ])('and one that commit ecb4fa8 stored is listed, and never sent again: %#', async (more, state) => {
    const { world, me } = await classic();
    const [[key, stored]] = Object.entries(recording('ecb4fa8/sent-ban').moments[0].disk);
    await me.disk.set(key, { ...stored, ...more, at: Date.now() });
    const [line] = await press(me, [BAN], {}, { id: 'the-ban' });
    expect(line).toMatchObject({ state, ...(!more && BANNED) });
    await sendAgain(me, line);
    expect(world.messages).toEqual([]);
  });
});

describe('lifting a ban', () => {
  async function lifting(fault, text) {
    const made = await classic();
    listBan(made.world, null);
    if (fault) made.world.fail(/unfriend/, fault);
    const [line] = await press(made.me, [{ kind: 'unban' }], { text, link: MAIL });
    await settle(made.me);
    return { ...made, line };
  }

  test.each([undefined, 'lost reply'])('saves the typed note, linked to the conversation (%s)', async (fault) => {
    const { world, me, line, notes } = await lifting(fault, 'Apologised');
    expect(line.text).toBe('u/Ann is no longer banned.');
    expect([world.subreddit(SUBREDDIT).banned.size, await inForce(me)]).toEqual([0, []]);
    expect(notes()).toContainEqual(expect.objectContaining({ text: 'Apologised (ban lifted)', link: MAIL }));
  });

  test('with nothing typed still leaves a note', async () => {
    expect((await lifting(undefined, '')).texts()).toEqual(['(ban lifted)', 'old']);
  });

  test.each([
    ['429', '', ['old']],
    ['dropped', 'Apologised', ['Apologised', 'old']],
    [() => Response.json({ json: { errors: [['NOT_ALLOWED']] } }), '', ['old']],
  ])('that is refused says so, and no note claims it: %#', async (fault, text, expected) => {
    const { world, line, texts } = await lifting(fault, text);
    expect(line).toMatchObject({ state: 'failed', text: expect.stringContaining('is not lifted') });
    expect([world.subreddit(SUBREDDIT).banned.size, texts()]).toEqual([1, expected]);
  });
});

test('a teammate’s ban, and its lifting, each outdate the kept record once', async () => {
  const { world, me, mate } = await classic();
  expect(await inForce(me)).toEqual([]);
  await ban(mate);
  await look(mate, me);
  expect([await inForce(me), await inForce(me, 'second')]).toMatchObject([[{ mayLift: true }], [{ mayLift: true }]]);
  await press(mate, [{ kind: 'unban' }]);
  await look(mate, me);
  expect([await inForce(me), await inForce(me)]).toEqual([[], []]);
  expect(world.requests(/GET .*mod\/notes/)).toHaveLength(3);
});

describe('a removal', () => {
  const removed = (world) => world.things.get('t1_c2')?.removed;

  test.each([undefined, 'dropped', 'lost reply'])('is never as spam, and messages nobody (%s)', async (fault) => {
    const { world, me, texts } = await classic();
    if (fault) world.fail(/api\/remove/, fault);
    expect(await press(me, [REMOVE])).toMatchObject([{ text: 'The comment by u/Ann is removed.' }]);
    await settle(me);
    expect([removed(world), world.messages, texts()]).toEqual([{ by: me.name, isSpam: false }, [], ['new', 'old']]);
  });

  test('reports apart from its ban, and is not sent later', async () => {
    const { world, me } = await classic();
    world.fail(/api\/remove/, 'dropped', 2);
    expect(await press(me, [BAN, REMOVE])).toMatchObject([BANNED, { state: 'unknown', action: 'Try again' }]);
    await pass(HOUR);
    expect(removed(world)).toBeUndefined();
  });
});

test.each([true, false])('a mute promises no length that Reddit may ignore (honoured: %s)', async (isHonoured) => {
  const { world, me, mate } = await classic();
  world.honoursMuteDuration = isHonoured;
  expect((await ban(me, { ...MUTE, length: 28 })).text).toContain('may have made that its usual 3 days');
  expect(await inForce(me)).toMatchObject([{ text: 'Muted.' }]);
  expect(await inForce(mate)).toMatchObject([{ text: `Muted, with ${isHonoured ? 28 : 3} days left.` }]);
});

describe('the form', () => {
  test.each([
    [['wiki'], {}, /Manage Users/, /Manage Users/, /Manage Posts/],
    [['wiki', 'access', 'posts'], {}, undefined, /Mod Mail/, undefined],
    [['all'], { trainingMods: ['MOD_demo'] }, /trainee/, undefined, undefined],
    [['all'], { trainingMods: ['mod_demo'], guardedActions: ['other'] }, undefined, undefined, undefined],
  ])('with %j and %j says what is not offered, and the worker holds to it', async (permissions, rules, ...why) => {
    const { world, me } = await withRules(rules);
    world.accounts.get(me.name).moderates[SUBREDDIT] = permissions;
    await ask(me, 'account', { fresh: true });
    const { refusals } = await form(me);
    expect([refusals.ban, refusals.mute, refusals.remove]).toEqual(
      why.map((words) => words && expect.stringMatching(words)),
    );
    await press(me, [BAN, MUTE, REMOVE]);
    expect(world.requests(/api\/(friend|remove)/)).toHaveLength(why.filter((words) => !words).length);
  });

  test('asks Reddit only once Ban is ticked, finds an old ban, and keeps the moderators for an hour', async () => {
    const { world, me } = await withRules();
    listBan(world, null);
    expect(await inForce(me)).toEqual([]);
    const before = world.log.length;
    expect((await form(me, { user: me.name })).refusals.ban).toContain('moderates');
    await form(me);
    expect(world.log).toHaveLength(before);
    await form(me, { ticked: ['ban'] });
    expect((await form(me, { ticked: ['ban'] })).restrictions).toMatchObject([{ term: 'permanent' }]);
    expect(world.log).toHaveLength(before + 2);

    me.kill();
    await pass(58 * MINUTE);
    expect((await form(me, { user: 'mod_second', ticked: ['ban'] })).refusals.ban).toContain('moderates');
    await form(me, { user: 'Bob', ticked: ['ban'] });
    expect(world.requests(/about\/moderators/)).toHaveLength(1);
    await pass(3 * MINUTE);
    await form(me, { user: 'Cy', ticked: ['ban'] });
    expect(world.requests(/about\/moderators/)).toHaveLength(2);
  });

  test('has the team’s settings from the reserve once Ban is ticked, or says that they are unread', async () => {
    const { world, me, put } = withNotes(OLD);
    put('toolbox', JSON.stringify({ banMacros: { banMessage: 'Hello', defaultBanDuration: 3 } }));
    await outcome(me.ask('account', { fresh: false }));
    world.spend(me.name, 88);
    await ask(me, 'userStatus', { user: 'Bob' });
    expect(await form(me)).toMatchObject({ team: null, problem: { kind: 'rate-limited' } });
    const { team } = await form(me, { ticked: ['ban'] });
    expect(team.rules).toMatchObject({ banMessage: 'Hello', defaultBanLength: 3 });
  });

  test('guesses nothing, and no ban goes, while the settings cannot be read', async () => {
    const { world, me } = withNotes(OLD);
    world.fail(/wiki\/toolbox/, '500', Infinity);
    expect((await form(me, { ticked: ['ban'] })).team).toBeNull();
    expect((await ban(me)).text).toContain('rules could not be read');
    expect(world.messages).toEqual([]);
  });

  test.each([
    ['1 days', 1, 2],
    ['2 days', 2, 14],
    ['5 days', 5, 14],
    ['14 days', 14, 'permanent'],
    ['permanent', 'permanent', 'permanent'],
  ])('after a ban of %s offers the next of the team’s lengths', async (details, length, nextLength) => {
    const { world, me } = await withRules({ banMacros: { banDurationPresets: [14, 2] } });
    record(world, 'BAN', 'banuser', { details: '99 days' }).created_at -= 999;
    const { created_at: time } = record(world, 'BAN', 'banuser', { details });
    record(world, 'BAN', 'unbanuser');
    expect(await form(me, { ticked: ['ban'] })).toMatchObject({ lastBan: { length, time }, nextLength });
    expect((await form(me, { user: 'Bob', ticked: ['ban'] })).nextLength).toBeUndefined();
  });

  test('finds the last ban in a teammate’s note where the record is out of reach', async () => {
    const { world, me, mate } = await classic();
    await ban(mate);
    await settle(mate);
    await look(me);
    world.fail(/mod\/notes/, '500', Infinity);
    expect(await form(me, { ticked: ['ban'] })).toMatchObject({ nextLength: 7, isRecordUnread: true });
  });
});

test('a tab cannot give one order twice, or any with an edit', async () => {
  const { world, me } = await classic();
  for (const more of [{ orders: [BAN, BAN] }, { orders: [BAN, { kind: 'unban' }] }, { orders: [BAN], replaces: OLD }])
    await expect(ask(me, 'saveNote', typed(me, {}, more))).rejects.toThrow('cannot accept');
  expect(world.messages).toEqual([]);
});
