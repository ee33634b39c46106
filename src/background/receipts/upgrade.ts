// Turns what earlier releases kept about saved changes into receipts, once.
import { groupBy } from '../../codec/group';
import type { NoteChange } from '../../codec/note';
import type { Store } from '../storage';
import { type Effect, type Receipt, receiptKeys, storeJudged, storeReceipt } from './store';

/** Commit 6ecc4d3's, under `saved/ACCOUNT/SUBREDDIT`. */
interface Saved {
  saved?: { token: string; at: number; change: NoteChange }[];
}

/** Commit ecb4fa8's, under `done/`. */
interface Done extends Pick<Receipt, 'id' | 'order' | 'tokens' | 'time' | 'done' | 'missed'> {
  version: 1;
  kind?: string;
  effects: (Effect & { firstAt?: number; end?: string })[];
}

const UPGRADED = 'upgraded/receipts';

async function inherit(disk: Store, scope: string, { id, order, tokens, time, done, missed, kind, effects }: Done) {
  const isOwn = kind !== 'carried' && !id.startsWith('expired-');
  // Of the changes that missed their note, only a deletion says how that note should be.
  const kept = effects.filter(({ did, end }) => isOwn && (end !== 'missed' || did.kind === 'remove'));
  const receipt: Receipt = { version: 2, id, order, tokens, firstAt: effects[0]?.firstAt ?? time, time, done, missed };
  if (kept.length) await storeJudged(disk, scope, id, { version: 1, found: {}, savedSince: [], isInherited: true });
  await storeReceipt(disk, scope, receipt, { effects: kept.map(({ did, wasSo }) => ({ did, wasSo })) });
}

async function inheritSaved(disk: Store, key: string) {
  const { saved = [] } = (await disk.get<Saved>(key)) ?? {};
  for (const [token, group] of groupBy(saved, (each) => each.token)) {
    const order = group[0]?.at ?? 0;
    const effects = group.map(({ change }) => ({ did: change }));
    const counts = { done: effects.length, missed: 0 };
    const record: Done = {
      version: 1,
      id: token,
      order,
      tokens: [token],
      time: Math.floor(order / 1000),
      effects,
      ...counts,
    };
    await inherit(disk, key.slice('saved/'.length), record);
  }
  await disk.delete(key);
}

export async function upgradeReceipts(disk: Store) {
  if (await disk.get(UPGRADED)) return;
  for (const key of await disk.keys('saved/')) await inheritSaved(disk, key);
  for (const { key, scope } of await receiptKeys(disk)) {
    const record = await disk.get<Done | Receipt>(key);
    if (record?.version === 1) await inherit(disk, scope, record);
  }
  for (const key of [...(await disk.keys('watched/')), ...(await disk.keys('checked/'))]) await disk.delete(key);
  // A full disk must not stop the worker from starting. Going over it all again does no harm.
  await disk.set(UPGRADED, { version: 1 }).catch(() => {});
}
