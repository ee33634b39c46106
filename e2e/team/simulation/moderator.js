// A person at a Sidenote. They use the requests that the panel and the manager use, and nothing else.
import { unclear } from '../../../src/problems';
import { SUBREDDIT } from '../../reddit/seed.js';
import { delay } from '../../worker/time.js';
import { versionOf } from './record.js';
import { describeChange } from './story.js';

const OFFERS = ['overwritten', 'returned', 'gone', 'missed'];
const ACTIONS = { add: 26, edit: 22, remove: 14, move: 20, undo: 8, importFile: 3, prune: 3, restore: 3 };
const PAUSE_MS = 50_000;
const NOTES_KEPT = 25;

const inverseOf = ({ kind, note, to, archived }) =>
  ({
    add: { kind: 'remove', note },
    remove: { kind: 'add', note },
    edit: { kind, note: to, to: note },
    move: { kind, note: { ...note, archived }, archived: !archived },
  })[kind];

export class Moderator {
  /** What they last asked for: `{id, actions}`. */
  last = undefined;
  /** Bulk changes and undos whose progress they are following. */
  followed = new Set();
  alarms = new Map();
  /** By key, where in the record's order each entry was first stored. */
  stored = new Map();
  entries = 0;

  constructor(client, { record, dice, onAlarm, tally }) {
    Object.assign(this, { client, record, dice, onAlarm, tally, name: client.name });
    const { set } = client.disk;
    client.disk.set = (key, value) => {
      if (key.startsWith('unsent/') && !this.stored.has(key)) this.stored.set(key, record.serial);
      return set(key, value);
    };
  }

  /** Undefined if Sidenote answers with a problem, which the person then sees. */
  async ask(request, input) {
    const tooLong = setTimeout(() => {
      throw new Error(`${this.name} had no answer to '${request}' within three hours.`);
    }, 3 * 3600_000);
    try {
      return await this.client.ask(request, { subreddit: SUBREDDIT, ...input });
    } catch (error) {
      if (!error.problem) throw error;
    } finally {
      clearTimeout(tooLong);
    }
  }

  async work(changes, first) {
    for (let made = 0; made < changes; made++) {
      await delay(this.dice.pause(PAUSE_MS));
      await this.answerAlarms(() => this.dice.weighted({ retry: 5, discard: 1, leave: 4 }));
      const action = (made === 0 && first) || this.dice.weighted(ACTIONS);
      if (await this[action]()) this.tally(`changes: ${action}`);
      else await this.add().then(() => this.tally('changes: add'));
      await this.follow();
    }
  }

  async send(request, input, actions) {
    const entry = { id: `${this.name}-${++this.entries}`, actions };
    for (const action of actions) action.entry = entry;
    this.tally('changes');
    const reply = await this.ask(request, { id: entry.id, account: this.name, ...input });
    if (reply === undefined) {
      for (const action of actions) {
        action.wasRefused = true;
        this.record.remark(action.life, `${this.name} is shown an error for entry ${entry.id}`);
      }
    } else if (request !== 'change') this.followed.add(entry);
    this.last = reply === undefined || request === 'undo' ? undefined : entry;
    return true;
  }

  change = (change) =>
    this.send('change', { user: change.note.user, change }, [this.record.intend(this.name, change, { how: 'panel' })]);

  bulk(changes, more) {
    const judged = changes.filter(({ note }) => !this.record.lifeOf(note).isSetAside);
    const intend = (change) => this.record.intend(this.name, change, more);
    return changes.length > 0 && this.send('bulkChange', { changes }, judged.map(intend));
  }

  /** Nobody can say what is meant by a change to one of two copies, so those are left alone. */
  isClear(note, shown) {
    const life = this.record.lifeOf(note);
    return (
      !life.isSetAside && life.copies.length < 2 && shown.filter((each) => this.record.lifeOf(each) === life).length < 2
    );
  }

  /** Opens a panel and picks a note, sometimes before the panel has looked for changes. */
  async chooseNote() {
    const user = this.dice.user();
    const looking = this.ask('refresh', { when: 'now' });
    if (this.dice.chance(0.6)) await looking;
    const shown = (await this.ask('notes', { users: [user] }))?.notes[0] ?? [];
    const usable = shown.filter((note) => !OFFERS.includes(note.waiting?.problem?.kind) && this.isClear(note, shown));
    const { waiting, ...note } = this.dice.pick(usable.slice(0, 3)) ?? {};
    return note.text ? note : undefined;
  }

