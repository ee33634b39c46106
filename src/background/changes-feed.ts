// Asks Reddit what has changed in the subreddits that are in view, within a quarter of the budget.

import { concernsUs, holdsNotes, isArchive } from '../codec/wiki/layout';
import { readReason } from '../codec/wiki/reasons';
import { isPassing } from '../problems';
import { isWithin, type Urgency } from '../reddit/budget';
import { wikiEdits } from '../reddit/mod-log';
import type { Account } from './account';
import { explain } from './failure';
import { attempt, catchUp, lockOldest, setProblem } from './reading';
import type { Outbox } from './saving/outbox';
import type { Subreddit } from './subreddit';
import { sleep } from './turns';

interface State {
  polledAt: number;
  choreAt: number;
  /** The mod log: when it was read, its newest entry then, and when it last proved useless. */
  logAt: number;
  cursor?: string;
  uselessAt: number;
  /** Lower-case names of the subreddits that the log says have changed. */
  changed: string[];
}

/** Tabs ask every 30 seconds, so a teammate's note shows within a minute. */
const POLL_MS = 29_000;
const IN_VIEW_MS = 35_000;
const CHORE_MS = 150_000;
const HOUR_MS = 3600_000;
/** A page asks about each of its subreddits in turn. */
const GATHER_MS = 300;

export class ChangesFeed {
  private readonly seenAt = new Map<Subreddit, number>();
  private readonly askedAt = new Map<Subreddit, number>();
  private state?: State;
  private coming?: { isTick: boolean; done: Promise<unknown> };

  constructor(
    private readonly account: Account,
    private readonly outbox: Outbox,
  ) {}

  /** A page has loaded, or with `isTick` has been in view for another 30 seconds. */
  see(subreddit: Subreddit, isTick: boolean): Promise<unknown> {
    if (subreddit.mayUseWiki) this.seenAt.set(subreddit, Date.now());
    this.coming ??= {
      isTick,
      done: sleep(GATHER_MS).then(() => {
        const isTick = this.coming?.isTick === true;
        this.coming = undefined;
        return this.poll(isTick).catch(explain);
      }),
    };
    this.coming.isTick ||= isTick;
    return this.coming.done;
  }

  /** For looking through many subreddits, where an hour-old copy will do unless it is known to have changed. */
  async lookIfOld(subreddit: Subreddit) {
    const at = await subreddit.pages.listedAt();
    if (at && (!isWithin(at, HOUR_MS) || this.state?.changed.includes(subreddit.name.toLowerCase())))
      await this.look(subreddit, 'extra');
  }

  /** Lists one subreddit's revisions, and reads what they show to have changed. */
  async look(subreddit: Subreddit, urgency: Urgency, isThorough = false) {
    if (!subreddit.mayUseWiki) return;
    this.askedAt.set(subreddit, Date.now());
    const { pages } = subreddit;
    const isLive = (page: string) => isThorough || (holdsNotes(page) && !isArchive(page));
    const failure = await attempt(subreddit, urgency, async () => {
      await pages.list(urgency, isLive);
      await pages.load({ level: 'badges' }, urgency);
    });
    if (failure) return;
    if (this.state) this.state.changed = this.state.changed.filter((name) => name !== subreddit.name.toLowerCase());
    await catchUp(subreddit, this.outbox, urgency === 'poll' || urgency === 'chore' ? 'chore' : 'extra');
  }

