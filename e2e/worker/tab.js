// Sends the worker what a Reddit tab and its panel send, and remembers what they would show.
import { delay } from './time.js';

const TICK_MS = 30_000;
/** From ticking Ban to pressing Enter. */
const READING_MS = 500;

export class Tab {
  /** By subreddit: the last view that the badges were given. */
  views = new Map();
  isOpen = true;

  /** `items` are the `{subreddit, user}` on the page. */
  constructor(client, items) {
    Object.assign(this, { client, items });
  }

  subreddits = () => [...new Set(this.items.map(({ subreddit }) => subreddit))];
  usersIn = (subreddit) => this.items.filter((item) => item.subreddit === subreddit).map(({ user }) => user);

  async fill(subreddit) {
    const view = await this.client.ask('notes', { subreddit, users: this.usersIn(subreddit) });
    this.views.set(subreddit, view);
  }

  /** Resolves once the badges are filled. The tab then stays in view until it is closed. */
  async load() {
    this.client.onChange = (subreddit) => this.hear(subreddit);
    await this.show(this.items);
    this.keepTicking();
    return this;
  }

  show(items) {
    this.items = items;
    return Promise.all(this.subreddits().map((subreddit) => this.fill(subreddit)));
  }

  hear(subreddit) {
    if (!this.isOpen || !this.views.has(subreddit)) return;
    this.fill(subreddit);
    if (this.panel?.subreddit === subreddit) this.loadPanel();
  }

  async keepTicking() {
    for (await delay(TICK_MS); this.isOpen; await delay(TICK_MS)) {
      for (const [subreddit, view] of this.views) {
        this.client.ask('refresh', { subreddit, when: 'if old', users: this.usersIn(subreddit) });
        if (view.problem || view.keptAt || view.isUnread) this.fill(subreddit);
      }
    }
  }

  close() {
    this.isOpen = false;
  }

  notesOn({ subreddit, user }) {
    return this.views.get(subreddit).notes[this.usersIn(subreddit).indexOf(user)].map(({ text }) => text);
  }

  async loadPanel() {
    const { subreddit, user, opening, ticked } = this.panel;
    const [view, history, setup] = await Promise.all([
      this.client.ask('notes', { subreddit, users: [user] }),
      this.client.ask('history', { subreddit, user, opening }),
      this.client.ask('formSetup', { subreddit, user, opening, ticked }),
    ]);
    return { view, history, setup };
  }

  async openPanel({ subreddit, user }) {
    this.panel = { subreddit, user, opening: crypto.randomUUID(), ticked: [] };
    const refreshed = this.client.ask('refresh', { subreddit, when: 'now', users: [user] });
    const shown = await this.loadPanel();
    await refreshed;
    return shown;
  }

  /** Types a note in the open panel and presses Enter. Resolves to the press's id. */
  async save(text, orders = []) {
    const { subreddit, user } = this.panel;
    const id = crypto.randomUUID();
    const note = { user, text, type: null, link: null };
    const sent = { id, account: this.client.name, subreddit };
    await this.client.ask('saveNote', { ...sent, note, saveTo: 'wiki', mayLink: false, orders });
    return id;
  }

  /** Ticks Ban and saves. Resolves to the form's setup, each order's state, and how long they took from Enter. */
  async saveAndBan(text, ...moreOrders) {
    this.panel.ticked = ['ban'];
    const { setup } = await this.loadPanel();
    await delay(READING_MS);
    const pressedAt = Date.now();
    const ban = { kind: 'ban', length: 3, message: 'Rule 1', note: '', item: null, replaces: null };
    const press = await this.save(text, [ban, ...moreOrders]);
    const lines = await this.client.ask('ordersSettled', { subreddit: this.panel.subreddit, press });
    return { setup, pressedAt, states: lines.map(({ state }) => state), ms: Date.now() - pressedAt };
  }
}
