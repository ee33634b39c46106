// The people and programs that write beside Sidenote.
import { layoutOf } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';
import { delay } from '../../worker/time.js';
import { Bot } from '../bot.js';
import { Nxg } from '../nxg.js';
import { Toolbox } from '../toolbox.js';
import { holds } from './judge.js';

const PAUSE_MS = 120_000;
const STALE_ODDS = 0.25;
const STALEST_MS = 300_000;
const TOOLBOX = { add: 10, remove: 3, removeInManager: 3, removeUser: 1, pruneBefore: 1, pruneAccounts: 1 };
const BOT = { add: 5, remove: 1 };
const NXG = { add: 6, edit: 3, remove: 3, archive: 3, unarchive: 2 };
const RULE = { key: 'botban', autoArchiveDays: 1 };

export class Others {
  constructor(world, { record, dice, tally }) {
    Object.assign(this, { world, record, dice, tally });
    this.nxg = Object.assign(new Nxg(world), { shardLimit: 2000 });
    this.tools = [
      [new Toolbox(world), TOOLBOX],
      [new Bot(world), BOT],
      [this.nxg, NXG],
    ];
  }

  /** Nobody goes on using a tool whose notes the team cannot see. */
  isInUse = (tool) => layoutOf(this.world, SUBREDDIT) !== (tool === this.nxg ? 'classic' : 'mirror off');

  work = (isOver) => Promise.all(this.tools.map(([tool, actions]) => this.use(tool, actions, isOver)));

  async use(tool, actions, isOver) {
    const { dice } = this;
    for (await delay(dice.pause(PAUSE_MS)); !isOver(); await delay(dice.pause(PAUSE_MS))) {
      if (!this.isInUse(tool)) continue;
      tool.isBusy = true;
      tool.read();
      const { edits: editsRead } = this.world;
      const isStale = dice.chance(STALE_ODDS);
      // Even a fresh save takes a moment between its read and its write.
      await delay(200 + dice.below(isStale ? STALEST_MS : 800));
      if (this.isInUse(tool)) await this.save(tool, dice.weighted(actions), isStale, editsRead);
      tool.isBusy = false;
    }
  }

  async save(tool, verb, isStale, editsRead) {
    const { record, dice } = this;
    this.tally(isStale ? 'stale saves' : 'other saves');
    const held = this.world.edits > editsRead ? record.lastChanges().filter(holds) : [];
    tool.pausesBeforeMirror = true;
    const meant = this.act(tool, verb, `${verb}${isStale ? ', from an old copy' : ''}`).map(({ life }) => life);
    tool.pausesBeforeMirror = false;
    if (tool === this.nxg && tool.isMirrored()) {
      await delay(100 + dice.below(400));
      tool.writeMirror();
    }
    for (const action of held) action.wasLost ||= !holds(action) && !meant.includes(action.life);
  }

  act(tool, verb, how) {
    const { record, dice } = this;
    const user = dice.user();
    const intend = (change, more) => record.intend(tool.name, change, { how, ...more });
    const drop = (note) => intend({ kind: 'remove', note });
    const theirs = tool.notes.filter((each) => each.user.toLowerCase() === user.toLowerCase());
    const isSuitable = (each) =>
      record.lifeOf(each).copies.length < 2 &&
      (!/archive/.test(verb) || Boolean(each.archivedBy) === (verb === 'unarchive'));
    const note = dice.pick(
      theirs
        .filter(isSuitable)
        .sort((a, b) => b.time - a.time)
        .slice(0, 3),
    );
    const asSeen = note && { ...note, archived: Boolean(note.archivedBy) };
    const then = (actions, ...args) => {
      tool[verb](...args);
      return [actions].flat();
    };

    if (verb === 'add' || !note) {
      const fields = {
        user,
        time: tool.seconds(),
        moderator: tool.name,
        type: dice.type(),
        link: `l,p${dice.below(1e6)}`,
      };
      const added = record.newNote(fields, dice.tail());
      const action = intend({ kind: 'add', note: added }, { how: how.replace(verb, 'add') });
      tool.add(added);
      return [action];
    }
    if (verb === 'edit') {
      const to = { text: record.newText(record.lifeOf(note)), type: dice.type() };
      return then(intend({ kind: 'edit', note: asSeen, to: { ...asSeen, ...to } }), note, to);
    }
    if (/archive/.test(verb)) return then(intend({ kind: 'move', note: asSeen, archived: verb === 'archive' }), note);
    if (verb === 'removeUser' || verb === 'pruneAccounts') return then(theirs.map(drop), user);
    if (verb !== 'pruneBefore') return then(drop(asSeen), note);
    const cutOff = tool.notes.map(({ time }) => time).sort((a, b) => a - b)[Math.min(5, tool.notes.length - 1)];
    return then(tool.notes.filter(({ time }) => time < cutOff).map(drop), cutOff);
  }

  /** NXG arrives during the first day. On every fifth day its mirror is the other way for a while. */
  async rearrange(layout, day) {
    if (layout === 'classic' || day % 5 > 0) return;
    const isOn = layout === 'mirror on';
    const later = async (step) => {
      await delay(60_000 + this.dice.below(300_000));
      while (this.nxg.isBusy) await delay(1000);
      step();
    };
    if (day > 0) await later(() => this.nxg.switchMirror(!isOn));
    else await later(() => this.nxg.migrate({ shards: 2 }).setType(RULE));
    if (day > 0 || !isOn) await later(() => this.nxg.switchMirror(isOn));
  }
}
