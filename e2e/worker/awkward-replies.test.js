import { describe, expect, test } from 'vitest';
import { SUBREDDIT } from '../reddit/seed.js';
import { WAYS } from '../reddit/world.js';
import { ARCHIVE, ask, HOUR, look, MINUTE, OLD, seenBy, unsent, viewOf, withNotes } from './moderator.js';
import { add, EDIT, move, note, save, scene, settle, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const NATIVE = { kind: 'native-add', note: note('native') };

describe('a page that never held notes', () => {
  const CONSTANTS = '"constants":{"users":[],"warnings":[]}';

  test.each([
    ['has no revision', []],
    ['has an empty blob', [`{"ver":6,${CONSTANTS},"blob":""}`]],
    ['has no blob', [`{"ver":6,${CONSTANTS}}`]],
    ['has only its version', ['{"ver":6}']],
    ['was saved empty twice', ['', '{"ver":6,"blob":""}']],
  ])('and %s has no notes yet, and takes one', async (_, history) => {
    const { world, me, put, texts } = scene();
    if (!history.length) world.addBlankPage(SUBREDDIT, 'usernotes');
    for (const text of history) put('usernotes', text);
    const { problem, notes } = await viewOf(me);
    expect([problem, notes]).toEqual([undefined, [[]]]);
    await save(me, add('first'));
    expect([texts(), me.problems(), (await viewOf(me)).wasPublic]).toEqual([['first'], [], false]);
  });

  test.each(['toolbox', 'toolbox-nxg', ARCHIVE])('%s without a revision is in nobody’s way', async (page) => {
    const { world, me, onWiki } = withNotes(note('a'));
    world.addBlankPage(SUBREDDIT, page);
    await save(me, add('new'), move('a', true));
    expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'new'], []]);
  });
});

describe('a summary by Reddit’s AI', () => {
  function withSummaries() {
    const made = withNotes();
    const addNote = (fields) => made.world.addModNote({ subreddit: SUBREDDIT, ...fields });
    addNote({ user: 'Ann', note: 'by a moderator' });
    for (const user of ['Ann', 'Bob']) addNote({ user, note: 'Posts often', label: 'USER_SUMMARY' });
    return made;
  }
  const inBadge = async (me, user) => (await ask(me, 'newestNativeNotes', { users: [user] }))[0];

  test('is not in a badge, before or after the panel was open', async () => {
    const { me } = withSummaries();
    expect(await inBadge(me, 'Bob')).toEqual([]);
    await ask(me, 'history', { user: 'Bob', opening: 'first' });
    expect(await inBadge(me, 'Bob')).toEqual([]);
  });

  test('does not keep a moderator’s older note out of the badge', async () => {
    expect(await inBadge(withSummaries().me, 'Ann')).toMatchObject([{ text: 'by a moderator' }]);
  });

  test('does not pass for a moderator’s note in the panel', async () => {
    const { notes } = await ask(withSummaries().me, 'history', { user: 'Ann', opening: 'first' });
    expect(notes.filter((each) => !/\bAI\b/.test(JSON.stringify(each)))).toMatchObject([{ text: 'by a moderator' }]);
  });
});

describe('a path that answers with an HTML 403', () => {
  test.each([/wiki\/edit/, /wiki\/usernotes$/, /wiki\/revisions/, /wiki\/settings/, /mine\/moderator/])(
    'is asked the other way: %s',
    async (path) => {
      const { world, me, texts } = withNotes(OLD);
      world.refusedWays.push({ path, way: 'token' });
      for (const change of [add('new'), NATIVE]) await outcome(me.submit([change]));
      await pass(MINUTE);
      expect([texts(), world.modNotes.length, me.problems()]).toEqual([['new', 'old'], 1, []]);
    },
  );

  test('every way is not taken for a missing permission, and the note goes once it opens', async () => {
    const { world, me, texts } = withNotes(OLD);
    const usual = world.refusedWays;
    world.refusedWays = WAYS.map((way) => ({ path: /wiki\/edit/, way }));
    await outcome(me.submit([add('new')]));
    await pass(MINUTE);
    expect(me.problems()).toEqual([expect.not.stringMatching(/permission|signed-out/)]);
    world.refusedWays = usual;
    await pass(HOUR);
    expect(texts()).toEqual(['new', 'old']);
  });
});

describe('a refusal', () => {
  test.each([
    ['with status 200', 'not allowed', { editErrors: [['NOT_ALLOWED', 'not here', null]] }],
    [
      'with status 200 and a field',
      'characters that it does not take',
      { editErrors: [['BAD_STRING', 'not that', 'reason']] },
    ],
    ['to create the page', 'could not create the page', { refusesNewPages: true }],
  ])('%s is told with its cause, is not repeated, and keeps the note', async (_, cause, quirk) => {
    const { world, me, put, texts } = scene();
    if (quirk.editErrors) put('usernotes', '');
    Object.assign(world, quirk);
    await outcome(me.submit([add('new')]));
    await pass(HOUR);
    const [waiting] = await unsent(me);
    expect(waiting.problem).toMatchObject({ kind: 'refused', message: expect.stringContaining(cause) });
    expect([texts(), await seenBy(me)]).toEqual([[], ['new']]);
    expect(world.requests(EDIT).length).toBeLessThanOrEqual(2);

    Object.assign(world, { editErrors: null, refusesNewPages: false });
    await outcome(me.ask('retry', { id: waiting.id }));
    await settle(me);
    expect([texts(), me.problems()]).toEqual([['new'], []]);
  });

  test.each(['POST', 'DELETE'])('with status 200 of a %s to Reddit’s own notes is told', async (method) => {
    const { world, me } = withNotes();
    const { id } = world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', note: 'there' });
    const refuse = () => Response.json({ json: { errors: [['NOT_ALLOWED', 'no', null]] } });
    world.fail(new RegExp(`${method} /api/mod/notes`), refuse, Infinity);
    await outcome(me.submit([method === 'POST' ? NATIVE : { kind: 'native-remove', note: note('there'), id }]));
    await pass(5 * MINUTE);
    expect(me.problems()).toEqual(['refused']);
  });
});

test('the account’s own profile is not a subreddit', async () => {
  const { world, me } = withNotes(OLD);
  world.listsOwnProfile = true;
  expect((await outcome(me.ask('account', { fresh: true }))).subreddits).toEqual([SUBREDDIT]);
  await look(me);
  await expect(ask(me, 'notes', { subreddit: `u_${me.name}`, users: ['Ann'] })).rejects.toThrow('do not moderate');
  expect(world.requests(/u_mod/)).toEqual([]);
});

describe('without the permission for Reddit’s own notes', () => {
  function withoutAccess() {
    const made = withNotes(OLD);
    made.world.accounts.get(made.me.name).moderates[SUBREDDIT] = ['wiki'];
    return { ...made, there: made.world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', note: 'there' }) };
  }

  test('the panel is told so, not that there are none', async () => {
    const { problem } = await ask(withoutAccess().me, 'history', { user: 'Ann', opening: 'first' });
    expect(problem.message).toContain('Manage Users');
  });

  test.each(['native-add', 'native-remove'])('a %s waits with the reason, and wiki notes are saved', async (kind) => {
    const { me, texts, there } = withoutAccess();
    await save(me, { kind, note: note('there'), id: there.id }, add('new'));
    expect(await unsent(me)).toMatchObject([{ problem: { message: expect.stringContaining('Manage Users') } }]);
    expect(texts()).toEqual(['new', 'old']);
  });
});
