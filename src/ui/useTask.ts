import { useEffect, useRef } from 'preact/hooks';

type Task = (signal: AbortSignal) => Promise<unknown> | undefined;

/** What `create` returned, until one of the keys changes. */
export function useKeyed<T>(create: () => T, keys: unknown[]): T {
  const kept = useRef<{ value: T; keys: unknown[] }>(undefined);
  if (!kept.current || kept.current.keys.some((key, i) => !Object.is(key, keys[i]))) {
    kept.current = { value: create(), keys };
  }
  return kept.current.value;
}

/** Runs `task` while the component is mounted with these keys. */
export function useTask(task: Task, keys: unknown[]) {
  const { run } = useKeyed(() => ({ run: (signal: AbortSignal) => task(signal) }), keys);
  useEffect(() => {
    const controller = new AbortController();
    run(controller.signal)?.catch((error) => {
      if (!controller.signal.aborted) throw error;
    });
    return () => controller.abort();
  }, [run]);
}
