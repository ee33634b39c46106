// People take turns at one note, each with a tool of their own. Seeded: FROM=100 SEEDS=5000 plays others.
import { expect, test } from 'vitest';
import { layoutOf } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Dice } from '../team/simulation/dice.js';
import { plainly } from '../team/simulation/record.js';
import { describeChange } from '../team/simulation/story.js';
import { act, BOBS, HOUR, look, MINUTE, notesShown, OLD, putBack, undo, withNotes } from './moderator.js';
import { note, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 60) }, (_, i) => i + Number(process.env.FROM ?? 1));
const TURNS = 10;
const TIME = 1_700_000_000;
const TYPES = ['ban', 'gooduser', 'spamwatch', null];
const ASPECTS = ['text', 'type', 'archived'];

const isIt = ({ time, text }) => time === TIME && text !== 'twin';
const isHidden = ({ archivedBy }) => archivedBy?.by === '[6.x]';
const offersTo = (client) => client.waiting().flatMap(({ changes }) => changes.map(describeChange));

class Team {
  story = [];
  /** The aspects that were last set in Sidenote. */
  ours = new Set();
  /** A tool with a copy that it read some turns ago. */
  stale = undefined;

  constructor(seed) {
    const dice = new Dice(seed);
    const link = dice.link();
    const twin = dice.chance(0.4) ? [note('twin', { time: TIME, link: dice.chance(0.7) ? link : dice.link() })] : [];
    Object.assign(this, withNotes(OLD, BOBS, ...twin), { dice });
    this.sidenotes = [this.me, this.mate];
    this.deleted = note(this.newText(), { time: TIME, type: 'ban', link });
    this.story.push(describeChange({ kind: 'add', note: this.deleted }), ...twin.map(({ link }) => `twin ${link}`));
  }

  layout = () => layoutOf(this.world, SUBREDDIT);
  copies = () => this.notes().filter(isIt);
  state = () => this.copies().map((copy) => ASPECTS.map((aspect) => plainly(copy)[aspect]));
  alarms = () => this.sidenotes.flatMap((client) => offersTo(client).map((offer) => `${client.name}: ${offer}`));
  newText = () => `v${this.story.length}${this.dice.tail()}`;
  newType = ({ type }) => this.dice.pick(TYPES.filter((other) => other !== (type || null)));
  tell = (line) => this.story.push(`${line} -> ${JSON.stringify(this.state())}`);
  twins = () =>
    this.notes()
      .filter(({ text }) => text === 'twin')
      .map(({ type, archived }) => [type || null, !archived]);
  expect = (value) => expect(value, [...this.story, ...this.alarms()].join('\n'));

  tools() {
    const { nxg, toolbox, bot } = this;
    return { classic: [toolbox, bot], 'mirror on': [toolbox, bot, nxg, nxg], 'mirror off': [nxg] }[this.layout()];
  }

  async inSidenote(client) {
    await outcome(client.refresh());
    const { waiting, ...seen } = (await notesShown(client)).find(isIt) ?? {};
    const choices = [
      { kind: 'edit', note: seen, to: { ...seen, text: this.newText() } },
      { kind: 'edit', note: seen, to: { ...seen, type: this.newType(seen) } },
      { kind: 'move', note: seen, archived: !seen.archived },
      { kind: 'move', note: seen, archived: !seen.archived },
      { kind: 'remove', note: seen },
    ];
    const change = seen.text ? this.dice.pick(choices) : { kind: 'add', note: this.deleted };
    if (change.kind === 'remove') this.deleted = seen;
    const id = await act(client, change);
    this.tell(`${client.name}: ${change.kind}`);
    if (this.dice.chance(0.15)) this.tell(await undo(client, id).then(() => 'Undo'));
  }

