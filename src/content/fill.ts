// Asks the worker for the notes of the users on the page, and draws them.
import { ask, type OrderLine } from '../messages';
import { isPassing, type Problem, problemOf } from '../problems';
import { countsRedditNotes, type Settings } from '../settings';
import { whenShown } from '../ui/shown';
import { draw, erase } from './draw';
import { type Badge, badgesOnPage, MOST_USERS, usersOf } from './mount';
import { inSlices, whenIdle } from './slices';
import { subredditIn } from './surfaces/surface';

/** Small enough that neither a reply nor the drawing of it makes a long task. */
const BADGES_PER_REQUEST = 250;
/** The least time between two rounds that nobody asked for. */
const PAUSE_MS = 2000;

type Timer = ReturnType<typeof setTimeout>;

const ignore = () => {};

const hasFailedFor = ({ user, state }: OrderLine, name: string) =>
  (state === 'failed' || state === 'unknown') && user.toLowerCase() === name.toLowerCase();

export class Filler {
  /** Subreddits that the account does not moderate. */
  readonly foreign = new Set<string>();
  // By subreddit: the badges that wait for their notes, and those that wait for `loadExtras`.
  private readonly waiting = new Map<string, Set<Badge>>();
  private readonly withoutExtras = new Map<string, Set<Badge>>();
  /** For each subreddit, resolves once its waiting badges are filled. */
  private readonly draining = new Map<string, Promise<void>>();
  /** For each subreddit, the timer that asks again once the rate limit allows it. */
  private readonly timers = new Map<string, Timer>();
  private readonly answered = new Set<string>();
  private hintTimer?: Timer;
  private changes = 0;
  private accountChanges = 0;

  constructor(
    private readonly settings: () => Promise<Settings>,
    /** Resolves once every name on the page has been found. */
    private readonly whenAllFound: () => Promise<unknown>,
  ) {}

  /** Does nothing for a badge that is up to date. */
  fill(badge: Badge) {
    if (badge.askedAt === this.changes) return;
    badge.askedAt = this.changes;
    collect(this.waiting, badge, (queue) => this.draining.set(badge.subreddit, this.drain(badge.subreddit, queue)));
  }

  /** Detached badges become outdated too, and are filled again when Back brings them in. */
  refill(badges: Badge[]) {
    this.changes++;
    for (const badge of badges) this.fill(badge);
  }

  changed(subreddit: string) {
    this.refill(badgesOnPage().filter((badge) => badge.subreddit === subreddit));
    this.refreshHints(subreddit);
  }

  /** Asks again for the badges that lack current notes. */
  retry(subreddit?: string) {
    const isLacking = ({ view, host }: Badge) =>
      view ? view.problem || view.keptAt || view.isUnread : !host.hasAttribute('pending');
    const lacking = badgesOnPage().filter((badge) => isLacking(badge) && (!subreddit || badge.subreddit === subreddit));
    if (lacking.length) this.refill(lacking);
  }

  forgetAccount(badges: Badge[]) {
    this.accountChanges++;
    this.foreign.clear();
    for (const badge of badges) erase(badge);
    this.refill(badges);
  }

  /** Badges in other subreddits hint at this one's notes. */
  private refreshHints(subreddit: string) {
    if (![...this.answered].some((other) => other !== subreddit)) return;
    clearTimeout(this.hintTimer);
    this.hintTimer = setTimeout(() => this.refill(badgesOnPage()), PAUSE_MS);
  }

  private retryAfter(subreddit: string, problem?: Problem) {
    clearTimeout(this.timers.get(subreddit));
    if (!problem?.retryAt) return;
    const timer = setTimeout(() => this.retry(subreddit), Math.max(PAUSE_MS, problem.retryAt - Date.now()));
    this.timers.set(subreddit, timer);
  }

  private async drain(subreddit: string, queue: Set<Badge>) {
    while (queue.size) {
      await whenShown();
      const badges = [...queue].slice(0, BADGES_PER_REQUEST);
      for (const badge of badges) queue.delete(badge);
      if (!(await this.settings()).disabled.includes(subreddit)) await this.load(subreddit, badges);
    }
    this.waiting.delete(subreddit);
  }

