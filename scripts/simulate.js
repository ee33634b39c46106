import { parseArgs } from 'node:util';
import { runnerImport } from 'vite';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, changes: { type: 'string', default: '2000' } },
});
const [seed, changes] = [Number(values.seed), Number(values.changes)];
if (!Number.isInteger(seed) || !(changes > 0)) {
  console.error('--seed takes a whole number, and --changes a number above 0.');
  process.exit(2);
}

const { simulate } = (await runnerImport('./e2e/worker/simulation.js')).module;
const ours = {
  'Sidenote, classic page': await simulate({ seed, changes }),
  'Sidenote, NXG shards': await simulate({ seed, changes, isSharded: true }),
};
console.table({ ...ours, 'Last write wins': await simulate({ seed, changes, isBlind: true }) });
if (Object.values(ours).some(({ lost, doubled, wrong, undone, leaked }) => lost + doubled + wrong + undone + leaked)) {
  process.exitCode = 1;
}
