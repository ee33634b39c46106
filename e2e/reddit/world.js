import { randomUUID } from 'node:crypto';

/** Everything the practice Reddit knows. Tests read and change it directly. */
export class World {
  accounts = new Map();
  subreddits = new Map();
  sessions = new Map();
  tokens = new Map();
  /** By lower-case name: `{name, state, lastActive}`. Anybody not listed is active. */
  users = new Map();
  modNotes = [];
  /** By path: HTML served in place of a generated page. */
  customPages = new Map();
  /** Every API request, as `{method, host, path, query, account, status}`. */
  log = [];
  faults = [];
  rateLimit = { requests: 100, windowMs: 60_000 };
  staleMs = 200;
  isOffline = false;
  isTokenRouteDown = false;
  omitsRevisionIds = false;

  /** `moderates` maps a subreddit's name to its mod permissions. */
  addAccount(name, moderates) {
    this.accounts.set(name, { name, moderates, modhash: randomUUID(), used: 0, resetAt: 0 });
    for (const subreddit of Object.keys(moderates)) this.subreddit(subreddit);
  }

  subreddit(name) {
    const key = name.toLowerCase();
    if (!this.subreddits.has(key)) this.subreddits.set(key, { name, pages: new Map(), isWikiDisabled: false });
    return this.subreddits.get(key);
  }

  signIn(name) {
    const session = randomUUID();
    this.sessions.set(session, name);
    return session;
  }

  signOut(session) {
    this.sessions.delete(session);
    for (const [token, owner] of this.tokens) if (owner === session) this.tokens.delete(token);
  }

  page(subreddit, name = 'usernotes') {
    return this.subreddit(subreddit).pages.get(name);
  }

  text(subreddit, name) {
    return this.page(subreddit, name)?.revisions.at(-1).text;
  }

  /** Adds a revision as another tool would: over whatever is there. */
  put(subreddit, name, text, { author = 'mod_teammate', reason = null, permlevel = 2, visibleAt = 0 } = {}) {
    const { pages } = this.subreddit(subreddit);
    if (!pages.has(name)) pages.set(name, { permlevel, listed: true, revisions: [] });
    const page = pages.get(name);
    const wasPublic = page.permlevel !== 2;
    page.revisions.push({ id: randomUUID(), text, author, reason, time: Date.now(), visibleAt, wasPublic });
  }

  addModNote({
    subreddit,
    user,
    operator = 'mod_teammate',
    note = null,
    label = null,
    reddit_id = null,
    type = 'NOTE',
  }) {
    const created = {
      id: `ModNote_${randomUUID()}`,
      type,
      created_at: Math.floor(Date.now() / 1000),
      operator,
      user,
      subreddit,
      user_note_data: { note, label, reddit_id },
    };
    this.modNotes.unshift(created);
    return created;
  }

  /** Makes the next `times` requests whose "METHOD /path" matches fail in the named way; see faults.js. */
  fail(pattern, kind, times = 1) {
    const fault = { pattern, kind, times };
    this.faults.push(fault);
    return fault;
  }

  requests(pattern) {
    return this.log.filter(({ method, path }) => pattern.test(`${method} ${path}`));
  }
}
