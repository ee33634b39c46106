// Which subreddits and users the moderator has before them. Tabs in view say so again every 30 seconds.
import { isWithin } from '../../reddit/budget';
import type { Subreddit } from '../subreddit';

const IN_VIEW_MS = 35_000;
/** A note or a ban may still follow in a subreddit that was in view this long ago. */
const IN_USE_MS = 600_000;
const EVERYBODY = '*';

interface Sight {
  at: number;
  /** When each was last in view, by lower-case name. */
  users: Map<string, number>;
}

export class InView {
  private readonly sights = new Map<Subreddit, Sight>();

  /** Without `users`, everybody is in view. */
  add(subreddit: Subreddit, users = [EVERYBODY]) {
    const sight = { at: Date.now(), users: this.sights.get(subreddit)?.users ?? new Map<string, number>() };
    for (const [user, at] of sight.users) if (!isWithin(at, IN_VIEW_MS)) sight.users.delete(user);
    for (const user of users) sight.users.set(user.toLowerCase(), sight.at);
    this.sights.set(subreddit, sight);
  }

  /** Tells whether a user, named in lower case, is in view in that subreddit. */
  usersOf(subreddit: Subreddit) {
    const users = this.sights.get(subreddit)?.users;
    return (user: string) => [user, EVERYBODY].some((name) => isWithin(users?.get(name) ?? 0, IN_VIEW_MS));
  }

  subreddits = () => this.seenWithin(IN_VIEW_MS);
  inUse = () => this.seenWithin(IN_USE_MS);

  private seenWithin(ms: number) {
    return [...this.sights].filter(([, { at }]) => isWithin(at, ms)).map(([subreddit]) => subreddit);
  }
}
