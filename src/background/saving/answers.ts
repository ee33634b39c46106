// Retry, Discard and Undo: what a moderator can do about an entry once it has been made.
import { isAlert } from '../../problems';
import { detailsOf, receiptKeys } from '../receipts/store';
import { type Entry, isNative, isUnderWay, notBegun, ownerOf, scopeOf, unfinished } from './entry';
import type { Outbox } from './outbox';
import { reverseOf } from './outcome';

const AT_ONCE = { dueAt: 0, failures: 0, problem: undefined };

/** Tries an entry again now, or takes up an alert or one line of it. */
export async function retry(outbox: Outbox, entry: Entry, index?: number, id?: string) {
  if (!isAlert(entry.problem)) return outbox.save(entry, AT_ONCE);
  const changes = unfinished(entry).flatMap(([line, change]) => (line === (index ?? line) ? [change] : []));
  if (!changes.length) return;
  await outbox.add({
    ...ownerOf(entry),
    // Unless the sender gave an id, it is made from the alert's, so that a second click counts once.
    id: id ?? `again-${entry.id}-${index ?? 'all'}`,
    changes,
    kind: changes.length > 1 ? 'bulk' : undefined,
    answers: { id: entry.id, index },
  });
  await outbox.withdraw(entry, index);
}

/** Stops an entry. What has begun is finished first, and what was never sent costs no request. */
export async function cancel(outbox: Outbox, entry: Entry) {
  if (entry.isCancelled) return;
  if (entry.undoes) return outbox.remove(entry);
  entry.isCancelled = true;
  try {
    await (isUnderWay(entry) && !isNative(entry) ? outbox.save(entry, AT_ONCE) : outbox.finish(entry));
  } catch (error) {
    // The disk has failed, so it would go after a restart. The moderator must see that it still waits.
    Object.assign(entry, { isCancelled: false, discarded: undefined });
    throw error;
  }
}

/** Drops an entry or one line of an alert, and takes back whatever of it turns out to have been saved. */
export async function discard(outbox: Outbox, entry: Entry, index?: number) {
  if (entry.isCancelled) return;
  const open = unfinished(entry).map(([line]) => line);
  const leavesOtherLines = isAlert(entry.problem) && index !== undefined && open.some((line) => line !== index);
  if (leavesOtherLines) return outbox.withdraw(entry, index);
  entry.discarded = open;
  await cancel(outbox, entry);
}

/** Brings back a discarded entry, or one line of an alert. */
export async function undiscard(outbox: Outbox, owner: Pick<Entry, 'account' | 'jar'>, id: string, index?: number) {
  const entry = outbox.find(id);
  if (entry && !entry.discarded) {
    const isLine = isAlert(entry.problem) && index !== undefined && entry.progress[index]?.stage === 'cancelled';
    if (isLine) await outbox.save(entry, { progress: entry.progress.with(index, { stage: 'waiting' }) });
    return;
  }
  const where = entry ?? (await receiptKeys(outbox.disk, owner.account)).find((key) => key.id === id);
  if (!where) return;
  const [receipt] = entry ? [] : await outbox.records([id]);
  // If it had been saved before the Discard arrived, an Undo would now delete it.
  if (receipt && !(await detailsOf(outbox.disk, scopeOf({ ...owner, subreddit: where.subreddit }), receipt)).discarded)
    return;
  await outbox.add({ ...owner, subreddit: where.subreddit, id: `kept-${where.order}`, changes: [], undoes: [id] });
  await fillInUndos(outbox);
}

async function fillIn(outbox: Outbox, undo: Entry, ids: string[]) {
  const receipts = await outbox.records(ids);
  const all = await Promise.all(receipts.map((receipt) => detailsOf(outbox.disk, scopeOf(undo), receipt)));
  const discarded = all.flatMap((details) => details.discarded ?? []);
  const changes = [...reverseOf(all.flatMap(({ effects }) => effects)), ...discarded.flatMap((part) => part.changes)];
  // A wiki change and one to Reddit's own notes cannot share an entry.
  const native = changes.filter(({ kind }) => kind.startsWith('native'));
  const apart = native.length < changes.length ? native : native.slice(1);
  for (const [index, change] of apart.entries())
    await outbox.add({ ...ownerOf(undo), id: `${undo.id}-${index + 2}`, changes: [change] });
  const own = apart.length ? changes.filter((change) => !apart.includes(change)) : changes;
  const { spelling, problem } = discarded[0] ?? {};
  if (!undo.undoes) return;
  await outbox.save(undo, {
    changes: own,
    progress: notBegun(own),
    undoes: undefined,
    kind: own.length > 1 ? 'bulk' : undefined,
    spelling,
    problem,
    dueAt: problem ? null : 0,
  });
}

/** Gives each Undo whose entries have ended its changes: the reverse of what they did, or what was discarded. */
export async function fillInUndos(outbox: Outbox) {
  for (const entry of outbox.entries) {
    if (entry.undoes && !entry.undoes.some((id) => outbox.find(id))) await fillIn(outbox, entry, entry.undoes);
  }
}
