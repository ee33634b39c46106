// What a tab sends for a moderator who uses the panel.
import { SUBREDDIT } from '../reddit/seed.js';
import { ask } from './moderator.js';

export const BAN = { kind: 'ban', length: 3, message: 'Hello', note: '', item: 't1_c2', replaces: null };
export const MUTE = { ...BAN, kind: 'mute' };

export const sent = (me) => ({ id: crypto.randomUUID(), account: me.name });

export const typed = (me, fields, more) => ({
  ...sent(me),
  note: { user: 'Ann', text: 'new', type: null, link: null, ...fields },
  saveTo: 'wiki',
  mayLink: true,
  ...more,
});

/** Resolves to the change's id. */
export async function saveNote(me, fields, more) {
  const input = typed(me, fields, more);
  await ask(me, 'saveNote', input);
  return input.id;
}

/** Saves a note with these orders, and resolves to their outcomes. */
export async function press(me, orders, fields, more) {
  return ask(me, 'ordersSettled', { press: await saveNote(me, fields, { orders, ...more }) });
}

export const ban = async (me, more, fields) => (await press(me, [{ ...BAN, ...more }], fields))[0];
export const sendAgain = (me, { id }) => ask(me, 'sendOrderAgain', { ...sent(me), of: id });
export const history = (me, opening = 'first', more = {}) => ask(me, 'history', { user: 'Ann', opening, ...more });
export const form = (me, more) => ask(me, 'formSetup', { user: 'Ann', opening: 'first', ticked: [], ...more });

/** Adds an entry to Reddit's record of Ann. */
export const record = (world, type, action, more) =>
  world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', type, action, ...more });

/** A page `toolbox` with these of our keys. */
export const toolbox = (ours, more) =>
  JSON.stringify({ ...more, sidenote: { version: 1, usernoteRequirementOption: 'force', ...ours } });
