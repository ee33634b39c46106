// The page's side of the thread that reads a file.
import type { WikiChange } from '../../messages';
import { type Choices, ImportError, type Source } from './imported';
import type { Options, Target } from './merge';
import { batchesOf } from './slices';
import type { Tasks } from './worker';

type Result<Task extends keyof Tasks> = Awaited<ReturnType<Tasks[Task]>>;

/** Reads `file`, and holds its notes until `signal` is aborted. */
export async function openFile(file: Blob, choices: Choices, signal: AbortSignal) {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  signal.addEventListener('abort', () => worker.terminate());
  const run = <Task extends keyof Tasks>(task: Task, input: Parameters<Tasks[Task]>[0]) =>
    new Promise<Result<Task>>((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (data.failure ? reject(new ImportError(data.failure)) : resolve(data.value));
      worker.onerror = () => reject(new ImportError('The file could not be read. Reload this page and try again.'));
      worker.postMessage({ task, input }, [port2]);
    });

  /** The changes weigh on the page's memory, so they come only when wanted. */
  async function mergeNow(
    source: number,
    { subreddit, notes, types, rules, fullness }: Target,
    options: Options,
    withChanges = true,
  ) {
    for (const batch of batchesOf(notes)) await run('remember', batch);
    const summary = await run('merge', { source, target: { subreddit, types, rules, fullness }, options });
    const changes: WikiChange[] = [];
    while (withChanges && changes.length < summary.total) changes.push(...(await run('changes', changes.length)));
    return { ...summary, changes };
  }

  const read = await run('read', { file, choices });
  let last: Promise<unknown> = Promise.resolve();
  return {
    ...read,
    /** One subreddit's notes, types and rules, as the file has them. */
    async source(index: number): Promise<Source> {
      const source = await run('source', { index, start: 0 });
      while (source.notes.length < (read.sources[index]?.count ?? 0)) {
        const { notes } = await run('source', { index, start: source.notes.length });
        source.notes.push(...notes);
      }
      return source;
    },
    refusedFile: () => run('refusedFile', null),
    /** One at a time, since the thread holds one subreddit's notes. */
    merge(...input: Parameters<typeof mergeNow>) {
      const merged = last.then(() => mergeNow(...input));
      last = merged.catch(() => {});
      return merged;
    },
  };
}

export type OpenFile = Awaited<ReturnType<typeof openFile>>;
export type Merged = Awaited<ReturnType<OpenFile['merge']>>;
