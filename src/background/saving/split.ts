// Splits a Toolbox-NXG shard: the new pages, then the manifest, then the old page is retired.
import { isObject, PageError } from '../../codec/json';
import { type Manifest, shardName } from '../../codec/manifest';
import { encodePage, type Notebook } from '../../codec/notebook';
import { RETIRED_SHARD, splitShard } from '../../codec/shard';
import { isShard, layoutOf, NXG_MANIFEST, open, type Page, type Snapshot, shardPage } from '../../codec/wiki/layout';
import { SPLIT } from '../../codec/wiki/reasons';
import { blankOf } from '../../codec/wiki/texts';
import { fail } from '../../problems';
import { RedditError } from '../../reddit/errors';
import { createBlank, ensurePrivate, type Subreddit } from '../subreddit';
import { changesBetween } from './landing';
import type { Outbox } from './outbox';

/** Named in the manifest until the old page is retired, so that any Sidenote can finish it. */
interface Split {
  page: string;
  /** The revision whose notes were copied. */
  copied: string;
}

/** Each costs two requests to try. */
const MOST_GENERATIONS = 5;
const MOST_SPLITS_AT_ONCE = 10;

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
  for (; !(await read()).every(isFree); gen++) {
    if (gen > manifest.gen + MOST_GENERATIONS) fail('refused', 'the pages for a new shard are all taken');
  }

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

/** Queues whatever reached a split's old page after it was copied, and then retires it. */
async function retire({ pages, account, jar, name }: Subreddit, outbox: Outbox, { page: oldName, copied }: Split) {
  const page = await pages.read(oldName, 'save');
  if (page.text === RETIRED_SHARD || page.text === null) return;
  if (page.revision !== copied) {
    const text = page.lastGood?.text ?? page.text;
    const changes = changesBetween(oldName, await pages.textAt(oldName, copied, 'save'), text);
    const late = { id: `late-${page.revision}`, account, jar, subreddit: name, changes, page: oldName };
    if (changes.length) await outbox.add({ ...late, kind: 'carried' });
  }
  // A damaged one is left as it is: nothing reads it any more.
  if (!(open(page) instanceof PageError)) await pages.write(page, RETIRED_SHARD, 'retire a split shard');
}

/** Finishes the splits that anybody has left half done. Resolves to whether that has added to the outbox. */
export async function finishSplits(subreddit: Subreddit, outbox: Outbox, snapshot: Snapshot) {
  const { pages, disk, scope } = subreddit;
  const { manifest, homes, error } = layoutOf(snapshot);
  if (!manifest || error) return false;
  const carried = () => outbox.of(scope).filter(({ kind }) => kind === 'carried').length;
  const before = carried();
  const listed = splitsIn(manifest);
  // The first release kept its splits on disk.
  const stored = await disk.list<Split>(`split/${scope}/`);
  for (const each of [...listed.slice(0, MOST_SPLITS_AT_ONCE), ...stored].filter(({ page }) => !homes.includes(page))) {
    await retire(subreddit, outbox, each);
    await disk.delete(`split/${scope}/${each.page}`);
  }
  const left = listed.slice(MOST_SPLITS_AT_ONCE);
  if (listed.length) await pages.write(snapshot.get(NXG_MANIFEST) as Page, withSplits(manifest, left), SPLIT);
  return carried() > before;
}
