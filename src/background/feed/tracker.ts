// Keeps, for one account, what is in view and how up to date each subreddit is. It asks Reddit nothing.
import type { WikiLog } from '../../reddit/mod-log';
import type { Account } from '../account';
import type { Subreddit } from '../subreddit';
import { afterListing, afterLog, type Freshness, newsOf, UNREAD } from './freshness';
import { InView } from './in-view';
import { isWanted } from './news';

interface Stored {
  version: 2;
  times: Tracker['times'];
  subreddits: [name: string, Freshness][];
}

export class Tracker {
  readonly inView = new InView();
  /** When the feed last polled, last did its chores, and last found the mod log useless. */
  times = { polledAt: 0, choreAt: 0, uselessAt: 0 };
  private subreddits = new Map<string, Freshness>();
  private loading?: Promise<void>;

  constructor(private readonly account: Account) {}

  /** As it was last worked out. */
  of({ name }: Subreddit) {
    return this.subreddits.get(name) ?? UNREAD;
  }

  /** With any listing that has been made since. */
  async latest(subreddit: Subreddit) {
    await this.ready();
    if ((await subreddit.pages.listedAt()) !== this.of(subreddit).listedAt) await this.takeInPages(subreddit);
    return this.of(subreddit);
  }

  async takeInPages(subreddit: Subreddit) {
    await this.ready();
    this.subreddits.set(subreddit.name, await afterListing(subreddit, this.of(subreddit)));
    this.planBudget();
  }

  takeInLog(subreddit: Subreddit, log: WikiLog) {
    this.subreddits.set(subreddit.name, afterLog(subreddit, this.of(subreddit), log));
  }

  /** The log has missed a change, so its silence about the others meant nothing. */
  distrustLog() {
    this.times.uselessAt = Date.now();
    for (const freshness of this.subreddits.values()) freshness.heardAt = freshness.listedAt;
  }

  /** Whether it has a change that should be downloaded now. */
  isBehind(subreddit: Subreddit) {
    const news = newsOf(this.of(subreddit));
    return news !== undefined && isWanted(news, this.inView.usersOf(subreddit));
  }

  /** When the notes in view were last known to be current. */
  currentAt(subreddit: Subreddit) {
    const freshness = this.of(subreddit);
    const news = newsOf(freshness);
    return news && this.isBehind(subreddit) ? news.since : freshness.heardAt;
  }

  planBudget() {
    const inUse = this.inView.inUse();
    const saveCost = Math.max(UNREAD.saveCost, ...inUse.map((subreddit) => this.of(subreddit).saveCost));
    this.account.session.budget.planFor({ subreddits: inUse.length, saveCost });
  }

  ready() {
    this.loading ??= this.account.cache.get<Stored>(this.key()).then((stored) => {
      if (stored?.version !== 2) return;
      this.times = stored.times;
      this.subreddits = new Map(stored.subreddits);
    });
    return this.loading;
  }

  async keep() {
    const moderated = new Set((await this.account.moderated()).map(({ name }) => name));
    const subreddits = [...this.subreddits].filter(([name]) => moderated.has(name));
    await this.account.cache.set(this.key(), { version: 2, times: this.times, subreddits } satisfies Stored);
  }

  private key() {
    return `feed/${this.account.name}`;
  }
}
