// Bans, mutes, removals and liftings. They reach a person, so they never join the unsent changes: each goes now or
// not at all, and one that did not go stays on disk until the moderator sends it again or dismisses it.
import { withBanLength, withBanLifted } from '../../codec/ban-length';
import type { Order, OrderLine } from '../../messages';
import { causeOf } from '../../problems';
import { isWithin } from '../../reddit/budget';
import { explain } from '../failure';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { keepAction, keepStanding } from './records';
import { causeFor, clearTheWay, failed, findOut, listOf, send } from './send-order';
import {
  isUnsettled,
  lineOf,
  nounOf,
  orderKey,
  type Stage,
  type Stored,
  type StoredOrder,
  storedOrders,
} from './stored-orders';
import { refusalOf, teamOf } from './team';
import { endNoteWith, releaseNote } from './typed-notes';

/** An order that a stopped worker had accepted still goes if the next one starts this soon. */
const NOW_MS = 30_000;

/** Outcomes that the disk refused, by key. They are still told while this worker lives. */
const unstored = new WeakMap<Subreddit, Map<string, StoredOrder>>();

const asLastKnown = (subreddit: Subreddit, key: string, stored?: Stored) =>
  stored && (unstored.get(subreddit)?.get(key) ?? stored);

async function load(subreddit: Subreddit, id: string) {
  const key = orderKey(subreddit, id);
  return asLastKnown(subreddit, key, await subreddit.disk.get<Stored>(key));
}

async function store(subreddit: Subreddit, stored: StoredOrder) {
  const key = orderKey(subreddit, stored.id);
  await subreddit.disk.set(key, stored);
  unstored.get(subreddit)?.delete(key);
}

/** One at a time for a user and a list, or two bans could both find the list empty. */
const turnOf = ({ user, order }: StoredOrder) =>
  order.kind === 'remove' ? `order/${order.item}` : `order/${listOf(order)}/${user.toLowerCase()}`;

export const altersNote = ({ kind }: Order) => kind === 'ban' || kind === 'unban';

async function whyNot(subreddit: Subreddit, outbox: Outbox, { user, order, at }: StoredOrder) {
  if (!isWithin(at, NOW_MS)) return 'Sidenote was stopped or held up before it could send it.';
  if (!altersNote(order)) return refusalOf(subreddit, undefined, user, order.kind);
  const { team, problem } = await teamOf(subreddit, outbox, 'ban');
  if (!team) return `The team’s rules could not be read. ${problem ? causeOf(problem) : ''}`;
  return refusalOf(subreddit, team.rules, user, order.kind);
}

async function outcomeOf(subreddit: Subreddit, outbox: Outbox, stored: StoredOrder): Promise<Stage> {
  const { stage } = stored;
  if (stage.state === 'sent') return findOut(subreddit, stored, stage.before);
  const wasUnknown = stage.state === 'accepted' && stage.wasUnknown;
  // Where an earlier try may have landed, "not banned" could be untrue.
  const stop = (cause: string): Stage =>
    wasUnknown
      ? {
          state: 'unknown',
          text: `The ${stored.order.kind} for u/${stored.user} may or may not have gone out. ${cause}`,
          mayRepeat: true,
        }
      : failed(stored, cause);
  let next: Stage;
  try {
    const refusal = await whyNot(subreddit, outbox, stored);
    if (refusal) return stop(refusal);
    next = await clearTheWay(subreddit, stored, wasUnknown);
    if (next.state !== 'sent') return next;
    await store(subreddit, { ...stored, stage: next });
  } catch (error) {
    return stop(causeFor(error));
  }
  return send(subreddit, stored, next.before);
}

/** Adds what was done to what is kept of Reddit's record. */
async function keepDone(subreddit: Subreddit, { id, user, order, note }: StoredOrder) {
  const entry = { id, details: '', description: '', fullname: 'item' in order ? order.item : null };
  if (order.kind === 'remove') {
    const action = nounOf(order.item) === 'post' ? 'removelink' : 'removecomment';
    return keepAction(subreddit, user, { ...entry, type: 'REMOVAL', action });
  }
  const listed = { ...entry, type: listOf(order).toUpperCase(), action: `${order.kind}user` };
  if (!('length' in order)) {
    await keepStanding(subreddit, user, listOf(order), null);
    return keepAction(subreddit, user, listed);
  }
  // Reddit may give a mute its own length.
  const left = order.kind === 'ban' ? order.length : 'unknown';
  await keepStanding(subreddit, user, order.kind, left);
  const details = typeof left === 'number' ? `${left} days` : left;
  return keepAction(subreddit, user, { ...listed, details, description: `${order.note} ${note.text}`.trim() });
}

