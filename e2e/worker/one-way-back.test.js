// Whatever happened to whichever page, each source brings back all that it had, or names one that can.
import { describe, expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST, notesInShard, shardOf } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, ask, HOUR, look, viewOf } from './moderator.js';
import { useScenes } from './scene.js';
import { skipAhead } from './time.js';
import { backUp, confirm, factsOf, preview, SOURCES, team } from './way-back.js';

useScenes();

const PAGES = {
  classic: ['usernotes', ARCHIVE, 'toolbox'],
  'mirror on': ['usernotes', ARCHIVE, FIRST_SHARD, MANIFEST, 'toolbox'],
  'mirror off': [ARCHIVE, FIRST_SHARD, MANIFEST, 'toolbox'],
};

const holding = (page, notes) => (page === FIRST_SHARD ? shardOf(notes) : pageOf(notes));

/** The text that the `n`th bad save leaves. */
const TEXTS = {
  blanked: (_, n) => ' '.repeat(n % 2),
  emptied: (page) => ([MANIFEST, 'toolbox'].includes(page) ? '{}' : holding(page, [])),
  removed: (_, n) => `about to go ${n}`,
  'overwritten with text': (_, n) => `see the new wiki ${n}`,
  'overwritten with one note': (page, n) => holding(page, [{ user: 'Bot_Target', text: 'by the bot', time: 1e9 + n }]),
};

const CASES = Object.entries(PAGES).flatMap(([layout, pages]) =>
  pages.flatMap((page) => Object.keys(TEXTS).flatMap((what) => [1, 130].map((times) => [layout, page, what, times]))),
);

describe.each(CASES)('%s: %s %s, %i times', (layout, page, what, times) => {
  /** `me` has seen the wiki whole, and `mate` has just installed Sidenote. */
  async function afterTheLoss() {
    const made = team(layout);
    const { world, me, put, notes } = made;
    const backup = await backUp(me);
    const [before, text] = [factsOf(notes()), world.text(SUBREDDIT, page)];
    const isRemoved = what === 'removed';
    skipAhead(HOUR);
    for (let n = isRemoved ? 1 : 0; n < times; n++) put(page, TEXTS[what](page, n), { author: 'notes_bot' });
    if (isRemoved) world.removePage(SUBREDDIT, page);

    async function expectRestored(client, source) {
      await confirm(client, await preview(client, source));
      expect(client.problems()).toEqual([]);
      expect(factsOf(notes().filter(({ text }) => text !== 'by the bot'))).toEqual(before);
      expect((await preview(client, source)).changes).toEqual([]);
      const view = await viewOf(client);
      expect([view.problem, view.losses]).toEqual([undefined, []]);
      expect(view.types).toEqual(expect.arrayContaining(backup.types));
      expect(view.rules).toEqual(backup.rules);
      // Beside a whole mirror, the team would see its notes even if the shard stayed empty.
      if (page === FIRST_SHARD) {
        const inShard = factsOf(notesInShard(world.text(SUBREDDIT, page)));
        expect(inShard).toEqual(expect.arrayContaining(factsOf(notesInShard(text))));
      }
      if (page === 'usernotes') expect(world.text(SUBREDDIT, page)).toContain('"blob"');
    }
    return { ...made, backup, expectRestored };
  }

  test('History, in a browser that never saw the page', async () => {
    const { world, mate, expectRestored } = await afterTheLoss();
    const found = SOURCES.History(mate, await ask(mate, 'wikiNow'), page);
    if (what === 'removed') return expect(found).rejects.toThrow(/has no history. Use a backup/);
    const source = await found;
    const searching = world.log.filter(({ path, query }) => path.endsWith(`revisions/${page}`) || query.includes('v='));
    expect(searching.length).toBeLessThanOrEqual(15);
    await expectRestored(mate, source);
  });

  test('a backup', async () => {
    const { me, mate, backup, expectRestored } = await afterTheLoss();
    // Once in the browser that made it, and once in a new one.
    await expectRestored(times === 1 ? me : mate, backup);
  });

  test('this browser’s copy, after its notice', async () => {
    const { me, expectRestored } = await afterTheLoss();
    await look(me);
    const { losses } = await viewOf(me);
    expect(losses).toMatchObject([
      what === 'removed' ? { page, wasRemoved: true } : { page, by: { author: 'notes_bot' } },
    ]);
    await expectRestored(me, SOURCES['this browser’s copy'](me, await ask(me, 'wikiNow')));
  });
});
