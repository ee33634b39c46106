// Signs requests with the moderator's own browser session, in whichever way Reddit takes for each kind of call.
import { Budget, type BudgetState, isWithin, type Urgency } from './budget';
import { isRedditError, RedditError } from './errors';
import { NO_CSRF, type TokenState, Tokens } from './token';
import { type Login, REDIRECTED, TIMED_OUT, Transfer } from './transport';
import { addressOf, kindOf, type Way, Ways, type WaysState, WHOLE_API } from './ways';

/** Worth keeping across a worker restart. It holds a token, so it belongs in memory only. */
export interface SessionState {
  name?: string;
  /** Reddit has been asked for the name since the browser started. Until then it may come from the disk. */
  hasAskedName?: boolean;
  /** When Reddit last said that nobody is signed in with these cookies. */
  endedAt?: number;
  /** What a write by cookies must send. */
  modhash?: string;
  token?: TokenState;
  ways?: WaysState;
  budget?: BudgetState;
  /** How far Reddit's clock is ahead of the computer's. */
  clockOffsetMs?: number;
}

export interface Call {
  method?: 'POST' | 'DELETE';
  query?: Record<string, string>;
  form?: Record<string, string>;
  /** For calls that only the token is known to make. The other ways are tried after it. */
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
  /** Reddit has said that nobody is signed in, though the cookie is still there. */
  onEnded?(): void;
}

type Request = Call & { path: string; urgency: Urgency };
type Reply = { body: object; headers: Headers };
type Tried<T> = { value: T } | { refusal: RedditError };
type Me = { name?: string; modhash?: string; data?: Me };

const READ_RETRY_MS = 300;
const LONGEST_RETRY_MS = 5 * 60_000;
const ENDED_RECHECK_MS = 60_000;
/** A `Date` header has whole seconds and takes time to arrive, so a smaller difference says nothing. */
const CLOCK_TOLERANCE_MS = 60_000;
const UNAWAITED: Urgency[] = ['poll', 'chore', 'ahead'];
/** A ban may be waiting for it. */
const TO_SIGN_IN: Urgency = 'ban';
const WHO_AM_I = 'who am I';
/** Where these are refused no note can be saved, whatever else Reddit takes. */
const NEEDED_TO_SAVE = ['GET /r/wiki/page', 'POST /r/api/wiki/edit'];

export class Session implements Api {
  readonly budget: Budget;
  private readonly state: SessionState;
  private readonly ways: Ways;
  private readonly tokens: Tokens;
  private readonly underWay = new Map<string, Promise<void>>();

  constructor(
    private readonly login: Login,
    private readonly options: SessionOptions = {},
  ) {
    this.state = { name: options.account, ...options.state };
    this.budget = new Budget(this.state.budget);
    this.ways = new Ways(this.state.ways);
    this.tokens = new Tokens(login, () => this.now() * 1000, this.state.token);
    Object.assign(this.state, { budget: this.budget.state, ways: this.ways.state, token: this.tokens.state });
  }

  /** Asks Reddit only if the name is unknown, or the session had ended. */
  async accountName(): Promise<string> {
    await this.insistSignedIn();
    if (!this.state.name) await this.identify();
    return this.state.name as string;
  }

  /** Takes the name from a page that Reddit served, where its API has given none. */
  recognise(name: string) {
    this.state.name ??= name;
    this.keep();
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
    const request = { ...call, path, urgency };
    try {
      return (await this.callOnce(request)) as T;
    } catch (error) {
      const isAwaited = !call.method && !UNAWAITED.includes(urgency);
      if (!isAwaited || !isRedditError(error, 'unavailable') || error.message === TIMED_OUT) throw error;
      await new Promise((resume) => setTimeout(resume, READ_RETRY_MS));
      return (await this.callOnce(request)) as T;
    }
  }

  /** For when the moderator asks to try again: the next call goes to Reddit, even if it was refused just now. */
  lookAgain() {
    this.ways.endPauses();
  }

  /** Whether `probe` can use the token without first asking for one. */
  hasToken() {
    return this.tokens.kept() !== undefined;
  }

  /** All three, the most promising for a read of this path first. */
  waysFor(path: string) {
    return this.ways.orderFor(kindOf(path));
  }

  /** One read by one way, with no second try, even during a pause. An answer ends the pause. */
  async probe(way: Way, path: string, query?: Call['query']): Promise<Reply> {
    const request: Request = { path, query, urgency: 'panel' };
    const reply = await this.sendOnce(way, request).catch((error) => {
      if (isRedditError(error, 'wrong-way')) this.ways.refused(way);
      throw error;
    });
    this.ways.took(kindOf(path), way);
    this.keep();
    return reply;
  }

