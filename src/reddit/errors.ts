export type RedditErrorKind =
  | 'signed-out'
  | 'no-permission'
  | 'wiki-disabled'
  | 'too-large'
  | 'conflict'
  | 'not-found'
  | 'refused'
  | 'rate-limited'
  /** This path does not take this way of signing in. Outside the session: it takes none. Nothing was written. */
  | 'wrong-way'
  /** No way of signing in is taken, for any call or for those that a save needs. Nothing was written. */
  | 'closed'
  /** The outcome is unknown: a write may have landed. */
  | 'unavailable';

/** Its message names no user, subreddit or token, so it is safe to show and to log. */
export class RedditError extends Error {
  override name = 'RedditError';
  /** Reddit's own word for a refusal, such as `TOO_LONG`. */
  code?: string;
  /** The field of the form that a refusal is about. */
  field?: string;
  /** The page that a conflict came with. Reddit may have turned its `&`, `<` and `>` into entities. */
  newer?: { text: string; revision: string };

  constructor(
    readonly kind: RedditErrorKind,
    message: string,
    readonly retryAt?: number,
  ) {
    super(message);
  }
}

export const isRedditError = (error: unknown, ...kinds: RedditErrorKind[]): error is RedditError =>
  error instanceof RedditError && kinds.includes(error.kind);

const codeIn = (value: unknown) => (typeof value === 'string' && /^\w{1,40}$/.test(value) ? value : undefined);

const KINDS_BY_CODE = new Map<string | undefined, RedditErrorKind>([
  ['CONTENT_LENGTH_ERROR', 'too-large'],
  ['INVALID_REVISION', 'conflict'],
  ['WIKI_DISABLED', 'wiki-disabled'],
  ['WIKI_DOWN', 'unavailable'],
  ['RATELIMIT', 'unavailable'],
  ['USER_REQUIRED', 'signed-out'],
]);
const KINDS_BY_STATUS: Record<number, RedditErrorKind> = { 403: 'no-permission', 404: 'not-found', 409: 'conflict' };

function kindOf(status: number, isJson: boolean, code?: string): RedditErrorKind {
  if (status === 413) return 'too-large';
  if (status === 401) return 'signed-out';
  if (status === 403 && !isJson) return 'wrong-way';
  // An HTML page can come from anything between us and the API, so it proves nothing.
  if (!isJson || status >= 500) return 'unavailable';
  return KINDS_BY_CODE.get(code) ?? KINDS_BY_STATUS[status] ?? 'refused';
}

/** `body` is undefined where the reply was not JSON. */
export function errorFor(status: number, body: object | undefined): RedditError {
  const { reason, newcontent, newrevision } = (body ?? {}) as Record<string, unknown>;
  const code = codeIn(reason);
  const error = new RedditError(kindOf(status, body !== undefined, code), code ?? `HTTP ${status}`);
  error.code = code;
  if (error.kind === 'conflict' && typeof newcontent === 'string' && typeof newrevision === 'string') {
    error.newer = { text: newcontent, revision: newrevision };
  }
  return error;
}

/** Some refusals come with status 200, as `json.errors`: a list of `[code, explanation, field]`. */
export function refusalIn(body: object): RedditError | undefined {
  const [first] = (body as { json?: { errors?: unknown[] } }).json?.errors ?? [];
  if (!first) return undefined;
  const [code, , field] = [first].flat().map(codeIn);
  const error = new RedditError(KINDS_BY_CODE.get(code) ?? 'refused', code ?? 'an error');
  return Object.assign(error, { code, field });
}

export const unexpectedReply = () => new RedditError('unavailable', 'an unexpected reply');
