// Counts one account's requests, and lets each go in its turn. spending.ts decides how many each urgency may have.
import { RedditError } from './errors';
import {
  floorOf,
  gapBetweenSaves,
  type Outlook,
  RECORDS_PER_WINDOW,
  REQUESTS,
  type Urgency,
  WINDOW_MS,
  type Workload,
} from './spending';

export type { Urgency };

/** The order in which the others wait. Bans, saves and the panel never do. */
const QUEUED: Urgency[] = ['badge', 'optional', 'download', 'extra', 'poll', 'chore', 'ahead'];
/** Together a quarter of any ten minutes. */
const SHARES: Partial<Record<Urgency, number>> = { poll: 21, chore: 4 };
const FIRST_BACK_OFF_MS = 5000;
const AT_ONCE = 6;
/** A page asks for its badges in bursts, and the last of them must not find the budget spent on colours. */
const QUIET_MS = 150;
/** Room is kept for records only while the moderator is opening panels. */
const AT_WORK_MS = 120_000;
/** Fewer sightings of another program may be a page load or two, which say nothing of what is to come. */
const STEADY_SIGHTINGS = 3;
/** However fast another program spends, some of each window stays for notes. */
const MOST_FOR_OTHERS = 60;
/** Two replies in one window name the same end, give or take their travel. */
const SAME_END_MS = 5000;

export interface BudgetState {
  remaining: number;
  /** When the window was last seen, and how long it had left then. */
  at: number;
  leftMs: number;
  /** 429s in a row that named no time. */
  refusals: number;
  /** When the last ten minutes' requests were sent. */
  spent: Partial<Record<Urgency, number[]>>;
  /** Requests that Reddit counted and we did not send, as each reply revealed them. */
  sightings?: { at: number; count: number }[];
  recordWantedAt?: number;
  workload?: Workload;
}

/** A time in the future has expired too: the clock has been put back. */
export const isWithin = (at: number, ms: number) => Date.now() >= at && Date.now() - at < ms;

export class Budget {
  private readonly waiting: { urgency: Urgency; start(): void }[] = [];
  private running = 0;
  private sent = 0;
  private badges = 0;

  constructor(readonly state: BudgetState = { remaining: 0, at: 0, leftMs: 0, refusals: 0, spent: {} }) {}

  /** Sends a request in its turn, or rejects with the time to come back. */
  async send(urgency: Urgency, request: () => Promise<Response>): Promise<Response> {
    if (urgency === 'badge') this.badges++;
    if (QUEUED.includes(urgency)) await this.turnOf(urgency);
    else this.running++;
    try {
      this.spend(urgency);
      const [number, beganAlone] = [++this.sent, this.running === 1];
      const response = await request();
      this.observe(response, beganAlone && number === this.sent);
      if (response.status === 429) throw this.rateLimited();
      return response;
    } finally {
      this.running--;
      if (urgency === 'badge') setTimeout(() => this.endBadge(), QUIET_MS);
      this.next();
    }
  }

  /** How long waiting notes should still gather before they are written, in milliseconds. */
  pauseBeforeSave(lastWriteAt: number) {
    const gap = gapBetweenSaves(this.outlook());
    return isWithin(lastWriteAt, gap) ? Math.ceil(lastWriteAt + gap - Date.now()) : 0;
  }

  planFor(workload: Workload) {
    this.state.workload = workload;
  }

  /** How many requests of this urgency could go now. */
  spare(urgency: Urgency) {
    const outlook = this.outlook();
    return Math.max(0, Math.floor(outlook.remaining - floorOf(urgency, outlook)));
  }

  /** `renewsAt` is null while no window is known to have begun. */
  left() {
    const { remaining, at, leftMs } = this.state;
    if (!isWithin(at, leftMs)) return { left: REQUESTS, renewsAt: null };
    return { left: Math.max(0, Math.floor(remaining)), renewsAt: at + leftMs };
  }

  private turnOf(urgency: Urgency) {
    return new Promise<void>((start) => {
      this.waiting.push({ urgency, start });
      this.waiting.sort((a, b) => QUEUED.indexOf(a.urgency) - QUEUED.indexOf(b.urgency));
      this.next();
    });
  }