  private async callOnce(request: Request): Promise<object> {
    const kind = kindOf(request.path, request.method);
    await this.insistSignedIn();
    if (this.ways.isClosed()) await this.insistOpen();
    if (!this.state.hasAskedName) await this.confirmName();
    // The moderator has just asked for this ban or removal, so it is worth a look.
    if (request.method && request.urgency === 'ban') this.ways.resume(kind);
    try {
      const attempt = (way: Way) => (way === 'token' ? this.byToken(request) : this.byCookies(way, request));
      return (await this.byAnyWay(kind, attempt, request.needsToken)).body;
    } catch (error) {
      if (!isRedditError(error, 'wrong-way') || request.needsToken) throw error;
      if (NEEDED_TO_SAVE.includes(kind)) throw new RedditError('closed', error.message, error.retryAt);
      throw error;
    }
  }

  /** Tries each way until one is not refused. If all are, that kind of call pauses, and perhaps every kind. */
  private async byAnyWay<T>(kind: string, attempt: (way: Way) => Promise<T>, needsToken = false): Promise<T> {
    // The moderator may have done as the message asked, which gives the token a new chance.
    if (this.ways.state.pauses[kind]?.cause === NO_CSRF && (await this.login.csrfToken())) this.ways.resume(kind);
    if (this.ways.pausedUntil(kind)) throw this.refusalOf(kind);
    const refusals: RedditError[] = [];
    for (const way of this.ways.orderFor(kind, needsToken)) {
      const outcome = await this.tryWay(kind, way, attempt);
      if (!('refusal' in outcome)) return outcome.value;
      refusals.push(outcome.refusal);
    }
    const passing = refusals.find((refusal) => refusal.kind === 'unavailable');
    if (passing) throw passing;
    this.ways.pause(kind, refusals.find(({ message }) => message === NO_CSRF)?.message);
    this.keep();
    if (kind !== WHOLE_API && !needsToken) await this.insistOpen();
    throw this.refusalOf(kind);
  }

  private async tryWay<T>(kind: string, way: Way, attempt: (way: Way) => Promise<T>): Promise<Tried<T>> {
    try {
      const value = await attempt(way);
      this.ways.took(kind, way);
      return { value };
    } catch (error) {
      if (error instanceof NoToken || isRedditError(error, 'wrong-way')) {
        this.ways.refused(way);
        return { refusal: error };
      }
      if (isRedditError(error, 'not-found', 'conflict', 'refused', 'too-large')) this.ways.took(kind, way);
      throw error;
    } finally {
      this.keep();
    }
  }

  private refusalOf(kind: string) {
    const cause = this.ways.state.pauses[kind]?.cause ?? '';
    // Coming back early costs no request, and callers take a distant time for a clock that was put back.
    const retryAt = Math.min(this.ways.pausedUntil(kind) ?? Date.now(), Date.now() + LONGEST_RETRY_MS);
    return new RedditError(kind === WHOLE_API ? 'closed' : 'wrong-way', cause, retryAt);
  }

  /** Rejects unless some way gets an answer to the simplest call there is. */
  private insistOpen() {
    const attempt = async (way: Way) => {
      const request: Request = { path: way === 'cookies' ? '/api/me' : '/api/v1/me', urgency: TO_SIGN_IN };
      await this.sendOnce(way, request);
    };
    return this.shared(WHOLE_API, () => this.byAnyWay(WHOLE_API, attempt));
  }

  private async insistSignedIn() {
    const { endedAt } = this.state;
    if (!endedAt) return;
    if (isWithin(endedAt, ENDED_RECHECK_MS)) throw new RedditError('signed-out', 'no account');
    await this.identify();
  }

  /** A name that Reddit will not confirm is no obstacle, as long as it takes other calls. */
  private async confirmName() {
    await this.identify().catch((error) => {
      if (!isRedditError(error, 'closed') || this.ways.isClosed()) throw error;
      this.state.hasAskedName = true;
    });
  }

  /** Learns the account's name by any way. */
  private identify() {
    return this.shared(WHO_AM_I, async () => {
      if (this.ways.isClosed()) await this.insistOpen();
      await this.byAnyWay(WHO_AM_I, (way) => this.askWhoIAm(way, TO_SIGN_IN)).catch((error) => {
        throw isRedditError(error, 'wrong-way') ? new RedditError('closed', error.message, error.retryAt) : error;
      });
    });
  }

  /** By cookies, this also gets the modhash, and shows whether the session has ended. */
  private async askWhoIAm(way: Way, urgency: Urgency) {
    const reply = await (way === 'token'
      ? this.byToken({ path: '/api/v1/me', urgency })
      : this.send(way, { path: '/api/me', urgency })
    ).catch((error) => {
      throw isRedditError(error, 'not-found', 'no-permission') ? new RedditError('wrong-way', error.message) : error;
    });
    const body: Me = reply.body;
    const { name, modhash } = body.data ?? body;
    // On oauth.reddit.com the name can be missing although somebody is signed in.
    const givesNames = way === 'cookies' || this.ways.state.worked[WHO_AM_I] === way;
    if (!name && !givesNames) throw new RedditError('wrong-way', 'no name');
    if (!name || name !== (this.state.name ?? name)) {
      if (!this.state.endedAt) this.options.onEnded?.();
      this.state.endedAt = Date.now();
      throw new RedditError('signed-out', name ? 'the account changed' : 'no account');
    }
    this.ways.took(WHO_AM_I, way);
    Object.assign(this.state, { name, hasAskedName: true, endedAt: undefined, modhash: modhash || this.state.modhash });
  }

