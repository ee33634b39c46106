// The three ways of signing in, and what has been learnt of them. Reddit moves paths between them without notice.
import { isWithin } from './budget';

/** A bearer token; the session's cookies on old.reddit.com; the same cookies on oauth.reddit.com. */
export const WAYS = ['token', 'cookies', 'oauth-cookies'] as const;
export type Way = (typeof WAYS)[number];

/** In place of a kind of call: all of them. */
export const WHOLE_API = '*';

export interface WaysState {
  /** By kind of call, the way that last worked. */
  worked: Record<string, Way>;
  /** How many calls each way has refused since it last took one. */
  refusals: Partial<Record<Way, number>>;
  /** By kind of call: when every way last refused it, how often in a row that was, and the cause to give. */
  pauses: Record<string, { at: number; times: number; cause?: string }>;
}

/** The first is short, since a refusal can be a hiccup. The last is repeated. */
const PAUSES_MS = [30_000, 5 * 60_000, 30 * 60_000];
/** One refusal is about its path. From this many in a row, it is probably about the way. */
const REFUSALS_TO_GO_LAST = 2;

/** Calls that differ only in their subreddit, user, post or page are of one kind. */
export function kindOf(path: string, method = 'GET') {
  const general = path
    .replace(/^\/(r|user)\/[^/]+/, '/$1')
    .replace(/\/comments\/.+/, '/comments')
    .replace(/^\/r\/wiki\/(?!revisions$|pages$)(revisions\/|settings\/)?.+/, '/r/wiki/$1page');
  return `${method} ${general}`;
}

export function addressOf(way: Way, path: string, query?: Record<string, string>) {
  const search = new URLSearchParams({ ...query, raw_json: '1' });
  if (way === 'cookies') return `https://old.reddit.com${path}.json?${search}`;
  return `https://oauth.reddit.com${path}?${search}`;
}

/** `/api/info` is known to refuse the token, which spares finding that out. */
const atFirst = (): WaysState => ({ worked: { 'GET /api/info': 'cookies' }, refusals: {}, pauses: {} });

export class Ways {
  constructor(readonly state = atFirst()) {}

  /** All three, the most promising first. */
  orderFor(kind: string, needsToken = false): Way[] {
    const { worked, refusals } = this.state;
    const ways = [...new Set([worked[kind] ?? 'token', ...WAYS])];
    if (needsToken) return ways;
    const goesLast = (way: Way) => (refusals[way] ?? 0) >= REFUSALS_TO_GO_LAST;
    return [...ways.filter((way) => !goesLast(way)), ...ways.filter(goesLast)];
  }

  took(kind: string, way: Way) {
    this.state.worked[kind] = way;
    this.state.refusals[way] = 0;
    this.resume(kind);
    this.resume(WHOLE_API);
  }

  resume(kind: string) {
    delete this.state.pauses[kind];
  }

  refused(way: Way) {
    this.state.refusals[way] = (this.state.refusals[way] ?? 0) + 1;
  }

  /** Calls that were under way together count once, so that they do not lengthen the pause. */
  pause(kind: string, cause?: string) {
    if (this.pausedUntil(kind)) return;
    const times = (this.state.pauses[kind]?.times ?? 0) + 1;
    this.state.pauses[kind] = { at: Date.now(), times, cause };
  }

  /** Lets each paused kind be tried once more. If that fails, its next pause is the longer one. */
  endPauses() {
    for (const pause of Object.values(this.state.pauses)) pause.at = 0;
  }

  /** When Reddit may next be asked; undefined if that is now. */
  pausedUntil(kind: string): number | undefined {
    const pause = this.state.pauses[kind];
    if (!pause) return undefined;
    const length = PAUSES_MS[Math.min(pause.times, PAUSES_MS.length) - 1] as number;
    return isWithin(pause.at, length) ? pause.at + length : undefined;
  }

  /** Whether Reddit refused everything when it was last asked. */
  isClosed() {
    return WHOLE_API in this.state.pauses;
  }
}
