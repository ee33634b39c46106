import { identityOf } from '../../codec/note';
import type { Change } from '../../messages';
import { isPassing, type Problem } from '../../problems';
import type { Store } from '../store';
import type { Seen } from './witness';

/** How far one change has come. `tidy` has a second copy left to remove; a move remembers when it began. */
export type Progress = 'todo' | 'done' | 'missed' | 'tidy' | { stage: 'copied' | 'removed'; seen: Seen };

/** A write that was about to be sent. Only the page's history can tell whether it landed. */
export interface Attempt {
  page: string;
  base: string;
  token: string;
  at: number;
  /** For each change in the write, its index and its progress if the write landed. */
  results: [number, Progress][];
}

/** One thing that a moderator did. It stays on disk until all of it is on Reddit, or it is discarded. */
export interface Entry {
  version: 1;
  id: string;
  order: number;
  account: string;
  /** The browser's cookie store in which it was made. */
  jar: string;
  subreddit: string;
  changes: Change[];
  progress: Progress[];
  attempts: Attempt[];
  /** For a native note: when it was last sent, and the ids that existed before the first time. */
  posted?: { at: number; earlierIds: string[] };
  problem?: Problem;
  failures: number;
  /** Null waits for the moderator. */
  dueAt: number | null;
}

export type NewEntry = Pick<Entry, 'id' | 'account' | 'jar' | 'subreddit' | 'changes' | 'problem'>;

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const BLOCKED_RETRY_MS = 5 * 60_000;

export const isSettled = (progress?: Progress) => progress === 'done' || progress === 'missed';
export const isNative = (entry: Entry) => entry.changes.some(({ kind }) => kind.startsWith('native'));
export const unsettled = (entry: Entry) => entry.changes.filter((_, i) => !isSettled(entry.progress[i]));

/** Changes that share a lane must be applied in order; all others commute. */
export function lanesOf(change: Change): string[] {
  if (change.kind === 'edit') return [identityOf(change.note), identityOf(change.to)];
  return ['note' in change ? identityOf(change.note) : change.kind];
}

export class Outbox {
  private lastOrder = 0;

  private constructor(
    private readonly disk: Store,
    private readonly onChange: (entry: Entry) => void,
    public entries: Entry[],
  ) {}

  static async load(disk: Store, onChange: (entry: Entry) => void) {
    const entries = await disk.list<Entry>('unsent/');
    return new Outbox(
      disk,
      onChange,
      entries.sort((a, b) => a.order - b.order),
    );
  }

  of(account: string, subreddit: string) {
    return this.entries.filter((entry) => entry.account === account && entry.subreddit === subreddit);
  }

  /** Resolves once the entry is on disk. One that comes with a problem waits for the moderator. */
  async add(fields: NewEntry) {
    if (this.entries.some(({ id }) => id === fields.id)) return;
    this.lastOrder = Math.max(Date.now(), this.lastOrder + 1, (this.entries.at(-1)?.order ?? 0) + 1);
    const entry: Entry = {
      ...fields,
      version: 1,
      order: this.lastOrder,
      progress: fields.changes.map(() => 'todo'),
      attempts: [],
      failures: 0,
      dueAt: fields.problem ? null : 0,
    };
    await this.disk.set(`unsent/${entry.id}`, entry);
    this.entries = [...this.entries, entry];
    this.onChange(entry);
  }

  async save(entry: Entry, update: Partial<Entry> = {}) {
    Object.assign(entry, update);
    if (!this.entries.includes(entry)) return;
    await this.disk.set(`unsent/${entry.id}`, entry);
    this.onChange(entry);
  }

  async remove(entry: Entry) {
    this.entries = this.entries.filter((other) => other !== entry);
    await this.disk.delete(`unsent/${entry.id}`);
    this.onChange(entry);
  }

  postpone(entry: Entry, problem: Problem) {
    const backOff = Math.min(FIRST_RETRY_MS * 2 ** entry.failures, LONGEST_RETRY_MS);
    const dueAt = problem.retryAt ?? Date.now() + (isPassing(problem) ? backOff : BLOCKED_RETRY_MS);
    return this.save(entry, {
      problem,
      failures: entry.failures + 1,
      dueAt: problem.kind === 'refused' ? null : dueAt,
    });
  }

  /** Makes postponed entries due, when what held them up may have passed. */
  hurry(test: (problem: Problem, entry: Entry) => boolean) {
    for (const entry of this.entries) if (entry.dueAt && entry.problem && test(entry.problem, entry)) entry.dueAt = 0;
  }
}
