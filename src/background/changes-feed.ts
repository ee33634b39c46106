// Keeps the subreddits in view up to date. One request tells what has changed: a subreddit's listing of revisions, or
// for several the mod log. A changed page is downloaded once it concerns somebody in view, or after ten minutes.

import { holdsNotes, isArchive, USERNOTES } from '../codec/wiki/layout';
import { isOutage, isPassing, type Problem } from '../problems';
import { isWithin, type Urgency } from '../reddit/budget';
import { wikiEdits } from '../reddit/mod-log';
import type { Account } from './account';
import { explain } from './failure';
import { CLOCK_SLACK_MS, type Freshness, newsOf } from './feed/freshness';
import { isWanted } from './feed/news';
import { Tracker } from './feed/tracker';
import { attempt, catchUp, loadState, lockOldest, STALE_MS, setCurrentAt, setProblem } from './reading';
import type { Outbox } from './saving/outbox';
import type { Subreddit } from './subreddit';
import { createQueue, sleep } from './turns';

/** Tabs ask every 30 seconds, so a teammate's note shows within a minute. */
const POLL_MS = 29_000;
/** Notes this fresh are not asked about again for a page load or a panel. */
const FRESH_MS = 60_000;
const CHORE_MS = 150_000;
const HOUR_MS = 3600_000;
const LOG_FAULT_MS = 300_000;
/** A page asks about each of its subreddits in turn. */
const GATHER_MS = 300;
const SUBREDDITS_PER_ROUND = 15;

const isLivePage = (page: string) => holdsNotes(page) && !isArchive(page);

/** Reddit is out of reach for every subreddit or for none, so one request tells for them all. */
function shareOutage(subreddits: Subreddit[], failure?: Problem) {
  const outage = isOutage(failure) ? failure : undefined;
  for (const subreddit of subreddits) if (outage || isOutage(subreddit.problem)) setProblem(subreddit, outage);
}

export class ChangesFeed {
  private readonly tracker: Tracker;
  private readonly inTurn = createQueue();
  /** When each was last asked about in vain, so that it neither is pestered nor holds up the others. */
  private readonly failedAt = new Map<Subreddit, number>();
  private coming?: { isTick: boolean; done: Promise<unknown> };

  constructor(
    private readonly account: Account,
    private readonly outbox: Outbox,
  ) {
    this.tracker = new Tracker(account);
  }

  /** Takes note that these users are in view, or without them everybody. It asks Reddit nothing. */
  async watch(subreddit: Subreddit, users?: string[]) {
    if (subreddit.mayUseWiki) this.tracker.inView.add(subreddit, users);
    await this.tracker.ready();
    this.tracker.planBudget();
  }

  /** A page has loaded, or with `isTick` has been in view for another 30 seconds. */
  poll(isTick: boolean): Promise<unknown> {
    const start = () => {
      const wasTick = this.coming?.isTick === true;
      this.coming = undefined;
      return this.round(wasTick).catch(explain);
    };
    this.coming ??= { isTick, done: sleep(GATHER_MS).then(() => this.inTurn('round', start)) };
    this.coming.isTick ||= isTick;
    return this.coming.done;
  }

  /** A panel has opened. The last poll or save serves as its check, and it reads only what it lacks. */
  async openPanel(subreddit: Subreddit, users?: string[]) {
    // In turn with the polls, so that both do not ask the same thing.
    await this.inTurn('asking', async () => {
      const { heardAt } = await this.tracker.latest(subreddit);
      if (heardAt && !isWithin(heardAt, FRESH_MS))
        await this.list(subreddit, isWithin(heardAt, STALE_MS) ? 'poll' : 'panel');
    });
    if (this.tracker.isBehind(subreddit)) await this.download(subreddit, 'panel');
    await loadState(subreddit, this.outbox, { level: 'live', users }, 'panel');
  }

  /** For looking a user up in many subreddits, where an hour-old copy will do unless it is known to be wrong. */
  async lookFor(subreddit: Subreddit, user: string) {
    const freshness = await this.tracker.latest(subreddit);
    const news = newsOf(freshness);
    if (!freshness.heardAt || !subreddit.mayUseWiki) return;
    if (!isWithin(freshness.heardAt, HOUR_MS)) await this.look(subreddit, 'extra');
    else if (news && isWanted(news, (name) => name === user.toLowerCase())) await this.download(subreddit, 'extra');
  }

