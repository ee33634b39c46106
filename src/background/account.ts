import { fail } from '../problems';
import { lastActivity, type Moderated, moderatedSubreddits, type UserStatus, userStatus } from '../reddit/account';
import type { Session } from '../reddit/session';
import { createSharing } from './async';
import { explain } from './failure';
import type { Outbox } from './saving/outbox';
import type { Store } from './store';
import { Subreddit } from './subreddit';

export interface Services {
  /** What must not be lost. */
  disk: Store;
  /** What Reddit can send again. */
  cache: Store;
  outbox: Outbox;
  /** Without a subreddit: the list of them changed. */
  onChange(subreddit?: string): void;
}

const MODERATED_MAX_AGE_MS = 10 * 60_000;
/** Long enough to resume a prune of thousands of users the next day. */
const STATUS_MAX_AGE_MS = 48 * 3600_000;

type ModeratedList = { at: number; list: Moderated[] };
export type CheckedUser = UserStatus & { at: number; lastActive?: number | null };

/** Everything known for one Reddit account. Nothing in it is shared with another. */
export class Account {
  private readonly subreddits = new Map<string, Subreddit>();
  private readonly shared = createSharing<ModeratedList>();
  private known?: ModeratedList;

  constructor(
    readonly name: string,
    public session: Session,
    readonly services: Services,
  ) {}

  async moderated(maxAge = MODERATED_MAX_AGE_MS): Promise<Moderated[]> {
    const key = `moderated/${this.name}`;
    const download = () =>
      this.shared(key, async () => {
        const before = this.known;
        this.known = { at: Date.now(), list: await moderatedSubreddits(this.session) };
        await this.services.cache.set(key, this.known);
        if (before && JSON.stringify(before.list) !== JSON.stringify(this.known.list)) this.services.onChange();
        return this.known;
      });
    this.known ??= await this.services.cache.get<ModeratedList>(key);
    if (!this.known || !maxAge) return (await download()).list;
    if (Date.now() - this.known.at > maxAge) download().catch(explain);
    return this.known.list;
  }

  /** The only way to a wiki, so no other subreddit's is ever read. */
  async subreddit(name: string): Promise<Subreddit> {
    const lower = name.toLowerCase();
    const role = (await this.moderated()).find((other) => other.name.toLowerCase() === lower) ?? fail('not-moderator');
    const subreddit = this.subreddits.get(lower) ?? new Subreddit(this, role.name);
    subreddit.mayUseWiki = role.mayUseWiki;
    this.subreddits.set(lower, subreddit);
    return subreddit;
  }

  async checkUser(user: string, withActivity: boolean): Promise<CheckedUser> {
    const { cache } = this.services;
    const key = `user/${this.name}/${user.toLowerCase()}`;
    let checked = await cache.get<CheckedUser>(key);
    if (!checked || Date.now() - checked.at > STATUS_MAX_AGE_MS) {
      checked = { ...(await userStatus(this.session, user)), at: Date.now() };
      await cache.set(key, checked);
    }
    if (withActivity && checked.state === 'active' && checked.lastActive === undefined) {
      checked.lastActive = await lastActivity(this.session, user);
      await cache.set(key, checked);
    }
    return checked;
  }
}
