import { notesIn, pageOf } from '../e2e/reddit/notes.js';
import { createWorld } from '../e2e/reddit/seed.js';
import { notes } from './data.js';
import { medians, ratioRow, repeat } from './measure.js';
import { addSubreddit, withWorker } from './worker.js';

const SAVES = 7;
const imported = notes.slice(0, 25_000);

export async function importing() {
  const world = createWorld();
  addSubreddit(world, 'imported', pageOf([]));
  addSubreddit(world, 'equal', pageOf(imported));
  const samples = await withWorker(world, async ({ timeChanges, timeSave, timeLoad }) => {
    await timeLoad('equal', 'somebody');
    await timeChanges(
      'imported',
      imported.map((note) => ({ kind: 'add', note })),
    );
    return repeat(SAVES, async () => ({
      after: await timeSave('imported', 'somebody'),
      equal: await timeSave('equal', 'somebody'),
    }));
  });
  const landed = notesIn(world.text('imported')).length;
  if (landed !== imported.length + SAVES) throw new Error(`The page has ${landed} notes after the import.`);
  const { after, equal } = medians(samples);
  return [ratioRow('A save after importing 25,000 notes, against one on an equal page', after, equal, 1.2)];
}
