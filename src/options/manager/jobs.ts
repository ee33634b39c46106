// Hands confirmed changes to the worker, and remembers the last lot so that it can be undone as a whole.
import { ask } from '../../messages';
import { problemOf } from '../../problems';
import { batchesOf } from '../files/slices';
import { type Plan, sizeOf } from './plan';

export interface Job {
  title: string;
  account: string;
  /** Null for an undo, whose size only the worker knows. */
  total: number | null;
  sent: { subreddit: string; id: string }[];
  canUndo: boolean;
  /** Why not all of it was handed over. */
  stopped?: string;
  isCancelled?: boolean;
  /** Set until the worker has all of it. */
  handing?: Promise<void>;
}

const jobs = new Map<string, Job>();
/** One at a time, so that changes reach the worker in the order in which they were made. */
let last = Promise.resolve();

const keyOf = (account: string, place: string) => `job/${account}/${place}`.toLowerCase();
const keep = (key: string, { handing, ...job }: Job) =>
  sessionStorage.setItem(
    key,
    JSON.stringify({ version: 1, ...job, ...(handing && { stopped: 'The page was closed.' }) }),
  );
const warn = (event: Event) => event.preventDefault();

/** The last job of this tab in one place, also from before a reload. */
export function lastJob(account: string, place: string): Job | undefined {
  const key = keyOf(account, place);
  return jobs.get(key) ?? JSON.parse(sessionStorage.getItem(key) ?? 'null') ?? undefined;
}

export function forgetJob(account: string, place: string) {
  jobs.delete(keyOf(account, place));
  sessionStorage.removeItem(keyOf(account, place));
}

function start(place: string, job: Job, parts: { subreddit: string; send(id: string): Promise<unknown> }[]) {
  const key = keyOf(job.account, place);
  const remember = () => jobs.get(key) === job && keep(key, job);
  async function handOver() {
    addEventListener('beforeunload', warn);
    try {
      for (const { subreddit, send } of parts) {
        if (job.isCancelled) break;
        const id = crypto.randomUUID();
        job.sent.push({ subreddit, id });
        remember();
        await send(id);
      }
    } catch (error) {
      job.stopped = problemOf(error).message;
    }
    removeEventListener('beforeunload', warn);
    job.handing = undefined;
    remember();
  }
  jobs.set(key, job);
  last = last.then(handOver);
  job.handing = last;
  return job;
}

export function startPlan(account: string, place: string, plan: Plan) {
  const parts = [...plan.changes].flatMap(([subreddit, all]) =>
    batchesOf(all).map((changes) => ({
      subreddit,
      send: (id: string) => ask('bulkChange', { id, account, subreddit, changes, isRestore: plan.isRestore }),
    })),
  );
  const canUndo = [...plan.changes.values()][0]?.[0]?.kind !== 'restore';
  return start(place, { title: plan.title, account, total: sizeOf(plan), sent: [], canUndo }, parts);
}

export function startUndo(place: string, { title, account, sent }: Job) {
  const parts = [...Map.groupBy(sent, ({ subreddit }) => subreddit)].map(([subreddit, list]) => ({
    subreddit,
    send: (id: string) => ask('undo', { id, account, subreddit, of: list.map((part) => part.id) }),
  }));
  return start(place, { title: `Undo of “${title}”`, account, total: null, sent: [], canUndo: true }, parts);
}

export async function cancel(place: string, job: Job) {
  job.isCancelled = true;
  await job.handing;
  keep(keyOf(job.account, place), job);
  // The last first, or the worker would begin each just before it is discarded.
  for (const { id } of job.sent.toReversed()) await ask('discard', { id });
}