  /** Lists one subreddit's revisions, and reads all that they show to have changed. Resolves to what went wrong. */
  async look(subreddit: Subreddit, urgency: Urgency, isThorough = false) {
    await this.tracker.ready();
    return (await this.list(subreddit, urgency, isThorough)) ?? this.download(subreddit, urgency);
  }

  /** For the list of new notes, which needs the types, the layout and the edit reasons as well. */
  async bringUpToDate(subreddit: Subreddit): Promise<Problem | undefined> {
    const { pages } = subreddit;
    const failure = await this.attempt(subreddit, 'extra', async () => {
      await pages.list('extra', isLivePage);
      await pages.load({ level: 'live' }, 'extra');
    });
    return failure ?? this.catchUp(subreddit);
  }

  /** When the kept pages last held every note, in seconds; 0 if they have never been read. */
  async wholeAsOf(subreddit: Subreddit) {
    const freshness = await this.tracker.latest(subreddit);
    const isRead = subreddit.pages.listed.latest[USERNOTES] !== undefined;
    return isRead ? Math.floor((newsOf(freshness)?.since ?? freshness.heardAt) / 1000) : 0;
  }

  /** Reads the colours, layout and archives of a subreddit whose badges have been filled, if requests are to spare. */
  readAhead(subreddit: Subreddit) {
    return this.catchUp(subreddit, 'ahead');
  }

  private async round(isTick: boolean) {
    const inView: Subreddit[] = [];
    for (const subreddit of this.tracker.inView.subreddits()) {
      const isOurs = this.account.opened.has(subreddit.name.toLowerCase());
      if (isOurs && (await this.tracker.latest(subreddit)).heardAt) inView.push(subreddit);
    }
    if (!inView.length) return;
    const isEarly = isWithin(this.tracker.times.polledAt, POLL_MS);
    await this.inTurn('asking', () => this.askWhatChanged(inView, isTick, isEarly));
    await this.downloadWanted(inView);
    if (isTick && !isEarly) await this.doChores(inView);
    for (const subreddit of inView) setCurrentAt(subreddit, this.tracker.currentAt(subreddit));
    await this.tracker.keep();
  }

  private async askWhatChanged(inView: Subreddit[], isTick: boolean, isEarly: boolean) {
    const stalest = this.leastLately(inView, ({ heardAt }) => heardAt);
    const usesLog = this.usesLog(inView);
    const askedAt = Math.max(this.tracker.of(stalest).heardAt, this.failedAt.get(stalest) ?? 0);
    if (isWithin(askedAt, isTick ? POLL_MS : FRESH_MS)) return;
    // A page load need not wait for the next tick, so long as one request will do for all its subreddits.
    if (isEarly && (isTick || !(usesLog || inView.length === 1))) return;
    const urgency = isEarly ? 'download' : 'poll';
    this.tracker.times.polledAt = Date.now();
    await this.tracker.keep();
    const failure = usesLog ? await this.readLog(inView, stalest, urgency) : await this.list(stalest, urgency);
    if (failure?.kind !== 'rate-limited') shareOutage(inView, failure);
  }

  /** Where the log is of no use, `stalest` is asked directly, and for a while the subreddits take turns. */
  private async readLog(inView: Subreddit[], stalest: Subreddit, urgency: Urgency): Promise<Problem | undefined> {
    const log = await wikiEdits(this.account.session.at(urgency)).catch(explain);
    if ('edits' in log && log.edits.length) {
      for (const subreddit of inView) this.tracker.takeInLog(subreddit, log);
      return undefined;
    }
    if ('kind' in log && log.kind === 'rate-limited') return log;
    const failure = await this.list(stalest, urgency);
    // A refusal lasts, a fault is soon over, and an outage of all Reddit says nothing about the log.
    const isFault = 'kind' in log && isOutage(log);
    if (!isOutage(failure)) this.tracker.times.uselessAt = Date.now() - (isFault ? HOUR_MS - LOG_FAULT_MS : 0);
    return failure;
  }

