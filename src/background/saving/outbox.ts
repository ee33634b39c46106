// What moderators have asked for: on disk until all of it is on Reddit, and then as a record of what it did.
import { invert, type Note } from '../../codec/note';
import type { Change, WikiChange } from '../../messages';
import { isOffer, isPassing, type Problem } from '../../problems';
import type { Store } from '../storage';

/** How far one change has come. */
export interface Progress {
  /** The change as the pages called for it, fixed at its first write. */
  did?: WikiChange;
  /** The pages written for it so far. */
  pages?: string[];
  /** The pages that did not hold the note when its deletion began. */
  clear?: string[];
  /** Of its last write, or else of the last revision that it saw, in Reddit's seconds. */
  time?: number;
  /** Of its first write. */
  firstAt?: number;
  /** Other notes that shared its user, second and moderator then. */
  twins?: Note[];
  /** Where it is known what the moderator saw: the other texts that it had then, on copies which they had not. */
  wordings?: string[];
  end?: 'done' | 'missed';
  /** It needed no write. It is watched like any other, but there is nothing to undo. */
  wasSo?: boolean;
}

/** A write that was about to be sent. Only the page's history can tell whether it landed. */
export interface Attempt {
  page: string;
  base: string;
  token: string;
  at: number;
  /** For each change in the write, its index and its progress if the write landed. */
  results: [number, Progress][];
  /** Of an entry's first write, the revisions that it had seen. It can land after a retry that has seen more. */
  since?: Trail['since'];
}

/** Where an entry's writes are in the pages' history. */
export interface Trail {
  /** By page, the last revision before it began. */
  since: Record<string, string>;
  tokens: string[];
  /** Of writes that got no answer and had not landed, and so may yet. */
  strays: string[];
  /** Of its last write, in Reddit's seconds. */
  time: number;
}

export interface NewEntry {
  id: string;
  account: string;
  /** The browser's cookie store in which it was made. */
  jar: string;
  subreddit: string;
  changes: Change[];
  /** `bulk` gives way to what is typed. `repair` repeats our own change, and `carried` somebody else's. */
  kind?: 'bulk' | 'repair' | 'carried';
  /** The user's name as Reddit spells it, where that is known. */
  spelling?: string;
  /** By change, the texts that the moderator saw beside its note with the same user, second and moderator. */
  seenBeside?: Record<number, string[]>;
  /** The time of the last revision that an unasked repair has seen. It lapses if it has to wait. */
  seenAt?: number;
  /** The entries to reverse. Its changes are filled in once those have ended. */
  undoes?: string[];
  /** Its changes have been filled in so. */
  isUndo?: boolean;
  /** An entry that comes with one is an offer, and waits for the moderator. */
  problem?: Problem;
  /** It is not sent before this time. */
  dueAt?: number | null;
  /** It brings back what an earlier revision or a backup had. */
  isRestore?: boolean;
}

/** One thing that a moderator did. */
export interface Entry extends NewEntry {
  version: 2;
  order: number;
  progress: Progress[];
  attempts: Attempt[];
  trail: Trail;
  /** Only what has begun is still to be finished, or taken back. */
  isCancelled?: boolean;
  /** For one of Reddit's own notes: when it was last sent, and the ids that existed before the first time. */
  posted?: { at: number; earlierIds: string[] };
  failures: number;
  /** Null waits for the moderator. */
  dueAt: number | null;
}

/** One change that took effect. */
export type Effect = Progress & { did: WikiChange };

export interface Done extends Trail, Pick<Entry, 'id' | 'order' | 'jar' | 'kind'> {
  version: 1;
  effects: Effect[];
  done: number;
  missed: number;
}

/** Begins the id of an entry that archives notes by their type's rule. */
export const BY_RULE = 'expired-';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const BLOCKED_RETRY_MS = 5 * 60_000;

