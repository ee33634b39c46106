// One thing that a moderator did, as it waits on disk.
import { hasEnded, type Progress } from '../../codec/wiki/progress';
import type { Change } from '../../messages';
import type { Problem } from '../../problems';

/** A write that was about to be sent. Only the page's history can tell whether it landed. */
export interface Attempt {
  page: string;
  /** The revision that it was written over. */
  base: string;
  token: string;
  /** By the computer's clock, in milliseconds. */
  at: number;
  /** For each change in the write, its index and its progress if the write landed. */
  results: [number, Progress][];
}

/** An entry's writes that have landed. Times are Reddit's, in seconds, and 0 before the first. */
export interface Trail {
  tokens: string[];
  /** Of the writes that we gave up on. Reddit lets one through late if the page has come back to its base's text. */
  strays?: string[];
  firstAt: number;
  time: number;
}

export interface NewEntry {
  id: string;
  account: string;
  /** The browser's cookie store in which it was made. */
  jar: string;
  subreddit: string;
  changes: Change[];
  /**
   * `bulk` gives way to what is typed, and so does `by-rule`, which archives what the team's rule has ended.
   * `carried` repeats somebody else's changes. Neither of the last two is the moderator's own, so they get no receipt.
   */
  kind?: 'bulk' | 'by-rule' | 'carried';
  /** The one page on which carried changes are repeated. */
  page?: string;
  /** The user's name as Reddit spells it. Known only for what was done in the panel. */
  spelling?: string;
  /** The texts of other notes that the moderator saw with the same user, second and moderator as this one's. */
  twins?: string[];
  /** The entries to reverse. Its changes are filled in once those have ended. */
  undoes?: string[];
  /** The alert, or the line of it, that it takes up. */
  answers?: { id: string; index?: number };
  /** An entry that comes with one is an alert, and waits for the moderator. */
  problem?: Problem;
  /** It is not sent before this time. */
  dueAt?: number | null;
}

export interface Entry extends NewEntry {
  version: 3;
  order: number;
  progress: Progress[];
  attempts: Attempt[];
  trail: Trail;
  /** Only what has begun is still to be finished. */
  isCancelled?: boolean;
  /** The indexes of the changes that had not ended when it was discarded. Whatever they have done is taken back. */
  discarded?: number[];
  /** For one of Reddit's own notes: when it was last sent, and the ids that existed before the first time. */
  posted?: { at: number; earlierIds: string[] };
  failures: number;
  /** Null waits for the moderator. */
  dueAt: number | null;
}

export const scopeOf = ({ account, subreddit }: Pick<Entry, 'account' | 'subreddit'>) =>
  `${account}/${subreddit.toLowerCase()}`;

/** Whose entry it is, for making another of theirs. */
export const ownerOf = ({ account, jar, subreddit }: Entry) => ({ account, jar, subreddit });

export const isNative = (entry: Entry) => entry.changes[0]?.kind.startsWith('native') === true;

export const isLongWork = ({ kind }: Entry) => kind === 'bulk' || kind === 'by-rule';

/** The changes that have not ended, each with its index. */
export const unfinished = (entry: Entry) =>
  [...entry.changes.entries()].filter(([index]) => !hasEnded(entry.progress[index] as Progress));

/** Some of it is half done, or has been sent with no word yet on whether it landed. */
export const isUnderWay = ({ attempts, progress }: Entry) =>
  attempts.length > 0 || progress.some(({ stage }) => stage === 'begun');

/** Trying these again costs requests, and is of little use until somebody has acted. */
export const isBlocked = ({ kind }: Problem) =>
  ['full', 'damaged', 'version', 'no-permission', 'wiki-disabled'].includes(kind);

export const notBegun = (changes: Change[]) => changes.map((): Progress => ({ stage: 'waiting' }));
