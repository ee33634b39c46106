import { useState } from 'preact/hooks';
import { useTask } from '../../ui/useTask';

/** Like useMemo, for work that is done in slices. The last result stays until the next is ready. */
export function useComputed<T>(compute: () => Promise<T>, keys: unknown[]) {
  const [state, setState] = useState<{ value: T }>();
  useTask((signal) => compute().then((value) => signal.aborted || setState({ value })), keys);
  return state?.value;
}
