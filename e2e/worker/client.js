// The worker's real code in this process, wired straight to the practice Reddit.
import { Account } from '../../src/background/account';
import { Outbox } from '../../src/background/saving/outbox';
import { Saver } from '../../src/background/saving/saver';
import { memoryStore } from '../../src/background/store';
import { viewOf } from '../../src/background/views';
import { isPassing } from '../../src/problems';
import { Session } from '../../src/reddit/session';
import { handle } from '../reddit/handle.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { delay } from './time.js';

const RESTART_MS = 1000;
const never = () => new Promise(() => {});

/** A browser whose worker can die before or after any request or storage call, and then starts again. */
export class Client {
  disk = memoryStore();
  cache = memoryStore();
  /** Asked at each of those points. */
  diesNow = () => false;
  latency = () => 20;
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

  /** Once its worker is dead, a call does nothing and never returns. */
  mortal(life, call) {
    const isDead = () => {
      if (life === this.life && this.diesNow()) this.kill();
      return life !== this.life;
    };
    return async (...args) => {
      if (isDead()) return never();
      const result = call(...args);
      await result.catch(() => {});
      return isDead() ? never() : result;
    };
  }

  async exchange(url, { method, body, headers, credentials }) {
    const cookie = credentials === 'omit' ? '' : `reddit_session=${this.cookie}; csrf_token=csrf`;
    await delay(this.latency());
    if (this.world.isOffline) throw new TypeError('Failed to fetch');
    const response = await handle(this.world, new Request(url, { method, body, headers: { ...headers, cookie } }));
    await delay(this.latency());
    return response;
  }

  session(life) {
    const fetch = (url, init) =>
      new Promise((resolve, reject) => {
        init.signal.addEventListener('abort', reject);
        this.exchange(url, init).then(resolve, reject);
      });
    return new Session({ fetch: this.mortal(life, fetch), csrfToken: async () => 'csrf' }, { account: this.name });
  }

  async start(life) {
    const [disk, cache] = [this.disk, this.cache].map((store) =>
      Object.fromEntries(Object.entries(store).map(([name, call]) => [name, this.mortal(life, call)])),
    );
    const outbox = await Outbox.load(disk, () => {});
    const account = new Account(this.name, this.session(life), { disk, cache, outbox, onChange() {} });
    const saver = new Saver(outbox, (entry) => account.subreddit(entry.subreddit));
    Object.assign(this, { outbox, saver, account });
    saver.wake();
  }

  /** As a tab does, asks again when the worker dies before it answers. */
  async ask(request) {
    const { life } = this;
    const reply = await Promise.race([life.worker.then(request).then((value) => ({ value })), life.ended]);
    return reply ? reply.value : this.ask(request);
  }

  submit(changes) {
    const entry = { id: crypto.randomUUID(), account: this.name, jar: '0', subreddit: this.subreddit, changes };
    return this.ask(() => this.saver.submit(entry));
  }

  open = () => this.account.subreddit(this.subreddit);
  view = (...users) => this.ask(async () => viewOf(await this.open(), users));
  refresh = () => this.ask(async () => (await this.open()).refresh(0, 0));
  problems = () => this.outbox.entries.map(({ problem }) => problem?.kind);

  /** Nothing is left that will go by itself. */
  isIdle = () => this.outbox?.entries.every(({ problem }) => problem && !isPassing(problem)) ?? false;
}