  private async downloadWanted(inView: Subreddit[]) {
    const wanted = inView
      .filter((subreddit) => this.tracker.isBehind(subreddit) && !isWithin(this.failedAt.get(subreddit) ?? 0, POLL_MS))
      .sort((a, b) => this.tracker.currentAt(a) - this.tracker.currentAt(b));
    for (const subreddit of wanted.slice(0, SUBREDDITS_PER_ROUND)) {
      const failure = await this.download(subreddit, 'download');
      if (failure && isPassing(failure)) return;
    }
  }

  /** What nobody is waiting for, a little at a time. */
  private async doChores(inView: Subreddit[]) {
    const partlyRead = inView.filter(({ problem, pages }) => !problem && !pages.listed.isWhole);
    for (const subreddit of partlyRead.slice(0, SUBREDDITS_PER_ROUND)) {
      if (await this.readAhead(subreddit)) break;
    }
    if (isWithin(this.tracker.times.choreAt, CHORE_MS)) return;
    const oldest = this.leastLately(inView, ({ listedAt }) => listedAt);
    await this.account.moderated(6 * HOUR_MS, 'chore').catch(explain);
    const failure = await (this.usesLog(inView)
      ? this.testLog(oldest)
      : lockOldest(oldest, 'chore', 1).then(() => undefined, explain));
    if (failure?.kind !== 'rate-limited') this.tracker.times.choreAt = Date.now();
  }

  /** A log can go silent. Asking one subreddit directly now and then finds that out. */
  private async testLog(subreddit: Subreddit) {
    const before = this.tracker.of(subreddit);
    const failure = await this.list(subreddit, 'chore');
    const { listed } = this.tracker.of(subreddit);
    const wasMissed = !newsOf(before) && listed && listed.since < before.heardAt - CLOCK_SLACK_MS;
    if (wasMissed) this.tracker.distrustLog();
    return failure;
  }

  private async list(subreddit: Subreddit, urgency: Urgency, isThorough = false) {
    const { pages } = subreddit;
    const failure = await this.attempt(subreddit, urgency, async () => {
      await pages.list(urgency, (page) => isThorough || isLivePage(page));
      // Without a listing of the whole wiki, reading a page is what asks about it.
      if (pages.lacksListing()) await pages.load({ level: 'badges' }, urgency);
    });
    // With nothing to download, the kept pages are the wiki's, and my recent changes can be checked against them.
    if (!failure && !newsOf(this.tracker.of(subreddit)))
      await this.catchUp(subreddit, pages.lacksListing() ? 'chore' : undefined);
    return failure;
  }

  private async download(subreddit: Subreddit, urgency: Urgency) {
    const { pages } = subreddit;
    const failure = await this.attempt(subreddit, urgency, async () => {
      if (this.tracker.of(subreddit).logged) await pages.list(urgency, isLivePage);
      await pages.load({ level: 'badges' }, urgency);
    });
    if (failure) return failure;
    await this.catchUp(subreddit, pages.listed.isWhole ? 'download' : 'ahead');
    setCurrentAt(subreddit, this.tracker.currentAt(subreddit));
  }

  private async catchUp(subreddit: Subreddit, urgency?: Urgency) {
    const failure = await catchUp(subreddit, this.outbox, urgency);
    await this.tracker.takeInPages(subreddit);
    return failure;
  }

  private async attempt(subreddit: Subreddit, urgency: Urgency, task: () => Promise<unknown>) {
    const failure = await attempt(subreddit, urgency, task);
    if (!failure) this.failedAt.delete(subreddit);
    else if (failure.kind !== 'rate-limited') this.failedAt.set(subreddit, Date.now());
    await this.tracker.takeInPages(subreddit);
    return failure;
  }

  private usesLog(inView: Subreddit[]) {
    return inView.length > 1 && !isWithin(this.tracker.times.uselessAt, HOUR_MS);
  }

  private leastLately(subreddits: Subreddit[], timeOf: (freshness: Freshness) => number) {
    const lastTime = (subreddit: Subreddit) => {
      const times = [timeOf(this.tracker.of(subreddit)), this.failedAt.get(subreddit) ?? 0];
      return Math.max(0, ...times.filter((at) => at <= Date.now()));
    };
    return subreddits.reduce((least, other) => (lastTime(other) < lastTime(least) ? other : least));
  }
}
