// A job is one thing that the moderator confirmed. The worker stores it as one or more changes.
import { ask, type Unsent } from '../../../messages';
import { problemOf } from '../../../problems';
import { plural, shorten } from '../../../ui/format';
import { batchesOf } from '../../files/slices';
import { type Plan, sizeOf } from '../plan';

interface Sent {
  subreddit: string;
  id: string;
}

export interface Job {
  /** Names its line. An Undo takes over the line of what it undoes. */
  key: string;
  title: string;
  account: string;
  /** Null where only the worker knows. */
  total: number | null;
  sent: Sent[];
  canUndo: boolean;
  /** Of an Undo: what it reverses, so that it can be asked for again after a Cancel. */
  undoes?: Pick<Job, 'title' | 'sent'>;
  /** Why not all of it was handed to the worker. */
  stopped?: string;
  isCancelled?: boolean;
  /** Set until the worker has all of it. */
  handing?: Promise<void>;
}

type Part = { subreddit: string; send(id: string): Promise<unknown> };

/** One job at a time, so that changes reach the worker in the order in which they were made. */
let lastHanding = Promise.resolve();

const askBeforeLeaving = (event: Event) => event.preventDefault();

function start(fields: Omit<Job, 'sent'>, parts: Part[]): Job {
  const numbered = parts.map((part) => ({ ...part, id: crypto.randomUUID() }));
  const job: Job = { ...fields, sent: numbered.map(({ subreddit, id }) => ({ subreddit, id })) };
  async function handOver() {
    addEventListener('beforeunload', askBeforeLeaving);
    try {
      for (const { id, send } of numbered) {
        if (!job.isCancelled) await send(id);
      }
    } catch (error) {
      job.stopped = problemOf(error).message;
    }
    removeEventListener('beforeunload', askBeforeLeaving);
    job.handing = undefined;
  }
  lastHanding = lastHanding.then(handOver);
  job.handing = lastHanding;
  return job;
}

export function startPlan(account: string, plan: Plan) {
  const { title } = plan;
  const parts = [...plan.changes].flatMap(([subreddit, all]) =>
    batchesOf(all).map((changes) => ({
      subreddit,
      send: (id: string) => ask('bulkChange', { id, account, subreddit, changes }),
    })),
  );
  // Nobody wants a page's damage back.
  const canUndo = ![...plan.changes.values()].flat().some(({ kind }) => kind === 'restore');
  return start({ key: crypto.randomUUID(), title, account, total: sizeOf(plan), canUndo }, parts);
}

/** Leaves out what was cancelled before it was saved: to the worker, undoing that means bringing it back. */
async function undoSaved(input: Sent & { account: string }, sent: Sent[]) {
  const of: string[] = [];
  for (const { id } of sent) {
    const { left, done } = await ask('progress', { ids: [id] });
    if (left || done) of.push(id);
  }
  if (of.length) await ask('undo', { ...input, of });
}

export function startUndo({ key, account, title, sent }: Job) {
  const parts = [...Map.groupBy(sent, ({ subreddit }) => subreddit)].map(([subreddit, list]) => ({
    subreddit,
    send: (id: string) => undoSaved({ id, account, subreddit }, list),
  }));
  const undoes = { title, sent };
  return start({ key, title: `Undo of “${title}”`, account, total: null, canUndo: true, undoes }, parts);
}

/** Reverses a recent change, or makes it again. */
export function startOnRecent(request: 'undo' | 'redo', account: string, title: string, { subreddit, id: of }: Sent) {
  const send = (id: string) =>
    request === 'undo'
      ? ask('undo', { id, account, subreddit, of: [of] })
      : ask('redo', { id, account, subreddit, of });
  return start({ key: of, title, account, total: null, canUndo: true }, [{ subreddit, send }]);
}

/** A line for a change that was made in another tab, or before this one was opened. */
export function jobFor(
  { id, account, left, isNative }: Unsent,
  { subreddit, lines }: NonNullable<Unsent['details']>,
): Job {
  const first = shorten(`${lines[0]?.what ?? 'Undo'} ${lines[0]?.text ?? ''}`, 60);
  const title = left > 1 ? `${first}, and ${plural(left - 1, 'more change')}` : first;
  // Only the wiki's changes can be reversed.
  return { key: id, title, account, total: null, sent: [{ subreddit, id }], canUndo: !isNative };
}

export async function cancel(job: Job) {
  job.isCancelled = true;
  await job.handing;
  // The last first, or the worker would begin each just before it is discarded.
  for (const { id } of job.sent.toReversed()) await ask('discard', { id });
}

export async function retry({ sent }: Job) {
  for (const { id } of sent) await ask('retry', { id });
}
