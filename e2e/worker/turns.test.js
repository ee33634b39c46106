// People take turns at one note, each with a tool of their own and a fresh copy. Seeded; SEEDS=5000 plays more.
import { describe, expect, test } from 'vitest';
import { layoutOf } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Dice } from '../team/simulation/dice.js';
import { act, BOBS, HOUR, look, MINUTE, notesShown, OLD, putBack, undo, withNotes } from './moderator.js';
import { note, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 40) }, (_, i) => i + Number(process.env.FROM ?? 1));
const TURNS = 6;
const FIRST = note('v0', { type: 'ban' });
const TYPES = ['ban', 'gooduser', 'spamwatch', null];

const isIt = ({ time }) => time === FIRST.time;
const isHidden = ({ archivedBy }) => archivedBy?.by === '[6.x]';

class Team {
  story = [];
  /** By aspect, whether it was last set in Sidenote. */
  isOurs = {};

  constructor(seed) {
    Object.assign(this, withNotes(OLD, BOBS));
    this.dice = new Dice(seed, this.world);
    this.sidenotes = [this.me, this.mate];
  }

  layout = () => layoutOf(this.world, SUBREDDIT);
  tools = () =>
    [
      this.layout() !== 'classic' && this.nxg,
      ...(this.layout() === 'mirror off' ? [] : [this.toolbox, this.bot]),
    ].filter(Boolean);
  copies = () => this.notes().filter(isIt);
  state = () =>
    this.copies().map(({ text, type, archived }) => ({ text, type: type || null, archived: Boolean(archived) }));
  problems = () => this.sidenotes.flatMap((client) => client.problems());
  newText = () => `v${this.story.length}`;
  newType = ({ type }) => this.dice.pick(TYPES.filter((other) => other !== (type || null)));

  async inSidenote(client) {
    await outcome(client.refresh());
    const { waiting, ...seen } = (await notesShown(client)).find(isIt) ?? {};
    const choices = seen.text
      ? [
          { kind: 'edit', note: seen, to: { ...seen, text: this.newText() } },
          { kind: 'edit', note: seen, to: { ...seen, type: this.newType(seen) } },
          { kind: 'move', note: seen, archived: !seen.archived },
          { kind: 'move', note: seen, archived: !seen.archived },
          { kind: 'remove', note: seen },
        ]
      : [{ kind: 'add', note: this.last ?? FIRST }];
    const change = this.dice.pick(choices);
    if (change.kind === 'remove') this.last = seen;
    const id = await act(client, change);
    const isUndone = this.dice.chance(0.15);
    if (isUndone) await undo(client, id);
    return `${client.name}: ${change.kind}${isUndone ? ', undone' : ''}`;
  }

  inTool(tool) {
    const seen = tool.read().notes.find(isIt);
    const inNxg = ['edit', 'retype', 'remove', seen?.archivedBy ? 'unarchive' : 'archive'];
    const others = { [this.toolbox.name]: ['remove', 'removeInManager'], [this.bot.name]: [] }[tool.name] ?? inNxg;
    const verb = this.dice.pick(seen ? ['add', ...others] : ['add']);
    if (verb === 'add') tool.add({ user: this.dice.pick(['Ann', 'Cy']), text: `other ${this.story.length}` });
    else if (verb === 'edit') tool.edit(seen, { text: this.newText() });
    else if (verb === 'retype') tool.edit(seen, { type: this.newType(seen) });
    else tool[verb](seen);
    return `${tool.name}: ${verb}`;
  }

  rearrange() {
    if (this.layout() === 'classic') this.nxg.migrate();
    else this.nxg.switchMirror(this.layout() === 'mirror off');
    return this.layout();
  }

  async takeTurn(who) {
    await pass(this.dice.pick([MINUTE, MINUTE, HOUR]));
    const [[before], wasHidden] = [this.state(), this.copies().some(isHidden)];
    const isSidenote = this.sidenotes.includes(who);
    const did = await (isSidenote ? this.inSidenote(who) : who ? this.inTool(who) : this.rearrange());
    const [after] = this.state();
    this.story.push(`${did} -> ${JSON.stringify(this.state())}`);
    if (!before !== !after || (!wasHidden && this.copies().some(isHidden))) this.isOurs = {};
    for (const aspect of ['text', 'type', 'archived'])
      if (before?.[aspect] !== after?.[aspect]) this.isOurs[aspect] = isSidenote;
  }

  /** Calls `between` before each turn. Nobody is ever alarmed, and no Sidenote alters what was meant. */
  async play(between = () => {}) {
    const { dice } = this;
    for (let switches = dice.pick([0, 1, 1, 2]); switches > 0; switches--) this.story.push(this.rearrange());
    for (let turn = 0; turn < TURNS; turn++) {
      between(turn);
      const who = turn
        ? dice.pick([...this.sidenotes, ...this.sidenotes, ...this.tools(), ...this.tools(), null])
        : this.me;
      await this.takeTurn(who);
      const meant = this.state();
      const lookers = this.sidenotes.filter(() => turn === TURNS - 1 || dice.chance(0.3));
      await look(...lookers);
      if (lookers.length) this.story.push(`${lookers.map(({ name }) => name)} looked`);
      expect([this.problems(), this.state()], this.story.join('\n')).toEqual([[], meant]);
    }
  }
}

describe.each(SEEDS)('seed %i:', (seed) => {
  test('deliberate changes raise no alarm, and one click mends what a stale save then undoes', async () => {
    const team = new Team(seed);
    const readAt = team.dice.below(TURNS);
    let stale;
    await team.play((turn) => {
      if (turn !== readAt) return;
      const tool = team.dice.pick(team.tools());
      stale = { tool: new tool.constructor(team.world, 'mod_stale').read(), layout: team.layout() };
      team.story.push(`${tool.name} reads`);
    });
    if (stale.layout !== team.layout()) return;
    const [meant] = team.state();
    stale.tool.add({ user: 'Ann', text: 'stale' });
    team.story.push(`stale save -> ${JSON.stringify(team.state())}`);
    for (const client of [...team.sidenotes, ...team.sidenotes]) {
      await look(client);
      team.story.push(
        `${client.name} is offered ${JSON.stringify(client.waiting().flatMap(({ changes }) => changes))}`,
      );
      await putBack(client);
    }
    await look(...team.sidenotes);
    const ours = (state) =>
      Object.keys(team.isOurs).flatMap((aspect) => (team.isOurs[aspect] ? [state?.[aspect]] : []));
    const story = team.story.join('\n');
    expect([team.problems(), ours(team.state()[0])], story).toEqual([[], ours(meant)]);
    if (team.isOurs.text) expect(team.state().length, story).toBeLessThan(2);
  });
});
