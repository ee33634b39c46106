// Everything known for one Reddit account. Nothing in it is shared with another.
import { fail } from '../problems';
import { type Moderated, moderatedSubreddits } from '../reddit/account';
import { isWithin, type Urgency } from '../reddit/budget';
import type { Session } from '../reddit/session';
import { WINDOW_MS } from '../reddit/spending';
import { Wiki } from '../reddit/wiki';
import { explain } from './failure';
import type { Store } from './storage';
import type { Subreddit } from './subreddit';
import { createQueue } from './turns';
import { Pages } from './wiki/pages';

const HOUR_MS = 3600_000;
const ROLE_LOOKS = 8;
/** A page asks about its badges several times as it loads. */
const SAME_PAGE_MS = 3000;

type ModeratedList = { at: number; list: Moderated[] };

export class Account {
  /** By lower-case name. */
  readonly opened = new Map<string, Subreddit>();
  private readonly inTurn = createQueue();
  private readonly noted: Subreddit['noted'] = {};
  private rolesAskedAt: number[] = [];
  private known?: ModeratedList;

  constructor(
    readonly name: string,
    /** Both follow the cookie store in which the account was last used. */
    public session: Session,
    public jar: string,
    private readonly disk: Store,
    readonly cache: Store,
    /** Without a subreddit: the list of them changed. */
    private readonly onChange: (subreddit?: string) => void,
  ) {}

  /** The kept list, unless there is none or it is older than `maxAge`. */
  async moderated(maxAge = Number.POSITIVE_INFINITY, urgency: Urgency = 'ban'): Promise<Moderated[]> {
    const key = `moderated/${this.name}`;
    const kept = () =>
      this.known && (maxAge === Number.POSITIVE_INFINITY || isWithin(this.known.at, maxAge))
        ? this.known.list
        : undefined;
    const download = async () => {
      const before = this.known;
      const list = await moderatedSubreddits(this.session.at(urgency));
      this.known = { at: Date.now(), list };
      await this.cache.set(key, this.known);
      if (JSON.stringify(before?.list) !== JSON.stringify(list)) await this.forgetAllBut(list);
      if (before && JSON.stringify(before.list) !== JSON.stringify(list)) this.onChange();
      return list;
    };
    this.known ??= (await this.cache.get<ModeratedList>(key)) ?? this.known;
    return kept() ?? this.inTurn(key, async () => kept() ?? download());
  }

  /**
   * A tab has met a subreddit that is not ours, or whose wiki is closed to us, and that may just have changed. Most such
   * pages are ordinary browsing, so only a few in ten minutes cost a request, and a feed of many at most one an hour.
   */
  lookForNewRole(isInFeed = false) {
    this.rolesAskedAt = this.rolesAskedAt.filter((at) => isWithin(at, WINDOW_MS));
    const isEager = !isInFeed && this.rolesAskedAt.length < ROLE_LOOKS;
    if (isEager && !isWithin(this.rolesAskedAt.at(-1) ?? 0, SAME_PAGE_MS)) {
      this.rolesAskedAt.push(Date.now());
      this.moderated(1000, 'download').catch(explain);
    } else this.moderated(HOUR_MS, 'extra').catch(explain);
  }

  /** Reddit has said that the moderator has left those teams, so their notes leave this disk. Unsent changes stay. */
  private async forgetAllBut(list: Moderated[]) {
    const names = new Set(list.map(({ name }) => name.toLowerCase()));
    for (const name of this.opened.keys()) if (!names.has(name)) this.opened.delete(name);
    for (const name of this.noted.bySubreddit?.keys() ?? [])
      if (!names.has(name.toLowerCase())) this.noted.bySubreddit?.delete(name);
    for (const store of [this.cache, this.disk]) {
      for (const key of await store.keys('').catch(() => [])) {
        const [kind = '', account, subreddit] = key.split('/');
        if (account === this.name && subreddit && kind !== 'user' && !names.has(subreddit))
          await store.delete(key).catch(() => {});
      }
    }
  }

  /** The only way to a wiki, so no other subreddit's is ever read. */
  async subreddit(name: string): Promise<Subreddit> {
    const lower = name.toLowerCase();
    const role = (await this.moderated()).find((other) => other.name.toLowerCase() === lower) ?? fail('not-moderator');
    const { disk, cache, jar } = this;
    const scope = `${this.name}/${lower}`;
    const api = (urgency: Urgency) => this.session.at(urgency);
    const announce = () => this.onChange(role.name);
    const subreddit = this.opened.get(lower) ?? {
      ...role,
      account: this.name,
      scope,
      jar,
      api,
      disk,
      cache,
      announce,
      inTurn: createQueue(),
      noted: this.noted,
      now: () => this.session.now(),
      budget: () => this.session.budget,
      pages: new Pages(
        (urgency) => new Wiki(api(urgency), role.name),
        cache,
        scope,
        announce,
        () => this.session.now(),
      ),
    };
    this.opened.set(lower, Object.assign(subreddit, role, { jar }));
    return subreddit;
  }
}