  private async poll(isTick: boolean) {
    const { cache, name } = this.account;
    const key = `feed/${name}`;
    this.state ??= (await cache.get<State>(key)) ?? {
      polledAt: 0,
      choreAt: 0,
      logAt: 0,
      uselessAt: 0,
      changed: [],
    };
    const { state } = this;
    await Promise.all([...this.seenAt.keys()].map(({ pages }) => pages.listedAt()));
    const lastLook = (subreddit: Subreddit) => {
      const times = [subreddit.pages.listed.at, this.askedAt.get(subreddit) ?? 0];
      return Math.max(0, ...times.filter((at) => at <= Date.now()));
    };
    const inView = [...this.seenAt]
      .filter(
        ([subreddit, at]) =>
          isWithin(at, IN_VIEW_MS) &&
          subreddit.pages.listed.at &&
          this.account.opened.has(subreddit.name.toLowerCase()),
      )
      .map(([subreddit]) => subreddit)
      .sort((a, b) => lastLook(a) - lastLook(b));
    const [oldest] = inView;
    if (!oldest) return;
    const usesLog = inView.length > 1 && !isWithin(state.uselessAt, HOUR_MS);
    const isChanged = ({ name }: Subreddit) => state.changed.includes(name.toLowerCase());
    const isCovered = (age: number) =>
      isWithin(lastLook(oldest), age) || (isWithin(state.logAt, age) && !isWithin(state.uselessAt, HOUR_MS));
    // A page load need not wait for the next tick to bring an old copy up to date.
    const isEarly = isWithin(state.polledAt, POLL_MS);
    const isDue = isEarly
      ? !isTick && !isCovered(2 * POLL_MS) && (usesLog || inView.length === 1)
      : !isCovered(POLL_MS) || (usesLog && !state.cursor);
    if (isDue) {
      const urgency = isEarly ? 'extra' : 'poll';
      state.polledAt = Date.now();
      await cache.set(key, state);
      const isUnreached = !usesLog || (await this.readLog(state, urgency, inView)) === 'unreached';
      if (isUnreached) await this.look(oldest, urgency);
      // One subreddit is asked for all: Reddit is out of reach for every one of them, or for none.
      const outage = isUnreached && oldest.problem?.kind === 'unavailable' ? oldest.problem : undefined;
      for (const subreddit of inView)
        if (outage || subreddit.problem?.kind === 'unavailable') setProblem(subreddit, outage);
    }
    for (const subreddit of inView.filter(isChanged)) await this.look(subreddit, 'extra');
    if (isTick && !isEarly) await this.chore(state, inView, usesLog);
    await cache.set(key, state);
  }

  private async readLog(state: State, urgency: Urgency, inView: Subreddit[]) {
    const log = await wikiEdits(this.account.session.at(urgency)).catch(explain);
    if ('kind' in log) {
      // A refusal lasts; a fault is given five minutes.
      if (log.kind !== 'rate-limited') state.uselessAt = Date.now() - (isPassing(log) ? HOUR_MS - 2 * CHORE_MS : 0);
      return log.kind === 'unavailable' ? 'unreached' : undefined;
    }
    if (!log.edits.length) state.uselessAt = Date.now();
    const end = log.edits.findIndex(({ id }) => id === state.cursor);
    const changed = new Set(state.changed);
    const oldestTime = log.edits.at(-1)?.time ?? 0;
    for (const { name } of await this.account.moderated()) {
      const pages = inView.find((subreddit) => subreddit.name === name)?.pages;
      const edits = (end < 0 ? log.edits : log.edits.slice(0, end)).filter(
        ({ subreddit, page }) => subreddit.toLowerCase() === name.toLowerCase() && (!page || concernsUs(page)),
      );
      const isNews = edits.some(({ page = 'usernotes', time, reason }) => {
        if (!pages) return true;
        const { latest, recent } = pages.listed;
        const token = /via Sidenote (\[\w+\])/.exec(reason)?.[1];
        if (token && recent.some((revision) => `[${readReason(revision).token}]` === token)) return false;
        // The first reading has no cursor, and goes by time.
        return latest[page] !== undefined && time > (latest[page].time ?? 0) + (state.cursor ? -1 : 1);
      });
      const mayBeMissed = end < 0 && log.hasMore && !(pages && pages.listed.at / 1000 >= oldestTime);
      if (isNews || mayBeMissed) changed.add(name.toLowerCase());
    }
    Object.assign(state, { logAt: Date.now(), cursor: log.edits[0]?.id, changed: [...changed] });
  }

  /** What nobody is waiting for, a little at a time. */
  private async chore(state: State, inView: Subreddit[], usesLog: boolean) {
    // Colours and archives that the budget had no room for when the badges were filled.
    const partlyRead = inView.filter(({ problem, pages }) => !problem && !pages.listed.isWhole);
    await Promise.all(partlyRead.map((subreddit) => catchUp(subreddit, this.outbox, 'extra')));
    if (isWithin(state.choreAt, CHORE_MS)) return;
    state.choreAt = Date.now();
    await this.account.moderated(6 * HOUR_MS, 'chore');
    const [oldest] = inView as [Subreddit];
    if (!usesLog) return void (await lockOldest(oldest, 'chore', 1));
    // A log can go silent. Asking directly now and then finds that out.
    const known = JSON.stringify(oldest.pages.listed.latest.usernotes);
    await this.look(oldest, 'chore');
    if (known !== JSON.stringify(oldest.pages.listed.latest.usernotes)) state.uselessAt = Date.now();
  }
}
