// Signs requests with the moderator's own browser session: by a token where that works, and by cookies where not.
import { Budget, type BudgetState, isWithin, type Urgency } from './budget';
import { errorFor, isRedditError, RedditError, refusalIn } from './errors';

/** One browser sign-in. `fetch` sends its cookies, and rejects once they have been replaced. */
export interface Login {
  fetch(url: string, init: RequestInit): Promise<Response>;
  csrfToken(): Promise<string | undefined>;
}

export type Way = 'token' | 'cookies';

/** Worth keeping across a worker restart. It holds a token, so it belongs in memory only. */
export interface SessionState {
  name?: string;
  /** The token and the modhash. Each is used until Reddit refuses it. */
  secrets: Partial<Record<Way, string>>;
  tokenFailedAt?: number;
  hasAskedForCsrf?: boolean;
  /** The kinds of path that refused the token. */
  byCookies: string[];
  budget?: BudgetState;
  /** How far Reddit's clock is ahead of the computer's. */
  clockOffsetMs?: number;
}

export interface Call {
  method?: 'POST' | 'DELETE';
  query?: Record<string, string>;
  form?: Record<string, string>;
  /** For calls that cookies cannot make. */
  needsToken?: boolean;
}

/** Reddit's API at one urgency. */
export interface Api {
  call<T>(path: string, call?: Call): Promise<T>;
}

export interface SessionOptions {
  state?: SessionState;
  /** Whose login this is, if that is known already. Any other account is refused. */
  account?: string;
  keep?(state: SessionState): void;
}

const TOKEN_RETRY_MS = 30 * 60_000;
const TIMEOUT_MS = 20_000;
const TIMED_OUT = 'no answer in time';
const READ_RETRY_MS = 300;
const SLOWEST_UPLOAD_BYTES_PER_MS = 20;
const NO_CSRF = 'open sh.reddit.com once in this container or private window';

const kindOf = (path: string, method = 'GET') => `${method} ${path.replace(/^\/(r|user)\/[^/]+/, '/$1')}`;

function addressOf(way: Way, path: string, query?: Call['query']) {
  const search = new URLSearchParams({ ...query, raw_json: '1' });
  return way === 'token' ? `https://oauth.reddit.com${path}?${search}` : `https://old.reddit.com${path}.json?${search}`;
}

export class Session implements Api {
  private readonly state: SessionState;
  readonly budget: Budget;
  private readonly signingIn: Partial<Record<Way, Promise<string>>> = {};

  constructor(
    private readonly login: Login,
    private readonly options: SessionOptions = {},
  ) {
    this.state = { secrets: {}, byCookies: [], name: options.account, ...options.state };
    this.budget = new Budget(this.state.budget);
    this.state.budget = this.budget.state;
  }

  async accountName(): Promise<string> {
    if (!this.state.name) await this.secret(await this.wayFor(''));
    return this.state.name as string;
  }

  /** The time by Reddit's clock, in seconds. */
  now() {
    return Math.floor((Date.now() + (this.state.clockOffsetMs ?? 0)) / 1000);
  }

  at(urgency: Urgency): Api {
    return { call: (path, call) => this.call(path, call, urgency) };
  }

  /** A read that somebody waits for is tried twice. Whether to repeat a write is for its caller to find out. */
  async call<T>(path: string, call: Call = {}, urgency: Urgency = 'panel'): Promise<T> {
    const kind = kindOf(path, call.method);
    let way = call.needsToken ? 'token' : await this.wayFor(kind);
    const tried = new Set<string>();
    for (;;) {
      try {
        return (await this.send(way, await this.secret(way), path, call, urgency)).body as T;
      } catch (error) {
        if (!(error instanceof RedditError) || tried.has(error.kind)) throw error;
        tried.add(error.kind);
        const isAwaited = !call.method && urgency !== 'poll' && urgency !== 'chore';
        if (error.kind === 'signed-out' || (way === 'cookies' && call.method && error.kind === 'no-permission')) {
          delete this.state.secrets[way];
          if (!call.needsToken) way = await this.wayFor(kind);
        } else if (error.kind === 'wrong-way' && !call.needsToken) {
          this.state.byCookies = this.state.byCookies
            .filter((other) => other !== kind)
            .concat(way === 'token' ? kind : []);
          way = way === 'token' ? 'cookies' : 'token';
        } else if (error.kind === 'unavailable' && isAwaited && error.message !== TIMED_OUT) {
          await new Promise((resume) => setTimeout(resume, READ_RETRY_MS));
        } else throw error;
      }
    }
  }

  /** One request by one way, with no second try. Only a missing token costs more. */
  async probe(way: Way, path: string, query?: Call['query']) {
    const token = way === 'token' ? await this.secret(way) : '';
    const { body, headers } = await this.send(way, token, path, { query }, 'panel').catch((error) => {
      if (isRedditError(error, 'signed-out')) delete this.state.secrets[way];
      throw error;
    });
    return {
      body: body as unknown,
      hasRateHeaders: headers.has('x-ratelimit-remaining') && headers.has('x-ratelimit-reset'),
    };
  }

