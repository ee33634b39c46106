// npm run simulate -- [--seed 1] [--seeds 1] [--changes 2000] [--layout classic] [--stories 5] [--only TEXT] [--plant NAME]
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { build } from 'vite';

const BUNDLE = new URL('../test-results/simulation/run.js', import.meta.url);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function readOptions() {
  const text = (value) => ({ type: 'string', default: value });
  const options = {
    seed: text('1'),
    seeds: text('1'),
    changes: text('2000'),
    stories: text('0'),
    layout: text(),
    only: text(''),
    plant: text(),
  };
  try {
    const { values } = parseArgs({ options });
    const [seed, seeds, changes, stories] = [values.seed, values.seeds, values.changes, values.stories].map(Number);
    if (![seed, seeds, changes, stories].every(Number.isInteger) || seeds < 1 || changes < 1 || stories < 0)
      refuse('--seed and --stories take a whole number, and --seeds and --changes one above 0.');
    return { ...values, seed, seeds, changes, stories, layout: values.layout?.replace('-', ' ') };
  } catch (error) {
    refuse(error.message);
  }
}

/** Runs the jobs on every core. */
async function runAll(jobs) {
  const queue = [...jobs];
  async function work() {
    const worker = new Worker(new URL(import.meta.url), { resourceLimits: { maxYoungGenerationSizeMb: 192 } });
    for (let job = queue.shift(); job; job = queue.shift()) {
      worker.postMessage(job);
      Object.assign(job, (await once(worker, 'message'))[0]);
    }
    await worker.terminate();
  }
  await Promise.all(Array.from({ length: Math.min(jobs.length, availableParallelism()) }, work));
}

function print(jobs, verdicts, { stories, only }) {
  const findings = jobs.flatMap(({ findings, seed, layout }) => findings.map((each) => ({ ...each, seed, layout })));
  const kinds = new Map();
  for (const finding of findings) {
    const kind = `${finding.count}: ${finding.why}`;
    kinds.set(kind, [...(kinds.get(kind) ?? []), finding]);
  }
  for (const [kind, all] of kinds) {
    const shortest = kind.includes(only) ? all.toSorted((a, b) => a.story.length - b.story.length) : [];
    for (const { seed, layout, story } of shortest.slice(0, stories))
      console.log(`${kind} (seed ${seed}, ${layout})\n${story}\n`);
  }
  const table = {};
  for (const { layout, counts } of jobs) {
    for (const [name, count] of Object.entries(counts))
      table[name] = { ...table[name], [layout]: (table[name]?.[layout] ?? 0) + count };
  }
  const isVerdict = (name) => verdicts.includes(name);
  const rows = [
    ...verdicts,
    ...Object.keys(table)
      .filter((name) => !isVerdict(name))
      .sort(),
  ];
  console.table(Object.fromEntries(rows.map((name) => [name, table[name]])));
  for (const kind of [...kinds.keys()].sort()) console.log(`${String(kinds.get(kind).length).padStart(5)} ${kind}`);
  if (kinds.size && !stories)
    console.log('Add --stories 3 for the three shortest stories of each kind, and --only TEXT to choose kinds.');
}

if (isMainThread) {
  const { seed, seeds, changes, layout, plant, ...shown } = readOptions();
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    build: { ssr: 'e2e/team/simulation/run.js', outDir: 'test-results/simulation' },
  });
  const { COUNTS, LAYOUTS, PLANTS } = await import(BUNDLE);
  if (layout && !LAYOUTS.includes(layout)) refuse('--layout takes classic, mirror-on or mirror-off.');
  if (plant && !Object.hasOwn(PLANTS, plant)) refuse(`--plant takes one of: ${Object.keys(PLANTS).join('; ')}.`);
  const jobs = (layout ? [layout] : LAYOUTS).flatMap((each) =>
    Array.from({ length: seeds }, (_, i) => ({ seed: seed + i, changes, layout: each, plant })),
  );
  await runAll(jobs);
  print(jobs, COUNTS, shown);
  if (jobs.some(({ counts }) => COUNTS.some((name) => counts[name]))) process.exitCode = 1;
} else {
  const { simulate } = await import(BUNDLE);
  parentPort.on('message', async (job) => parentPort.postMessage(await simulate(job)));
}
