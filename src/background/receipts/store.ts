// Receipts on disk. Each records what one entry did, and is never rewritten.
//
//   done/ACCOUNT/SUBREDDIT/ORDER/ID    the receipt, with its details unless they are large
//   details/ACCOUNT/SUBREDDIT/ID       a large one's details, so that nothing has to load an import to get past it
//   judged/ACCOUNT/SUBREDDIT/ID        what checks have found, where that is anything but "it holds"
import type { NoteChange } from '../../codec/note';
import type { Revision } from '../../codec/wiki/reasons';
import type { Change, WikiChange } from '../../messages';
import type { Problem } from '../../problems';
import type { Store } from '../storage';

export interface Effect {
  /** The change, in terms of the note as the pages had it. */
  did: WikiChange;
  /** It needed no write. It has to hold like any other, but there is nothing to undo. */
  wasSo?: boolean;
}

export interface Details {
  effects: Effect[];
  /** The texts that the moderator saw beside the note, with its user, second and moderator. */
  twins?: string[];
  /** Discarded after they were sent, where the history could not tell whether they had landed. */
  mayBeSaved?: NoteChange[];
  /** What Undo brings back of an entry that was discarded. */
  discarded?: { changes: Change[]; spelling?: string; problem?: Problem };
}

export interface Receipt {
  version: 2;
  id: string;
  order: number;
  /** Of its writes that landed, and of those that it gave up on. */
  tokens: string[];
  strays?: string[];
  /** Of its first write and its last, in Reddit's seconds. Both are 0 if it was discarded unsent. */
  firstAt: number;
  time: number;
  /** How many of its changes took effect or were so already, and how many did not find their note. */
  done: number;
  missed: number;
  /** Its details have changes that may have been saved. */
  isInDoubt?: boolean;
  /** Absent where they are large. */
  details?: Details;
}

/** How a note can differ from what a change wanted. */
export type Difference = 'gone' | 'reworded' | 'moved' | 'off-the-mirror' | 'back';

export interface Judged {
  version: 1;
  /** By index, the effects that do not hold, and those that a later change has replaced. */
  found: Record<number, Difference | 'replaced'>;
  /** Others' saves after it, newest first, as of the last time that something was newly found undone. */
  savedSince: Revision[];
  /** An earlier release watched it, and has raised any alert that was due. */
  isInherited?: boolean;
}

const LARGE = 20;

const receiptKey = (scope: string, { order, id }: Receipt) => `done/${scope}/${String(order).padStart(15, '0')}/${id}`;

/** The parts of the keys, oldest first in each subreddit. `within` is an account, or an account and a subreddit. */
export async function receiptKeys(disk: Store, within?: string) {
  const keys = await disk.keys(within ? `done/${within}/` : 'done/');
  return keys.map((key) => {
    const [, account, subreddit = '', order, id = ''] = key.split('/');
    return { key, scope: `${account}/${subreddit}`, subreddit, order: Number(order), id };
  });
}

export const newestOrder = (keys: { order: number }[]) => keys.at(-1)?.order ?? 0;

export async function storeReceipt(disk: Store, scope: string, receipt: Receipt, details: Details) {
  const size = details.effects.length + (details.mayBeSaved?.length ?? 0) + (details.discarded?.changes.length ?? 0);
  if (size > LARGE) await disk.set(`details/${scope}/${receipt.id}`, { version: 1, ...details });
  await disk.set(receiptKey(scope, receipt), size > LARGE ? receipt : { ...receipt, details });
}

/** Oldest first. */
export const receiptsIn = (disk: Store, scope: string) => disk.list<Receipt>(`done/${scope}/`);

export async function receiptsById(disk: Store, ids: string[]) {
  const keys = (await receiptKeys(disk)).filter(({ id }) => ids.includes(id));
  const receipts = await Promise.all(keys.map(({ key }) => disk.get<Receipt>(key)));
  return receipts.filter((receipt) => receipt !== undefined);
}

export async function detailsOf(disk: Store, scope: string, receipt: Receipt): Promise<Details> {
  return receipt.details ?? (await disk.get<Details>(`details/${scope}/${receipt.id}`)) ?? { effects: [] };
}

/** By id, for those of the receipts that have any. */
export async function judgedOf(disk: Store, scope: string, receipts: Receipt[]) {
  const stored = new Set(await disk.keys(`judged/${scope}/`));
  const judged = new Map<string, Judged>();
  for (const { id } of receipts) {
    const key = `judged/${scope}/${id}`;
    const value = stored.has(key) ? await disk.get<Judged>(key) : undefined;
    if (value) judged.set(id, value);
  }
  return judged;
}

export const storeJudged = (disk: Store, scope: string, id: string, judged: Judged) =>
  disk.set(`judged/${scope}/${id}`, judged);

export async function deleteReceipt(disk: Store, scope: string, receipt: Receipt) {
  // The details go first: without them a receipt claims nothing, and the next check deletes the rest.
  if (!receipt.details) await disk.delete(`details/${scope}/${receipt.id}`);
  await disk.delete(receiptKey(scope, receipt));
  await disk.delete(`judged/${scope}/${receipt.id}`);
}
