// A wipe is told to everybody, and a restore does what its preview says.
import { describe, expect, test } from 'vitest';
import { withMoves } from '../../src/options/manager/history/moves';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, act, ask, DAY, HOUR, look, OLD, seenBy, viewOf, withNotes } from './moderator.js';
import { add, edit, note, save, settle, useScenes } from './scene.js';
import { outcome, pass, skipAhead } from './time.js';
import { backUp, confirm, factsOf, preview, restore, SOURCES, team } from './way-back.js';

useScenes();

const NOTES = [OLD, ...madeUpNotes(59)];
const BOTS = { user: 'Bot_Target', text: 'by the bot' };
const BY_BOT = { author: 'notes_bot' };
const NOTHING = { kind: 'file', notes: [] };
const history = (client, page) => (now) => SOURCES.History(client, now, page);
const browsersCopy = (now) => SOURCES['this browser’s copy'](null, now);
const lossesOf = async (client) => (await viewOf(client)).losses;

async function seen(notes = NOTES) {
  const made = withNotes(...notes);
  await look(made.me, made.mate);
  return made;
}

async function wiped() {
  const made = await seen();
  made.put('usernotes', pageOf([BOTS]), BY_BOT);
  await look(made.me, made.mate);
  return made;
}

describe('the notice of a wipe', () => {
  test('names the save that did it, not the newest, to every moderator', async () => {
    const { me, mate, put, toolbox } = await seen();
    toolbox.read().add({ user: 'Cy', text: 'before' });
    skipAhead(HOUR);
    const { time } = put('usernotes', pageOf([BOTS]), BY_BOT);
    skipAhead(HOUR);
    toolbox.read().add({ user: 'Cy', text: 'after' });
    await look(me, mate);
    const loss = { page: 'usernotes', missing: 61, by: { ...BY_BOT, time: Math.floor(time / 1000) } };
    expect([await lossesOf(me), await lossesOf(mate)]).toMatchObject([[loss], [loss]]);
  });

  test.each([
    [60, 31, 1],
    [60, 30, 0],
    [30, 20, 1],
    [30, 19, 0],
  ])('of %i notes, losing %i gives %i notices', async (had, lost, notices) => {
    const { me, put } = await seen(NOTES.slice(0, had));
    put('usernotes', pageOf(NOTES.slice(lost, had)), BY_BOT);
    await look(me);
    expect(await lossesOf(me)).toHaveLength(notices);
  });

  const most = NOTES.slice(0, 50);
  const archiveMost = ({ mate }) => act(mate, ...most.map((note) => ({ kind: 'move', note, archived: true })));
  test.each([
    ['Toolbox’s prune', ({ toolbox }) => toolbox.pruneBefore(NOTES[50].time)],
    ['a Sidenote’s deletion', ({ mate }) => act(mate, ...most.map((note) => ({ kind: 'remove', note })))],
    ['archiving, and then a bot’s note', (made) => archiveMost(made).then(() => made.bot.read().add(BOTS))],
  ])('does not follow %s', async (_, happen) => {
    const made = await seen();
    await happen(made);
    await look(made.me);
    expect(await lossesOf(made.me)).toEqual([]);
  });

  test('keeps its copy through new notes, further damage and a restart', async () => {
    const { me, put, texts } = await wiped();
    await save(me, add('since'));
    put('usernotes', 'text', BY_BOT);
    await look(me);
    me.restart();
    await restore(me, browsersCopy);
    expect(texts()).toEqual([...NOTES, BOTS, note('since')].map(({ text }) => text).sort());
    expect(await lossesOf(me)).toEqual([]);
  });

  test('ends for a teammate once the notes are back, and for me alone when I dismiss it', async () => {
    const { me, mate } = await wiped();
    await ask(me, 'dismissLosses', { pages: ['usernotes'] });
    expect([await lossesOf(me), await lossesOf(mate)]).toMatchObject([[], [{ missing: 60 }]]);
    await expect(preview(me, browsersCopy)).rejects.toThrow(/no copy.*or a backup/);
    await restore(me, history(me, 'usernotes'));
    await look(mate);
    expect(await lossesOf(mate)).toEqual([]);
  });
});