export const scopeOf = ({ account, subreddit }: Pick<Entry, 'account' | 'subreddit'>) =>
  `${account}/${subreddit.toLowerCase()}`;
export const doneKey = (scope: string, { order, id }: Pick<Done, 'id' | 'order'>) =>
  `done/${scope}/${String(order).padStart(15, '0')}/${id}`;
export const isNative = (entry: Entry) => entry.changes[0]?.kind.startsWith('native') === true;
export const unfinished = (entry: Entry) => [...entry.changes.entries()].filter(([i]) => !entry.progress[i]?.end);

/** Trying these again costs requests, and is of little use until somebody has acted. */
export const isBlocked = ({ kind }: Problem) =>
  ['full', 'damaged', 'version', 'no-permission', 'wiki-disabled'].includes(kind);

/** The ids that an entry may have which takes up this offer. */
export const againIds = ({ id, index }: { id: string; index?: number }) =>
  [`again-${id}-${index ?? 'all'}`, `again-${id}-all`] as [string, string];

const inverse = (change: WikiChange) =>
  'note' in change
    ? invert(change)
    : ({ ...change, ...('after' in change && { before: change.after, after: change.before }) } as WikiChange);

export class Outbox {
  /** Goes up whenever an entry comes or goes. */
  turnover = 0;
  private lastOrder = 0;

  constructor(
    readonly disk: Store,
    public entries: Entry[],
    private readonly onChange: (entry: Entry) => void,
  ) {}

  of(scope: string) {
    return this.entries.filter((entry) => scopeOf(entry) === scope);
  }

  find(id: string) {
    return this.entries.find((entry) => entry.id === id);
  }