  newNote(more) {
    const { dice } = this;
    const fields = { user: dice.user(), time: Math.floor(Date.now() / 1000), moderator: this.name };
    return this.record.newNote({ ...fields, type: dice.type(), link: dice.link(), ...more }, dice.tail());
  }

  add = () => this.change({ kind: 'add', note: this.newNote() });

  async edit() {
    const note = await this.chooseNote();
    if (!note) return false;
    const part = this.dice.weighted({ text: 2, type: 1, both: 1 });
    const text = part === 'type' ? note.text : this.record.newText(this.record.lifeOf(note), this.dice.tail());
    const type = part === 'text' ? note.type : this.dice.type();
    return (
      (text !== note.text || type !== note.type) && this.change({ kind: 'edit', note, to: { ...note, text, type } })
    );
  }

  async remove() {
    const note = await this.chooseNote();
    return note && this.change({ kind: 'remove', note });
  }

  async move() {
    const note = await this.chooseNote();
    return note && this.change({ kind: 'move', note, archived: !note.archived });
  }

  undo() {
    if (!this.last) return false;
    const actions = this.last.actions.map((action) => {
      action.isWithdrawn = true;
      return this.record.intend(this.name, inverseOf(action.change), { undoes: action, how: 'Undo' });
    });
    return this.send('undo', { of: [this.last.id] }, actions);
  }

  /** Old notes, of which two share their user, second and moderator. */
  importFile() {
    const old = () => ({ time: 1_600_000_000 + this.dice.below(1e8), moderator: 'mod_former' });
    const twin = { ...old(), user: this.dice.user() };
    const notes = [twin, twin, old(), { ...old(), archived: true }].map((more) => this.newNote(more));
    return this.bulk(
      notes.map((note) => ({ kind: 'add', note })),
      { how: 'import' },
    );
  }

  /** What the manager shows: `{parts, notes}`, or undefined while some of it cannot be read. */
  async openManager() {
    await this.ask('refresh', { when: 'everything now' });
    const outline = await this.ask('outline');
    if (!outline?.isWhole || outline.problem) return;
    const pages = [];
    for (const { page } of outline.parts) pages.push(await this.ask('notesOnPage', { page }));
    return pages.includes(undefined) ? undefined : { parts: outline.parts, notes: pages.flat() };
  }

  /** Keeps the wiki small, and so the run quick. */
  async prune() {
    const { notes = [] } = (await this.openManager()) ?? {};
    const oldest = notes
      .toSorted((a, b) => a.time - b.time)
      .slice(0, Math.max(3, notes.length - NOTES_KEPT))
      .filter((note) => this.record.lifeOf(note).isSetAside || this.isClear(note, notes));
    const changes = this.dice.chance(0.25)
      ? oldest.filter(({ archived }) => !archived).map((note) => ({ kind: 'move', note, archived: true }))
      : oldest.map((note) => ({ kind: 'remove', note }));
    return this.bulk(changes, { how: 'prune' });
  }

  /** Restores what a recent revision removed, if no version of it is to be seen. */
  async restore() {
    const { parts = [], notes } = (await this.openManager()) ?? {};
    const { page } = this.dice.pick(parts) ?? {};
    const { items = [] } = (page && (await this.ask('revisions', { page, after: null }))) ?? {};
    const at = items.findIndex(({ reason }, i) => i < items.length - 1 && /delet|remov|prun/i.test(reason));
    if (at < 0) return false;
    const earlier = items.slice(at + 1).map(({ id }) => id);
    const changes = (await this.ask('changesIn', { page, revision: items[at].id, earlier })) ?? [];
    const shown = new Set(notes.map(this.record.lifeOf));
    const removed = changes.filter(({ kind }) => kind === 'remove').map(({ note }) => note);
    const missing = removed.filter((note) => !shown.has(this.record.lifeOf(note)) && this.isClear(note, removed));
    return this.bulk(
      missing.slice(0, 2).map((note) => ({ kind: 'add', note })),
      { how: 'History', isRestore: true },
    );
  }

