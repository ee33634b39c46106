/** The token; cookies on old.reddit.com; cookies on oauth.reddit.com. */
export const WAYS = ['token', 'cookies', 'oauth-cookies'];

/** Everything the practice Reddit knows. Tests read and change it directly. */
export class World {
  accounts = new Map();
  subreddits = new Map();
  sessions = new Map();
  tokens = new Map();
  /** By token, when it expires. */
  tokenExpiry = new Map();
  /** By lower-case name: `{name, state, lastActive, lastShown}`; see account.js. Anybody not listed is active. */
  users = new Map();
  /** By fullname (`t1_…`, `t3_…`): what `/api/info` and `/comments` tell of a comment or post. */
  things = new Map();
  modNotes = [];
  /** Everything that a ban or mute sent to a user, as `{subreddit, user, kind, text, days}`. */
  messages = [];
  /** By path: HTML served in place of a generated page. */
  customPages = new Map();
  /** Every API request, as `{method, host, path, query, account, way, time, status}`. */
  log = [];
  faults = [];
  /** How many revisions there have been. Each has its place in that order as its `serial`. */
  edits = 0;

  /** How far the computer's clock is ahead of Reddit's. */
  computerAheadMs = 0;
  /** Reddit's clock, which dates every reply. */
  now = () => Date.now() - this.computerAheadMs;
  rateLimit = { requests: 100, windowMs: 600_000 };
  /** Requests that another program spends of each account's budget, spread evenly over each window. */
  spentElsewhere = 0;
  /** Which replies tell the budget: 'always', 'not on 429' or 'never'. */
  rateLimitHeaders = 'always';
  /** What the token exchange's rate-limit headers claim. They count something else. */
  tokenRateLimit = { remaining: 199, reset: 300 };

