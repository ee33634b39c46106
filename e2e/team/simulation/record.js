// What each moderator asked for, and what became of each note on the wiki, revision by revision.
import { notesIn, throughHtml } from '../../reddit/notes.js';
import { MANIFEST, notesInShard, notesOnWiki } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';

export const versionOf = (text) => text.split(' ', 1)[0];

/** A note in a form that compares equal however a tool has stored it. */
export const plainly = (note) => ({
  ...note,
  text: throughHtml(note.text).trim(),
  type: note.type || null,
  archived: Boolean(note.archived),
});

const signatureOf = (copies) =>
  copies.map((c) => `${c.text}|${c.type}|${c.link}|${c.time}|${c.moderator}|${c.archivedBy?.by}|${c.page}`).join();

function notesOnPage(page, text) {
  if (!text) return [];
  if (page.startsWith(`${MANIFEST}/`)) return notesInShard(text);
  return page.startsWith('usernotes') ? notesIn(text) : [];
}

/**
 * Every text begins with a word of its own, which tells whose version it is. A note's `life` holds its `copies` on the
 * wiki, the `steps` of its story, and by moderator the `last` change that they asked for.
 */
export class Record {
  lives = new Map();
  present = new Set();
  /** The lives in which some moderator's last change is still to be judged. */
  open = new Set();
  /** Called with the life and the revision, when a Sidenote's write has put a note on one page twice. */
  onDoubled = () => {};
  /** The notes that a moderator chose to add anew, beside one with the same words. */
  addedAnew = new Set();
  serial = 0;

  constructor(world, sidenotes) {
    Object.assign(this, { world, sidenotes });
    const put = world.put.bind(world);
    world.put = (subreddit, page, ...rest) => this.observe(page, put(subreddit, page, ...rest));
  }

  lifeOf = (note) => this.lives.get(versionOf(note.text));

  /** A text never used before, for a new version of `life`'s note. */
  newText(life, tail = '') {
    this.lives.set(`v${++this.serial}`, life);
    return `v${this.serial}${tail}`;
  }

  newNote(fields, tail) {
    const life = { copies: [], steps: [], last: new Map(), signature: '' };
    life.first = { ...fields, text: this.newText(life, tail) };
    return life.first;
  }

  /** Call it just before `who` asks for the change. */
  intend(who, change, more = {}) {
    const life = this.lifeOf(change.note);
    const action = { who, change, life, time: this.world.now(), ...more };
    life.steps.push(action);
    if (this.sidenotes.includes(who)) {
      life.last.set(who, action);
      this.open.add(life);
    }
    return action;
  }

  /** Its author has taken it back, or has been told that it was not accepted. */
  withdraw(action, why) {
    this.remark(action.life, `${action.who} ${why}`);
    if (action.life.last.get(action.who) === action) action.life.last.delete(action.who);
  }

  /** A line for the note's story. */
  remark(life, text) {
    life.steps.push({ time: this.world.now(), text });
  }

  lastChanges = () => [...this.open].flatMap((life) => [...life.last.values()]);

  /** The promise lasts a week. */
  forgetBefore(time) {
    for (const { life, who } of this.lastChanges().filter((action) => action.time < time)) life.last.delete(who);
    for (const life of this.open) if (!life.last.size) this.open.delete(life);
  }

  observe(page, revision) {
    const found = new Map([...this.present].map((life) => [life, []]));
    for (const note of notesOnWiki(this.world, SUBREDDIT)) {
      const life = this.lifeOf(note);
      if (!life) throw new Error(`Nobody wrote the note ${JSON.stringify(note)}.`);
      if (!found.has(life)) found.set(life, []);
      found.get(life).push(note);
    }
    const { author: who, time, reason, serial } = revision;
    for (const [life, copies] of found) {
      const signature = signatureOf(copies);
      if (signature === life.signature) continue;
      Object.assign(life, { signature, copies: copies.map(plainly) });
      life.steps.push({ who, time, reason, serial, page, after: life.copies });
      this.present[copies.length ? 'add' : 'delete'](life);
    }
    if (this.sidenotes.includes(who)) this.lookForDoubles(page, revision);
    return revision;
  }

  /** How often each wording is on a page. A retry could give it another time, so that is left out. */
  countsOn(page, text) {
    const counts = new Map();
    for (const note of notesOnPage(page, text)) {
      if (this.addedAnew.has(`${versionOf(note.text)} ${note.time}`)) continue;
      const key = `${versionOf(note.text)} ${note.type || null}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return counts;
  }

  lookForDoubles(page, revision) {
    const doubled = [...this.countsOn(page, revision.text)].filter(([, count]) => count > 1);
    if (!doubled.length) return;
    // Another tool may have doubled it in any of the revisions that this one could be based on.
    const earlier = this.world
      .page(SUBREDDIT, page)
      .revisions.slice(-4, -1)
      .map(({ text }) => this.countsOn(page, text));
    for (const [key, count] of doubled) {
      if (earlier.every((counts) => (counts.get(key) ?? 0) < count))
        this.onDoubled(this.lives.get(versionOf(key)), revision);
    }
  }
}
