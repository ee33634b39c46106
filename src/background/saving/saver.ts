import { isPassing } from '../../problems';
import { isRedditError } from '../../reddit/errors';
import { sleep } from '../async';
import { explain } from '../failure';
import type { Subreddit } from '../subreddit';
import { type Entry, isNative, lanesOf, type NewEntry, type Outbox, unsettled } from './outbox';
import { saveRound } from './round';

const CONFLICTS_BEFORE_PAUSE = 8;
/** For the tab to show a change, before saving it takes the processor. */
export const HEAD_START_MS = 60;

/** Reddit's own notes have a queue to themselves, so that their failure never holds up the wiki. */
const queueOf = (entry: Entry) => `${entry.account}/${entry.subreddit}/${isNative(entry)}`;

/** Sends the outbox to Reddit, in order, and comes back to whatever had to wait. */
export class Saver {
  private readonly running = new Map<string, Promise<void>>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly outbox: Outbox,
    /** Rejects unless the entry's own account is signed in. */
    private readonly open: (entry: Entry) => Promise<Subreddit>,
  ) {}

  async submit(fields: NewEntry) {
    await this.outbox.add(fields);
    setTimeout(() => this.wake(), HEAD_START_MS);
  }

  async retry(entry: Entry) {
    await this.outbox.save(entry, { dueAt: 0, failures: 0, problem: undefined });
    this.wake();
  }

  async wake() {
    for (const queue of new Set(this.outbox.entries.map(queueOf))) {
      if (this.running.has(queue) || !this.ready(queue).length) continue;
      const run = this.drain(queue).then(
        () => 0,
        // The disk failed; the entries are still in hand.
        (error) => explain(error) && 10_000,
      );
      this.running.set(
        queue,
        run.then(sleep).then(() => {
          this.running.delete(queue);
          this.wake();
        }),
      );
    }
    clearTimeout(this.timer);
    const waits = this.outbox.entries.map(({ dueAt }) => (dueAt ?? 0) - Date.now()).filter((wait) => wait >= 0);
    if (waits.length) this.timer = setTimeout(() => this.wake(), Math.min(...waits) + 1);
    await Promise.all(this.running.values());
  }

  /** The due entries, less those that must follow one that is waiting. */
  private ready(queue: string): Entry[] {
    const held = new Set<string>();
    return this.outbox.entries.filter((entry) => {
      if (queueOf(entry) !== queue || entry.dueAt === null) return false;
      // Moves are what make room on a full page, and any change finds a note wherever it has moved.
      const lanes = () =>
        unsettled(entry)
          .filter(({ kind }) => kind !== 'move')
          .flatMap(lanesOf);
      const isReady = entry.dueAt <= Date.now() && !(held.size && lanes().some((lane) => held.has(lane)));
      if (!isReady) for (const lane of lanes()) held.add(lane);
      return isReady;
    });
  }

  private async drain(queue: string) {
    // Those that are only backing off go along in the same edit.
    this.outbox.hurry((problem, entry) => isPassing(problem) && queueOf(entry) === queue);
    for (let conflicts = 0; ; ) {
      const [first, ...rest] = this.ready(queue);
      if (!first) return;
      try {
        const subreddit = await this.open(first);
        await subreddit.account.session.urgently(() =>
          isNative(first) ? subreddit.native.send(first) : saveRound(subreddit, [first, ...rest]),
        );
        conflicts = 0;
      } catch (error) {
        if (isRedditError(error, 'conflict') && ++conflicts < CONFLICTS_BEFORE_PAUSE) {
          await sleep(Math.random() * 100 * conflicts);
          continue;
        }
        const problem = explain(error);
        // A lasting problem may be the first entry's alone; the others get their own try.
        for (const entry of isPassing(problem) ? [first, ...rest] : [first]) {
          if (entry.dueAt !== null) await this.outbox.postpone(entry, problem);
        }
      }
    }
  }
}
