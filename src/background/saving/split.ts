// Splits a Toolbox-NXG shard: the new pages, then the manifest, then the old page is retired.
import { decodeManifest, shardName } from '../../codec/manifest';
import { diffNotes } from '../../codec/note';
import { allNotes, encodePage } from '../../codec/notebook';
import { RETIRED_SHARD, splitShard } from '../../codec/shard';
import { fail } from '../../problems';
import { RedditError } from '../../reddit/errors';
import type { Subreddit } from '../subreddit';
import { notesAt } from '../wiki/history';
import { shardPage } from '../wiki/names';
import type { Page } from '../wiki/pages';
import { notebookOf, type Shelf } from '../wiki/shelf';
import type { Entry } from './outbox';
import { createBlank, ensurePrivate } from './prepare';
import { blankOf } from './render';

/** On disk from just before the manifest is written until the old page is retired. */
interface Split {
  version: 1;
  page: string;
  /** The revision whose notes were copied, or have been queued since. */
  copied: string;
}

const changedMeanwhile = () => new RedditError('conflict', 'the shard changed during its split');

/** Never a page that holds notes: a teammate splitting at the same time may be about to list it. */
async function freeGeneration({ pages }: Subreddit, from: number, starts: number[]) {
  for (let gen = from; ; gen++) {
    const targets = await Promise.all(starts.map((start) => pages.read(shardPage(shardName(gen, start)), Date.now())));
    if (targets.every(({ name, text }) => !text || text === blankOf(name))) return { gen, targets };
  }
}

async function fill(subreddit: Subreddit, target: Page, text: string) {
  const { pages } = subreddit;
  if (target.text === null) await createBlank(subreddit, target);
  const blank = await pages.read(target.name, Date.now());
  if (blank.text !== '' && blank.text !== blankOf(blank.name)) throw changedMeanwhile();
  await ensurePrivate(subreddit, blank);
  await pages.write(blank, text, 'split a full shard');
  if ((await pages.read(target.name, Date.now())).text !== text) throw changedMeanwhile();
}

export async function split(subreddit: Subreddit, manifestPage: Page, page: Page) {
  const manifest = decodeManifest(manifestPage.text ?? '');
  const position = manifest.shards.findIndex((shard) => shardPage(shard.page) === page.name);
  const old = manifest.shards[position];
  const halves = splitShard(notebookOf(page));
  if (!old || !halves || halves.start <= old.start) return fail('full', 'one user’s notes fill a whole shard');

  const starts = [old.start, halves.start];
  const { gen, targets } = await freeGeneration(subreddit, manifest.gen + 1, starts);
  for (const [i, target] of targets.entries())
    await fill(subreddit, target, encodePage(i ? halves.upper : halves.lower));

  const key = `split/${subreddit.scope}/${page.name}`;
  // An earlier try's manifest may yet land, so the oldest copy is the one to compare with.
  if (!(await subreddit.disk.get(key))) {
    await subreddit.disk.set(key, { version: 1, page: page.name, copied: page.revision } satisfies Split);
  }
  if ((await subreddit.pages.read(page.name, Date.now())).revision !== page.revision) throw changedMeanwhile();
  const shards = manifest.shards.toSpliced(
    position,
    1,
    ...starts.map((start) => ({ ...old, start, page: shardName(gen, start) })),
  );
  await subreddit.pages.write(manifestPage, JSON.stringify({ ...manifest, gen, shards }), 'split a full shard');
}

/** Retires the shards that we split, after queueing whatever reached them since they were copied. */
export async function finishSplits(subreddit: Subreddit, shelf: Shelf, { account, jar }: Entry) {
  const { pages, disk, scope } = subreddit;
  for (const record of await disk.list<Split>(`split/${scope}/`)) {
    if (!shelf.layout.manifest || shelf.layout.livePages.includes(record.page)) continue;
    const key = `split/${scope}/${record.page}`;
    const page = await pages.read(record.page, Date.now());
    if (page.text !== RETIRED_SHARD) {
      if (page.revision !== record.copied) {
        const changes = diffNotes(await notesAt(pages.wiki, page.name, record.copied), allNotes(notebookOf(page)));
        await subreddit.outbox.add({ id: `late-${page.revision}`, account, jar, subreddit: subreddit.name, changes });
        await disk.set(key, { ...record, copied: page.revision });
      }
      await pages.write(page, RETIRED_SHARD, 'retire a split shard');
    }
    await disk.delete(key);
  }
}
