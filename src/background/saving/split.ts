// Splits a Toolbox-NXG shard: the new pages, then the manifest, then the old page is retired.
import { isObject, PageError } from '../../codec/json';
import { type Manifest, shardName } from '../../codec/manifest';
import { diffNotes } from '../../codec/note';
import { allNotes, encodePage, type Notebook } from '../../codec/notebook';
import { RETIRED_SHARD, splitShard } from '../../codec/shard';
import {
  decode,
  isShard,
  layoutOf,
  NXG_MANIFEST,
  open,
  type Page,
  readable,
  type Snapshot,
  shardPage,
} from '../../codec/wiki/layout';
import { SPLIT } from '../../codec/wiki/reasons';
import { fail } from '../../problems';
import { RedditError } from '../../reddit/errors';
import { createBlank, ensurePrivate, type Subreddit } from '../subreddit';
import type { Outbox } from './outbox';
import { blankOf } from './texts';

/** Named in the manifest until the old page is retired, so that any Sidenote can finish it. */
interface Split {
  page: string;
  /** The revision whose notes were copied. */
  copied: string;
}

const changedMeanwhile = () => new RedditError('conflict', 'the shard changed during its split');

function splitsIn({ sidenote }: Manifest): Split[] {
  const splits = isObject(sidenote) && Array.isArray(sidenote.splits) ? sidenote.splits : [];
  return splits.filter(
    (split) =>
      isObject(split) &&
      typeof split.copied === 'string' &&
      /^[\w/-]+$/.test(`${split.page}`) &&
      isShard(`${split.page}`),
  );
}

const withSplits = (manifest: Manifest, splits: Split[]) =>
  JSON.stringify({ ...manifest, sidenote: splits.length ? { version: 1, splits } : undefined });

export async function split(subreddit: Subreddit, snapshot: Snapshot, page: Page) {
  const { pages } = subreddit;
  const manifest = layoutOf(snapshot).manifest as Manifest;
  const position = manifest.shards.findIndex((shard) => shardPage(shard.page) === page.name);
  const old = manifest.shards[position];
  const halves = splitShard(open(page) as Notebook);
  if (!old || !halves || halves.start <= old.start) return fail('full', 'one user’s notes fill a whole shard');

  const starts = [old.start, halves.start];
  const texts = [encodePage(halves.lower), encodePage(halves.upper)];
  let gen = manifest.gen + 1;
  const read = () => Promise.all(starts.map((start) => pages.read(shardPage(shardName(gen, start)), 'save')));
  const isFree = ({ name, text }: Page, i: number) => !text || text === blankOf(name) || text === texts[i];
  // Never a page that holds other notes: a teammate splitting at the same time may be about to list it.
  while (!(await read()).every(isFree)) gen++;

  const missing = (await read()).filter(({ text }) => text === null);
  for (const target of missing) await createBlank(subreddit, target);
  if (missing.length) await pages.confirm(isShard);
  for (const [i, target] of (await read()).entries()) {
    if (target.text === null || !isFree(target, i)) throw changedMeanwhile();
    await ensurePrivate(subreddit, target);
    if (target.text !== texts[i]) await pages.write(target, texts[i] as string, SPLIT);
  }
  await pages.confirm(isShard);
  const isReadBack = (await read()).every(({ text, unconfirmed }, i) => text === texts[i] && !unconfirmed);
  if (!isReadBack || (await pages.read(page.name, 'save')).revision !== page.revision) throw changedMeanwhile();

  const shards = manifest.shards.toSpliced(
    position,
    1,
    ...starts.map((start) => ({ ...old, start, page: shardName(gen, start) })),
  );
  const splits = [...splitsIn(manifest), { page: page.name, copied: page.revision }];
  await pages.write(snapshot.get(NXG_MANIFEST) as Page, withSplits({ ...manifest, gen, shards }, splits), SPLIT);
}

/** Retires the old page of each split, after queueing whatever reached it since it was copied. Resolves to whether anything had. */
export async function finishSplits(subreddit: Subreddit, outbox: Outbox, snapshot: Snapshot) {
  const { pages, disk, scope, account, jar, name } = subreddit;
  const { manifest, homes, error } = layoutOf(snapshot);
  if (!manifest || error) return false;
  const { turnover } = outbox;
  let isLate = false;
  // The last release kept its splits on disk.
  const [listed, stored] = [splitsIn(manifest), await disk.list<Split>(`split/${scope}/`)];
  for (const { page: pageName, copied } of [...listed, ...stored].filter(({ page }) => !homes.includes(page))) {
    const page = await pages.read(pageName, 'save');
    if (page.text !== RETIRED_SHARD && page.text !== null) {
      if (page.revision !== copied) {
        const [before, now] = [decode(pageName, await pages.textAt(pageName, copied, 'save')), readable(page)];
        const changes = now && !(before instanceof PageError) ? diffNotes(allNotes(before), allNotes(now)) : [];
        isLate ||= changes.length > 0;
        if (changes.length)
          await outbox.add({ id: `late-${page.revision}`, account, jar, subreddit: name, changes, kind: 'carried' });
      }
      // A damaged one is left as it is: nothing reads it any more.
      if (!(open(page) instanceof PageError)) await pages.write(page, RETIRED_SHARD, 'retire a split shard');
    }
    await disk.delete(`split/${scope}/${pageName}`);
  }
  if (listed.length) await pages.write(snapshot.get(NXG_MANIFEST) as Page, withSplits(manifest, []), SPLIT);
  return isLate && outbox.turnover !== turnover;
}
