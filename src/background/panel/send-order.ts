// Takes one order to Reddit, and finds out what became of it. Nothing here is ever tried again later by itself.
import { lengthInWords } from '../../codec/bans';
import type { Order, RestrictingOrder, RestrictionKind, Term } from '../../messages';
import { causeOf } from '../../problems';
import { addToList, type ListEntry, removeFromList } from '../../reddit/bans';
import { isRedditError } from '../../reddit/errors';
import { removeThing } from '../../reddit/things';
import { explain } from '../failure';
import type { Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { leftOf, lookUp } from './records';
import { nounOf, type Stage, type StoredOrder } from './stored-orders';
import { PAST, restrictionOf } from './user-record';

/** The pauses before each look at the list. A request whose connection dropped may still be on its way. */
const LOOKS_MS = [500, 3000];
const USUAL_MUTE_DAYS = 3;

const REFUSALS = new Map([
  ['CANT_RESTRICT_MODERATOR', 'They moderate this subreddit.'],
  ['USER_DOESNT_EXIST', 'Reddit knows no such account.'],
  ['TOO_LONG', 'Reddit found the message too long: it may take only 1,000 characters.'],
]);

export const listOf = ({ kind }: Order): RestrictionKind => (kind === 'ban' || kind === 'unban' ? 'ban' : 'mute');
const termOf = (listed: ListEntry): Term => (listed.daysLeft === null ? 'permanent' : 'temporary');

function done({ order, user }: StoredOrder): Stage {
  const state = 'done';
  if (order.kind === 'remove') return { state, text: `The ${nounOf(order.item)} by u/${user} is removed.` };
  if (!('length' in order)) return { state, text: `u/${user} is no longer ${PAST[listOf(order)]}.` };
  const mayDiffer = order.kind === 'mute' && order.length !== USUAL_MUTE_DAYS;
  const doubt = mayDiffer ? ` Reddit may have made that its usual ${USUAL_MUTE_DAYS} days.` : '';
  return { state, text: `u/${user} is ${PAST[order.kind]} ${lengthInWords(order.length)}.${doubt}` };
}

function notDone({ order, user }: StoredOrder) {
  if (order.kind === 'remove') return `The ${nounOf(order.item)} by u/${user} is not removed.`;
  if (!('length' in order)) return `The ${listOf(order)} of u/${user} is not lifted.`;
  return order.replaces ? `The ${order.kind} of u/${user} is not changed.` : `u/${user} is not ${PAST[order.kind]}.`;
}

export const failed = (stored: StoredOrder, cause: string): Stage => ({
  state: 'failed',
  text: `${notDone(stored)} ${cause} Sidenote will not send it later.`,
});

function unknown({ order, user }: StoredOrder, mayRepeat: boolean): Stage {
  const names = { ban: 'ban of', mute: 'mute of', unban: 'unban of', unmute: 'unmute of', remove: 'removal for' };
  const text = `Reddit did not answer, so it is not known whether this ${names[order.kind]} u/${user} took effect.`;
  return { state: 'unknown', text, mayRepeat };
}

export function causeFor(error: unknown) {
  if (isRedditError(error, 'no-permission')) return 'Reddit says that you lack the permission.';
  const known = isRedditError(error, 'refused') ? REFUSALS.get(error.code ?? '') : undefined;
  return known ?? causeOf(explain(error));
}

/** Whether a ban on the list can be this one, and not a teammate's. Reddit may give a mute its own length. */
function mayBe(order: RestrictingOrder, { daysLeft }: ListEntry) {
  if (order.kind === 'mute' || daysLeft === undefined) return true;
  if (order.length === 'permanent' || daysLeft === null) return order.length === 'permanent' && daysLeft === null;
  return daysLeft <= order.length;
}

/** After a lost reply: whether Reddit's list has changed as the order would change it. */
export async function findOut(subreddit: Subreddit, stored: StoredOrder, before: ListEntry | null): Promise<Stage> {
  const { order, user } = stored;
  if (order.kind === 'remove') return unknown(stored, true);
  const isLifting = !('length' in order);
  let after: ListEntry | null | undefined;
  for (const pause of LOOKS_MS) {
    await sleep(pause);
    after = await lookUp(subreddit, user, listOf(order), 'ban').catch(() => undefined);
    const isChanged = JSON.stringify(after) !== JSON.stringify(before);
    if (isLifting ? after === null : after && isChanged && mayBe(order, after)) return done(stored);
  }
  if (isLifting && after) return failed(stored, 'Reddit did not answer, and its list still has them.');
  if (!isLifting && after === null) return failed(stored, 'Reddit did not answer, and its list does not have them.');
  // Trying again looks at the list first, but that cannot tell a changed ban from the old one.
  return unknown(stored, !before);
}

/** Looks at the list first. Resolves to the 'sent' stage where the order may go, and otherwise to its outcome. */
export async function clearTheWay(subreddit: Subreddit, stored: StoredOrder, wasUnknown = false): Promise<Stage> {
  const { order, user } = stored;
  if (!('length' in order)) return { state: 'sent', before: null };
  const before = await lookUp(subreddit, user, order.kind, 'ban');
  if (before && wasUnknown && mayBe(order, before)) return done(stored);
  if (!before || order.replaces === 'permanent' || order.replaces === termOf(before)) return { state: 'sent', before };
  const { text } = restrictionOf(order.kind, leftOf(before));
  return {
    state: 'failed',
    text: `Nothing was sent, because u/${user} is already ${text.toLowerCase()}`,
    inTheWay: termOf(before),
  };
}

async function post(subreddit: Subreddit, { order, user, note }: StoredOrder) {
  const [api, { name }] = [subreddit.api('ban'), subreddit];
  if ('length' in order)
    return addToList(api, name, order.kind, user, { ...order, note: `${order.note} ${note.text}` });
  if (order.kind !== 'remove') return removeFromList(api, name, listOf(order), user);
  try {
    await removeThing(api, order.item);
  } catch (error) {
    // Unlike a ban, a removal does no harm twice. If this fails too, the first may still have landed.
    if (!isRedditError(error, 'unavailable')) throw error;
    await removeThing(api, order.item).catch(() => Promise.reject(error));
  }
}

export async function send(subreddit: Subreddit, stored: StoredOrder, before: ListEntry | null): Promise<Stage> {
  try {
    await post(subreddit, stored);
    return done(stored);
  } catch (error) {
    return isRedditError(error, 'unavailable') ? findOut(subreddit, stored, before) : failed(stored, causeFor(error));
  }
}
