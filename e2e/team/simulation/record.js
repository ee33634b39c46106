// What everybody meant, and what became of each note on the wiki, revision by revision.
import { notesIn, throughHtml } from '../../reddit/notes.js';
import { layoutOf, MANIFEST, notesInShard, notesOnWiki } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';

export const versionOf = (text) => text.split(' ', 1)[0];

/** A note in a form that compares equal however a tool has stored it. */
export const plainly = (note) => ({
  ...note,
  text: throughHtml(note.text).trim(),
  type: note.type || null,
  link: note.link?.replace(/^https:.*\/mail\/\w+\//, 'modmail ') ?? null,
  archived: Boolean(note.archived),
});

export const archivedBy = (name) => (copy) => copy.archivedBy?.by === name;

/** What a change asks of its note: any of `exists`, `text`, `type` and `archived`. */
export function wantsOf({ kind, note, to, archived }) {
  const [from, next] = [note, to ?? note].map(plainly);
  if (kind === 'remove') return { exists: false };
  if (kind === 'move') return { archived };
  if (kind === 'add') return { exists: true, text: from.text, type: from.type, archived: from.archived };
  return { ...(next.text !== from.text && { text: next.text }), ...(next.type !== from.type && { type: next.type }) };
}

export function has(copies, field, value) {
  if (field === 'exists') return copies.length > 0 === value;
  if (field !== 'archived') return copies.length > 0 && copies.every((copy) => copy[field] === value);
  // The team's own rule may archive any note, and a note that has gone is out of sight too.
  return (value || copies.length > 0) && copies.every((copy) => copy.archived === value || archivedBy('[auto]')(copy));
}

/** Whether a Sidenote's revision says that it deletes a note on this user, or on more users than a reason can name. */
export const deletesOn = (user, { reason }) =>
  new RegExp(`delete.* on users? .*\\b${user}\\b`, 'i').test(reason) || /^"(?=.*delete).{120}" via/.test(reason);

export const holds = (wants, copies) => Object.entries(wants).every(([field, value]) => has(copies, field, value));

/** A write of another kind can happen to leave the note as a change wants it. That is not making the change. */
const canMake = ({ isSidenote, reason }, { kind }, { copies }) =>
  !isSidenote ||
  { add: true, edit: copies.length > 0, move: reason.startsWith('"move'), remove: reason.includes('delete') }[kind];

const signatureOf = (copies) =>
  copies.map((c) => `${c.text}|${c.type}|${c.link}|${c.time}|${c.moderator}|${c.archivedBy?.by}|${c.page}`).join();

/**
 * Every text begins with a word of its own, which tells whose version it is. A note's `life` holds its `copies` on the
 * wiki, and since the morning: the `actions` aimed at it, the `events` in which a revision altered it, and its `alarms`.
 */
export class Record {
  lives = new Map();
  present = new Set();
  /** The lives in which something has happened today. */
  touched = new Set();
  /** Today's revisions, each with the lives that it `altered`. */
  revisions = [];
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
    return this.begin({ ...fields, text: this.newText(undefined, tail) });
  }

  /** From now on this text is a note of its own. */
  begin(note) {
    const life = { first: plainly(note), copies: [], actions: [], events: [], alarms: [], past: [], signature: '' };
    this.lives.set(versionOf(note.text), life);
    return note;
  }

  /**
   * Call it just before `who` asks for the change. The action gains `heldAt` once the wiki is as it wants, and `doneAt`
   * if its author's own revision made it so.
   */
  intend(who, change, more = {}) {
    const life = this.lifeOf(change.note);
    const action = {
      who,
      change,
      life,
      kind: change.kind,
      from: plainly(change.note),
      wants: wantsOf(change),
      order: ++this.serial,
      at: this.world.now(),
      layout: layoutOf(this.world, SUBREDDIT),
      isSidenote: this.sidenotes.includes(who),
      ...more,
    };
    const isOnItsWay = !life.morning && !life.events.length && change.kind === 'move';
    if (!action.isSidenote || (holds(action.wants, life.copies) && !isOnItsWay)) action.heldAt = action.at;
    life.actions.push(action);
    this.touched.add(life);
    return action;
  }

  /** A line for the note's story. */
  remark(life, text) {
    life.past.push({ order: ++this.serial, time: this.world.now(), text });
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
    const made = { who, time, reason, serial, page, isSidenote: this.sidenotes.includes(who), altered: [] };
    made.order = ++this.serial;
    this.revisions.push(made);
    const isMove = made.isSidenote && reason.startsWith('"move');
    if (isMove && page.startsWith(`${MANIFEST}/`)) this.noteArchivings(made);
    const isEdit = made.isSidenote && reason.includes('edit');
    if ((isMove || isEdit) && page === 'usernotes' && layoutOf(this.world, SUBREDDIT) === 'mirror on') {
      const [were, are] = this.world.page(SUBREDDIT, page).revisions.slice(-2).map(this.typesOn);
      if (are && isMove) this.noteUnarchivings(made, were, are);
      else if (are) this.noteNewTypes(made, were, are);
    }
    for (const [life, copies] of found) {
      const signature = signatureOf(copies);
      if (signature !== life.signature) this.alter(life, copies.map(plainly), made);
      life.signature = signature;
    }
    return revision;
  }

  /** Archiving a note that has dropped off the mirror shows only in its shard. */
  noteArchivings({ page, who, time }) {
    const [before, after] = this.world.page(SUBREDDIT, page).revisions.slice(-2);
    const archivers = new Map(notesInShard(before.text).map((note) => [this.lifeOf(note), note.archivedBy?.by]));
    for (const note of notesInShard(after?.text)) {
      const life = this.lifeOf(note);
      if (!note.archived || archivers.get(life) === note.archivedBy.by) continue;
      for (const action of life.actions)
        if (action.kind === 'move' && action.wants.archived && action.who === who) action.wroteAt ??= time;
    }
  }

  typesOn = ({ text }) => new Map((text ? notesIn(text) : []).map((note) => [this.lifeOf(note), note.type || null]));

  /** A new type's first write shows only on the mirror. */
  noteNewTypes({ who, time }, were, are) {
    for (const [life, type] of are) {
      if (!were.has(life) || were.get(life) === type) continue;
      for (const action of life.actions)
        if (action.who === who && action.kind === 'edit' && action.wants.type === type) action.beganAt ??= time;
    }
  }

  /** An unarchiving's first write shows only on the mirror. */
  noteUnarchivings({ who }, were, are) {
    const isWaiting = (action) =>
      action.who === who && action.kind === 'move' && !action.wants.archived && !action.doneAt;
    for (const { actions } of [...are.keys()].filter((life) => !were.has(life))) {
      const action = actions.findLast(isWaiting);
      if (action) action.isHalfDone = true;
    }
  }

  alter(life, copies, revision) {
    revision.altered.push(life);
    life.events.push({ ...revision, before: life.copies, after: copies });
    const met = life.actions.filter(({ wants }) => holds(wants, copies));
    // Of two changes that wait to do the same, the earlier does it, unless it was withdrawn before it began.
    const waiting = met.filter(({ who, heldAt }) => who === revision.who && heldAt === undefined);
    const first = waiting.find(({ isWithdrawn, hasBegun }) => !isWithdrawn || hasBegun) ?? waiting[0];
    for (const action of met) {
      const isSecond =
        action !== first && action.kind === first?.kind && (action.order > first.order || action.isWithdrawn);
      // A repair is made for a change that stands, never for one that has been undone.
      const isOthers = isSecond || (action.isWithdrawn && /\(repair\)/.test(revision.reason));
      action.heldAt ??= revision.time;
      if (
        action.who === revision.who &&
        !isOthers &&
        canMake(revision, action, life) &&
        !holds(action.wants, life.copies)
      )
        action.doneAt ??= revision.time;
    }
    // With the mirror on, a deletion takes two writes, and the first already hides the note.
    for (const action of life.actions.filter(({ kind, who }) => kind === 'remove' && who === revision.who))
      if (deletesOn(life.first.user, revision))
        Object.assign(action, { wroteAt: revision.time, hasBegun: action.hasBegun || !action.isWithdrawn });
    // So does an archiving, whose first makes the copy.
    const isCopied = (notes) => notes.some(({ page, archived }) => archived && page === revision.page);
    if (isCopied(copies) && !isCopied(life.copies) && revision.page.startsWith('usernotes/'))
      for (const action of life.actions.filter(({ kind, wants }) => kind === 'move' && wants.archived))
        if (action.who === revision.who && !action.isWithdrawn) action.wroteAt ??= revision.time;
    // An Undo returns the note to where it really was, which may not be where its author saw it.
    if (!life.copies.length && copies.length && revision.reason?.includes('create new'))
      for (const action of life.actions.filter(({ undoes, kind }) => undoes && kind === 'add'))
        if (action.who === revision.who) action.wroteAt ??= revision.time;
    // An edit takes two writes there too, and the first already shows the new words.
    for (const action of life.actions.filter(({ kind, who }) => kind === 'edit' && who === revision.who))
      if (copies.length > 1 && copies.some(({ text }) => text === action.wants.text)) action.beganAt ??= revision.time;
    life.copies = copies;
    this.touched.add(life);
    this.present[copies.length ? 'add' : 'delete'](life);
  }

  /** All that tomorrow asks of a note is that it stay as it is now, until somebody means otherwise. */
  closeDay() {
    for (const life of this.touched) {
      if (life.copies.length > 1) life.isSetAside = true;
      const [note] = life.copies;
      const wants = note ? wantsOf({ kind: 'add', note }) : { exists: false };
      life.past.push(...life.actions.filter(({ who }) => who), ...life.events);
      const kept = { kind: note ? 'add' : 'remove', from: note, wants, order: 0, at: 0, heldAt: 0, isPlain: true };
      Object.assign(life, { actions: [kept], events: [], alarms: [], morning: life.copies });
    }
    this.touched.clear();
    this.revisions = [];
  }
}