  /** Visits each badge with its user's place in the reply, and draws it, unless the account changes meanwhile. */
  private async askFor<T>(
    badges: Badge[],
    request: (users: string[]) => Promise<T>,
    take: (badge: Badge, reply: T, index: number) => void,
  ) {
    const { accountChanges } = this;
    const users = usersOf(badges);
    const [reply, settings] = await Promise.all([request(users), this.settings()]);
    await inSlices(badges, (badge) => {
      if (accountChanges !== this.accountChanges) return;
      take(badge, reply, users.indexOf(badge.user));
      draw(badge, settings);
    });
  }

  private async load(subreddit: string, badges: Badge[]) {
    const { accountChanges } = this;
    const request = async (users: string[]) => {
      const isInFeed = subredditIn(location.pathname)?.toLowerCase() !== subreddit;
      const view = await ask('notes', { subreddit, users, isInFeed });
      this.retryAfter(subreddit, view.problem);
      return view;
    };
    try {
      await this.askFor(badges, request, (badge, view, index) => {
        badge.view = { ...view, notes: [view.notes[index] ?? []], elsewhere: [view.elsewhere[index] ?? []] };
        collect(this.withoutExtras, badge, (filled) => this.loadExtras(subreddit, filled));
      });
      if (!this.answered.has(subreddit)) this.refreshHints(subreddit);
      this.answered.add(subreddit);
    } catch (error) {
      const settings = await this.settings();
      if (accountChanges === this.accountChanges) this.refuse(subreddit, badges, problemOf(error), settings);
    }
  }

  private refuse(subreddit: string, badges: Badge[], problem: Problem, settings: Settings) {
    const { kind } = problem;
    const isForeign = kind === 'not-moderator' || kind === 'signed-out';
    // With Reddit out of reach it is unknown whether they moderate here, so a warning could be on every name of the site.
    const isWorthShowing = kind === 'rate-limited' || kind === 'closed' || !isPassing(problem);
    if (isForeign) this.foreign.add(subreddit);
    this.retryAfter(subreddit, problem);
    for (const badge of badges) {
      badge.host.removeAttribute('pending');
      badge.refusal = isWorthShowing ? problem : undefined;
      if (isForeign) badge.host.remove();
      else draw(badge, settings);
    }
  }

  /**
   * The wiki's notes neither wait for these nor fail with them. They are asked for the whole page at once, since each
   * round of Reddit's own notes costs a request.
   */
  private async loadExtras(subreddit: string, filled: Set<Badge>) {
    await this.whenAllFound();
    await this.draining.get(subreddit);
    await whenIdle();
    this.withoutExtras.delete(subreddit);
    const badges = [...filled].slice(0, MOST_USERS);
    await this.askFor(
      badges,
      (users) => Promise.all([ask('notesNaming', { subreddit, users }), ask('orders', { subreddit })]),
      (badge, [naming, orders], index) => {
        badge.namedBy = [...new Set(naming[index]?.map(({ user }) => user))];
        badge.failedOrder = orders.find((order) => hasFailedFor(order, badge.user))?.text;
      },
    ).catch(ignore);
    if (!countsRedditNotes(await this.settings(), badges.at(-1)?.view?.rules)) return;
    await this.askFor(
      badges,
      (users) => ask('newestNativeNotes', { subreddit, users }),
      (badge, notes, index) => {
        badge.redditNotes = notes[index];
      },
    ).catch(ignore);
  }
}

/** Adds a badge to its subreddit's set. For a new set, calls `begin` once the badges that come with it are in. */
function collect(sets: Map<string, Set<Badge>>, badge: Badge, begin: (badges: Set<Badge>) => void) {
  const known = sets.get(badge.subreddit);
  const badges = known ?? new Set();
  sets.set(badge.subreddit, badges.add(badge));
  if (!known) queueMicrotask(() => begin(badges));
}
