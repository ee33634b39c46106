// Sends the outbox to Reddit, and comes back to whatever had to wait.
import { isPassing, type Problem } from '../../problems';
import { isRedditError, RedditError } from '../../reddit/errors';
import { explain } from '../failure';
import { sendModNote } from '../panel/mod-notes';
import type { Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { fillInUndos } from './answers';
import { type Entry, isBlocked, isNative, isUnderWay, scopeOf } from './entry';
import { mostUrgent, turnsIn, waitOf } from './order';
import type { Outbox } from './outbox';
import { type Run, saveRound } from './save';

const CONFLICTS_BEFORE_PAUSE = 8;
const CONFLICT_PAUSE_MS = 45_000;
const FIRST_CONFLICT_WAIT_MS = 500;
const LONGEST_CONFLICT_WAIT_MS = 8000;
const ROUNDS_WITHOUT_PROGRESS = 12;
/** While notes gather for a shared write, the queue is looked at this often for something that need not wait. */
const GATHERING_STEP_MS = 1000;
const DISK_RETRY_MS = 2000;

/** Reddit's own notes have a queue to themselves, so that their failure never holds up the wiki. */
const queueOf = (entry: Entry) => `${scopeOf(entry)}/${isNative(entry)}`;

const isTyped = ({ spelling, isCancelled }: Entry) => spelling !== undefined && !isCancelled;

/** Nothing that was discarded is worth trying again once Reddit has said no. */
const isHopeless = (problem: Problem) =>
  isBlocked(problem) || problem.kind === 'refused' || problem.kind === 'not-moderator';

export class Saver {
  private readonly running = new Map<string, Promise<void>>();
  /** By subreddit, when typed notes were last written. An import's writes do not make the next one wait. */
  private readonly typedWrittenAt = new Map<string, number>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly outbox: Outbox,
    /** Rejects unless the entry's own account is signed in. */
    private readonly open: (entry: Entry) => Promise<Subreddit>,
    private readonly onSaved: (subreddit: Subreddit) => void,
  ) {}

  /** Starts each queue that has something due. Resolves once they have all stopped. */
  async wake() {
    for (const queue of new Set(this.outbox.entries.map(queueOf))) {
      if (this.running.has(queue)) continue;
      this.retryThoseAhead(queue);
      if (this.ready(queue).length) this.running.set(queue, this.run(queue));
    }
    clearTimeout(this.timer);
    const waits = this.outbox.entries.map(waitOf).filter((wait) => wait > 0);
    if (waits.length) this.timer = setTimeout(() => this.wake(), Math.min(...waits) + 1);
    await Promise.all(this.running.values());
  }

  private turns(queue: string) {
    return turnsIn(this.outbox.entries.filter((entry) => queueOf(entry) === queue));
  }

  private ready(queue: string) {
    return this.turns(queue).flatMap(({ entry, behind }) => (behind ? [] : entry));
  }

  /** What is new, or retried, gives the entry ahead of it another try, and shows its problem until that has landed. */
  private retryThoseAhead(queue: string) {
    for (const { entry, behind } of this.turns(queue)) {
      if (!behind?.problem || entry.problem) continue;
      behind.dueAt = 0;
      this.outbox.save(entry, { problem: behind.problem }).catch(explain);
    }
  }

  private async run(queue: string) {
    try {
      await this.drain(queue);
    } catch (error) {
      // The disk has failed, but the entries are still in hand.
      explain(error);
      await sleep(DISK_RETRY_MS);
    }
    this.running.delete(queue);
    this.wake();
  }

  private async drain(queue: string) {
    // Those that are only backing off go along in the same write.
    this.outbox.hurry((problem, entry) => isPassing(problem) && queueOf(entry) === queue);
    const run: Run = { mustList: false, listings: new Map(), conflicts: 0, idleRounds: 0 };
    let subreddit: Subreddit | undefined;
    for (let due = await this.due(queue); due[0]; due = await this.due(queue)) {
      try {
        subreddit = await this.open(due[0]);
        await this.round(subreddit, due, run);
      } catch (error) {
        await this.recover(error, due, run);
      }
    }
    if (subreddit) this.onSaved(subreddit);
  }

  private async due(queue: string) {
    await fillInUndos(this.outbox);
    return mostUrgent(this.ready(queue).filter(({ undoes }) => !undoes));
  }

  private async round(subreddit: Subreddit, due: Entry[], run: Run) {
    const { outbox } = this;
    const first = due[0] as Entry;
    if (isNative(first)) return sendModNote(subreddit, outbox, first);
    // As the budget runs low, typed notes gather so that they can share a write.
    const { scope, pages } = subreddit;
    const pause = due.every(isTyped) ? subreddit.budget().pauseBeforeSave(this.typedWrittenAt.get(scope) ?? 0) : 0;
    const entries = pause > 0 ? due.filter(isUnderWay) : due;
    if (!entries.length) return void (await sleep(Math.min(pause, GATHERING_STEP_MS)));

    const headway = () => entries.map((entry) => outbox.entries.includes(entry) && entry.trail.tokens.length).join();
    const before = headway();
    const { lastWriteAt } = pages;
    try {
      await saveRound(subreddit, outbox, entries, run);
    } finally {
      if (pages.lastWriteAt !== lastWriteAt && entries.some(isTyped)) this.typedWrittenAt.set(scope, pages.lastWriteAt);
    }
    if (headway() !== before) Object.assign(run, { idleRounds: 0, conflicts: 0 });
    else if (++run.idleRounds > ROUNDS_WITHOUT_PROGRESS) throw new RedditError('unavailable', 'a write does not show');
  }

  private async recover(error: unknown, entries: Entry[], run: Run) {
    const isConflict = isRedditError(error, 'conflict');
    run.mustList ||= isConflict;
    if (isConflict && ++run.conflicts < CONFLICTS_BEFORE_PAUSE) {
      // At random, or teammates who collided would collide again.
      const longest = Math.min(FIRST_CONFLICT_WAIT_MS * 2 ** (run.conflicts - 1), LONGEST_CONFLICT_WAIT_MS);
      await sleep(Math.random() * longest);
      return;
    }
    const problem = isConflict ? { ...explain(error), retryAt: Date.now() + CONFLICT_PAUSE_MS } : explain(error);
    // A lasting problem may be the first entry's alone, so the others get their own try.
    for (const entry of isPassing(problem) ? entries : entries.slice(0, 1)) {
      if (entry.isCancelled && isHopeless(problem)) await this.outbox.finish(entry);
      else if (entry.dueAt !== null) await this.outbox.postpone(entry, problem);
    }
  }
}
