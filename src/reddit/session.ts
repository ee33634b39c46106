import { type Budget, observe, rateLimited, spend } from './budget';
import { errorFor, isRedditError, RedditError } from './errors';

/** One browser sign-in. `fetch` sends its cookies, and rejects once they have been replaced. */
export interface Login {
  fetch(url: string, init: RequestInit): Promise<Response>;
  csrfToken(): Promise<string | undefined>;
}

type Route = { name: string; expires: number } & ({ token: string } | { modhash: string });

/** Worth keeping across a worker restart. It holds a token, so it belongs in memory only. */
export interface SessionState {
  route?: Route;
  budget: Budget;
}

export interface Call {
  method?: 'POST' | 'DELETE';
  query?: Record<string, string>;
  form?: Record<string, string>;
  /** For calls that the cookie route lacks. */
  needsToken?: boolean;
}

export interface SessionOptions {
  state?: SessionState;
  /** Whose login this is, if that is known already. Any other account is refused. */
  account?: string;
  keep?(state: SessionState): void;
}

const OAUTH = 'https://oauth.reddit.com';
const OLD = 'https://old.reddit.com';
const COOKIE_ROUTE_MS = 5 * 60_000;
const TIMEOUT_MS = 20_000;
const TIMED_OUT = 'no answer in time';
const READ_RETRY_MS = [100, 300];
const SLOWEST_UPLOAD_BYTES_PER_MS = 20;

export class Session {
  private readonly state: SessionState;
  private signingIn?: Promise<Route>;
  private inFlight = 0;
  private urgentTasks = 0;

  constructor(
    private readonly login: Login,
    private readonly options: SessionOptions = {},
  ) {
    this.state = options.state ?? { budget: { remaining: 0, resetAt: 0 } };
  }

  async accountName(): Promise<string> {
    return this.options.account ?? (await this.route()).name;
  }

  /** Lets requests use the rate limit's reserve while `task` runs. */
  async urgently<T>(task: () => Promise<T>): Promise<T> {
    this.urgentTasks++;
    try {
      return await task();
    } finally {
      this.urgentTasks--;
    }
  }

  /** A read that fails is simply repeated; whether to repeat a write is for its caller to find out. */
  async call<T>(path: string, call: Call = {}): Promise<T> {
    for (const pause of call.method ? [] : READ_RETRY_MS) {
      try {
        return await this.signedCall<T>(path, call);
      } catch (error) {
        if (!isRedditError(error, 'unavailable') || error.message === TIMED_OUT) throw error;
        await new Promise((resume) => setTimeout(resume, pause));
      }
    }
    return this.signedCall<T>(path, call);
  }

  private async signedCall<T>(path: string, call: Call): Promise<T> {
    const route = await this.route();
    try {
      return await this.send<T>(route, path, call);
    } catch (error) {
      const mayBeExpired =
        isRedditError(error, 'signed-out') || ('modhash' in route && isRedditError(error, 'no-permission'));
      if (!mayBeExpired) throw error;
      route.expires = 0;
      return this.send<T>(await this.route(), path, call);
    }
  }

  private send<T>(route: Route, path: string, { method, query, form, needsToken }: Call): Promise<T> {
    const search = new URLSearchParams({ ...query, raw_json: '1' });
    const fields = 'modhash' in route && form ? { ...form, uh: route.modhash } : form;
    // Multipart, because URL-encoding would count against the page's size limit.
    const body = fields && new FormData();
    for (const [name, value] of Object.entries(fields ?? {})) body?.set(name, value);
    const uploadMs = (form?.content?.length ?? 0) / SLOWEST_UPLOAD_BYTES_PER_MS;
    if ('token' in route) {
      const headers = { authorization: `bearer ${route.token}` };
      return this.request(`${OAUTH}${path}?${search}`, { method, body, headers, credentials: 'omit' }, uploadMs);
    }
    if (needsToken) throw new RedditError('unavailable', 'Reddit gave no API token');
    return this.request(`${OLD}${path}.json?${search}`, { method, body }, uploadMs);
  }

  private async request<T>(url: string, init: RequestInit, uploadMs = 0): Promise<T> {
    const { budget } = this.state;
    spend(budget, this.urgentTasks > 0);
    const signal = AbortSignal.timeout(Math.ceil(TIMEOUT_MS + uploadMs));
    let response: Response;
    let text: string;
    this.inFlight++;
    try {
      response = await this.login.fetch(url, {
        credentials: 'include',
        ...init,
        redirect: 'manual',
        cache: 'no-store',
        signal,
      });
      text = await response.text();
    } catch (error) {
      if (error instanceof RedditError) throw error;
      throw new RedditError('unavailable', signal.aborted ? TIMED_OUT : 'no connection');
    } finally {
      this.inFlight--;
    }
    observe(budget, response, this.inFlight);
    this.options.keep?.(this.state);
    if (response.status === 429) throw rateLimited(budget);
    if (response.status < 200 || (response.status >= 300 && response.status < 400)) {
      if (this.state.route) this.state.route.expires = 0;
      throw new RedditError('unavailable', 'redirected, perhaps to the login page');
    }
    const body = parseJson(text);
    if (!response.ok) throw errorFor(response.status, body);
    if (body === undefined) throw new RedditError('unavailable', 'a web page came in place of data');
    return body as T;
  }

  private async route(): Promise<Route> {
    const known = this.state.route;
    if (known && known.expires > Date.now()) return known;
    this.signingIn ??= this.signIn().finally(() => {
      this.signingIn = undefined;
    });
    return this.signingIn;
  }

  private async signIn(): Promise<Route> {
    const route = await this.tokenRoute().catch((error) => {
      if (isRedditError(error, 'rate-limited')) throw error;
      return this.cookieRoute();
    });
    const expected = this.options.account ?? this.state.route?.name ?? route.name;
    if (route.name !== expected) throw new RedditError('signed-out', 'the account changed');
    this.state.route = route;
    this.options.keep?.(this.state);
    return route;
  }

  private async tokenRoute(): Promise<Route> {
    let csrf = await this.login.csrfToken();
    if (!csrf) {
      // Any request to this host sets the cookie; the reply itself is of no use.
      await this.request('https://sh.reddit.com/not_found', {}).catch(() => {});
      csrf = await this.login.csrfToken();
    }
    const { token, expires } = await this.request<{ token?: string; expires: number }>(
      'https://www.reddit.com/svc/shreddit/token',
      { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ csrf_token: csrf }) },
    );
    if (!token) throw new RedditError('signed-out', 'no token');
    const { name } = await this.send<{ name?: string }>({ token, name: '', expires }, '/api/v1/me', {});
    if (!name) throw new RedditError('signed-out', 'no account');
    return { name, token, expires: expires - 30_000 };
  }

  private async cookieRoute(): Promise<Route> {
    const { data } = await this.request<{ data?: { name?: string; modhash: string } }>(`${OLD}/api/me.json`, {});
    if (!data?.name) throw new RedditError('signed-out', 'no account');
    return { name: data.name, modhash: data.modhash, expires: Date.now() + COOKIE_ROUTE_MS };
  }
}

function parseJson(text: string): object | undefined {
  try {
    const value = JSON.parse(text);
    return value && typeof value === 'object' ? value : undefined;
  } catch {
    return undefined;
  }
}