describe('a page that has ceased to exist', () => {
  test('is found out by a save, however old it was, and the note goes after the restore', async () => {
    const { world, me, notes } = await seen();
    skipAhead(30 * DAY);
    await look(me);
    world.removePage(SUBREDDIT, 'usernotes');
    await save(me, add('new'));
    expect([me.problems(), await lossesOf(me)]).toMatchObject([['damaged'], [{ wasRemoved: true }]]);
    await expect(preview(me, history(me))).rejects.toThrow(/no history. Use this browser’s copy/);
    await restore(me, browsersCopy);
    expect([notes().length, me.problems()]).toEqual([61, []]);
  });

  test('is not backed up as if it were there', async () => {
    const { world, me } = await seen();
    skipAhead(30 * DAY);
    await look(me);
    world.removePage(SUBREDDIT, 'usernotes');
    expect((await backUp(me)).incomplete).toMatch(/cannot be read/);
  });

  test('is missed although a teammate’s new Sidenote has begun it again', async () => {
    const { world, me, mate } = withNotes(...NOTES);
    await look(me);
    world.removePage(SUBREDDIT, 'usernotes');
    await save(mate, add('first'));
    await look(me);
    expect(await lossesOf(me)).toMatchObject([{ wasRemoved: true, missing: 60 }]);
  });
});

describe.each(['classic', 'mirror on'])('after my new note and edit, and a bot’s overwrite (%s)', (layout) => {
  test.each(['History', 'a backup'])('%s brings all of it back, live', async (from) => {
    const { me, put, nxg, notes } = withNotes(...NOTES, note('a'));
    if (layout === 'mirror on') nxg.migrate();
    await save(me, add('new', { time: 1_700_000_001 }), edit('a', 'edited'));
    const [before, backup] = [factsOf(notes()), await backUp(me)];
    put('usernotes', pageOf([BOTS]), BY_BOT);
    if (layout === 'mirror on') nxg.read().save();
    await look(me);
    const planned = await preview(me, from === 'History' ? history(me) : backup);
    expect([planned.onWiki, planned.returning.length, planned.writtenSince]).toEqual([1, 62, 1]);
    await confirm(me, planned);
    await look(me);
    expect(factsOf(notes().filter(({ text }) => text !== BOTS.text))).toEqual(before);
    expect([notes().length, me.problems()]).toEqual([63, []]);
  });
});

describe('History', () => {
  test('reaches the 300th revision in 15 requests, whoever saved the others', async () => {
    const { world, me, put } = withNotes(...NOTES);
    for (let n = 0; n < 299; n++) put('usernotes', `text ${n}`, { author: `bot_${n % 3}` });
    await look(me);
    const searching = world.log.filter(
      ({ path, query }) => path.endsWith('revisions/usernotes') || query.includes('v='),
    );
    expect(searching.length).toBeLessThanOrEqual(15);
    expect(await seenBy(me)).toEqual(['old']);
  });

  test('goes no further, and names the copy that can help', async () => {
    const { world, me, put, notes } = await seen();
    for (let n = 0; n < 1000; n++) put('usernotes', `text ${n}`, BY_BOT);
    world.log.length = 0;
    await look(me);
    await expect(preview(me, history(me))).rejects.toThrow(/newest 300.*this browser’s copy/);
    expect(world.log.length).toBeLessThan(30);
    await restore(me, browsersCopy);
    expect(notes()).toHaveLength(60);
  });

  test('takes the newest good revision, not the one before an earlier wipe', async () => {
    const { me, mate, put, notes } = withNotes(...NOTES);
    for (let n = 0; n < 60; n++) put('usernotes', `text ${n}`, BY_BOT);
    await restore(me, history(me));
    await save(me, add('between the two'));
    for (let n = 0; n < 9; n++) put('usernotes', `again ${n}`, { author: `bot_${n}` });
    await restore(mate, history(mate));
    expect(notes()).toHaveLength(61);
  });

  test('shows an archiving as one, on both pages', async () => {
    const { me, revisions } = withNotes(OLD, note('a'));
    await act(me, { kind: 'move', note: OLD, archived: true });
    for (const page of ['usernotes', ARCHIVE]) {
      const [revision, earlier] = revisions(page).toReversed();
      const changes = await ask(me, 'changesIn', { page, revision: revision.id, earlier: [earlier.id] });
      expect(withMoves(changes, page, revision, [])).toMatchObject([{ kind: 'move', archived: true }]);
    }
  });

  test('says that restoring the first of two edits leaves two wordings', async () => {
    const { me } = withNotes(note('third', { time: 1_700_000_001 }));
    const planned = await preview(me, { kind: 'chosen', changes: [edit('first', 'second', { time: 1_700_000_001 })] });
    expect(planned.warnings.join()).toContain('Both wordings will stay');
  });
});

