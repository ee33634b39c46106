// A team at work, day after day. Each evening every browser looks again, and the week's changes are judged.
import { FAULTS } from '../../reddit/faults.js';
import { isLeak } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';
import { World } from '../../reddit/world.js';
import { Client } from '../../worker/client.js';
import { delay, outcome, skipAhead, startClock, stopClock } from '../../worker/time.js';
import { Dice } from './dice.js';
import { holds, isListed } from './judge.js';
import { Moderator } from './moderator.js';
import { Others } from './others.js';
import { PLANTS } from './plants.js';
import { Record } from './record.js';
import { storyOf } from './story.js';

export { PLANTS };
export const LAYOUTS = ['classic', 'mirror on', 'mirror off'];
/** The promise is that all of these are 0. */
export const COUNTS = ['lost', 'doubled', 'public'];

const NAMES = ['mod0', 'mod1', 'mod2', 'mod3', 'mod4'];
const CHANGES_A_DAY = 100;
const FAULT_RATE = 0.1;
const DEATH_RATE = 0.001;
const STORAGE_FAILURE_RATE = 0.002;
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** A day short of the promise, since a change can wait for hours before it is saved. */
const JUDGED_MS = 6 * 24 * HOUR_MS;
const MOST_LOOKS = 4;
// A 413 is a true refusal, not a fault.
const PASSING_FAULTS = Object.keys(FAULTS).filter((kind) => kind !== '413');

class Run {
  counts = {};
  findings = [];
  isDaytime = false;
  /** How far the browsers' clock is ahead of Reddit's. */
  clockError = 0;

  constructor({ seed, layout, plant }) {
    const world = Object.assign(new World(), {
      now: () => Date.now() - this.clockError,
      commitMs: 100,
      modLog: ['silent', 'works', 'swapped', 'refused', 'empty'][Math.abs(seed) % 5],
      hasSubredditRevisions: seed % 4 !== 0,
      spentElsewhere: seed % 3 === 0 ? 30 : 0,
    });
    const dice = new Dice(seed, world);
    const record = new Record(world, NAMES);
    const strikes = (rate, name) => this.isDaytime && dice.chance(rate) && this.tally(name);
    Math.random = dice.random;
    world.fail(
      /./,
      (perform) => (strikes(FAULT_RATE, 'faults') ? FAULTS[dice.pick(PASSING_FAULTS)](perform) : perform()),
      Infinity,
    );
    const clients = NAMES.map((name) => {
      world.addAccount(name, { [SUBREDDIT]: ['all'] });
      return Object.assign(new Client(world, name), {
        latency: () => 20 + dice.below(200),
        diesNow: () => strikes(DEATH_RATE, 'kills'),
        storageFails: () => strikes(STORAGE_FAILURE_RATE, 'storage failures'),
      });
    });
    PLANTS[plant]?.plant(world, clients);
    record.onDoubled = (life) => this.report('doubled', 'a Sidenote wrote a note to one page twice', life);
    const shared = { record, dice, tally: (name) => this.tally(name) };
    const moderators = clients.map((client) => new Moderator(client, shared));
    Object.assign(this, { layout, world, dice, record, moderators, others: new Others(world, shared) });
  }

  tally(name) {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    return true;
  }

  report(count, why, life, action) {
    this.tally(count);
    this.findings.push({ count, why, story: storyOf(life, action) });
  }

  everybody = (task) => Promise.all(this.moderators.map(task));

  setClockError(ms) {
    skipAhead(ms - this.clockError);
    this.clockError = ms;
  }

