import { notesIn, pageOf } from '../e2e/reddit/notes.js';
import { createWorld } from '../e2e/reddit/seed.js';
import { notes } from './data.js';
import { median, ratio, repeat, row } from './measure.js';
import { addSubreddit, withWorker } from './worker.js';

const LIMIT = 15;
const USER = 'somebody';
const onOneUser = notes.slice(0, 5000).map((note) => ({ ...note, user: USER }));

/** Each is set against a tenth of itself. */
const CASES = { '27,000 notes against 2,700': notes, '5,000 notes on one user against 500': onOneUser };

async function measure(world, subreddit, { timeChanges, timeSave, timeLoad, stopWorker }) {
  await timeLoad(subreddit, USER);
  const save = median(await repeat(3, () => timeSave(subreddit, USER)));
  const load = median(await repeat(3, () => stopWorker().then(() => timeLoad(subreddit, USER))));
  const deletions = notesIn(world.text(subreddit)).map((note) => ({ kind: 'remove', note }));
  const deleteAll = await timeChanges(subreddit, deletions);
  if (notesIn(world.text(subreddit)).length) throw new Error(`Notes are left in r/${subreddit}.`);
  return { load, save, 'delete them all': deleteAll };
}

export function growth() {
  const world = createWorld();
  for (const [i, all] of Object.values(CASES).entries()) {
    addSubreddit(world, `large${i}`, pageOf(all));
    addSubreddit(world, `small${i}`, pageOf(all.slice(0, all.length / 10)));
  }
  const titles = Object.keys(CASES);
  return withWorker(world, (worker) =>
    repeat(titles.length, async (i) => {
      const small = await measure(world, `small${i}`, worker);
      const large = await measure(world, `large${i}`, worker);
      const steps = Object.keys(small);
      const measured = steps.map((step) => `${step} ${ratio(large[step], small[step])}`).join('; ');
      return row(
        titles[i],
        measured,
        `${LIMIT}×`,
        steps.every((step) => large[step] <= LIMIT * small[step]),
      );
    }),
  );
}
