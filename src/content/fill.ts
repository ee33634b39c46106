// Asks the worker for the notes of the users on the page, and draws them.
import { newestFirst } from '../codec/note';
import { ask, type ShownNote } from '../messages';
import { type Problem, problemOf } from '../problems';
import type { Settings } from '../settings';
import { drawBadge, lookOf } from '../ui/badge/badge';
import { whenShown } from '../ui/shown';
import { type Badge, badgesOnPage } from './mount';
import { inSlices } from './slices';

/** Small enough that neither a reply nor the drawing of it makes a long task. */
const BADGES_PER_REQUEST = 250;
/** The least time between two rounds that nobody asked for. */
const PAUSE_MS = 2000;

export class Filler {
  /** Subreddits that the account does not moderate. */
  readonly foreign = new Set<string>();
  private readonly waiting = new Map<string, Set<Badge>>();
  private readonly nativeNotes = new WeakMap<Badge, ShownNote[]>();
  /** For each subreddit, the timer that asks again once the rate limit allows it. */
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>();
  private readonly answered = new Set<string>();
  private hintTimer?: ReturnType<typeof setTimeout>;
  private changes = 0;
  private accountChanges = 0;

  constructor(private readonly settings: () => Promise<Settings>) {}

  /** Does nothing for a badge that is up to date. */
  fill(badge: Badge) {
    if (badge.askedAt === this.changes) return;
    badge.askedAt = this.changes;
    const queue = this.waiting.get(badge.subreddit);
    if (queue) return void queue.add(badge);
    this.waiting.set(badge.subreddit, new Set([badge]));
    queueMicrotask(() => this.drain(badge.subreddit));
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

  /** Badges in other subreddits hint at this one's notes. */
  private refreshHints(subreddit: string) {
    if (![...this.answered].some((other) => other !== subreddit)) return;
    clearTimeout(this.hintTimer);
    this.hintTimer = setTimeout(() => this.refill(badgesOnPage()), PAUSE_MS);
  }

  private retryAfter(subreddit: string, problem?: Problem) {
    clearTimeout(this.timers.get(subreddit));
    if (!problem?.retryAt) return;
    const delay = Math.max(PAUSE_MS, problem.retryAt - Date.now());
    this.timers.set(
      subreddit,
      setTimeout(() => this.retry(subreddit), delay),
    );
  }

  forgetAccount(badges: Badge[]) {
    this.accountChanges++;
    this.foreign.clear();
    for (const badge of badges) this.clear(badge);
    this.refill(badges);
  }

  private clear(badge: Badge) {
    Object.assign(badge, { view: undefined, drawn: undefined });
    this.nativeNotes.delete(badge);
    badge.host.replaceChildren();
    badge.host.removeAttribute('pending');
  }

  private async drain(subreddit: string) {
    const queue = this.waiting.get(subreddit) as Set<Badge>;
    const filled: Badge[] = [];
    while (queue.size) {
      await whenShown();
      const badges: Badge[] = [];
      for (const badge of queue) if (queue.delete(badge) && badges.push(badge) === BADGES_PER_REQUEST) break;
      await this.load(subreddit, badges);
      filled.push(...badges.filter(({ view }) => view));
    }
    this.waiting.delete(subreddit);
    // Reddit's own notes are an extra: the wiki's neither wait for them nor fail with them.
    if (filled.length && (await this.settings()).badgeNative) await this.loadNative(subreddit, filled).catch(() => {});
  }

  /** Visits each badge with its user's share of the reply, unless the account changes meanwhile. */
  private async askFor<T>(
    badges: Badge[],
    request: (users: string[]) => Promise<T>,
    take: (badge: Badge, reply: T, index: number) => void,
  ) {
    const { accountChanges } = this;
    const users = [...new Set(badges.map(({ user }) => user))];
    const [reply, settings] = await Promise.all([request(users), this.settings()]);
    await inSlices(badges, (badge) => {
      if (accountChanges !== this.accountChanges) return;
      take(badge, reply, users.indexOf(badge.user));
      this.draw(badge, settings);
    });
  }

  private async load(subreddit: string, badges: Badge[]) {
    const { accountChanges } = this;
    const settings = await this.settings();
    if (settings.disabled.includes(subreddit)) return;
    try {
      await this.askFor(
        badges,
        async (users) => {
          const view = await ask('notes', { subreddit, users });
          this.retryAfter(subreddit, view.problem);
          return view;
        },
        (badge, view, index) => {
          badge.view = { ...view, notes: [view.notes[index] ?? []], elsewhere: [view.elsewhere[index] ?? []] };
        },
      );
      if (this.answered.size < this.answered.add(subreddit).size) this.refreshHints(subreddit);
    } catch (error) {
      if (accountChanges !== this.accountChanges) return;
      const problem = problemOf(error);
      const { kind } = problem;
      const isForeign = kind === 'not-moderator' || kind === 'signed-out';
      if (isForeign) this.foreign.add(subreddit);
      this.retryAfter(subreddit, problem);
      for (const badge of badges) {
        if (isForeign) badge.host.remove();
        else if (kind === 'rate-limited') this.draw(badge, settings, problem);
        else badge.host.removeAttribute('pending');
      }
    }
  }

  private loadNative(subreddit: string, badges: Badge[]) {
    return this.askFor(
      badges,
      (users) => ask('newestNativeNotes', { subreddit, users }),
      (badge, notes, index) => {
        this.nativeNotes.set(badge, notes[index] ?? []);
      },
    );
  }

  /** `refusal` is why there is no view. */
  private draw(badge: Badge, settings: Settings, refusal?: Problem) {
    const { view, host, user, target } = badge;
    if (!view && !refusal) return;
    const wiki = (view?.notes[0] ?? []).filter((note) => !(view?.hidesArchived && note.archived));
    const native = (settings.badgeNative && this.nativeNotes.get(badge)) || [];
    const look = lookOf(user, [...wiki, ...native].sort(newestFirst), view?.types ?? [], settings, {
      ...(view ?? { isUnread: true, problem: refusal }),
      elsewhere: view?.elsewhere[0],
      isMention: target.isMention,
    });
    const drawn = JSON.stringify(look);
    if (drawn !== badge.drawn) drawBadge(host, look);
    badge.drawn = drawn;
    host.removeAttribute('pending');
  }
}