  /** Resolves once the entry is on disk. */
  async add(fields: NewEntry) {
    if (this.find(fields.id)) return;
    const lastDone = (await this.disk.keys(`done/${scopeOf(fields)}/`)).map((key) => key.split('/'));
    if (this.find(fields.id) || lastDone.some((parts) => parts[4] === fields.id)) return;
    // Not by the clock alone, which may have been put back.
    this.lastOrder =
      1 + Math.max(Date.now(), this.lastOrder, this.entries.at(-1)?.order ?? 0, Number(lastDone.at(-1)?.[3] ?? 0));
    const entry: Entry = {
      ...fields,
      version: 2,
      order: this.lastOrder,
      progress: fields.changes.map(() => ({})),
      attempts: [],
      trail: { since: {}, tokens: [], strays: [], time: 0 },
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

  /** Replaces an entry by the record of what it did, and by `offers` for what it missed. */
  async finish(entry: Entry, offers: [Problem, Change[]][] = []) {
    const { id, order, account, jar, subreddit, kind, progress, trail } = entry;
    const count = (end: Progress['end']) => progress.filter((each) => each.end === end).length;
    const effects = progress.filter(
      (each): each is Effect => each.did !== undefined && (each.end === 'done' || each.wasSo === true),
    );
    const record: Done = {
      ...trail,
      version: 1,
      id,
      order,
      jar,
      kind,
      effects,
      done: count('done'),
      missed: count('missed'),
    };
    // Or a worker that died here would try again what it has offered instead.
    if (offers.some(([, changes]) => changes.length)) await this.save(entry);
    for (const [problem, changes] of offers) {
      if (changes.length) await this.add({ id: `${problem.kind}-${order}`, account, jar, subreddit, changes, problem });
    }
    // The worker may have died between taking up an offer and clearing it.
    for (const offer of this.entries.filter((other) => id.startsWith(`again-${other.id}-`))) {
      const indexes = [...offer.changes.keys()];
      await this.withdraw(
        offer,
        indexes.filter((index) => againIds({ id: offer.id, index }).includes(id)),
      );
    }
    await this.disk.set(doneKey(scopeOf(entry), entry), record);
    await this.remove(entry);
  }

  async records(ids: string[]): Promise<Done[]> {
    const keys = (await this.disk.keys('done/')).filter((key) => ids.includes(key.split('/')[4] as string));
    return (await Promise.all(keys.map((key) => this.disk.get<Done>(key)))).filter((record) => record !== undefined);
  }

  /** Fills in each undo whose entries have ended, with the reverse of what they did. */
  async fillInUndos() {
    for (const entry of this.entries) {
      if (!entry.undoes || entry.undoes.some((id) => this.find(id))) continue;
      const effects = (await this.records(entry.undoes)).flatMap((record) => record.effects);
      const undone = effects.filter(({ did, wasSo }) => !wasSo && did.kind !== 'restore').reverse();
      const changes = undone.map(({ did }) => inverse(did));
      const seen = undone.flatMap(({ twins }, i) => (twins?.length ? [[i, twins.map(({ text }) => text)]] : []));
      if (entry.undoes)
        await this.save(entry, {
          changes,
          progress: changes.map(() => ({})),
          seenBeside: Object.fromEntries(seen),
          undoes: undefined,
          isUndo: true,
          kind: changes.length > 1 ? 'bulk' : undefined,
        });
    }
  }

  /** Drops these of an offer's changes. */
  async withdraw(entry: Entry, indexes: number[]) {
    const open = indexes.filter((index) => entry.progress[index] && !entry.progress[index].end);
    for (const index of open) entry.progress[index] = { end: 'missed' };
    await (unfinished(entry).length ? this.save(entry) : this.remove(entry)).catch((error) => {
      // Otherwise they would return at the next start.
      for (const index of open) entry.progress[index] = {};
      throw error;
    });
  }

  /** Drops an entry, or one of an offer's changes. */
  async discard(entry: Entry, index?: number) {
    if (isOffer(entry.problem)) return this.withdraw(entry, index === undefined ? [...entry.changes.keys()] : [index]);
    if (isNative(entry) || entry.undoes) return this.remove(entry);
    const isUnderWay = entry.attempts.length || unfinished(entry).some(([i]) => entry.progress[i]?.did);
    entry.isCancelled = true;
    return isUnderWay ? this.save(entry, { dueAt: 0, failures: 0, problem: undefined }) : this.finish(entry);
  }

  /** Tries an entry again now, or takes up an offer. */
  async retry(entry: Entry, index?: number) {
    if (!isOffer(entry.problem)) return this.save(entry, { dueAt: 0, failures: 0, problem: undefined });
    const { account, jar, subreddit } = entry;
    const chosen = unfinished(entry).filter(([i]) => i === (index ?? i));
    const changes = chosen.map(([, change]) => change);
    const [id] = againIds({ id: entry.id, index });
    const fields = entry.problem?.kind === 'overwritten' ? { kind: 'repair' as const } : {};
    await this.add({
      ...fields,
      id,
      account,
      jar,
      subreddit,
      changes,
      ...(entry.problem?.kind === 'returned' && {
        seenBeside: { ...chosen.map(([i]) => entry.seenBeside?.[i] ?? []) },
      }),
    });
    await this.discard(entry, index);
  }

  postpone(entry: Entry, problem: Problem) {
    const longest = isPassing(problem) ? LONGEST_RETRY_MS : BLOCKED_RETRY_MS;
    const wait = isBlocked(problem) ? longest : Math.min(FIRST_RETRY_MS * 2 ** entry.failures, longest);
    const dueAt =
      problem.kind === 'refused' || problem.kind === 'damaged-again' ? null : (problem.retryAt ?? Date.now() + wait);
    return this.save(entry, { problem, failures: entry.failures + 1, dueAt });
  }

  /** Makes postponed entries due, when what held them up may have passed. */
  hurry(test: (problem: Problem, entry: Entry) => boolean) {
    for (const entry of this.entries) if (entry.dueAt && entry.problem && test(entry.problem, entry)) entry.dueAt = 0;
  }
}
