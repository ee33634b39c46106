// The worker's real code in this process, wired straight to the practice Reddit.

import { unfinished } from '../../src/background/saving/entry';
import { startWorker } from '../../src/background/worker';
import { fail, isPassing, ProblemError } from '../../src/problems';
import { RedditError } from '../../src/reddit/errors';
import { Session } from '../../src/reddit/session';
import { handle } from '../reddit/handle.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { delay } from './time.js';

const RESTART_MS = 1000;
const never = () => new Promise(() => {});

/** Through JSON, as the browser's own storage areas keep values. */
export function memoryStore() {
  const values = new Map();
  const get = async (key) => (values.has(key) ? JSON.parse(values.get(key)) : undefined);
  const keys = async (prefix) => [...values.keys()].filter((key) => key.startsWith(prefix)).sort();
  return {
    get,
    keys,
    list: async (prefix) => Promise.all((await keys(prefix)).map(get)),
    set: async (key, value) => void values.set(key, JSON.stringify(value)),
    delete: async (key) => void values.delete(key),
  };
}

/** A browser whose worker can die around any request or after any write to storage, and then starts again. */
export class Client {
  disk = memoryStore();
  cache = memoryStore();
  /** Asked at each of those points. */
  diesNow = () => false;
  /** Asked at each storage call. */
  storageFails = () => false;
  latency = () => 20;
  csrf = 'csrf';
  deaths = 0;

  constructor(world, name, subreddit = SUBREDDIT) {
    Object.assign(this, { world, name, subreddit, cookie: world.signIn(name) });
    this.begin(0);
  }

  begin(wait) {
    const life = {};
    life.ended = new Promise((end) => Object.assign(life, { end }));
    this.life = life;
    this.outbox = undefined;
    life.worker = delay(wait).then(() => this.start(life));
  }

  kill() {
    this.deaths++;
    this.life.end();
    this.begin(RESTART_MS);
  }

  /** The whole browser is closed and opened again. */
  restart() {
    this.kept = undefined;
    this.kill();
    this.life.worker.then((worker) => worker.resume(() => true));
  }

  /** As the browser does when the session cookie changes. */
  signInAgain() {
    this.world.signOut(this.cookie);
    this.cookie = this.world.signIn(this.name);
    this.life.worker.then((worker) => worker.resume(({ kind }) => kind === 'signed-out'));
  }

  /** Once its worker is dead, a call does nothing and never returns. */
  mortal(life, call, [mayDieBefore, mayDieAfter] = [true, true]) {
    const isDead = (mayDie) => {
      if (mayDie && life === this.life && this.diesNow()) this.kill();
      return life !== this.life;
    };
    return async (...args) => {
      if (isDead(mayDieBefore)) return never();
      const result = call(...args);
      await result.catch(() => {});
      return isDead(mayDieAfter) ? never() : result;
    };
  }

  async exchange(url, { method = 'GET', body, headers, credentials }, session) {
    const cookie = credentials === 'omit' ? '' : `reddit_session=${session}; csrf_token=${this.csrf ?? ''}`;
    await delay(this.latency());
    if (this.world.isOffline) throw new TypeError('Failed to fetch');
    const response = await handle(this.world, { url, method, body, headers: new Headers({ ...headers, cookie }) });
    await delay(this.latency());
    return response;
  }

  /** Its state outlasts the worker, as it does in `storage.session`. */
  session(life) {
    const { cookie } = this;
    const fetch = (url, init) =>
      new Promise((resolve, reject) => {
        if (this.cookie !== cookie) throw new RedditError('signed-out', 'the session changed');
        init.signal.addEventListener('abort', reject);
        this.exchange(url, init, cookie).then(resolve, (cause) => reject(new TypeError('Failed to fetch', { cause })));
      });
    const keep = (state) =>
      life === this.life && Object.assign(this, { kept: { cookie, state: JSON.stringify(state) } });
    const state = this.kept?.cookie === cookie ? JSON.parse(this.kept.state) : undefined;
    return new Session(
      { fetch: this.mortal(life, fetch), csrfToken: async () => this.csrf },
      { account: this.name, state, keep },
    );
  }

  async start(life) {
    const [disk, cache] = ['disk', 'cache'].map((store) => {
      const call =
        (name) =>
        async (...args) => {
          if (this.storageFails(store, name)) throw new Error('The storage failed.');
          return this[store][name](...args);
        };
      return Object.fromEntries(
        Object.keys(this[store]).map((name) => [
          name,
          this.mortal(life, call(name), [false, name === 'set' || name === 'delete']),
        ]),
      );
    });
    const sessions = new Map();
    const signedIn = async () => {
      if (!this.cookie) fail('signed-out');
      if (!sessions.has(this.cookie)) sessions.set(this.cookie, this.session(life));
      return { name: this.name, session: sessions.get(this.cookie), cache };
    };
    const onChange = (subreddit) => life === this.life && this.onChange?.(subreddit);
    const host = { disk, signedIn, jars: async () => ['0'], onChange, onUnsent() {} };
    // The browser tries again at its next event.
    const worker = await startWorker(host).catch(() => delay(RESTART_MS).then(() => this.start(life)));
    if (life === this.life) this.outbox = worker.outbox;
    return worker;
  }

  /** As a tab does, asks again when the worker dies before it answers. */
  async ask(request, input) {
    const { life } = this;
    const answer = (worker) => worker.answer({ request, input }, { jar: '0', isOurPage: true });
    const reply = await Promise.race([life.worker.then(answer), life.ended]);
    if (reply?.problem) throw new ProblemError(reply.problem);
    return reply ? structuredClone(reply.value) : this.ask(request, input);
  }

  /** One change goes as from the panel, and several as from the manager. Resolves to their id. */
  async submit(changes) {
    const sent = { id: crypto.randomUUID(), account: this.name, subreddit: this.subreddit };
    const [change] = changes;
    if (changes.length === 1 && change.note) await this.ask('change', { ...sent, user: change.note.user, change });
    else await this.ask('bulkChange', { ...sent, changes });
    return sent.id;
  }

  view = (...users) => this.ask('notes', { subreddit: this.subreddit, users });
  refresh = () => this.ask('refresh', { subreddit: this.subreddit, when: 'everything now' });
  problems = () => this.waiting().map(({ problem }) => problem?.kind);

  waiting = () =>
    this.outbox.entries
      .filter(({ isCancelled }) => !isCancelled)
      .map((entry) => ({
        id: entry.id,
        problem: entry.problem,
        changes: unfinished(entry).map(([, change]) => change),
      }));

  /** Nothing is left that will go by itself. */
  isIdle = () => this.outbox?.entries.every(({ problem }) => problem && !isPassing(problem)) ?? false;
}