  private async wayFor(kind: string): Promise<Way> {
    if (this.state.byCookies.includes(kind) || isWithin(this.state.tokenFailedAt ?? 0, TOKEN_RETRY_MS))
      return 'cookies';
    try {
      await this.secret('token');
      return 'token';
    } catch (error) {
      if (!(error instanceof RedditError) || error.kind === 'rate-limited') throw error;
      // Only once cookies work is it the token that failed, and not the connection.
      await this.secret('cookies');
      this.state.tokenFailedAt = Date.now();
      return 'cookies';
    }
  }

  private async secret(way: Way): Promise<string> {
    const known = this.state.secrets[way];
    if (known) return known;
    this.signingIn[way] ??= this.signIn(way).finally(() => delete this.signingIn[way]);
    return this.signingIn[way];
  }

  private async signIn(way: Way): Promise<string> {
    type Me = { name?: string; modhash?: string; data?: Me };
    const token = way === 'token' ? await this.newToken() : '';
    const me: Me = (await this.send(way, token, token ? '/api/v1/me' : '/api/me', {}, 'save')).body;
    const { name, modhash = '' } = me.data ?? me;
    if (!name) throw new RedditError('signed-out', 'no account');
    if (name !== (this.state.name ?? name)) throw new RedditError('signed-out', 'the account changed');
    Object.assign(this.state, { name, ...(token && { tokenFailedAt: 0 }) }).secrets[way] = token || modhash;
    this.options.keep?.(this.state);
    return token || modhash;
  }

  /** Neither request counts against the budget, and their rate-limit headers count something else. */
  private async newToken(): Promise<string> {
    if (!(await this.login.csrfToken()) && !this.state.hasAskedForCsrf) {
      // Any request to this host sets the cookie, where the jar is the worker's own.
      await this.fetch('https://sh.reddit.com/not_found', {});
      this.state.hasAskedForCsrf = true;
    }
    const csrf = await this.login.csrfToken();
    if (!csrf) throw new RedditError('unavailable', NO_CSRF);
    this.state.hasAskedForCsrf = false;
    const reply = await this.fetch('https://www.reddit.com/svc/shreddit/token', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ csrf_token: csrf }),
    });
    const { token } = ((await jsonIn(reply)) ?? {}) as { token?: string };
    if (!token) throw new RedditError('unavailable', 'Reddit gave no API token');
    return token;
  }

  private async send(way: Way, secret: string, path: string, { method, query, form }: Call, urgency: Urgency) {
    // Multipart, because URL-encoding would count against the page's size limit.
    const body = form && new FormData();
    for (const [name, value] of Object.entries({ ...form, ...(way === 'cookies' && { uh: secret }) }))
      body?.set(name, value);
    const signed: RequestInit =
      way === 'token' ? { headers: { authorization: `bearer ${secret}` }, credentials: 'omit' } : {};
    const uploadMs = (form?.content?.length ?? 0) / SLOWEST_UPLOAD_BYTES_PER_MS;
    const response = await this.budget
      .send(urgency, () => this.fetch(addressOf(way, path, query), { method, body, ...signed }, uploadMs))
      .finally(() => this.options.keep?.(this.state));
    this.setClock(response);
    if (response.status < 200 || (response.status >= 300 && response.status < 400)) {
      delete this.state.secrets[way];
      throw new RedditError('unavailable', 'redirected, perhaps to the login page');
    }
    const json = await jsonIn(response);
    if (!response.ok) throw errorFor(response.status, json);
    if (!json) throw new RedditError('unavailable', 'a web page came in place of data');
    const refusal = refusalIn(json);
    if (refusal) throw refusal;
    return { body: json, headers: response.headers };
  }

  private setClock({ headers }: Response) {
    const offset = Date.parse(headers.get('date') ?? '') - Date.now();
    // The header has whole seconds and takes time to arrive, so a small difference says nothing.
    if (!Number.isNaN(offset)) this.state.clockOffsetMs = Math.abs(offset) < 60_000 ? 0 : offset;
  }

  private async fetch(url: string, init: RequestInit, uploadMs = 0): Promise<Response> {
    const signal = AbortSignal.timeout(Math.ceil(TIMEOUT_MS + uploadMs));
    try {
      return await this.login.fetch(url, {
        credentials: 'include',
        ...init,
        redirect: 'manual',
        cache: 'no-store',
        signal,
      });
    } catch (error) {
      // Anything else is the login's own word, such as that site access has gone.
      if (!signal.aborted && !(error instanceof TypeError)) throw error;
      throw new RedditError('unavailable', signal.aborted ? TIMED_OUT : 'no connection');
    }
  }
}

async function jsonIn(response: Response): Promise<object | undefined> {
  const value = await response.json().catch((error) => {
    if (error.name !== 'SyntaxError') throw new RedditError('unavailable', 'no connection');
  });
  return value && typeof value === 'object' ? value : undefined;
}