  async inTool(tool) {
    const seen = tool.read().notes.find(isIt);
    this.nxg.shardLimit = this.dice.chance(0.15) ? 100 : Infinity;
    const inNxg = ['edit', 'retype', 'remove', seen?.archivedBy ? 'unarchive' : 'archive'];
    const verbs = tool === this.nxg ? inNxg : tool === this.toolbox ? ['remove', 'removeInManager'] : [];
    const verb = this.dice.pick(seen ? ['add', ...verbs] : ['add']);
    // Sooner after an edit in Sidenote, it could have come from a copy without that.
    if (verb === 'edit' || verb === 'retype') await pass(16 * MINUTE);
    if (verb === 'add') tool.add({ user: this.dice.pick(['Ann', 'Cy']), text: `other ${this.story.length}` });
    else if (verb === 'edit') tool.edit(seen, { text: this.newText() });
    else if (verb === 'retype') tool.edit(seen, { type: this.newType(seen) });
    else tool[verb](seen);
    this.nxg.shardLimit = Infinity;
    this.tell(`${tool.name}: ${verb}`);
  }

  rearrange() {
    if (this.layout() === 'classic') this.nxg.migrate();
    else this.nxg.switchMirror(this.layout() === 'mirror off');
    this.stale = undefined;
    this.tell(this.layout());
  }

  /** Nobody is alarmed by it, and no Sidenote alters what was meant. */
  async onPurpose(who) {
    const [[before], wasHidden] = [this.state(), this.copies().some(isHidden)];
    const isSidenote = this.sidenotes.includes(who);
    await (isSidenote ? this.inSidenote(who) : who ? this.inTool(who) : this.rearrange());
    const meant = this.state();
    if (!wasHidden && this.copies().some(isHidden)) this.ours.clear();
    for (const i of ASPECTS.keys()) if (before?.[i] !== meant[0]?.[i]) this.ours[isSidenote ? 'add' : 'delete'](i);
    const lookers = this.sidenotes.filter(() => this.dice.chance(0.35));
    await look(...lookers);
    if (lookers.length) this.tell(`${lookers.map(({ name }) => name)} looked`);
    this.expect([this.alarms(), this.state()]).toEqual([[], meant]);
  }

  /** One click each mends all that Sidenote had set. */
  async byAccident() {
    const ours = () => [...this.ours].map((i) => this.state()[0]?.[i]);
    const [meant, wasGone] = [ours(), !this.copies().length];
    this.stale.add({ user: this.dice.pick(['Ann', 'Cy']), text: `stale ${this.story.length}` });
    this.stale = undefined;
    this.tell('stale save');
    const order = this.dice.chance(0.5) ? this.sidenotes : this.sidenotes.toReversed();
    for (const client of order) {
      await look(client);
      const offers = offersTo(client);
      await putBack(client);
      this.tell(`${client.name} takes up [${offers}]`);
    }
    await look(...order);
    // Words that its deleter never saw may as well be the twin's.
    if (wasGone && this.twins().length && this.state()[0]?.[0] !== plainly(this.deleted).text) this.ours.clear();
    this.expect([this.alarms(), ours()]).toEqual([[], this.ours.size ? meant : []]);
    if (this.ours.has(0)) this.expect(this.state().length).toBeLessThan(2);
  }
}

test.each(SEEDS)('deliberate changes raise no alarm, and one click mends a stale save (seed %i)', async (seed) => {
  const team = new Team(seed);
  const { dice, sidenotes, world } = team;
  const twins = team.twins();
  for (let switches = dice.pick([0, 1, 1, 2]); switches > 0; switches--) team.rearrange();
  // Nobody can say what is meant by a change to one of two copies.
  for (let turn = 0; turn < TURNS && team.copies().length < 2; turn++) {
    await pass(dice.pick([MINUTE, MINUTE, HOUR]));
    if (team.stale && dice.chance(0.35)) {
      await team.byAccident();
      continue;
    }
    if (!team.stale && dice.chance(0.5)) {
      const tool = dice.pick(team.tools());
      team.stale = new tool.constructor(world, 'mod_stale').read();
      team.story.push(`${tool.name} reads`);
    }
    await team.onPurpose(turn ? dice.pick([...sidenotes, ...sidenotes, ...team.tools(), null]) : team.me);
  }
  team.expect(team.twins()).toEqual(twins);
});