describe('a restore', () => {
  test('leaves what was changed since, unless asked to put it back', async () => {
    const at = { time: 1_700_000_001 };
    const { me, onWiki } = withNotes(OLD, note('a', at));
    const backup = await backUp(me);
    await save(me, edit('a', 'edited', at), { kind: 'move', note: OLD, archived: true });
    expect(await preview(me, backup)).toMatchObject({ changes: [], changedSince: { all: 2, reworded: 1 } });
    await restore(me, backup, { ifChanged: 'revert' });
    expect(onWiki()).toEqual(['a', 'old']);
  });

  test('from an old backup says how many newer notes it lacks', async () => {
    const { me, put } = await seen();
    const backup = await backUp(me);
    await save(me, add('newer'));
    put('usernotes', pageOf([BOTS]), BY_BOT);
    expect((await preview(me, backup)).warnings.join()).toContain('lacks 1 note');
  });

  test('offers the types and rules to a team that has reset its own, and written a note since', async () => {
    const { me, mate, put } = team('classic');
    const backup = await backUp(me);
    put('toolbox', JSON.stringify({ ver: 1, usernoteColors: '', banMacros: '', modMacros: [{ text: 'kept' }] }));
    await save(mate, add('since'));
    expect((await preview(mate, backup, { takesSetup: false })).changes).toEqual([]);
    await restore(mate, backup);
    expect(await viewOf(mate)).toMatchObject({ types: backup.types, rules: backup.rules });
  });

  test('joins its notes to a page that Toolbox saved after the preview', async () => {
    const { me, put, toolbox, notes } = await seen();
    put('usernotes', 'text', BY_BOT);
    const planned = await preview(me, history(me));
    toolbox.read().add(BOTS);
    await confirm(me, planned);
    expect([notes().length, me.problems()]).toEqual([61, []]);
  });

  test('with nothing lets a team use a page that it emptied on purpose', async () => {
    const { me, mate, put, texts } = await seen();
    put('usernotes', pageOf([]));
    await outcome(mate.submit([add('waiting')]));
    await settle(mate);
    await restore(me, NOTHING);
    await pass(HOUR);
    expect([texts(), mate.problems()]).toEqual([['waiting'], []]);
  });

  test('of the notes that a save deleted works on the blank page that it left', async () => {
    const { me, put, revisions, notes } = withNotes(...NOTES);
    const { id } = put('usernotes', '', BY_BOT);
    const changes = await ask(me, 'changesIn', { page: 'usernotes', revision: id, earlier: [revisions()[0].id] });
    await restore(me, { kind: 'chosen', changes });
    expect([notes().length, me.problems()]).toEqual([60, []]);
  });

  test('of NXG’s settings is History’s to make, since a backup does not say whether the mirror is on', async () => {
    const { world, me, put } = team('mirror off');
    const [backup, text] = [await backUp(me), world.text(SUBREDDIT, 'toolbox-nxg')];
    put('toolbox-nxg', 'see the new wiki', BY_BOT);
    await expect(preview(me, backup)).rejects.toThrow(/toolbox-nxg.*Use History/);
    await restore(me, history(me));
    expect(world.text(SUBREDDIT, 'toolbox-nxg')).toBe(text);
  });

  test('does not revive, from a shard’s history, what Toolbox deleted from the mirror', async () => {
    const { me, put, nxg, toolbox } = withNotes(...NOTES);
    nxg.migrate();
    toolbox.read().remove(OLD);
    put(FIRST_SHARD, 'text', BY_BOT);
    await restore(me, history(me));
    expect(await seenBy(me)).toEqual(['old (archived)']);
  });

  test.each([
    ['usernotes', '{"ver":9}'],
    [MANIFEST, '{"format":"tbun-manifest","ver":9}'],
  ])('never replaces %s in a later format', async (page, text) => {
    const { world, me, put } = team('mirror on');
    const backup = await backUp(me);
    put(page, text);
    await expect(preview(me, backup)).rejects.toThrow(/version 9/);
    expect(world.text(SUBREDDIT, page)).toBe(text);
  });
});

describe('a backup', () => {
  test('holds no unsent note', async () => {
    const { world, me } = await seen([OLD]);
    world.isOffline = true;
    await outcome(me.submit([add('unsent')]));
    expect(await backUp(me)).toMatchObject({ notes: [{ text: 'old' }], keptAt: expect.any(Number) });
  });

  test('does not pass off the default types as those of a page that is cut short', async () => {
    const { world, me, put } = team('classic');
    put('toolbox', world.text(SUBREDDIT, 'toolbox').slice(0, -5));
    const { types, rules, incomplete, notes } = await backUp(me);
    expect([types, rules, notes.length]).toEqual([undefined, undefined, 120]);
    expect(incomplete).toContain('toolbox could not be read');
  });
});
