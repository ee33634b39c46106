// Keeps answers from the worker current, for the panel and for our own pages.
import { type Event, isOrphaned, onEvent } from '../messages';
import { isPassing, type Problem, problemOf } from '../problems';
import { whenShown } from './shown';

export interface Answer<T> {
  value?: T;
  /** Why the last load failed. A value that arrived with a `problem` of its own does not set this. */
  problem?: Problem;
}

export interface Loading<T> {
  /** Picks the events after which an answer is loaded again. */
  staleOn?(event: Event, name: string): boolean;
  /** Accepts a value as it is, though its own `problem` says that Reddit could not be asked. */
  willDo?(value: T): boolean;
}

const LEAST_WAIT_MS = 1000;
const OUTAGE_WAIT_MS = 30_000;
/** In a row, for one name. An event or `reload` still loads it after that. */
const MAX_RETRIES = 20;

/**
 * Loads one answer for each name, one at a time. An answer that met the rate limit or an outage is loaded again when
 * that should have passed, and holds up no other. The waiting is done here because an idle worker is shut down.
 */
export class Loader<T> {
  answers = new Map<string, Answer<T>>();
  private stale: Set<string>;
  private retries = new Map<string, { count: number; timer: number }>();
  /** The name being loaded. It is cleared when what arrives would be out of date. */
  private awaited?: string;
  private isRunning = false;
  private onChange?: () => void;

  constructor(
    private names: string[],
    private load: (name: string) => Promise<T>,
    private options: Loading<T>,
  ) {
    this.stale = new Set(names);
  }

  /** Returns what stops it. */
  start(onChange: () => void) {
    this.onChange = onChange;
    this.run();
    const stopListening = isOrphaned() ? undefined : onEvent((event) => this.hear(event));
    return () => {
      this.onChange = undefined;
      for (const { timer } of this.retries.values()) clearTimeout(timer);
      stopListening?.();
    };
  }

  /** Loads it again, and ignores a load that began earlier. `value` is shown meanwhile. */
  reload(name: string, value?: T) {
    if (this.awaited === name) this.awaited = undefined;
    if (value !== undefined) this.show(name, { value });
    this.outdate(name);
  }

  private hear(event: Event) {
    if (event.event === 'account') {
      // Nothing of the old account may stay in sight.
      this.answers = new Map();
      this.onChange?.();
      for (const name of this.names) this.reload(name);
    }
    for (const name of this.names) if (this.options.staleOn?.(event, name)) this.outdate(name);
  }

  private outdate(name: string) {
    this.stale.add(name);
    this.run();
  }

  private async run() {
    if (this.isRunning) return;
    this.isRunning = true;
    for (const name of this.stale) {
      if (document.hidden) await whenShown();
      if (!this.onChange) break;
      this.stale.delete(name);
      this.awaited = name;
      const answer = await this.answerFor(name);
      if (!this.onChange || this.awaited !== name) continue;
      this.show(name, answer);
      this.retryIfPassing(name, answer);
    }
    this.isRunning = false;
  }

  private async answerFor(name: string): Promise<Answer<T>> {
    try {
      return { value: await this.load(name) };
    } catch (error) {
      const problem = problemOf(error);
      const mayStay = isPassing(problem) || isOrphaned();
      return { problem, value: mayStay ? this.answers.get(name)?.value : undefined };
    }
  }

  private show(name: string, answer: Answer<T>) {
    this.answers = new Map(this.answers).set(name, answer);
    this.onChange?.();
  }

  private retryIfPassing(name: string, { value, problem: failure }: Answer<T>) {
    const { count = 0, timer } = this.retries.get(name) ?? {};
    clearTimeout(timer);
    const problem = failure ?? (value as Answer<T> | undefined)?.problem;
    if (!problem || !isPassing(problem) || (value && this.options.willDo?.(value))) {
      this.retries.delete(name);
      return;
    }
    if (count >= MAX_RETRIES) return;
    const wait = problem.retryAt ? problem.retryAt - Date.now() : OUTAGE_WAIT_MS * this.names.length;
    const retry = () => {
      this.retries.set(name, { count: count + 1, timer: 0 });
      this.outdate(name);
    };
    this.retries.set(name, { count, timer: window.setTimeout(retry, Math.max(LEAST_WAIT_MS, wait)) });
  }
}
