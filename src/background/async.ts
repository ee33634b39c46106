export const sleep = (ms: number) => new Promise((resume) => setTimeout(resume, ms));

/** Returns a function that runs the tasks of each key one after another. */
export function createQueue() {
  const tails = new Map<string, Promise<unknown>>();
  return <T>(key: string, task: () => Promise<T>): Promise<T> => {
    const result = (tails.get(key) ?? Promise.resolve()).then(task);
    const tail = result.catch(() => {}).finally(() => tails.get(key) === tail && tails.delete(key));
    tails.set(key, tail);
    return result;
  };
}

/** Returns a function that lets callers with the same key share the task under way. */
export function createSharing<T>() {
  const running = new Map<string, Promise<T>>();
  return (key: string, task: () => Promise<T>): Promise<T> => {
    const result = running.get(key) ?? task().finally(() => running.delete(key));
    running.set(key, result);
    return result;
  };
}

/** Returns a function that runs each key's task once, and keeps its result. */
export function createMemo<T>() {
  const results = new Map<string, Promise<T>>();
  return (key: string, task: () => Promise<T>): Promise<T> => {
    const result = results.get(key) ?? task();
    results.set(key, result);
    return result;
  };
}
