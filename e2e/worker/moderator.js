// What a moderator sees and clicks, and the team around them.
import { pageOf } from '../reddit/notes.js';
import { Bot } from '../team/bot.js';
import { Nxg } from '../team/nxg.js';
import { Toolbox } from '../team/toolbox.js';
import { EDIT, note, scene, settle } from './scene.js';
import { delay, outcome, pass, until } from './time.js';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const ARCHIVE = 'usernotes/archive/1';
export const MAIL = 'https://mod.reddit.com/mail/all/abc';

/** Bystanders, each with a second of its own. */
export const OLD = note('old', { time: 1_500_000_000 });
export const BOBS = note('bob', { user: 'Bob', time: 1_510_000_000 });
export const THEIRS = { user: 'Cy', text: 'theirs' };

export const labels = (notes) => notes.map(({ text, archived }) => (archived ? `${text} (archived)` : text)).sort();

/** A scene with these notes on `usernotes`, and the other tools. */
export function withNotes(...notes) {
  const made = scene();
  const { world } = made;
  made.put('usernotes', pageOf(notes));
  const tools = { toolbox: new Toolbox(world), bot: new Bot(world), nxg: new Nxg(world) };
  return { ...made, ...tools, onWiki: () => labels(made.notes()) };
}

export const withA = (...more) => withNotes(OLD, BOBS, note('a'), ...more);
export const today = (more) => ({ time: Math.floor(Date.now() / 1000), ...more });

export const ask = (client, request, input) => outcome(client.ask(request, { subreddit: client.subreddit, ...input }));
export const viewOf = (client, user = 'Ann') => outcome(client.view(user));
export const notesShown = async (client, user) => (await viewOf(client, user)).notes[0];
export const seenBy = async (client, user) => labels(await notesShown(client, user));

/** Comes back a minute later, and has everything looked at. */
export async function look(...clients) {
  await pass(MINUTE);
  for (const client of clients) await outcome(client.refresh());
  await pass(5000);
  await settle(...clients);
}

/** Saves the changes as one action. Returns its id. */
export async function act(client, ...changes) {
  const id = await outcome(client.submit(changes));
  await settle(client);
  return id;
}

export async function undo(client, earlier) {
  const id = crypto.randomUUID();
  await ask(client, 'undo', { id, account: client.name, of: [earlier] });
  await settle(client);
  return id;
}

export const unsent = (client) => outcome(client.ask('unsent', { maxLines: 100 }));

/** Clicks "Put back" or "Delete again" on every offer. */
export async function putBack(client) {
  for (const { id, problem } of await unsent(client)) {
    if (['overwritten', 'returned'].includes(problem?.kind)) await outcome(client.ask('retry', { id }));
  }
  await settle(client);
}

/** Calls `happen` with the number of each write to the wiki, as soon as that has landed. */
export function afterEachWrite(world, happen) {
  let writes = 0;
  const watch = async (perform) => {
    const reply = await perform();
    if (reply.ok) happen(++writes);
    return reply;
  };
  return world.fail(EDIT, watch, Infinity);
}

/** Has `happen` come between Reddit's check of a write and its commit: the next, after `skipped` others. */
export function besideNextWrite(world, happen, skipped = 0) {
  world.commitMs = 100;
  let writes = 0;
  const beside = (perform) => {
    if (writes++ === skipped) delay(50).then(happen);
    return perform();
  };
  world.fail(EDIT, beside, skipped + 1);
}

/** Lets the client's next write land, after `skipped` others, and holds up all that it then asks. Gives a way to go on. */
export async function holdUp(world, client, skipped = 0, begin = () => {}) {
  const once = afterEachWrite(world, (write) => {
    if (write <= skipped) return;
    once.times = 0;
    client.latency = () => 10 * MINUTE;
  });
  await begin();
  await until(() => once.times === 0);
  return () => {
    client.latency = () => 20;
    client.kill();
    return look(client);
  };
}

export const halfway = (world, client, change, skipped) =>
  holdUp(world, client, skipped, () => outcome(client.submit([change])));

/** The rows of Recent changes, newest first. */
export async function recent(client, fresh = true) {
  const lists = await outcome(client.ask('recentChanges', { fresh }));
  return lists.flatMap(({ changes }) => changes);
}

export const undoneRows = async (client) => (await recent(client)).filter(({ state }) => state === 'undone');

/** Presses the button on each row of Recent changes that has one. */
export async function redoAll(client) {
  for (const { id } of await undoneRows(client))
    await ask(client, 'redo', { id: crypto.randomUUID(), account: client.name, of: id });
  await settle(client);
}

/** Does for `ms` what a tab in view does. */
export async function keepInView(client, ms, subreddits = [client.subreddit]) {
  for (let left = ms; left > 0; left -= 30_000) {
    const asked = subreddits.map((subreddit) => client.ask('refresh', { subreddit, when: 'if old' }));
    await outcome(Promise.all([...asked, delay(Math.min(left, 30_000))]));
  }
}
