import { expect, test } from 'vitest';
import { mayHaveToWait } from '../../src/options/manager/budget';
import { ask, MINUTE, viewOf, withNotes } from './moderator.js';
import { note, useScenes } from './scene.js';
import { outcome, until } from './time.js';

useScenes();

const NOTES = Array.from({ length: 27 }, (_, i) => note(`note ${i}`, { user: `user${i}` }));

test.each([
  ['deleting', (each) => ({ kind: 'remove', note: each })],
  ['archiving', (each) => ({ kind: 'move', note: each, archived: true })],
])('%s 27 notes goes at once after look-ups have spent their share, as its preview implies', async (_, change) => {
  const { me, notes } = withNotes(...NOTES);
  await viewOf(me);
  async function lookUpAll() {
    for (let i = 0; i < 100; i++) await ask(me, 'checkUser', { user: `user${i}`, withActivity: false });
  }
  await expect(lookUpAll()).rejects.toMatchObject({ problem: { kind: 'rate-limited' } });
  expect(mayHaveToWait(NOTES.length, await ask(me, 'requestsLeft'))).toBe(false);
  const start = Date.now();
  await outcome(me.submit(NOTES.map(change)));
  await until(() => !notes().some(({ page }) => page === 'usernotes'));
  expect(Date.now() - start).toBeLessThan(MINUTE);
});
