import { useCallback, useState } from 'preact/hooks';

const kept = new Map<string, unknown>();

/** Like useState, but the value outlives its component, so that unsaved work survives a visit to another tab. */
export function useKept<T>(key: string, initial: T) {
  const [, redraw] = useState({});
  const set = useCallback(
    (value: T) => {
      kept.set(key, value);
      redraw({});
    },
    [key],
  );
  return [kept.has(key) ? (kept.get(key) as T) : initial, set] as const;
}