/** A ban that has now gone through answers the earlier ones that had not. */
async function dropAnswered(subreddit: Subreddit, latest: StoredOrder) {
  for (const [key, other] of await storedOrders(subreddit.disk, subreddit.scope)) {
    if (other.version === 1 || other.id === latest.id || turnOf(other) !== turnOf(latest)) continue;
    if (other.stage.state === 'failed' || other.stage.state === 'unknown') await subreddit.disk.delete(key);
  }
}

async function afterSuccess(subreddit: Subreddit, outbox: Outbox, stored: StoredOrder) {
  const { order, press, note, saveTo } = stored;
  await keepDone(subreddit, stored);
  if (altersNote(order)) {
    const text = 'length' in order ? withBanLength(note.text, order.length) : withBanLifted(note.text);
    await endNoteWith(subreddit, outbox, { id: press, note, saveTo }, text);
  }
  await dropAnswered(subreddit, stored);
}

/** Brings the order to its outcome, unless it has one by its turn. */
function settle(subreddit: Subreddit, outbox: Outbox, order: StoredOrder) {
  return subreddit.inTurn(turnOf(order), async () => {
    const stored = await load(subreddit, order.id);
    if (!isUnsettled(stored)) return;
    const settled = { ...stored, stage: await outcomeOf(subreddit, outbox, stored) };
    if (settled.stage.state === 'done') await afterSuccess(subreddit, outbox, stored).catch(explain);
    if (altersNote(stored.order)) await releaseNote(outbox, stored.press).catch(explain);
    await store(subreddit, settled).catch((error) => {
      explain(error);
      unstored.set(subreddit, new Map(unstored.get(subreddit)).set(orderKey(subreddit, stored.id), settled));
    });
    subreddit.announce();
  });
}

type Press = Pick<StoredOrder, 'press' | 'user' | 'note' | 'saveTo'>;

/** Resolves once the orders are on disk and under way. A repeated press sends nothing twice. */
export async function placeOrders(subreddit: Subreddit, outbox: Outbox, press: Press, orders: Order[]) {
  const placed: StoredOrder[] = [];
  for (const order of orders) {
    const id = order.kind === 'ban' ? press.press : `${press.press}-${order.kind}`;
    const stage = { state: 'accepted' } as const;
    const stored: StoredOrder = { ...press, version: 2, id, at: Date.now(), subreddit: subreddit.name, order, stage };
    await subreddit.inTurn(`place/${id}`, async () => (await load(subreddit, id)) ?? store(subreddit, stored));
    placed.push(stored);
  }
  for (const stored of placed) settle(subreddit, outbox, stored).catch(explain);
}

/** The subreddit's orders. Any that a stopped worker left unsettled are taken up; those of `awaited` are waited for. */
export async function orderLines(subreddit: Subreddit, outbox: Outbox, awaited?: string): Promise<OrderLine[]> {
  const list = async () => {
    const onDisk = await storedOrders(subreddit.disk, subreddit.scope);
    return onDisk.map(([key, stored]) => [key, asLastKnown(subreddit, key, stored) ?? stored] as const);
  };
  const unsettled = (await list()).map(([, stored]) => stored).filter(isUnsettled);
  const settling = unsettled.map((stored) => {
    const settled = settle(subreddit, outbox, stored).catch(explain);
    return stored.press === awaited ? settled : undefined;
  });
  await Promise.all(settling);
  return (await list()).map(([key, stored]) => lineOf(key, stored));
}

/** `repeat` is the request's own id, so that a second press of the button, or a repeated request, counts once. */
export async function sendAgain(subreddit: Subreddit, outbox: Outbox, id: string, repeat: string) {
  const key = orderKey(subreddit, id);
  await subreddit.inTurn(`place/${id}`, async () => {
    const stored = await load(subreddit, id);
    if (stored?.version !== 2 || stored.repeat === repeat || !lineOf(key, stored).action) return;
    const { order, stage } = stored;
    const replaces = stage.state === 'failed' && stage.inTheWay;
    await store(subreddit, {
      ...stored,
      repeat,
      at: Date.now(),
      order: 'length' in order && replaces ? { ...order, replaces } : order,
      stage: { state: 'accepted', wasUnknown: stage.state === 'unknown' },
    });
    subreddit.announce();
  });
  const stored = await load(subreddit, id);
  if (isUnsettled(stored)) await settle(subreddit, outbox, stored);
  const settled = await load(subreddit, id);
  return settled ? lineOf(key, settled) : null;
}

export function dismiss(subreddit: Subreddit, id: string) {
  return subreddit.inTurn(`place/${id}`, async () => {
    if (isUnsettled(await load(subreddit, id))) return;
    await subreddit.disk.delete(orderKey(subreddit, id));
    subreddit.announce();
  });
}
