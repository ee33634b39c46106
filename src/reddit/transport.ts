// One request and its reply, over a line that may be slow or dead.
import { errorFor, RedditError, refusalIn } from './errors';

/** One browser sign-in. `fetch` sends its cookies, and rejects once they have been replaced. */
export interface Login {
  fetch(url: string, init: RequestInit): Promise<Response>;
  csrfToken(): Promise<string | undefined>;
  /** Keeps the browser from stopping the worker, until the function that it returns is called. */
  stayAwake?(): () => void;
}

export const TIMED_OUT = 'no answer in time';
export const REDIRECTED = 'redirected, perhaps to the login page';

const SILENCE_MS = 20_000;
/** `fetch` tells nothing of an upload's progress, so it gets as long as a line of 40 kbit/s would need. */
const SLOWEST_UPLOAD_BYTES_PER_MS = 5;

/** Gives up after a silence, not after a fixed time, so that a large page arrives over any line that still moves. */
export class Transfer {
  private readonly controller = new AbortController();
  private timer?: ReturnType<typeof setTimeout>;
  private letSleep?: () => void;

  constructor(private readonly login: Login) {}

  /** Resolves once the headers have come. */
  async send(url: string, init: RequestInit, uploadBytes = 0): Promise<Response> {
    this.letSleep = this.login.stayAwake?.();
    this.waitAtMost(SILENCE_MS + uploadBytes / SLOWEST_UPLOAD_BYTES_PER_MS);
    const { signal } = this.controller;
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
      throw this.brokenLine();
    }
  }

  /** The reply's data. Whatever is not a success is thrown. */
  async dataOf(response: Response): Promise<object> {
    // A redirect that is not followed has the status 0.
    if (response.status < 400 && !response.ok) throw new RedditError('unavailable', REDIRECTED);
    const json = await this.jsonOf(response);
    if (!response.ok) throw errorFor(response.status, json);
    if (!json) throw new RedditError('unavailable', 'a web page came in place of data');
    const refusal = refusalIn(json);
    if (refusal) throw refusal;
    return json;
  }

  /** Undefined where the body is something else, such as a web page. */
  async jsonOf(response: Response): Promise<object | undefined> {
    this.waitAtMost(SILENCE_MS);
    const value = await this.watched(response)
      .json()
      .catch((error) => {
        if (error.name !== 'SyntaxError') throw this.brokenLine();
      });
    return value && typeof value === 'object' ? value : undefined;
  }

  end() {
    clearTimeout(this.timer);
    this.letSleep?.();
  }

  private watched(response: Response) {
    if (!response.body) return response;
    const watcher = new TransformStream({
      transform: (chunk, output) => {
        this.waitAtMost(SILENCE_MS);
        output.enqueue(chunk);
      },
    });
    return new Response(response.body.pipeThrough(watcher, { signal: this.controller.signal }));
  }

  private waitAtMost(ms: number) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.controller.abort(), ms);
  }

  private brokenLine() {
    return new RedditError('unavailable', this.controller.signal.aborted ? TIMED_OUT : 'no connection');
  }
}
