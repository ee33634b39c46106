// A person at a Sidenote. They use the requests that the panel and the manager use, and nothing else.
import { SUBREDDIT } from '../../reddit/seed.js';
import { delay } from '../../worker/time.js';
import { versionOf } from './record.js';
import { describeChange } from './story.js';

const OFFERS = ['overwritten', 'returned', 'gone', 'missed'];
const ACTIONS = { add: 26, edit: 22, remove: 14, move: 20, undo: 8, importFile: 3, prune: 3, restore: 3 };
const PAUSE_MS = 50_000;
const NOTES_KEPT = 25;

export class Moderator {
  /** The id of what they last asked for. */
  last = undefined;
  /** By entry, the actions in it. */
  actions = new Map();
  /** The ids of the Undos and "Put back"s whose changes Sidenote is still to work out. */
  awaited = new Set();
  alerts = new Set();
  entries = 0;

  constructor(client, { record, dice, tally }) {
    Object.assign(this, { client, record, dice, tally, name: client.name });
    const { set } = client.disk;
    client.disk.set = (key, value) => {
      if (key.startsWith('unsent/')) this.onStored(value);
      return set(key, value);
    };
  }

  onStored({ id, changes, problem, undoes, answers }) {
    if (OFFERS.includes(problem?.kind)) this.noteAlert(id, problem.kind, changes);
    else if (!undoes && !this.actions.has(id) && (answers || this.awaited.delete(id)))
      this.intend(id, changes, 'one click');
  }

  noteAlert(id, kind, changes) {
    if (this.alerts.has(id)) return;
    this.alerts.add(id);
    this.tally(kind === 'gone' || kind === 'missed' ? 'alerts: did not find its note' : 'alerts: undone');
    for (const change of changes) {
      const life = this.record.lifeOf(change.note);
      this.record.remark(life, `${this.name} is alerted ('${kind}'): ${describeChange(change)}`);
      if (kind === 'gone') this.record.addedAnew.add(`${versionOf(change.note.text)} ${change.note.time}`);
      const action = life.last.get(this.name);
      if (!action) continue;
      // It never took effect, so it has no receipt, and the alert is all that lists it.
      if (kind === 'gone' || kind === 'missed') action.missedAs = id;
      else if (action.wasLost && !action.isCounted) action.isCounted = this.tally('stale losses: alerted');
    }
  }

  intend(id, changes, how) {
    this.actions.set(
      id,
      changes.map((change) => this.record.intend(this.name, change, { id, how })),
    );
  }

  withdraw(id, why) {
    for (const action of this.actions.get(id) ?? []) this.record.withdraw(action, why);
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
      await this.answerAlerts(() => this.dice.weighted({ retry: 5, discard: 1, leave: 4 }));
      const action = (made === 0 && first) || this.dice.weighted(ACTIONS);
      if (await this[action]()) this.tally(`changes: ${action}`);
      else await this.add().then(() => this.tally('changes: add'));
    }
  }

  newId = () => `${this.name}-${++this.entries}`;

  async send(request, input, changes, how) {
    const id = this.newId();
    if (changes) this.intend(id, changes, how);
    else this.awaited.add(id);
    if (request !== 'redo') this.tally('changes');
    const reply = await this.ask(request, { id, account: this.name, ...input });
    if (reply === undefined) this.withdraw(id, 'is shown an error');
    this.last = reply !== undefined && changes ? id : undefined;
    return true;
  }

  change = (change) => this.send('change', { user: change.note.user, change }, [change], 'panel');

  bulk = (changes, how) => changes.length > 0 && this.send('bulkChange', { changes }, changes, how);

  /** Opens a panel and picks a note, sometimes before the panel has looked for changes. */
  async chooseNote() {
    const user = this.dice.user();
    const looking = this.ask('refresh', { when: 'now' });
    if (this.dice.chance(0.6)) await looking;
    const shown = (await this.ask('notes', { users: [user] }))?.notes[0] ?? [];
    const usable = shown.filter((note) => !OFFERS.includes(note.waiting?.problem?.kind));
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
    this.withdraw(this.last, 'presses Undo');
    return this.send('undo', { of: [this.last] });
  }

  /** Old notes, of which two share their user, second and moderator. */
  importFile() {
    const old = () => ({ time: 1_600_000_000 + this.dice.below(1e8), moderator: 'mod_former' });
    const twin = { ...old(), user: this.dice.user() };
    const notes = [twin, twin, old(), { ...old(), archived: true }].map((more) => this.newNote(more));
    return this.bulk(
      notes.map((note) => ({ kind: 'add', note })),
      'import',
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
    const oldest = notes.toSorted((a, b) => a.time - b.time).slice(0, Math.max(3, notes.length - NOTES_KEPT));
    const changes = this.dice.chance(0.25)
      ? oldest.filter(({ archived }) => !archived).map((note) => ({ kind: 'move', note, archived: true }))
      : oldest.map((note) => ({ kind: 'remove', note }));
    return this.bulk(changes, 'prune');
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
    const missing = removed.filter((note) => !shown.has(this.record.lifeOf(note)));
    return this.bulk(
      missing.slice(0, 2).map((note) => ({ kind: 'add', note })),
      'History',
    );
  }

  /** `choose` gives 'retry', 'discard' or 'leave' for each entry that shows a problem. */
  async answerAlerts(choose) {
    for (const { id, problem, details } of (await this.ask('unsent', { maxLines: 100 })) ?? []) {
      for (const { index } of problem ? details.lines.slice(0, OFFERS.includes(problem.kind) ? undefined : 1) : []) {
        await this.answer(id, index, choose(), OFFERS.includes(problem.kind));
      }
    }
  }

  async answer(id, index, choice, isAlert) {
    if (choice === 'leave') return;
    if (isAlert) this.tally(choice === 'retry' ? 'put back' : 'dismissed');
    if (choice === 'discard') {
      this.withdraw(id, 'discards it');
      for (const action of this.record
        .lastChanges()
        .filter(({ who, missedAs }) => who === this.name && missedAs === id))
        this.record.withdraw(action, 'dismisses the alert');
    }
    await this.ask(choice, { id, index });
  }

  /** Opens Recent changes. Undefined while it could not be brought up to date. */
  async recentChanges() {
    const lists = await this.ask('recentChanges', { fresh: true });
    if (!lists || lists.some(({ problem }) => problem)) return undefined;
    return {
      rows: lists.flatMap(({ changes }) => changes),
      waiting: this.client.waiting().filter(({ problem }) => !OFFERS.includes(problem?.kind)),
    };
  }

  /** Presses the button on a few of the rows that raised no alert. */
  async redoSome({ rows }) {
    for (const { id } of rows.filter(
      ({ state, alerts }) => state === 'undone' && !alerts.length && this.dice.chance(0.05),
    )) {
      this.tally('made again from the list');
      await this.send('redo', { of: id });
    }
  }
}
