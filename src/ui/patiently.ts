import { type Problem, problemOf } from '../problems';

type Outcome<T> = { value?: T; problem?: Problem };

export const WAITING_FOR_REDDIT = 'Waiting for Reddit’s rate limit…';

/**
 * Repeats a request for as long as the rate limit is what stops it. The waiting is done here because
 * an idle worker is shut down. Rejects only when aborted.
 */
export async function patiently<T extends object>(
  request: () => Promise<T & { problem?: Problem }>,
  signal: AbortSignal,
  onWaiting: (isWaiting: boolean) => void,
  /** Accepts an answer from the cache even though Reddit could not be asked. */
  willDo: (value: T) => boolean = () => false,
): Promise<Outcome<T>> {
  for (;;) {
    const outcome: Outcome<T> = await request().then(
      (value) => ({ value, problem: value.problem }),
      (error) => ({ problem: problemOf(error) }),
    );
    signal.throwIfAborted();
    if (outcome.problem?.kind !== 'rate-limited' || (outcome.value && willDo(outcome.value))) return outcome;
    onWaiting(true);
    await new Promise((resume) => setTimeout(resume, Math.max(500, (outcome.problem?.retryAt ?? 0) - Date.now())));
    signal.throwIfAborted();
    onWaiting(false);
  }
}
