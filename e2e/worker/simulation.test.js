import { expect, test } from 'vitest';
import { simulate } from './simulation.js';

const SHORT = { seed: 1, changes: 320 };

test.each([false, true])('a team under faults and kills loses nothing (shards: %s)', async (isSharded) => {
  const result = await simulate({ ...SHORT, isSharded });
  expect(result).toMatchObject({ changes: 320, lost: 0, doubled: 0, wrong: 0, undone: 0, leaked: 0 });
  expect(result.kills).toBeGreaterThan(10);
  expect(result.faults / result.requests).toBeCloseTo(0.2, 1);
});

test('the same judge finds the losses of last-write-wins', async () => {
  expect((await simulate({ ...SHORT, isBlind: true })).lost).toBeGreaterThan(0);
});
