// One queue for all of an account's requests, in order of urgency.
import { RedditError } from './errors';

/**
 * Each urgency waits while so many requests or fewer remain. `extra` is colours, layouts, archives and the long work
 * that a moderator starts; `poll` and `chore` are what nobody asked for.
 */
const FLOORS = { ban: 0, save: 0, panel: 8, badge: 15, optional: 30, extra: 30, poll: 30, chore: 30 };
/** Together a quarter of any ten minutes. */
const SHARES: Partial<Record<Urgency, number>> = { poll: 21, chore: 4 };
const REQUESTS = 100;
const WINDOW_MS = 600_000;
const FIRST_BACK_OFF_MS = 5000;
const AT_ONCE = 6;
/** A page asks for its badges in bursts, and the last of them must not find the budget spent on colours. */
const QUIET_MS = 150;

export type Urgency = keyof typeof FLOORS;

export interface BudgetState {
  remaining: number;
  /** When the window was last seen, and how long it had left then. */
  at: number;
  leftMs: number;
  /** 429s in a row that named no time. */
  refusals: number;
  spent: Partial<Record<Urgency, number[]>>;
}

/** A time in the future has expired too: the clock has been put back. */
export const isWithin = (at: number, ms: number) => Date.now() >= at && Date.now() - at < ms;

const rank = (urgency: Urgency) => Object.keys(FLOORS).indexOf(urgency);

export class Budget {
  private readonly waiting: { urgency: Urgency; start(): void }[] = [];
  private running = 0;
  private badges = 0;

  constructor(readonly state: BudgetState = { remaining: 0, at: 0, leftMs: 0, refusals: 0, spent: {} }) {}

  /** Sends a request in its turn, or rejects with the time to come back. */
  async send(urgency: Urgency, request: () => Promise<Response>): Promise<Response> {
    if (urgency === 'badge') this.badges++;
    if (rank(urgency) < rank('badge')) this.running++;
    else {
      await new Promise<void>((start) => {
        this.waiting.push({ urgency, start });
        this.waiting.sort((a, b) => rank(a.urgency) - rank(b.urgency));
        this.next();
      });
    }
    try {
      this.spend(urgency);
      const response = await request();
      this.observe(response);
      if (response.status === 429) throw this.rateLimited();
      return response;
    } finally {
      this.running--;
      if (urgency === 'badge') {
        setTimeout(() => {
          this.badges--;
          this.next();
        }, QUIET_MS);
      }
      this.next();
    }
  }

  /** How long waiting notes should still gather before they are written, in milliseconds. */
  pauseBeforeSave(_lastWriteAt: number) {
    return 0;
  }

  private next() {
    while (this.waiting[0] && this.running < AT_ONCE && (this.waiting[0].urgency === 'badge' || !this.badges)) {
      this.running++;
      this.waiting.shift()?.start();
    }
  }

  /** A second late, since Reddit rounds the time that it names. */
  private rateLimited(until = this.state.at + this.state.leftMs + 1000) {
    return new RedditError('rate-limited', 'rate limit', until);
  }

  private spend(urgency: Urgency) {
    const { state } = this;
    if (!isWithin(state.at, state.leftMs))
      Object.assign(state, { remaining: REQUESTS, at: Date.now(), leftMs: WINDOW_MS });
    if (state.remaining <= FLOORS[urgency]) throw this.rateLimited();
    const share = SHARES[urgency];
    if (share) {
      const recent = (state.spent[urgency] ?? []).filter((at) => isWithin(at, WINDOW_MS + 1));
      if (recent.length >= share) throw this.rateLimited((recent[0] as number) + WINDOW_MS);
      state.spent[urgency] = [...recent, Date.now()];
    }
    state.remaining--;
  }

  private observe({ status, headers }: Response) {
    const { state } = this;
    const remaining = Number.parseFloat(headers.get('x-ratelimit-remaining') ?? '');
    const seconds = Number.parseFloat(headers.get('x-ratelimit-reset') ?? headers.get('retry-after') ?? '');
    const leftMs = Math.min(
      Number.isNaN(seconds) ? FIRST_BACK_OFF_MS * 2 ** state.refusals : 1000 * Math.max(1, seconds),
      WINDOW_MS,
    );
    state.refusals = status === 429 && Number.isNaN(seconds) ? state.refusals + 1 : 0;
    if (status === 429) Object.assign(state, { remaining: 0, at: Date.now(), leftMs });
    // The headers may not count the other requests under way yet.
    else if (!Number.isNaN(remaining + seconds))
      Object.assign(state, { remaining: remaining - (this.running - 1), at: Date.now(), leftMs });
  }
}
