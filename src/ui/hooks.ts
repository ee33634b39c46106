import { useEffect, useRef, useState } from 'preact/hooks';
import { type Event, isOrphaned, onEvent } from '../messages';
import { type Problem, problemOf } from '../problems';
import { whenShown } from './shown';

export interface Loaded<T> {
  value?: T;
  problem?: Problem;
  set(value: T): void;
  reload(): void;
}

/**
 * Loads now, and again at each event that `isStale` picks; one load runs at a time.
 * An account change drops the value at once, so that nothing of the old account stays in sight.
 */
export function useLoaded<T>(
  load: () => Promise<T>,
  keys: unknown[],
  isStale?: (event: Event) => boolean,
  initial?: T,
): Loaded<T> {
  const [state, setState] = useState<Pick<Loaded<T>, 'value' | 'problem'>>({ value: initial });
  const outdate = useRef(() => {});
  useEffect(() => {
    let wanted = 0;
    let voidUpTo = 0;
    let isLoading = false;
    async function reload() {
      wanted++;
      if (isLoading) return;
      isLoading = true;
      for (let started = 0; started < wanted && voidUpTo < Number.POSITIVE_INFINITY; ) {
        if (document.hidden) await whenShown();
        started = wanted;
        const result = await load().then(
          (value) => ({ value }),
          (error) => ({ problem: problemOf(error) }),
        );
        // After an update nothing can be loaded again, so what is on screen stays.
        if (started > voidUpTo) setState((shown) => (isOrphaned() ? { ...shown, ...result } : result));
      }
      isLoading = false;
    }
    outdate.current = () => {
      voidUpTo = Math.max(voidUpTo, wanted);
      reload();
    };
    reload();
    if (isOrphaned()) return;
    const stop = onEvent((event) => {
      if (event.event === 'account') {
        setState({});
        outdate.current();
      } else if (isStale?.(event)) reload();
    });
    return () => {
      voidUpTo = Number.POSITIVE_INFINITY;
      stop();
    };
  }, keys);
  return {
    ...state,
    set(value) {
      setState({ value });
      outdate.current();
    },
    reload: () => outdate.current(),
  };
}

/** State that is changed in parts. The last of the three has each change at once, before it is drawn. */
export function useFields<T>(initial: T) {
  const [fields, setFields] = useState(initial);
  const latest = useRef(fields);
  function update(change: Partial<T>) {
    latest.current = { ...latest.current, ...change };
    setFields(latest.current);
  }
  return [fields, update, latest] as const;
}

export const concerns = (subreddit: string) => (event: Event) =>
  event.event === 'changed' && event.subreddit.toLowerCase() === subreddit.toLowerCase();

export { useTask } from './useTask';
