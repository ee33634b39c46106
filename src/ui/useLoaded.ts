import { useEffect, useState } from 'preact/hooks';
import type { Event } from '../messages';
import { type Answer, Loader, type Loading } from './loader';
import { useKeyed } from './useTask';

export interface Loaded<T> extends Answer<T> {
  /** Loads again. A newer `value` that came another way is shown meanwhile. */
  reload(value?: T): void;
}

const ONLY = [''];

/** An answer for each name, in `answers` once it has come. Other names or keys start afresh, with no answers. */
export function useEachLoaded<T>(
  names: string[],
  load: (name: string) => Promise<T>,
  keys: unknown[],
  options: Loading<T> = {},
): Pick<Loader<T>, 'answers' | 'reload'> {
  const loader = useKeyed(() => new Loader(names, load, options), [names.join(), ...keys]);
  const [, redraw] = useState({});
  useEffect(() => loader.start(() => redraw({})), [loader]);
  return loader;
}

/** One answer, which always belongs to these keys. `initial` is shown until the first has come. */
export function useLoaded<T>(
  load: () => Promise<T>,
  keys: unknown[],
  options: Loading<T> & { initial?: T } = {},
): Loaded<T> {
  const loader = useEachLoaded(ONLY, load, keys, options);
  useKeyed(() => loader.answers.set('', { value: options.initial }), [loader]);
  return { ...loader.answers.get(''), reload: (value) => loader.reload('', value) };
}

/** For `staleOn`: the subreddit's notes, settings or waiting changes are no longer what they were. */
export const changeIn = (subreddit: string) => (event: Event) =>
  event.event === 'changed' && event.subreddit.toLowerCase() === subreddit.toLowerCase();
