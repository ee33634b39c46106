// Gets a bearer token for the browser's session. No request here counts against the budget.
import { RedditError } from './errors';
import { type Login, Transfer } from './transport';

export interface TokenState {
  /** `expires` is in milliseconds, by Reddit's clock. */
  current?: { value: string; expires?: number };
  hasAskedForCsrf?: boolean;
}

export const NO_CSRF = 'open sh.reddit.com once in this container or private window';
const RENEW_EARLY_MS = 60_000;

export class Tokens {
  private exchanging?: Promise<string>;

  constructor(
    private readonly login: Login,
    /** Reddit's time, in milliseconds. */
    private readonly now: () => number,
    readonly state: TokenState = {},
  ) {}

  /** The token in hand, unless it is about to expire. */
  kept(): string | undefined {
    const { value, expires } = this.state.current ?? {};
    return expires && expires - RENEW_EARLY_MS < this.now() ? undefined : value;
  }

  async get(): Promise<string> {
    const kept = this.kept();
    if (kept) return kept;
    this.exchanging ??= this.exchange().finally(() => {
      this.exchanging = undefined;
    });
    return this.exchanging;
  }

  /** Only that very token, since another call may have renewed it already. */
  forget(token: string) {
    if (this.state.current?.value === token) this.state.current = undefined;
  }

  private async csrfToken(): Promise<string> {
    if (!(await this.login.csrfToken()) && !this.state.hasAskedForCsrf) {
      // Any request to this host sets the cookie, where the jar is the worker's own.
      await this.request('https://sh.reddit.com/not_found', {});
      this.state.hasAskedForCsrf = true;
    }
    const csrf = await this.login.csrfToken();
    if (!csrf) throw new RedditError('wrong-way', NO_CSRF);
    this.state.hasAskedForCsrf = false;
    return csrf;
  }

  private async exchange(): Promise<string> {
    const { status, json } = await this.request('https://www.reddit.com/svc/shreddit/token', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ csrf_token: await this.csrfToken() }),
    });
    if (status >= 500 || status === 429) throw new RedditError('unavailable', `HTTP ${status}`);
    const { token, expires } = (json ?? {}) as { token?: string; expires?: unknown };
    if (!token) throw new RedditError('wrong-way', 'Reddit gave no API token');
    this.state.current = { value: token, expires: Number(expires) || undefined };
    return token;
  }

  private async request(url: string, init: RequestInit) {
    const transfer = new Transfer(this.login);
    try {
      const response = await transfer.send(url, init);
      return { status: response.status, json: await transfer.jsonOf(response) };
    } finally {
      transfer.end();
    }
  }
}