  isOffline = false;
  /** Every API request, by any way, gets an HTML 403. */
  isApiClosed = false;
  isTokenRouteDown = false;
  tokenLifeMs = 24 * 3600_000;
  /** 401, or 403 with an HTML body. */
  expiredTokenGets = 403;
  /** Whether `/api/me` answers on oauth.reddit.com to cookies alone. */
  hasMeOnOauth = true;
  /** Paths that answer one of the `WAYS` with an HTML 403; with a `method`, only to that. */
  refusedWays = [
    { path: /^\/api\/info|\/comments\//, way: 'token' },
    { path: /^\/api\/mod\/notes/, way: 'cookies' },
    { path: /^\/api\/mod\/notes/, way: 'oauth-cookies' },
  ];
  /** The moderated list includes the account's own profile, `u_NAME`, which has no wiki. */
  listsOwnProfile = false;

  /** How long reads go on showing what was there before a write. */
  staleMs = 200;
  /** The time between an edit's check of `previous` and its commit, in which another edit can pass the same check. */
  commitMs = 0;
  omitsRevisionIds = false;
  /** Whether a conflict's `newcontent` has `&`, `<` and `>` as entities, even with `raw_json=1`. */
  escapesConflicts = true;
  /** Every wiki call is refused with `WIKI_DOWN`. */
  isWikiDown = false;
  /** `wiki/pages` leaves out the pages whose `listed` is false. */
  omitsUnlistedPages = true;
  /** Whether `/r/SUB/wiki/revisions` exists. */
  hasSubredditRevisions = true;
  /** 'works'; 'swapped' (`details` and `description`); 'refused'; 'empty'; 'silent' (it records nothing new). */
  modLog = 'works';
  /** Wiki edits are refused with status 200 and this as `json.errors`, such as `[['NOT_ALLOWED', 'no', null]]`. */
  editErrors = null;
  /** Making a page is refused with `WIKI_CREATE_ERROR`. */
  refusesNewPages = false;
  /** Whether a mute lasts for its `duration`, or always for three days. */
  honoursMuteDuration = false;
  /** 5,000 characters, or 1,000 as it once was. */
  banMessageLimit = 5000;
  /** `/api/mod/notes/recent` gives a user's newest entry, even where that is an action. */
  recentGivesActions = false;

  /** `moderates` maps a subreddit's name to its mod permissions. */
  addAccount(name, moderates) {
    this.accounts.set(name, { name, moderates, modhash: crypto.randomUUID(), used: 0, resetAt: 0 });
    for (const subreddit of Object.keys(moderates)) this.subreddit(subreddit);
  }

  subreddit(name) {
    const key = name.toLowerCase();
    if (!this.subreddits.has(key)) {
      this.subreddits.set(key, {
        name,
        pages: new Map(),
        /** Everybody is refused with `WIKI_DISABLED`. */
        isWikiDisabled: false,
        /** The same, except for moderators with the wiki permission. */
        isWikiOffForOthers: false,
        /** Both by lower-case name: `{name, date, note, days}`, where `days` is null for good. */
        banned: new Map(),
        muted: new Map(),
      });
    }
    return this.subreddits.get(key);
  }

  /** Whether the account moderates the subreddit, with each of these permissions. */
  may(account, subreddit, ...needed) {
    const held = Object.entries(account.moderates).find(
      ([name]) => name.toLowerCase() === subreddit.toLowerCase(),
    )?.[1];
    return held !== undefined && (held.includes('all') || needed.every((permission) => held.includes(permission)));
  }

  /** Takes requests from the account's budget, as another program would. Tells what is left; below 0 is too many. */
  spend(name, count) {
    const account = this.accounts.get(name);
    const { requests, windowMs } = this.rateLimit;
    if (this.now() >= account.resetAt) Object.assign(account, { used: 0, resetAt: this.now() + windowMs });
    account.used += count;
    const resetMs = account.resetAt - this.now();
    const elsewhere = Math.ceil(this.spentElsewhere * Math.max(0, 1 - resetMs / windowMs));
    return { remaining: requests - account.used - elsewhere, reset: Math.ceil(resetMs / 1000) };
  }

  signIn(name) {
    const session = crypto.randomUUID();
    this.sessions.set(session, name);
    return session;
  }

  signOut(session) {
    this.sessions.delete(session);
    for (const [token, owner] of this.tokens) if (owner === session) this.tokens.delete(token);
  }

  /** Ends every token's life early, though the exchange had promised more. */
  expireTokens() {
    for (const token of this.tokens.keys()) this.tokenExpiry.set(token, this.now());
  }

  /** Refuses the other ways of signing in, on every path unless one is given. */
  leaveOnly(way, path = /^/) {
    for (const other of WAYS) if (other !== way) this.refusedWays.push({ path, way: other });
  }

  page(subreddit, name = 'usernotes') {
    return this.subreddit(subreddit).pages.get(name);
  }

  text(subreddit, name) {
    const page = this.page(subreddit, name);
    return page && (page.revisions.at(-1)?.text ?? '');
  }

  /** Makes a page that exists, with no content and no revision. */
  addBlankPage(subreddit, name, { permlevel = 0 } = {}) {
    this.subreddit(subreddit).pages.set(name, { permlevel, listed: true, revisions: [], beganBlank: true });
  }

  /** The page ceases to exist, with its history and settings. No listing tells of it. */
  removePage(subreddit, name = 'usernotes') {
    this.subreddit(subreddit).pages.delete(name);
  }

  /** Adds a revision as another tool would: over whatever is there. */
  put(subreddit, name, text, { author = 'mod_teammate', reason = null, permlevel = 2, visibleAt = 0 } = {}) {
    const { pages } = this.subreddit(subreddit);
    if (!pages.has(name)) pages.set(name, { permlevel, listed: true, revisions: [] });
    const page = pages.get(name);
    const revision = {
      id: crypto.randomUUID(),
      serial: ++this.edits,
      text,
      author,
      reason,
      time: this.now(),
      visibleAt,
      wasPublic: page.permlevel !== 2,
      isLogged: this.modLog !== 'silent',
    };
    page.revisions.push(revision);
    return revision;
  }

  /** A note, or with another `type` a mod action. The label `USER_SUMMARY` makes it a summary by Reddit's AI. */
  addModNote({ subreddit, user, type = 'NOTE', ...rest }) {
    const { note = null, label = null, reddit_id = null, action = null, details = null, description = null } = rest;
    const isNote = type === 'NOTE';
    const created = {
      id: `ModNote_${crypto.randomUUID()}`,
      type,
      created_at: Math.floor(this.now() / 1000),
      operator: rest.operator ?? (label === 'USER_SUMMARY' ? 'reddit' : 'mod_teammate'),
      user,
      subreddit,
      user_note_data: { note, label, reddit_id: isNote ? reddit_id : null },
      mod_action_data: { action, details, description, reddit_id: isNote ? null : reddit_id },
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
