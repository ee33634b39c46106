// The check's requests. They only read, and there are never more than twelve.
import { isRedditError } from '../../reddit/errors';
import type { Session } from '../../reddit/session';
import type { Way } from '../../reddit/ways';

const REQUESTS = 12;

export class NoRequestsLeft extends Error {}

export class Prober {
  /** The ways of signing in that have passed. */
  readonly ways = new Set<Way>();
  hasSeenRateHeaders = false;
  private left = REQUESTS;

  constructor(readonly session: Session) {}

  async readBy<Body>(way: Way, path: string, query?: Record<string, string>): Promise<Body> {
    const cost = way === 'token' && !this.session.hasToken() ? 2 : 1;
    if (cost > this.left) throw new NoRequestsLeft();
    this.left -= cost;
    const { body, headers } = await this.session.probe(way, path, query);
    this.hasSeenRateHeaders ||= headers.has('x-ratelimit-remaining') && headers.has('x-ratelimit-reset');
    return body as Body;
  }

  /** Reddit can refuse one way for one path, and Sidenote then takes another. */
  async read<Body>(path: string, query?: Record<string, string>): Promise<Body> {
    let refusal: unknown;
    for (const way of this.session.waysFor(path).filter((each) => this.ways.has(each))) {
      try {
        return await this.readBy<Body>(way, path, query);
      } catch (error) {
        if (!isRedditError(error, 'wrong-way')) throw error;
        refusal = error;
      }
    }
    throw refusal;
  }
}