  private next() {
    while (this.waiting[0] && this.running < AT_ONCE && (this.waiting[0].urgency === 'badge' || !this.badges)) {
      this.running++;
      this.waiting.shift()?.start();
    }
  }

  private endBadge() {
    this.badges--;
    this.next();
  }

  /** A second late, since Reddit rounds the time that it names. */
  private rateLimited(until = this.state.at + this.state.leftMs + 1000) {
    return new RedditError('rate-limited', 'rate limit', until);
  }

  private outlook(): Outlook {
    const { workload = { subreddits: 1, saveCost: 2 }, recordWantedAt = 0, spent } = this.state;
    const { left, renewsAt } = this.left();
    const leftMs = renewsAt === null ? WINDOW_MS : renewsAt - Date.now();
    const spentOn = (urgency: Urgency) => spent[urgency]?.filter((at) => isWithin(at, WINDOW_MS - leftMs)).length ?? 0;
    const isAtWork = isWithin(recordWantedAt, AT_WORK_MS);
    return {
      ...workload,
      remaining: left,
      leftMs,
      // Counted from the last reply, since `remaining` knows nothing later.
      takenByOthers: Math.ceil(this.paceOfOthers() * (renewsAt === null ? WINDOW_MS : this.state.leftMs)),
      spentOnBans: spentOn('ban'),
      isAtWork,
      recordsOwed: isAtWork ? Math.max(0, RECORDS_PER_WINDOW - spentOn('optional')) : 0,
    };
  }

  /** In requests for each millisecond. Nothing tells over what time the first sighting's were spent. */
  private paceOfOthers() {
    const [first, ...later] = this.state.sightings?.filter(({ at }) => isWithin(at, WINDOW_MS)) ?? [];
    if (!first || later.length + 1 < STEADY_SIGHTINGS) return 0;
    const count = later.reduce((sum, sighting) => sum + sighting.count, 0);
    return Math.min(count / Math.max(1, this.state.at - first.at), MOST_FOR_OTHERS / WINDOW_MS);
  }

  private spend(urgency: Urgency) {
    const { state } = this;
    if (!isWithin(state.at, state.leftMs))
      Object.assign(state, { remaining: REQUESTS, at: Date.now(), leftMs: WINDOW_MS });
    if (urgency === 'optional') state.recordWantedAt = Date.now();
    if (!this.spare(urgency)) throw this.rateLimited();
    const recent = state.spent[urgency]?.filter((at) => isWithin(at, WINDOW_MS + 1)) ?? [];
    const share = SHARES[urgency];
    if (share && recent.length >= share) throw this.rateLimited((recent[0] as number) + WINDOW_MS);
    // A ban in a time of plenty leaves the reserve whole.
    if (urgency !== 'ban' || !this.spare('optional')) state.spent[urgency] = [...recent, Date.now()].slice(-REQUESTS);
    state.remaining--;
  }

  /** `wasAlone` says that no other request of ours overlapped this one, so its headers count them all. */
  private observe({ status, headers }: Response, wasAlone: boolean) {
    const { state } = this;
    const remaining = Number.parseFloat(headers.get('x-ratelimit-remaining') ?? '');
    const seconds = Number.parseFloat(headers.get('x-ratelimit-reset') ?? headers.get('retry-after') ?? '');
    const namedMs = Number.isNaN(seconds) ? FIRST_BACK_OFF_MS * 2 ** state.refusals : 1000 * Math.max(1, seconds);
    const leftMs = Math.min(namedMs, WINDOW_MS);
    state.refusals = status === 429 && Number.isNaN(seconds) ? state.refusals + 1 : 0;
    if (status === 429) {
      Object.assign(state, { remaining: 0, at: Date.now(), leftMs });
      return;
    }
    if (Number.isNaN(remaining + seconds)) return;
    const missing = state.remaining - remaining;
    if (missing > 0) state.sightings = [...(state.sightings ?? []), { at: Date.now(), count: missing }].slice(-50);
    // A reply that others have overtaken names more than is left, so our own count stands.
    const isSameWindow = Math.abs(Date.now() + leftMs - state.at - state.leftMs) < SAME_END_MS;
    if (wasAlone || missing > 0 || !isSameWindow) state.remaining = remaining - (this.running - 1);
    Object.assign(state, { at: Date.now(), leftMs });
  }
}
