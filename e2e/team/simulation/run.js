// A team at work, day after day. Each evening every browser looks again, and every note touched that day is judged.
import { FAULTS } from '../../reddit/faults.js';
import { isLeak } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';
import { World } from '../../reddit/world.js';
import { Client } from '../../worker/client.js';
import { delay, outcome, skipAhead, startClock, stopClock } from '../../worker/time.js';
import { Dice } from './dice.js';
import { judgeNewAlarm, judgeNote, judgeStandingAlarm } from './judge.js';
import { Moderator } from './moderator.js';
import { Others } from './others.js';
import { PLANTS } from './plants.js';
import { plainly, Record } from './record.js';
import { storyOf } from './story.js';
import { wasMeant } from './unclear.js';

export { PLANTS };
export const LAYOUTS = ['classic', 'mirror on', 'mirror off'];
/** The promise is that all of these are 0. */
export const COUNTS = ['lost', 'doubled', 'brought back', 'wrong', 'false alarms', 'public'];

const NAMES = ['mod0', 'mod1', 'mod2', 'mod3', 'mod4'];
const CHANGES_A_DAY = 100;
const FAULT_RATE = 0.1;
const DEATH_RATE = 0.001;
const STORAGE_FAILURE_RATE = 0.002;
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const ANSWER_ROUNDS = 4;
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
    PLANTS[plant]?.plant(world, clients, record);
    const onAlarm = (alarm) => {
      this.tally('alarms');
      if (alarm.isUnclear)
        this.tally(`alarms in doubt: ${wasMeant(alarm.life) ? 'it was meant' : 'it was an accident'}`);
      this.report(alarm.life, judgeNewAlarm(alarm, alarm.life));
    };
    const shared = { record, dice, onAlarm, tally: (name) => this.tally(name) };
    const moderators = clients.map((client) => new Moderator(client, shared));
    Object.assign(this, { layout, world, dice, record, moderators, others: new Others(world, shared) });
  }

  tally(name) {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    return true;
  }

  /** A note counts once, and is then left out of the story. */
  report(life, finding) {
    if (!finding || life.isSetAside) return;
    life.isSetAside = true;
    this.tally(finding.count);
    this.findings.push({ count: finding.count, why: finding.why, story: storyOf(life, finding.action) });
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

  /** Again and again while that reads or writes a page, since a long search of the history can outlast a budget. */
  async look() {
    const isPage = ({ path }) => /\/wiki\/(?!revisions|settings|pages)/.test(path);
    for (let looks = 0, isBusy = true; isBusy && looks < MOST_LOOKS; looks++) {
      await this.rest();
      const start = this.world.log.length;
      await this.everybody((each) => each.ask('refresh', { when: 'everything now' }));
      await delay(MINUTE_MS);
      isBusy = this.world.log.slice(start).some((request) => isPage(request) && request.status !== 404);
    }
    await this.everybody((each) => each.follow());
    return (await this.everybody((each) => each.readAlarms())).flat();
  }

  async evening() {
    for (let round = 1; ; round++) {
      const alarms = await this.look();
      for (const alarm of alarms) this.report(alarm.life, judgeStandingAlarm(alarm, alarm.life));
      for (const life of this.record.touched)
        if (!life.isSetAside) this.report(life, judgeNote(life, this.record.revisions));
      if (!alarms.length) break;
      if (round === ANSWER_ROUNDS) {
        for (const { life, kind } of alarms)
          this.report(life, { count: 'lost', why: `repeating a change does not end '${kind}'` });
        await this.everybody((each) => each.answerAlarms(() => 'discard'));
        await this.rest();
        break;
      }
      await this.everybody((each) =>
        each.answerAlarms(({ isOffer }) => (isOffer && this.dice.chance(0.2) ? 'discard' : 'retry')),
      );
    }
    await this.checkWhatIsShown(this.dice.pick(this.moderators));
    for (const each of this.moderators) each.last = undefined;
    this.record.closeDay();
  }

  async checkWhatIsShown(moderator) {
    const lives = [...this.record.touched];
    const users = [...new Set(lives.map(({ first }) => first.user))];
    const view = await moderator.ask('notes', { users });
    const shown = (view?.notes ?? [])
      .flat()
      .filter(({ waiting }) => !waiting)
      .map(plainly);
    const lineOf = (notes) => notes.map(({ text, type, archived, link }) => [text, type, archived, link]).join();
    for (const life of lives.filter(({ copies }) => copies.length < 2)) {
      const line = lineOf(shown.filter((note) => this.record.lifeOf(note) === life));
      // The mirror can still hold a link that NXG has erased from the shard.
      const withLinks = life.copies.map((copy) => ({ ...copy, link: copy.link ?? life.first.link }));
      if (line === lineOf(life.copies) || line === lineOf(withLinks)) continue;
      this.record.remark(life, `${moderator.name} is shown: ${line || 'nothing'}`);
      this.report(life, { count: 'wrong', why: 'what Sidenote shows is not what the wiki holds' });
    }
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
 * `findings` as `{count, why, story}`. 'ambiguous' are other tools' deletions that no revision shows as deliberate, and that did not hold.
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
    const zeros = Object.fromEntries([...COUNTS, 'ambiguous'].map((name) => [name, 0]));
    return { counts: { ...zeros, requests: run.world.log.length, ...run.counts }, findings: run.findings };
  } finally {
    stopClock();
  }
}
