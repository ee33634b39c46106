// What moderators have asked for: on disk until all of it is on Reddit, and then replaced by its receipt.
import { hasEnded, type Progress } from '../../codec/wiki/progress';
import { isPassing, type Problem } from '../../problems';
import { newestOrder, type Receipt, receiptKeys, receiptsById, storeReceipt } from '../receipts/store';
import type { Store } from '../storage';
import { type Entry, isBlocked, type NewEntry, notBegun, scopeOf, unfinished } from './entry';
import { leftBy } from './outcome';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const BLOCKED_RETRY_MS = 5 * 60_000;

export class Outbox {
  /** Goes up whenever an entry comes or goes. */
  turnover = 0;
  private lastOrder = 0;

  constructor(
    readonly disk: Store,
    /** In the order in which they are to be sent. */
    public entries: Entry[],
    private readonly onChange: (entry: Entry) => void,
  ) {}

  of(scope: string) {
    return this.entries.filter((entry) => scopeOf(entry) === scope);
  }

  find(id: string) {
    return this.entries.find((entry) => entry.id === id);
  }

  /** Resolves once the entry is on disk. An id counts once, also after its entry has been sent. */
  async add(fields: NewEntry, order?: number) {
    if (this.find(fields.id)) return;
    const receipts = await receiptKeys(this.disk, scopeOf(fields));
    if (this.find(fields.id) || receipts.some(({ id }) => id === fields.id)) return;
    // Not by the clock alone, which may have been put back.
    this.lastOrder = 1 + Math.max(Date.now(), this.lastOrder, this.entries.at(-1)?.order ?? 0, newestOrder(receipts));
    const entry: Entry = {
      ...fields,
      version: 3,
      order: order ?? this.lastOrder,
      progress: notBegun(fields.changes),
      attempts: [],
      trail: { tokens: [], firstAt: 0, time: 0 },
      failures: 0,
      dueAt: fields.problem ? null : (fields.dueAt ?? 0),
    };
    await this.disk.set(`unsent/${entry.id}`, entry);
    this.entries = [...this.entries.filter(({ id }) => id !== entry.id), entry].sort((a, b) => a.order - b.order);
    this.turnover++;
    this.onChange(entry);
  }

  async save(entry: Entry, update: Partial<Entry> = {}) {
    Object.assign(entry, update);
    if (!this.entries.includes(entry)) return;
    await this.disk.set(`unsent/${entry.id}`, entry);
    this.onChange(entry);
  }

  async remove(entry: Entry) {
    await this.disk.delete(`unsent/${entry.id}`);
    this.entries = this.entries.filter((other) => other !== entry);
    this.turnover++;
    this.onChange(entry);
  }

  /** Replaces an entry by its receipt. Each step can be repeated, should the worker die before the last. */
  async finish(entry: Entry) {
    const { receipt, details, takeBack } = leftBy(entry);
    // It takes the entry's own place in the order, ahead of whatever was asked for after the Discard.
    if (takeBack) await this.add(takeBack, entry.order + 1);
    const alert = entry.answers && this.find(entry.answers.id);
    if (alert) await this.withdraw(alert, entry.answers?.index);
    await storeReceipt(this.disk, scopeOf(entry), receipt, details);
    await this.remove(entry);
  }

  /** The receipts of these entries, oldest first. */
  records(ids: string[]): Promise<Receipt[]> {
    return receiptsById(this.disk, ids);
  }

  /** Drops lines of an alert, or without any named the whole of it. */
  async withdraw(alert: Entry, lines: number | number[] = [...alert.changes.keys()]) {
    const before = [...alert.progress];
    for (const index of [lines].flat()) {
      if (before[index] && !hasEnded(before[index] as Progress)) alert.progress[index] = { stage: 'cancelled' };
    }
    try {
      await (unfinished(alert).length ? this.save(alert) : this.remove(alert));
    } catch (error) {
      // They are still on disk, and would return at the next start.
      alert.progress = before;
      throw error;
    }
  }

  postpone(entry: Entry, problem: Problem) {
    const longest = isPassing(problem) ? LONGEST_RETRY_MS : BLOCKED_RETRY_MS;
    const wait = isBlocked(problem) ? longest : Math.min(FIRST_RETRY_MS * 2 ** entry.failures, longest);
    const needsModerator = problem.kind === 'refused' || problem.kind === 'damaged-again';
    const dueAt = needsModerator ? null : (problem.retryAt ?? Date.now() + wait);
    return this.save(entry, { problem, failures: entry.failures + 1, dueAt });
  }

  /** Makes postponed entries due, when what held them up may have passed. */
  hurry(test: (problem: Problem, entry: Entry) => boolean) {
    for (const entry of this.entries) {
      if (entry.dueAt && entry.problem && test(entry.problem, entry)) entry.dueAt = 0;
    }
  }
}