  /** A token can expire early, and is then refused just as by a path that takes none. So it is renewed once. */
  private async byToken(request: Request): Promise<Reply> {
    const isNew = !this.hasToken();
    return this.sendWithToken(request).catch((error) => {
      if (isNew || !isRedditError(error, 'wrong-way')) throw error;
      return this.sendWithToken(request);
    });
  }

  private sendOnce(way: Way, request: Request) {
    return way === 'token' ? this.sendWithToken(request) : this.send(way, request);
  }

  private async sendWithToken(request: Request): Promise<Reply> {
    const token = await this.tokens.get().catch((error) => {
      throw isRedditError(error, 'unavailable') ? new NoToken('unavailable', error.message) : error;
    });
    return this.send('token', request, token).catch((error) => {
      if (isRedditError(error, 'wrong-way', 'signed-out') || error.message === REDIRECTED) this.tokens.forget(token);
      throw error;
    });
  }

  /** To cookies, Reddit answers alike for a missing permission, an old modhash and a session that has ended. */
  private async byCookies(way: Way, request: Request): Promise<Reply> {
    const needsModhash = request.method && !this.state.modhash;
    if (needsModhash) await this.renewModhash(way, request.urgency);
    const { modhash } = this.state;
    try {
      return await this.send(way, request);
    } catch (error) {
      if (needsModhash || !mayMeanSignedOut(error)) throw error;
      await this.renewModhash(way, request.urgency).catch((found) => {
        if (isRedditError(found, 'signed-out')) throw found;
      });
      const wasModhashOld = request.method && this.state.modhash !== modhash && error.message !== REDIRECTED;
      if (!wasModhashOld) throw error;
      return this.send(way, request);
    }
  }

  /** Either host's modhash serves on both. */
  private renewModhash(way: Way, urgency: Urgency) {
    return this.shared(`modhash/${urgency}`, () =>
      this.askWhoIAm(way, urgency).catch((error) => {
        if (!isRedditError(error, 'wrong-way')) throw error;
        return this.askWhoIAm(way === 'cookies' ? 'oauth-cookies' : 'cookies', urgency);
      }),
    );
  }

  private async send(way: Way, request: Request, token?: string): Promise<Reply> {
    const { path, query, form, urgency } = request;
    const init = signed(way, request, token ?? this.state.modhash);
    const transfer = new Transfer(this.login);
    try {
      const response = await this.budget.send(urgency, () =>
        transfer.send(addressOf(way, path, query), init, form?.content?.length),
      );
      this.setClock(response);
      // Only old Reddit's 401 is about the session. The other host's is about the way.
      if (response.status === 401 && way !== 'cookies') throw new RedditError('wrong-way', 'HTTP 401');
      return { body: await transfer.dataOf(response), headers: response.headers };
    } finally {
      transfer.end();
      this.keep();
    }
  }

  private setClock({ headers }: Response) {
    const offset = Date.parse(headers.get('date') ?? '') - Date.now();
    if (!Number.isNaN(offset)) this.state.clockOffsetMs = Math.abs(offset) < CLOCK_TOLERANCE_MS ? 0 : offset;
  }

  /** Calls that need the same answer at the same time wait for one request. */
  private shared(name: string, work: () => Promise<void>): Promise<void> {
    const promise = this.underWay.get(name) ?? work().finally(() => this.underWay.delete(name));
    this.underWay.set(name, promise);
    return promise;
  }

  private keep() {
    this.options.keep?.(this.state);
  }
}

/** The token's exchange failed for a passing cause. Nothing was sent, so another way may be tried. */
class NoToken extends RedditError {}

function mayMeanSignedOut(error: unknown): error is RedditError {
  if (!(error instanceof RedditError)) return false;
  const isRefusal = ['signed-out', 'no-permission', 'wiki-disabled'].includes(error.kind);
  return isRefusal || error.code === 'PAGE_NOT_FOUND' || error.message === REDIRECTED;
}

/** `secret` is the token, or else the modhash. */
function signed(way: Way, { method, form }: Call, secret = ''): RequestInit {
  // Multipart, because URL-encoding would count against the page's size limit.
  const body = form && new FormData();
  for (const [name, value] of Object.entries(form ?? {})) body?.set(name, value);
  if (way === 'token') return { method, body, headers: { authorization: `bearer ${secret}` }, credentials: 'omit' };
  body?.set('uh', secret);
  return { method, body, headers: method && { 'x-modhash': secret } };
}