  async follow() {
    for (const entry of this.followed) {
      const progress = await this.ask('progress', { ids: [entry.id] });
      if (progress?.missed && !entry.missed) {
        entry.missed = true;
        for (const { life } of entry.actions)
          this.record.remark(life, `${this.name} is told that entry ${entry.id} missed some notes`);
      }
      if (progress?.left === 0) this.followed.delete(entry);
    }
  }

  /** Reads the unsent changes that show a problem. Each is an alarm in its note's life for as long as it stands. */
  async readAlarms() {
    while (!this.client.outbox) await delay(100);
    const standing = new Map();
    for (const { id, problem, changes } of this.client.waiting()) {
      for (const [line, change] of (problem ? changes : []).entries()) {
        const life = this.record.lifeOf(change.note);
        const key = `${id} ${problem.kind} ${describeChange(change)}`;
        if (standing.has(key)) continue;
        const isOffer = OFFERS.includes(problem.kind);
        const isUnclear = isOffer && problem.message === unclear(problem.kind).message;
        const alarm = this.alarms.get(key) ?? { who: this.name, id, kind: problem.kind, change, life, isOffer, key };
        const raisedAt = this.stored.get(`unsent/${id}`);
        standing.set(key, Object.assign(alarm, { line, isStanding: true, isUnclear, raisedAt }));
        if (this.alarms.has(key)) continue;
        life.alarms.push(alarm);
        this.record.touched.add(life);
        this.record.remark(life, `${this.name} sees '${problem.kind}' on entry ${id}: ${describeChange(change)}`);
        if (isOffer) this.onAlarm(alarm);
      }
    }
    for (const [key, alarm] of this.alarms) {
      alarm.isStanding = standing.has(key);
      if (alarm.isOffer && !alarm.isStanding) this.record.remark(alarm.life, `${this.name} no longer sees ${key}`);
    }
    this.alarms = standing;
    return [...standing.values()];
  }

  /** `choose` gives 'retry', 'discard' or 'leave' for an alarm. */
  async answerAlarms(choose) {
    for (const { key } of await this.readAlarms()) {
      // One answer can renumber or settle the others.
      const alarm = (await this.readAlarms()).find((each) => each.key === key);
      if (alarm) await this.answer(alarm, choose(alarm));
    }
  }

  async answer(alarm, choice) {
    const { id, line, kind, change, life, isOffer } = alarm;
    const unsent = choice !== 'leave' && (await this.ask('unsent', { maxLines: line + 1 }));
    if (!unsent) return;
    const index = unsent.find((entry) => entry.id === id)?.details?.lines[line]?.index;
    // The worker may have been restarted meanwhile, and have settled it.
    if (!this.client.outbox || !(await this.readAlarms()).some((each) => each === alarm && each.line === line)) return;
    const isAddedAnew = kind === 'gone' && choice === 'retry' && this.addAnew(change);
    // What missed its note cannot simply be repeated.
    const request = (kind === 'gone' && !isAddedAnew) || kind === 'missed' || life.isSetAside ? 'discard' : choice;
    const now = this.record.world.now();
    for (const each of isOffer ? [alarm] : [...this.alarms.values()].filter((other) => other.id === id)) {
      this.record.remark(each.life, `${this.name} clicks ${request} on entry ${id}`);
      if (request !== 'discard' && !isAddedAnew) continue;
      const own = each.life.actions.filter(({ entry }) => entry?.id === id);
      for (const action of own) action.isWithdrawn = true;
      if (!own.length) each.discardedAt = now;
    }
    if (isOffer && request === 'retry' && !isAddedAnew)
      this.record.intend(this.name, change, { how: 'Put back', isRepeat: true });
    if (isOffer) this.tally(request === 'retry' ? 'put back' : 'discarded');
    if ((await this.ask(request, { id, index })) === undefined && isAddedAnew) isAddedAnew.wasRefused = true;
    this.alarms.delete(alarm.key);
    alarm.isStanding = false;
  }

  /** Makes a note of its own of an edit's text, unless that text is already part of the old note's life. */
  addAnew({ note, to = note }) {
    const life = this.record.lifeOf(to);
    const isIt = ({ text }) => versionOf(text) === versionOf(to.text);
    const steps = [...life.past, ...life.events, ...life.actions];
    if (life.isSetAside || steps.some(({ after, from }) => after?.some(isIt) || (from && isIt(from)))) return;
    this.record.begin(to);
    return this.record.intend(this.name, { kind: 'add', note: to }, { how: 'added anew' });
  }
}
