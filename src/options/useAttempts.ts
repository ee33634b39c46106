import { useState } from 'preact/hooks';
import { type Problem, problemOf } from '../problems';

/** `attempt` runs what a button does. `failure` is why the last attempt failed, if it did. */
export function useAttempts() {
  const [failure, setFailure] = useState<Problem>();
  async function attempt(action: () => unknown) {
    try {
      await action();
      setFailure(undefined);
    } catch (error) {
      setFailure(problemOf(error));
    }
  }
  return { attempt, failure };
}
