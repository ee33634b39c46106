import { applyChanges, decodePage, encodePage } from '../../src/codec/index';
import { notesOf } from '../../src/codec/notebook';
import { Wiki } from '../../src/reddit/wiki';
import { Client } from './client.js';
import { delay } from './time.js';

/**
 * Last write wins, at its best: it reads the page just before each write, retries until a write is
 * confirmed, and keeps its queue through a kill. What it lacks is `previous`, and an archive.
 */
export class BlindClient extends Client {
  queue = [];
  notebook = decodePage('');

  async start(life) {
    this.work(this.session(life), life);
  }

  async work(session, life) {
    const wiki = new Wiki(() => session, this.subreddit);
    while (life === this.life) {
      const changes = [...this.queue];
      if (changes.length) await session.urgently(() => this.save(session, wiki, changes)).catch(() => delay(1000));
      else await delay(200);
    }
  }

  async save(session, wiki, changes) {
    const { notebook } = applyChanges(decodePage((await wiki.read('usernotes'))?.text ?? ''), changes);
    const form = { page: 'usernotes', content: encodePage(notebook) };
    await session.call(`/r/${this.subreddit}/api/wiki/edit`, { method: 'POST', form });
    this.notebook = notebook;
    this.queue.splice(0, changes.length);
  }

  submit = async (changes) => this.queue.push(...changes);
  view = async (user) => ({ notes: [notesOf(applyChanges(this.notebook, this.queue).notebook, user)] });
  isIdle = () => !this.queue.length;
}
