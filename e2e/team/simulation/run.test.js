import { expect, test } from 'vitest';
import { PLANTS } from './plants.js';
import { COUNTS, LAYOUTS, simulate } from './run.js';

test.each(LAYOUTS)('beside other tools, faults and kills, every change is shown or listed: %s', async (layout) => {
  const { counts, findings } = await simulate({ layout, changes: 300 });
  const broken = findings.filter(({ count }) => COUNTS.includes(count));
  expect(broken.map(({ why, story }) => `${why}\n${story}`)).toEqual([]);
  expect(counts.changes).toBe(300);
  for (const hardship of ['faults', 'kills', 'storage failures', 'clock jumps', 'stale saves', 'put back'])
    expect(counts[hardship], hardship).toBeGreaterThan(0);
});

let unplanted;

test.each(Object.keys(PLANTS))('the judge notices if %s', async (plant) => {
  unplanted ??= await simulate({ changes: 100 });
  const { raises } = PLANTS[plant];
  expect([unplanted.counts[raises], (await simulate({ changes: 100, plant })).counts[raises] > 0]).toEqual([0, true]);
});

test('every count has a planted fault', () => {
  expect(new Set(Object.values(PLANTS).map(({ raises }) => raises))).toEqual(new Set(COUNTS));
});

test('a seed gives the same run every time', async () => {
  const options = { seed: 2, changes: 100, layout: 'mirror on' };
  expect((await simulate(options)).counts).toEqual((await simulate(options)).counts);
});
