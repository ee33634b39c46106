import { FAULTS } from '../reddit/faults.js';
import { seeded } from '../reddit/notes.js';
import { leaks, migrate, notesOnWiki } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { World } from '../reddit/world.js';
import { BlindClient } from './blind-client.js';
import { Client } from './client.js';
import { delay, outcome, pass, startClock, stopClock, until } from './time.js';

const MODERATORS = 8;
const FAULT_RATE = 0.2;
const DEATH_RATE = 0.002;
const LONGEST_PAUSE_MS = 30_000;
const USERS = Array.from({ length: 40 }, (_, i) => `User${i}`);
const TYPES = ['ban', 'gooduser', 'spamwatch', 'custom', null];
// A 413 is a true refusal, not a fault.
const PASSING_FAULTS = Object.keys(FAULTS).filter((kind) => kind !== '413');

/** Every text is new, and begins with the number of the note that it is a version of. */
function chooseChange({ random, pick, serial }, moderator, user, visible) {
  const roll = random();
  const note = pick(visible.slice(0, 3));
  if (!note || roll < 0.55) {
    const time = Math.floor(Date.now() / 1000);
    return { kind: 'add', note: { user, text: `${serial}.0`, time, moderator, type: pick(TYPES), link: null } };
  }
  if (roll < 0.75)
    return { kind: 'edit', note, to: { ...note, text: `${lineageOf(note)}.${serial}`, type: pick(TYPES) } };
  return roll < 0.9 ? { kind: 'remove', note } : { kind: 'move', note, archived: !note.archived };
}

const lineageOf = ({ text }) => text.split('.')[0];

/** Compares what moderators were told had been accepted with what is on the wiki. */
function judge(accepted, found, unsent) {
  const written = new Map(
    accepted.flatMap(({ kind, note, to }) => (kind === 'add' ? note : (to ?? []))).map((note) => [note.text, note]),
  );
  const replacements = accepted.filter(({ kind }) => kind === 'edit' || kind === 'remove');
  const replaced = new Set(replacements.map(({ note }) => note.text));
  const present = new Set(found.map(({ text }) => text));
  // Only an edit that raced a teammate's edit or deletion may be handed back.
  const mayReturn = (text) => {
    const source = replacements.find(({ to }) => to?.text === text)?.note.text;
    return (
      source !== undefined && (replacements.filter(({ note }) => note.text === source).length > 1 || mayReturn(source))
    );
  };
  const returned = new Set(unsent.map(({ note }) => note.text).filter(mayReturn));
  const differs = (note) =>
    ['moderator', 'type', 'time'].some((field) => note[field] !== written.get(note.text)[field]);
  return {
    lost: [...written.keys()].filter((text) => !present.has(text) && !replaced.has(text) && !returned.has(text)).length,
    doubled: found.length - new Set(found.map(lineageOf)).size,
    wrong: found.filter(differs).length,
    undone: found.filter(({ text }) => replaced.has(text)).length,
    returned: returned.size,
  };
}

async function run({ seed = 1, changes = 2000, isBlind = false, isSharded = false }) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  Math.random = random;
  const world = new World();
  if (isSharded) migrate(world, SUBREDDIT, []);
  let faults = 0;
  world.fail(
    /./,
    (perform) => (random() < FAULT_RATE && ++faults ? FAULTS[pick(PASSING_FAULTS)](perform) : perform()),
    Infinity,
  );
  const clients = Array.from({ length: MODERATORS }, (_, i) => {
    world.addAccount(`mod${i}`, { [SUBREDDIT]: ['all'] });
    const client = new (isBlind ? BlindClient : Client)(world, `mod${i}`);
    return Object.assign(client, { latency: () => 20 + random() * 200, diesNow: () => random() < DEATH_RATE });
  });

  const accepted = [];
  let serial = 0;
  async function moderate(client) {
    for (let made = 0; made < changes / MODERATORS; made++) {
      await delay(random() * LONGEST_PAUSE_MS);
      const user = pick(USERS);
      const visible = (await client.view(user).catch(() => undefined))?.notes[0] ?? [];
      const change = chooseChange({ random, pick, serial: ++serial }, client.name, user, visible);
      await client.submit([change]);
      accepted.push(change);
    }
  }
  await outcome(Promise.all(clients.map(moderate)));
  const entries = () => clients.flatMap(({ outbox }) => outbox?.entries ?? []);
  // Past the slowest retry, so that a passing fault which looked like a lasting problem has had its turn.
  await until(() => clients.every((client) => client.isIdle()) && entries().every(({ dueAt }) => dueAt === null));
  await pass(10_000);
  const found = notesOnWiki(world, SUBREDDIT);
  return {
    changes: accepted.length,
    requests: world.log.length,
    faults,
    kills: clients.reduce((sum, { deaths }) => sum + deaths, 0),
    notes: found.length,
    ...judge(
      accepted,
      found,
      entries().flatMap((entry) => entry.changes),
    ),
    leaked: leaks(world, SUBREDDIT).length,
  };
}

/** Eight moderators add, edit, delete and archive notes on the same forty users, starting with no page. */
export async function simulate(options) {
  startClock();
  try {
    return await run(options);
  } finally {
    stopClock();
  }
}