  async day(number, changes) {
    let isOver = false;
    const meanwhile = async (pause, step) => {
      for (await delay(pause()); !isOver; await delay(pause())) await step();
    };
    this.isDaytime = true;
    const background = Promise.all([
      this.others.work(() => isOver),
      this.others.rearrange(this.layout, number),
      meanwhile(
        () => this.dice.below(30 * MINUTE_MS),
        () =>
          this.tally('clock jumps') && this.setClockError(this.clockError ? 0 : this.dice.pick([HOUR_MS, -HOUR_MS])),
      ),
      // Two of them keep a tab in view.
      ...this.moderators.slice(0, 2).map((each) =>
        meanwhile(
          () => 30_000,
          () => each.ask('refresh', { when: 'if old' }),
        ),
      ),
    ]);
    await this.everybody((each, i) => each.work(Math.floor((changes + i) / NAMES.length), i === 0 && 'prune'));
    isOver = true;
    await background;
    this.isDaytime = false;
    this.setClockError(0);
  }

  /** Waits for all that goes by itself, and for a new budget. */
  async rest() {
    const isIdle = () => this.moderators.every(({ client }) => client.isIdle());
    for (let minutes = 0; minutes < 60 && !isIdle(); minutes++) await delay(MINUTE_MS);
    await delay(10 * MINUTE_MS);
  }

  /** Each moderator's Recent changes, once nothing more goes by itself. */
  async look() {
    for (let looks = 1; ; looks++) {
      await this.rest();
      const { edits } = this.world;
      const lists = await this.everybody((each) => each.recentChanges());
      if (this.world.edits === edits && !lists.includes(undefined)) return lists;
      if (looks === MOST_LOOKS) throw new Error('The team never came to rest.');
    }
  }

  judge(lists) {
    const { record } = this;
    for (const action of record.lastChanges()) {
      const isShown = holds(action);
      const listed = !isShown && isListed(action, lists[NAMES.indexOf(action.who)], record.lifeOf);
      if (action.wasLost && !action.isCounted && listed) this.tally('stale losses: only listed');
      Object.assign(action, { wasLost: false, isCounted: !isShown });
      if (isShown || listed) continue;
      this.report(
        'lost',
        `a moderator's last change (${action.change.kind}) is neither shown nor listed`,
        action.life,
        action,
      );
      record.withdraw(action, 'was never told');
    }
  }

  async evening() {
    this.record.forgetBefore(this.world.now() - JUDGED_MS);
    const lists = await this.look();
    this.judge(lists);
    await this.everybody((each) => each.answerAlerts(() => (this.dice.chance(0.2) ? 'discard' : 'retry')));
    await this.everybody((each, i) => each.redoSome(lists[i]));
    this.judge(await this.look());
    for (const each of this.moderators) each.last = undefined;
  }

  countLeaks() {
    for (const [page, { revisions }] of this.world.subreddit(SUBREDDIT).pages) {
      const leak = revisions.find((revision) => NAMES.includes(revision.author) && isLeak(revision));
      if (!leak) continue;
      this.tally('public');
      const story = `Revision ${leak.serial} of ${page}, by ${leak.author} (${leak.reason})`;
      this.findings.push({ count: 'public', why: 'Sidenote wrote notes to a page that anybody could read', story });
    }
  }
}

/**
 * Five moderators with Sidenote make `changes` changes beside the other tools, starting with no page. Gives `counts`, and
 * `findings` as `{count, why, story}`.
 */
export async function simulate({ seed = 1, changes = 2000, layout = 'classic', plant }) {
  startClock();
  try {
    const run = new Run({ seed, layout, plant });
    for (let day = 0; day * CHANGES_A_DAY < changes; day++) {
      await outcome(run.day(day, Math.min(CHANGES_A_DAY, changes - day * CHANGES_A_DAY)));
      await outcome(run.evening());
      // Every third night outlasts the seven days that Reddit lists.
      skipAhead((day % 3 === 2 ? 8 * 24 : 20) * HOUR_MS);
    }
    run.countLeaks();
    const zeros = Object.fromEntries(COUNTS.map((name) => [name, 0]));
    return { counts: { ...zeros, requests: run.world.log.length, ...run.counts }, findings: run.findings };
  } finally {
    stopClock();
  }
}
